import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

/** Starts beyond 2^53. `data` counts in threes, and `glitch` is high for one tick in a million. */
const START = 10n ** 16n;
const DUMP = [
  '$timescale 1fs $end $scope module t $end',
  '$var wire 8 d data [7:0] $end $var wire 1 g glitch $end $upscope $end $enddefinitions $end',
  ...Array.from({ length: 10 }, (_, step) => {
    const time = START + BigInt(step) * 100_000n;
    if (step === 0) return `#${time} bxxxx01x0 d 0g`;
    const pulse = step === 5 ? ` #${time + 50_001n} 1g #${time + 50_002n} 0g` : '';
    return `#${time} b${(3 * step).toString(2)} d${pulse}`;
  }),
  `#${START + 1_000_000n}\n`,
].join('\n');

describe.skipIf(isMissing)('the waveform', () => {
  it('finds a glitch and a value in a file, measures between them, and arranges its rows', async () => {
    const app = await start({ files: [join(scratch({ 'late.vcd': DUMP }), 'late.vcd')] });
    const { page } = app;
    await expect.poll(app.value('t.data')).toBe('xX');
    const [x] = await app.columnsOf('--wave-bit', 't.glitch', 10);
    await app.canvas.click({ position: { x: x - 3, y: 50 + 22 + 10 } });
    await expect.poll(app.cursor).toBe('10.000000000550001 s');
    await expect.poll(app.value('t.glitch')).toBe('1');
    await page.keyboard.press('m');
    await page.keyboard.press('Control+ArrowRight');
    await expect.poll(app.cursor).toBe('10.000000000550002 s');

    await app.row('t.data').click();
    await page.keyboard.press('Control+f');
    await page.getByLabel('Value to find').fill('15');
    await page.getByLabel('Value to find').press('Enter');
    await expect.poll(app.cursor).toBe('10.0000000007 s');
    expect(await page.getByRole('group', { name: 'Markers' }).innerText()).toContain(
      '149.999 ps · 6.6667 GHz',
    );
    await page.getByLabel('Find by').selectOption('expression');
    await page.getByRole('textbox', { name: 'Expression to find' }).fill('t.data & 16');
    await app.button('Previous Match').click();
    await expect.poll(app.cursor).toBe('10.0000000006 s');

    await app.row('t.data').click();
    await page.keyboard.press('e');
    await page.getByRole('textbox', { name: 'Signal, slice or expression' }).fill('t.dta + 1');
    await page.getByRole('dialog').getByRole('status').filter({ hasText: 't.dta' }).waitFor();
    await page.getByRole('textbox', { name: 'Signal, slice or expression' }).fill("t.data + 8'd1");
    await app.button('OK').click();
    await expect.poll(app.value("=t.data + 8'd1")).toBe('13');
    await page.keyboard.press('g');
    await page.getByLabel('Name', { exact: true }).fill('Sums');
    await page.keyboard.press('Enter');
    await app.row('t.glitch').dragTo(app.row('Sums'), { targetPosition: { x: 60, y: 18 } });
    await expect.poll(app.rowNames).toEqual(['t.data', 'Sums', 't.glitch', "=t.data + 8'd1"]);
    await app.row('Sums').click();
    await page.keyboard.press('Enter');
    await expect.poll(app.rowNames).toEqual(['t.data', 'Sums']);
    await app.row('t.data').getByTitle('Expand').click();
    await expect.poll(app.value('t.data[4]')).toBe('1');
    expect(app.errors).toEqual([]);
  });
});
