// The two hosts, around a page that does nothing, so that the tests alone use the bridge.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launchBrowser, missingBrowser } from '../support/browser.ts';
import { electronArguments, electronBinary, launchElectron, missingElectron } from '../support/electron.ts';
import { scratch } from '../support/tools.ts';

const blankPage = () => ({
  OVERSCOPE_RENDERER_DIR: scratch({
    'index.html':
      '<script>ran = "inline"</script><script src="page.js"></script><input id="file" type="file">',
    'page.js': 'window.ran ??= "file"; try { eval("ran = \'eval\'") } catch {}',
  }),
});

const launch = (options = {}) => launchElectron({ ...options, env: blankPage() });

/** Keeps what the bridge's listeners hear in `window.heard`. */
async function listen(page, method) {
  await page.evaluate((name) => {
    window.heard = [];
    window.overscope[name]((...values) => window.heard.push(values));
  }, method);
  return () => page.evaluate(() => window.heard);
}

async function launchEdited() {
  const desktop = await launch();
  await desktop.page.evaluate(() => window.overscope.setDocument({ title: 'uart', edited: true }));
  await expect.poll(desktop.title).toBe('● uart — Overscope');
  return desktop;
}

describe.skipIf(missingBrowser())('in a browser', () => {
  it('the page runs its own scripts, but no inline script and no eval', async () => {
    const { page } = await launchBrowser({ env: blankPage() });
    expect(await page.evaluate(() => window.ran)).toBe('file');
  });
});

describe.skipIf(missingElectron())('on the desktop', () => {
  it('the page is confined', async () => {
    const { app, page } = await launch();
    await page.waitForLoadState();
    expect(await page.evaluate(() => window.ran)).toBe('file');
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
    expect(
      await app.evaluate(({ webContents }) => webContents.getAllWebContents()[0].getLastWebPreferences()),
    ).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false, webviewTag: false });
    await expect(page.evaluate(() => fetch('page.js'))).rejects.toThrow('Failed to fetch');
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
    expect(await page.evaluate(() => window.open('page.js'))).toBeNull();

    await app.evaluate(({ webContents }) => {
      webContents
        .getAllWebContents()[0]
        .on('will-frame-navigate', (event) => (globalThis.stopped = event.defaultPrevented));
    });
    await page.evaluate(() => void (location.href = 'page.js'));
    await expect.poll(() => app.evaluate(() => globalThis.stopped)).toBe(true);
  });

  it('messages are checked for their payload and their sender', async () => {
    const { app, page, dialogsShown } = await launch();
    const { problems } = await page.evaluate(() => window.overscope.request('seek', { cycle: 'x' }));
    expect(problems[0].message).toContain('bad request "seek.cycle"');
    await expect(page.evaluate(() => window.overscope.chooseSavePath('other', 'a'))).rejects.toThrow(
      'refused',
    );
    expect(await dialogsShown()).toEqual([]);

    await app.evaluate(({ webContents }) =>
      webContents.getAllWebContents()[0].loadURL('data:text/html,other'),
    );
    await expect(page.evaluate(() => window.overscope.request('welcome', {}))).rejects.toThrow(
      'does not come from the window',
    );
  });

  it('the bridge reaches the workbench, the menu, the dialogs and the theme', async () => {
    const source = join(scratch({ 'a b.v': '' }), 'a b.v');
    const { app, page, clickMenu, answerOpenDialog, answerSaveDialog, quit } = await launch({
      files: [source],
    });
    expect((await page.evaluate(() => window.overscope.request('welcome', {}))).result.files).toEqual([
      source,
    ]);

    const heard = await listen(page, 'onCommand');
    await app.evaluate(({ Menu }) =>
      Menu.getApplicationMenu().getMenuItemById('step').click({ triggeredByAccelerator: true }),
    );
    await clickMenu('run');
    await expect.poll(heard).toEqual([['run']]);

    await answerOpenDialog([source]);
    expect(await page.evaluate(() => window.overscope.chooseFiles('sources'))).toEqual([source]);
    await answerSaveDialog('out.vcd');
    const choose = () => page.evaluate(() => window.overscope.chooseSavePath('vcd', 'a.vcd'));
    expect([await choose(), await choose()]).toEqual(['out.vcd', undefined]);

    await page.setInputFiles('#file', source);
    expect(await page.evaluate(() => window.overscope.pathOf(document.querySelector('#file').files[0]))).toBe(
      source,
    );

    await page.evaluate(() => window.overscope.setTheme('dark'));
    await expect.poll(() => app.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');
    expect(await quit()).toBe(0);
  });

  it('a second instance hands its files to the first', async () => {
    const { page, userData, env } = await launch();
    const folder = scratch({ 'a.v': '' });
    const second = spawn(electronBinary, electronArguments(userData, ['a.v']), {
      cwd: folder,
      env,
      stdio: 'ignore',
    });
    expect((await once(second, 'exit'))[0]).toBe(0);
    await expect.poll(await listen(page, 'onOpenFiles')).toEqual([[[join(folder, 'a.v')]]]);
  });

  it('the window comes back where it was', async () => {
    const bounds = { x: 40, y: 60, width: 800, height: 600 };
    const boundsOf = ({ app }) =>
      app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
    const first = await launch();
    await first.app.evaluate(
      ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to),
      bounds,
    );
    await expect.poll(() => boundsOf(first)).toEqual(bounds);
    await first.quit();
    expect(await boundsOf(await launch({ userData: first.userData }))).toEqual(bounds);
  });

  it('quitting with unsaved changes waits for the page to confirm', async () => {
    const { page, requestQuit, exited } = await launchEdited();
    const heard = await listen(page, 'onCloseRequested');
    await requestQuit();
    await expect.poll(heard).toHaveLength(1);
    await page.evaluate(() => void setTimeout(window.overscope.confirmClose, 10));
    expect(await exited).toBe(0);
  });

  it('a hung page does not trap the user', async () => {
    const { page, requestQuit, answerMessageBox, exited } = await launchEdited();
    await page.evaluate(
      () =>
        window.overscope.onCloseRequested(() => {
          for (;;);
        }) && undefined,
    );
    await answerMessageBox('Close Window');
    await requestQuit();
    expect(await exited).toBe(0);
  });

  it('a crashed page is offered a reload, and does not trap the user', async () => {
    const { app, dialogsShown, quit } = await launchEdited();
    await app.evaluate(({ webContents }) =>
      process.kill(webContents.getAllWebContents()[0].getOSProcessId(), 'SIGKILL'),
    );
    await expect.poll(dialogsShown).toMatchObject([{ buttons: ['Reload', 'Close Window'] }]);
    expect(await quit()).toBe(0);
  });
});
