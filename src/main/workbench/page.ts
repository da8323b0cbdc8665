// The window's built files, with the headers that confine it. The desktop and the server send the same ones.
import { readFile } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { packageRoot } from '../engine/system/locations.ts';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** No part may start with a dot or hold an escape, so a path cannot leave the folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

/** `connectTo` is the one place that the page may connect to, if there is any. */
export function securityHeaders(connectTo = "'none'"): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    // dockview and CodeMirror write style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self' data:",
    `connect-src ${connectTo}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
}

export interface PageFile {
  type: string;
  body: Buffer<ArrayBuffer>;
}

/** The file for the path of a URL, if the window has one. */
export async function readPageFile(urlPath: string): Promise<PageFile | undefined> {
  const path = urlPath === '/' ? '/index.html' : urlPath;
  if (!PLAIN_PATH.test(path)) return undefined;
  const folder = resolve(packageRoot(), process.env.OVERSCOPE_RENDERER_DIR ?? 'out/renderer');
  const body = await readFile(join(folder, path)).catch(() => undefined);
  return body && { type: MEDIA_TYPES[extname(path)] ?? 'application/octet-stream', body };
}
