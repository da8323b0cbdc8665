// Makes a fresh or changed clone runnable: installs and builds, each only if needed. It needs no package.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

const SOURCES = ['src', 'package-lock.json', 'electron.vite.config.ts'];
const PRODUCTS = ['out/main/cli.cjs', 'out/renderer/index.html', 'out/types/main/library.d.ts'];

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isInstalled() {
  // npm writes this record last, so an install that was cut short does not count.
  const installed = readJson('node_modules/.package-lock.json')?.packages ?? {};
  const locked = Object.entries(readJson('package-lock.json').packages);
  const matches = ([path, { version, optional }]) =>
    !path || optional || installed[path]?.version === version;
  return locked.every(matches) && existsSync('node_modules/node/bin/node');
}

/** Folders count too, as they change when a file is removed. */
function newestChange(path) {
  const inside = statSync(path).isDirectory() ? readdirSync(path) : [];
  return Math.max(changedAt(path), ...inside.map((name) => newestChange(join(path, name))));
}

const isBuilt = () => Math.max(...SOURCES.map(newestChange)) <= Math.min(...PRODUCTS.map(changedAt));

function run(why, command) {
  process.stderr.write(`${why} (${command})\n`);
  // Standard output belongs to whatever runs next.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) run('Installing', 'npm ci --include=dev --no-audit --no-fund --loglevel=error');
if (!isBuilt()) run('Building', 'npm run --silent build');
