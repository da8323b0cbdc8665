// Starts the app whose folder is the first argument, in the test runtime.
const modules = require('node:module');
const { resolve } = require('node:path');
const process = require('node:process');
const { app } = require('electron');

if (process.argv.includes('--inspect=0')) {
  // Playwright reaches the main process through this function, which Node 18 lacks.
  process.getBuiltinModule = (name) => (name === 'module' ? modules : undefined);
  // It hangs if it connects while a page is loading, so the app waits for its call, as on a stock Electron.
  const connected = new Promise((done) => (globalThis.__playwright_run = done));
  const ready = Promise.all([app.whenReady(), connected]);
  app.whenReady = () => ready;
}

const folder = process.argv.slice(1).find((word) => !word.startsWith('-'));
const load = modules.createRequire(resolve(folder, 'package.json'));
process.defaultApp = true;
load(`./${load('./package.json').main}`);
