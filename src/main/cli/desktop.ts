// `overscope [FILE...]`: starts the desktop app, or says why it cannot and serves the workbench instead.
import { spawn, type SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { packageRoot } from '../engine/system/locations.ts';
import { requireFile } from '../project/open.ts';
import { hasDisplay } from './display.ts';
import { catchInterrupts } from './interrupt.ts';
import type { ServeOptions } from './options.ts';
import { note } from './output.ts';
import { serve } from './serve.ts';

const DOWNLOAD_MILLISECONDS = 10 * 60_000;
/** A failure sooner than this means that Electron cannot run here, as without its libraries or its sandbox. */
const STARTING_MILLISECONDS = 10_000;

class NoDesktop extends Error {}

/** How the program failed, if it did. */
function failureOf(program: string, words: string[], options: SpawnOptions): Promise<string | undefined> {
  return new Promise((settle) => {
    spawn(program, words, options)
      .on('error', (error) => settle(error.message))
      .on('exit', (code, signal) => settle(code === 0 ? undefined : (signal ?? `exit code ${code}`)));
  });
}

function electronPackage(): string {
  try {
    return dirname(createRequire(join(packageRoot(), 'package.json')).resolve('electron/package.json'));
  } catch {
    throw new NoDesktop('the electron package is not installed');
  }
}

function downloadedBinary(folder: string): string | undefined {
  const record = join(folder, 'path.txt');
  const binary = existsSync(record) ? join(folder, 'dist', readFileSync(record, 'utf8')) : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}

async function electronBinary(signal: AbortSignal): Promise<string> {
  if (process.env.OVERSCOPE_ELECTRON) return process.env.OVERSCOPE_ELECTRON;
  const folder = electronPackage();
  if (!downloadedBinary(folder)) {
    note('Downloading Electron, which happens once…');
    const options = { signal, stdio: 'ignore', timeout: DOWNLOAD_MILLISECONDS } as const;
    await failureOf(process.execPath, [join(folder, 'install.js')], options);
  }
  const binary = downloadedBinary(folder);
  if (!binary)
    throw new NoDesktop(`Electron's binary could not be downloaded ("npx install-electron" says why)`);
  return binary;
}

async function runDesktop(files: string[], signal: AbortSignal): Promise<void> {
  if (!hasDisplay()) throw new NoDesktop('there is no display');
  const binary = await electronBinary(signal);
  // Chromium refuses to start as root with its sandbox on.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // Editors built on Electron leave this in their terminals, and it would start a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const words = [...switches, packageRoot(), ...files.map((file) => resolve(file))];

  const started = Date.now();
  const failure = await failureOf(binary, words, { env, signal, stdio: 'inherit' });
  if (failure === undefined) return;
  if (Date.now() - started < STARTING_MILLISECONDS)
    throw new NoDesktop(`Electron did not start (${failure})`);
  signal.throwIfAborted();
  throw new Error(`the desktop app stopped unexpectedly (${failure})`);
}

export async function desktop(files: string[], options: ServeOptions): Promise<void> {
  files.forEach(requireFile);
  const signal = catchInterrupts();
  try {
    await runDesktop(files, signal);
  } catch (error) {
    if (signal.aborted || !(error instanceof NoDesktop)) throw error;
    note(`The desktop app cannot open: ${error.message}. Serving the workbench to a browser instead.`);
    await serve(files, options);
  }
}
