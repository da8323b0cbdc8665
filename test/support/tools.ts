// Outside tools and data. Without them a test is skipped for users, and fails in CI.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = resolve(import.meta.dirname, '../..');
export const sharedData = resolve(root, '../shared/data');

export function findTool(tool) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, tool))
    .find((path) => existsSync(path));
}

/** For `skipIf`: whether something that a test needs is absent. */
export function absent(what, found) {
  if (!found && process.env.CI) throw new Error(`${what} is needed in CI`);
  return !found;
}

export const missing = (...tools) => tools.some((tool) => absent(tool, findTool(tool)));
export const missingData = () => absent(sharedData, existsSync(sharedData));

/** A folder holding `files`, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'overscope-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function runTool(tool, args, cwd) {
  return execFileSync(tool, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 30, stdio: 'pipe' });
}
