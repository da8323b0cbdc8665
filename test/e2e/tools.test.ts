// The palette, undo, signal lists and pictures. The desktop is used, since it has its own menu and clipboard.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const FILES = {
  'counter.v': `module counter (input clk, output reg [7:0] count, output odd);
  wire [7:0] next = count + 1;
  assign odd = count[0];
  always @(posedge clk) count <= next;
endmodule
`,
  'view.gtkw': [
    '@28',
    'tb.clk',
    '@24',
    '+{a <count>} tb.dut.count[7:0]',
    'tb.dut.gone',
    '(7)tb.dut.next[7:0]',
  ].join('\n'),
};

const [{ start, isMissing }] = HOSTS;

describe.skipIf(isMissing)('on the desktop', () => {
  it('imports a list, works by the palette, undoes, and exports pictures', async () => {
    const folder = scratch(FILES);
    const app = await start({ files: Object.keys(FILES).map((name) => join(folder, name)) });
    const { page } = app;
    const rowCount = async () => (await app.rowNames()).length;
    async function ask(text) {
      await page.keyboard.press('Control+K');
      await page.keyboard.type(text);
      await page.keyboard.press('Enter');
      await page.getByRole('dialog', { name: 'Command palette' }).waitFor({ state: 'detached' });
    }
    async function exported(format, name) {
      await ask('picture svg');
      await page.getByRole('radio', { name: format }).check();
      await app.saveTo(join(folder, name), () => app.button('Save…').click());
      await page.getByText(`Exported ${name}`).waitFor();
      return readFileSync(join(folder, name), 'utf8');
    }
    expect(await app.alerts.innerText()).toContain('tb.dut.gone');
    await app.alerts.getByRole('button', { name: 'Dismiss' }).click();
    await expect.poll(rowCount).toBe(3);
    await app.saveTo(join(folder, 'counter.overscope'), () => app.menu('save'));
    await page.getByText('Saved counter').waitFor();

    await ask('odd');
    await expect.poll(rowCount).toBe(4);
    await app.condition.click();
    await page.keyboard.type('count == 3');
    await page.keyboard.press('Control+Z');
    await expect.poll(() => app.condition.innerText()).not.toContain('count == 3');
    await page.keyboard.type('odd');
    await app.canvas.click();
    await page.keyboard.press('Control+Z');
    await expect.poll(() => app.condition.innerText()).toContain('Such as');
    expect(await rowCount()).toBe(4);
    await app.menu('undo');
    await expect.poll(rowCount).toBe(3);
    expect(await page.getByText('Edited').count()).toBe(0);
    await page.keyboard.press('Control+Y');
    await expect.poll(rowCount).toBe(4);

    await ask('5');
    await expect.poll(app.value('odd')).toBe('1');
    await ask('zoom fit');
    expect(JSON.parse(await exported('WaveDrom', 'view.json')).signal).toEqual([
      { name: 'clk', wave: 'p.....' },
      { name: 'a <count>', wave: '======', data: [...'012345'] },
      { name: 'next[0]', wave: '101010' },
      { name: 'odd', wave: '010101' },
    ]);
    const texts = await page.evaluate(
      (svg) =>
        [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map(
          (text) => text.textContent,
        ),
      await exported('SVG', 'view.svg'),
    );
    expect(texts).toEqual(expect.arrayContaining(['a <count>', 'At cycle 5', '4']));
    await ask('copy picture');
    await page.getByText('Copied the view as PNG').waitFor();
    expect(await app.app.evaluate(({ clipboard }) => clipboard.readImage().getSize().height)).toBe(
      2 * (50 + 4 * 22),
    );
  });
});
