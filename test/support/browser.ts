// Opens `overscope serve` in a headless Chromium. Whatever a test starts is closed when it ends.
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { startServe } from './cli.ts';
import { findTool, missing, scratch } from './tools.ts';

/** For `skipIf`. */
export const missingBrowser = () => missing('chromium');

export const OFFLINE_SWITCHES = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** A list that grows with the page's uncaught errors and console errors, which include breaches of the CSP. */
export function watchErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

/** To find the browser's database again, pass an earlier launch's `userData` and `port`. */
export async function launchBrowser({
  files = [],
  userData = scratch(),
  port = 0,
  cwd,
  env,
  ...options
} = {}) {
  const server = await startServe(files, { port, cwd, env });
  const context = await chromium.launchPersistentContext(userData, {
    executablePath: findTool('chromium'),
    args: ['--disable-gpu', ...OFFLINE_SWITCHES],
    viewport: { width: 1440, height: 900 },
    ...options,
  });
  const close = async () => {
    await context.close();
    await server.stop();
  };
  onTestFinished(close);
  const [page] = context.pages();
  const errors = watchErrors(page);
  await page.goto(server.url);
  return { page, errors, server, userData, port: Number(new URL(server.url).port), close };
}
