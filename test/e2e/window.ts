// The window as a user works it, the same in both hosts.
import { expect } from 'vitest';
import { COMMANDS, MENUS } from '../../src/shared/commands.ts';
import { launchBrowser, missingBrowser } from '../support/browser.ts';
import { launchElectron, missingElectron } from '../support/electron.ts';

function controls(page) {
  page.setDefaultTimeout(60_000);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const rows = page.getByRole('listbox', { name: 'Waveform rows' }).getByRole('option');
  const row = (name) => rows.and(page.getByLabel(name, { exact: true }));
  const canvas = page.getByRole('img', { name: 'Waveforms' });
  const status = (name) => () => page.getByRole('status', { name, exact: true }).innerText();
  const drawn = () => page.locator('canvas[aria-busy=false]').waitFor();
  return {
    button,
    row,
    canvas,
    status,
    tab: (name) => page.locator('.dv-tab', { hasText: name }),
    rowNames: () => rows.evaluateAll((all) => all.map((one) => one.getAttribute('aria-label'))),
    value: (name) => () => row(name).locator('.wave-value').innerText(),
    cursor: () => page.getByRole('group', { name: 'Cursor' }).locator('strong').innerText(),
    cycle: () => page.locator('#current-cycle').inputValue(),
    alerts: page.getByRole('alert').filter({ hasText: /./ }),
    condition: page.getByRole('textbox', { name: 'Condition' }),
    built: () => expect.poll(status('Build'), { timeout: 120_000 }).toMatch(/signals/),

    async goToCycle(text) {
      await page.locator('#current-cycle').fill(text);
      await page.keyboard.press('Enter');
    },

    async addSignal(name) {
      await page.getByRole('searchbox').fill(name);
      await page.keyboard.press('Enter');
      await row(name).waitFor();
    },

    /** The columns of the canvas that have a design token's colour, `below` pixels under the top of a row. */
    async columnsOf(token, name, below) {
      await page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
      await drawn();
      const y = (await row(name).boundingBox()).y - (await canvas.boundingBox()).y + below;
      return canvas.evaluate(
        (element, [token, y]) => {
          const colour = getComputedStyle(element).getPropertyValue(token).trim();
          const wanted = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
          const { data } = element.getContext('2d').getImageData(0, Math.round(y), element.width, 1);
          // Tints, such as the capture's, lie over the lines.
          const matches = (x) =>
            wanted.every((channel, index) => Math.abs(data[x * 4 + index] - channel) < 24);
          return Array.from({ length: element.width }, (_, x) => x).filter(matches);
        },
        [token, y],
      );
    },
  };
}

async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 400,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

async function startDesktop(options) {
  const desktop = await launchElectron(options);
  const { page, userData } = desktop;
  return {
    ...desktop,
    ...controls(page),
    again: (more) => startDesktop({ userData, ...more }),
    menu: desktop.clickMenu,
    drop: (files) => drop(page, files),
    async saveTo(path, ask) {
      await desktop.answerSaveDialog(path);
      await ask();
    },
    async chooseFolder(path, ask) {
      await desktop.answerOpenDialog([path]);
      await ask();
    },
  };
}

async function startBrowser(options) {
  const browser = await launchBrowser(options);
  const { page, userData, port } = browser;
  async function typePath(path) {
    await page.getByLabel('File name').fill(path);
    await page.getByLabel('Folder', { exact: true }).and(page.locator(':not([value=""])')).waitFor();
    await page.keyboard.press('Enter');
  }
  return {
    ...browser,
    ...controls(page),
    again: (more) => startBrowser({ userData, port, ...more }),
    quit: browser.close,
    async kill() {
      const crashed = page.waitForEvent('crash');
      (await page.context().newCDPSession(page)).send('Page.crash').catch(() => undefined);
      await crashed;
      await browser.close();
    },
    async menu(id) {
      const { label } = MENUS.find(({ items }) => items.includes(id));
      await page.getByRole('menubar').getByRole('menuitem', { name: label }).click();
      await page.getByRole('menu').getByRole('menuitem', { name: COMMANDS[id].label, exact: true }).click();
    },
    async drop(files) {
      await drop(page, files);
      await page.getByText('A browser does not say where dropped files are').waitFor();
      await typePath(files[0]);
    },
    async saveTo(path, ask) {
      await ask();
      await typePath(path);
    },
    /** It must be where the chooser starts. */
    async chooseFolder(path, ask) {
      await ask();
      const folder = page.getByLabel('Folder', { exact: true });
      await expect.poll(() => folder.inputValue()).toContain(path);
      await page.getByRole('button', { name: 'Choose', exact: true }).click();
    },
  };
}

export const HOSTS = [
  { host: 'Electron', start: startDesktop, isMissing: missingElectron() },
  { host: 'Chromium', start: startBrowser, isMissing: missingBrowser() },
];
