// Runs the built command as a user would: on the system's Node, not the one that the package carries.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './tools.ts';

const userPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));

export const systemNode =
  userPath.map((folder) => join(folder, 'node')).find((path) => existsSync(path)) ?? process.execPath;

/** Without a display unless `env` gives one. It is stopped when the test ends. */
export function startCommand(args, { cwd = root, env = {} } = {}) {
  const child = spawn(systemNode, [join(root, 'bin/overscope.js'), ...args], {
    cwd,
    env: { ...process.env, PATH: userPath.join(delimiter), DISPLAY: '', WAYLAND_DISPLAY: '', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ code, signal, ...output })),
  );
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());

  /** The first match in what the command prints. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) resolve(match[0]);
      };
      look();
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      ended.then(() => reject(new Error(`it ended without printing ${pattern}:\n${output.stderr}`)));
    });
  return { ended, stop, printed };
}

/** Resolves to `{ code, signal, stdout, stderr }`. */
export const overscope = (args, options) => startCommand(args, options).ended;

export const SERVED_URL = /http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]+/;

export async function startServe(files = [], { port = 0, ...options } = {}) {
  const command = startCommand(['serve', '--no-open', '--port', String(port), ...files], options);
  return { ...command, url: await command.printed(SERVED_URL) };
}
