// Drives the built desktop app. Whatever a test starts is closed when it ends.
// Where Electron has not downloaded its binary: export OVERSCOPE_ELECTRON=$(.ci/electron-runtime)
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { hasDisplay } from '../../src/main/cli/display.ts';
import { OFFLINE_SWITCHES, watchErrors } from './browser.ts';
import { absent, missing, root, scratch } from './tools.ts';

function downloadedElectron() {
  const folder = join(root, 'node_modules/electron');
  const record = join(folder, 'path.txt');
  return existsSync(record) ? join(folder, 'dist', readFileSync(record, 'utf8')) : undefined;
}

export const electronBinary = process.env.OVERSCOPE_ELECTRON ?? downloadedElectron();

/** For `skipIf`. */
export const missingElectron = () => absent('Electron', electronBinary) || (!hasDisplay() && missing('Xvfb'));

/** Environment variables that give a display: the user's, or a new Xvfb. */
export async function display() {
  if (hasDisplay()) return { DISPLAY: process.env.DISPLAY, WAYLAND_DISPLAY: process.env.WAYLAND_DISPLAY };
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1000x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void server.kill());
  const [number] = await once(server.stdout, 'data');
  return { DISPLAY: `:${String(number).trim()}` };
}

export function electronArguments(userData, files) {
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return [...asRoot, '--disable-gpu', ...OFFLINE_SWITCHES, `--user-data-dir=${userData}`, root, ...files];
}

/** Runs in the main process. A dialog that has no answer waiting is cancelled. */
function replaceDialogs({ dialog }) {
  const state = (globalThis.dialogs = { answers: { open: [], save: [], message: [] }, shown: [] });
  const answer = (kind, options) => {
    state.shown.push({ kind, ...options });
    return state.answers[kind].shift();
  };
  dialog.showOpenDialog = async (_window, options) => {
    const filePaths = answer('open', options) ?? [];
    return { canceled: filePaths.length === 0, filePaths };
  };
  dialog.showSaveDialog = async (_window, options) => {
    const filePath = answer('save', options) ?? '';
    return { canceled: filePath === '', filePath };
  };
  dialog.showMessageBox = async (_window, options) => {
    const button = answer('message', options);
    return { response: button ? options.buttons.indexOf(button) : options.cancelId };
  };
}

/** To find the app as it was left, pass an earlier launch's `userData`. */
export async function launchElectron({ files = [], userData = scratch(), cwd, env: variables } = {}) {
  const env = { ...process.env, ...(await display()), ...variables };
  const app = await _electron.launch({
    // Left to find a stock Electron itself, Playwright also holds the app back until it has connected.
    executablePath: process.env.OVERSCOPE_ELECTRON,
    args: electronArguments(userData, files),
    // Playwright would otherwise pin the page to the light scheme.
    colorScheme: null,
    cwd,
    env,
  });
  const child = app.process();
  const exited = once(child, 'exit').then(([code]) => code);
  /** Ends the app with no chance to tidy up, as a crash would. */
  const kill = () => {
    // Playwright makes it the leader of a process group, which holds its helpers too.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    return exited;
  };
  onTestFinished(kill);

  const page = await app.firstWindow();
  const errors = watchErrors(page);
  await app.evaluate(replaceDialogs);
  await page.waitForURL('app://overscope/');

  const answer = (kind) => (value) =>
    app.evaluate((_electron, next) => void globalThis.dialogs.answers[next.kind].push(next.value), {
      kind,
      value,
    });
  const requestQuit = () => app.evaluate((electron) => void setTimeout(() => electron.app.quit(), 10));
  return {
    app,
    page,
    errors,
    userData,
    env,
    /** Resolves to the exit code. */
    exited,
    kill,
    /** Each gives the answer to the next native dialog of its kind: paths, a path, or a button's label. */
    answerOpenDialog: answer('open'),
    answerSaveDialog: answer('save'),
    answerMessageBox: answer('message'),
    dialogsShown: () => app.evaluate(() => globalThis.dialogs.shown),
    /** By the id of its command. */
    clickMenu: (id) =>
      app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click({}), id),
    title: () => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle()),
    /** As the user's Quit does, so the window asks first if its project is edited. */
    requestQuit,
    /** For a window with nothing unsaved. */
    quit: () => requestQuit().then(() => exited),
  };
}
