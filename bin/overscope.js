#!/usr/bin/env node
// Starts the command on the Node that this package carries, if the one that started it is older.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import process from 'node:process';

const CARRIED_MAJOR = 24;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const require = createRequire(import.meta.url);

function carriedNode() {
  try {
    const { bin } = require('node/package.json');
    const path = join(dirname(require.resolve('node/package.json')), bin.node);
    return existsSync(path) && path !== process.execPath ? path : undefined;
  } catch {
    return undefined;
  }
}

function runHere() {
  if (process.connected) {
    // A launcher that is killed outright forwards nothing, but its channel closes.
    process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel.unref();
  }
  require('../out/main/cli.cjs');
}

function runOn(node) {
  const child = spawn(node, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  const forward = (signal) => child.kill(signal);
  const stopForwarding = () => SIGNALS.forEach((signal) => process.off(signal, forward));
  for (const signal of SIGNALS) process.on(signal, forward);
  // The carried Node may not suit this system's C library.
  child.on('error', () => {
    stopForwarding();
    runHere();
  });
  child.on('exit', (code, signal) => {
    stopForwarding();
    process.exitCode = code ?? 1;
    if (signal) process.kill(process.pid, signal);
  });
}

const node = Number.parseInt(process.versions.node) < CARRIED_MAJOR && carriedNode();
if (node) runOn(node);
else runHere();
