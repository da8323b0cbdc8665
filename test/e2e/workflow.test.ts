// The main job and its mishaps, by clicks and keys, in both hosts.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { parseVcd } from '../support/vcd.ts';
import { HOSTS } from './window.ts';

const COUNTER = `module counter (input clk, input rst_n, output reg [15:0] count, output wrap);
  parameter STEP = 1;
  reg [7:0] notes [0:3];
  assign wrap = count[7:0] == 8'hff;
  always @(posedge clk) begin
    count <= rst_n ? count + STEP : 0;
    notes[count[1:0]] <= count[7:0];
  end
endmodule
`;

/** With the offered reset of four cycles, `count` is 4 less than the cycle. */
async function openCounter(start) {
  const source = join(scratch({ 'counter.v': COUNTER }), 'counter.v');
  const app = await start({ files: [source] });
  await app.button('Assert it for the first 4 cycles').click();
  await app.built();
  return { app, source };
}

/** Where a bit's line runs, below the top of its row. */
const [HIGH, LOW] = [3, 18];

for (const { host, start, isMissing } of HOSTS) {
  describe.skipIf(isMissing)(host, () => {
    it('catches the bug in soc, exports it, saves, and has it all back after a restart', async () => {
      const folder = scratch();
      const app = await start();
      await app.page.getByRole('button', { name: /^soc/ }).click();
      await app.built();
      await app.button('Arm').click();
      await expect.poll(app.status('Capture')).toMatch(/Captured\s+Triggered at cycle 1,435,228/);
      await expect.poll(app.cursor).toBe('1,435,228');
      await expect.poll(app.value('dma.idle')).toBe('1');
      await expect.poll(app.value('dma.queue.count')).toBe('1');
      expect((await app.value('dma.submitted')()) - (await app.value('dma.completed')())).toBe(1);

      // The trigger is three quarters of the way through the capture, where `idle` rises.
      const { width } = await app.canvas.boundingBox();
      const beside = async (token, below) => app.columnsOf(token, 'dma.idle', below);
      const [cursor] = await beside('--accent', 10);
      expect(cursor / width).toBeCloseTo(0.74, 1);
      expect(await beside('--wave-bit', LOW)).toContain(cursor - 10);
      expect(await beside('--wave-bit', HIGH)).toContain(cursor + 10);
      expect(await beside('--wave-bit', HIGH)).not.toContain(cursor - 10);

      await app.row('dma.idle').click();
      await app.page.keyboard.press('ArrowLeft');
      await expect.poll(app.value('dma.idle')).toBe('0');
      await app.addSignal('cpu.pc[7:0]');
      await app.page.getByLabel('Radix').selectOption('Binary');
      const pc = parseInt(await app.value('cpu.pc')(), 16);
      const lowBits = (pc & 0xff).toString(2).padStart(8, '0');
      await expect.poll(app.value('cpu.pc[7:0]')).toBe(lowBits);

      const vcd = join(folder, 'bug.vcd');
      await app.button('Export').click();
      await app.saveTo(vcd, () => app.button('Export…').click());
      await app.page.getByText('Exported bug.vcd').waitFor();
      const idle = parseVcd(readFileSync(vcd, 'utf8')).get('soc.dma.idle');
      const ticksPerCycle = idle[0][0] / (1_435_228 - 768);
      expect(idle).toContainEqual([1_435_228 * ticksPerCycle, '1']);

      await app.button('Zoom In').click();
      const path = join(folder, 'bug.overscope');
      await app.saveTo(path, () => app.button('Save').click());
      await app.page.getByText('Saved bug.overscope').waitFor();
      const [rows, high, cycle] = [await app.rowNames(), await beside('--wave-bit', HIGH), await app.cycle()];
      await app.quit();

      const next = await app.again();
      await next.page
        .getByRole('region', { name: 'Recent projects' })
        .getByText('bug', { exact: true })
        .click();
      await next.built();
      await expect.poll(next.status('Capture')).toMatch(/Captured\s+Triggered at cycle 1,435,228/);
      await expect.poll(next.value('cpu.pc[7:0]')).toBe(lowBits);
      expect([await next.rowNames(), await next.cursor(), await next.cycle()]).toEqual([
        rows,
        '1,435,227',
        cycle,
      ]);
      const restored = await next.columnsOf('--wave-bit', 'dma.idle', HIGH);
      expect(restored.filter((x) => !high.includes(x)).length).toBeLessThan(high.length / 20);
      expect(restored.length / high.length).toBeCloseTo(1, 1);
      expect([...app.errors, ...next.errors]).toEqual([]);
    });

    it('runs new sources, steps both ways and shows any signal after the run', async () => {
      const { app } = await openCounter(start);
      expect(await app.rowNames()).toEqual(['clk', 'rst_n', 'count', 'wrap']);
      await app.goToCycle('1.5k');
      await expect.poll(app.value('count')).toBe('05d8');
      await app.button('Step Back').click();
      await app.button('Step Back').click();
      await app.page.keyboard.press('F10');
      await expect.poll(app.cycle).toBe('1,499');
      await app.addSignal('notes[2]');
      await expect.poll(app.value('notes[2]')).toBe('d6');

      await app.row('notes[2]').dragTo(app.row('clk'), { targetPosition: { x: 20, y: 2 } });
      await app.row('rst_n').click();
      await app.page.keyboard.press('Delete');
      await app.row('count').click({ button: 'right' });
      await app.page.getByRole('menuitem', { name: 'Radix' }).click();
      await app.page.getByRole('menuitemradio', { name: 'Unsigned' }).click();
      expect(await app.rowNames()).toEqual(['notes[2]', 'clk', 'count', 'wrap']);
      await expect.poll(app.value('count')).toBe('1495');

      // Each of the five pulses is under a pixel wide.
      await app.button('Zoom to Fit').click();
      const pulses = await app.columnsOf('--wave-bit', 'wrap', 10);
      expect(pulses.filter((x) => !pulses.includes(x - 1))).toHaveLength(5);

      await app.button('Run').click();
      await expect.poll(async () => (await app.cursor()).length).toBeGreaterThan('99,999'.length);
      await app.button('Pause').click();
      await expect.poll(app.status('Run')).toBe('Paused');
      const stopped = await app.cycle();
      await expect.poll(app.value('count')).toBe(`${(stopped.replaceAll(',', '') - 4) % 65536}`);
      expect(app.errors).toEqual([]);
    });

    it('underlines a mistake in a trigger, completes names, and captures again after an edit', async () => {
      const { app, source } = await openCounter(start);
      await app.condition.fill('wrap && cuont > 600');
      await expect.poll(() => app.page.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['cuont']);
      expect(await app.alerts.innerText()).toMatch(/cuont.*count/);

      await app.condition.fill('count > 600 && ');
      await app.page.keyboard.type('wr');
      await app.page.locator('.cm-tooltip-autocomplete').getByText('wrap').click();
      await expect.poll(() => app.alerts.count()).toBe(0);
      await app.page.getByLabel('Depth').fill('16');
      await app.button('Arm').click();
      await expect.poll(app.status('Capture')).toContain('Triggered at cycle 771. Holds cycles 763 to 778.');
      await app.button('Find next').click();
      await expect.poll(app.cursor).toBe('1,027');
      await app.button('Arm').click();
      await expect.poll(app.cursor).toBe('771');

      // Without a cycle limit, only the window stops the search for a trigger that an edit has silenced.
      writeFileSync(source, COUNTER.replace('STEP = 1', 'STEP = 2'));
      await app.page.getByText('“Trigger 1” no longer fires by cycle 1,034.').waitFor();
      await expect.poll(app.status('Run')).toBe('Paused');
      expect(await app.cycle()).toBe('778');
      writeFileSync(source, COUNTER);
      await expect.poll(app.status('Capture')).toContain('Triggered at cycle 771.');
      await app.button('Disarm').click();
      await expect.poll(app.status('Capture')).toContain('Not armed');
    });

    it('shows a syntax error at its line, and comes back to the same place once it is mended', async () => {
      const { app, source } = await openCounter(start);
      await app.addSignal('notes[1]');
      await app.goToCycle('104');
      await expect.poll(app.value('count')).toBe('0064');

      writeFileSync(source, COUNTER.replace('count + STEP', 'count + / STEP'));
      const problem = app.page.getByRole('listbox', { name: 'Problems' }).getByRole('option').first();
      await problem.click();
      expect(await problem.innerText()).toContain('counter.v:6');
      await expect
        .poll(() => app.page.locator('.source-error').allInnerTexts())
        .toEqual([expect.stringContaining('count + / STEP')]);

      writeFileSync(source, COUNTER.replace('STEP = 1', 'STEP = 2').replaceAll('notes', 'log'));
      await app.built();
      await app.tab('Waveform').click();
      await expect.poll(app.value('count')).toBe('00c8');
      await expect.poll(app.value('notes[1]')).toBe('missing');

      await app.menu('settings');
      const parameter = app.page.getByRole('textbox', { name: 'STEP' });
      expect(await parameter.getAttribute('placeholder')).toBe('2');
      await parameter.fill('3');
      await app.button('Apply and rebuild').click();
      await app.tab('Waveform').click();
      await expect.poll(app.value('count')).toBe('012c');
      expect(await app.cycle()).toBe('104');
      expect(app.errors).toEqual([]);
    });

    it('asks before losing changes, but not for a moved view', async () => {
      const { app, source } = await openCounter(start);
      const path = source.replace(/v$/, 'overscope');
      const question = app.page.getByRole('dialog', { name: 'Save the changes to counter?' });
      await app.menu('closeProject');
      await question.getByRole('button', { name: 'Cancel' }).click();
      expect(existsSync(path)).toBe(false);
      await app.menu('closeProject');
      await app.saveTo(path, () => question.getByRole('button', { name: 'Save', exact: true }).click());
      const recent = app.page
        .getByRole('region', { name: 'Recent projects' })
        .getByText('counter', { exact: true });
      await recent.click();
      await app.built();
      const saved = readFileSync(path, 'utf8');
      expect(saved).toContain('rst_n');

      await app.button('Zoom In').click();
      await app.menu('closeProject');
      await recent.click();
      await app.built();
      await app.addSignal('count[3]');
      if (app.requestQuit) {
        await app.requestQuit();
        await question.getByRole('button', { name: 'Don’t save' }).click();
        expect(await app.exited).toBe(0);
      } else {
        const asked = app.page.waitForEvent('dialog');
        await app.page.close({ runBeforeUnload: true });
        expect((await asked).type()).toBe('beforeunload');
      }
      expect(readFileSync(path, 'utf8')).toBe(saved);
    });

    it('recovers a draft after a crash', async () => {
      const { app } = await openCounter(start);
      await app.condition.fill('count == 300');
      await app.button('Arm').click();
      await expect.poll(app.cursor).toBe('304');
      await expect.poll(() => app.page.evaluate(storedBookmarks)).toContain('count == 300');
      await app.kill();

      const next = await app.again();
      await next.page.getByRole('region', { name: 'Recovered drafts' }).getByText('counter').click();
      await next.built();
      await expect.poll(next.status('Capture')).toContain('Triggered at cycle 304');
      expect(await next.condition.innerText()).toBe('count == 300');
      await next.page.getByText('Edited', { exact: true }).waitFor();
    });

    it('opens a dropped file, and keeps it open when the next one is damaged', async () => {
      const folder = scratch({ 'counter.v': COUNTER, 'cut.overscope': '{ "format": "overscope-pro' });
      const app = await start();
      await app.button('Open…').waitFor();
      await app.drop([join(folder, 'counter.v')]);
      await app.built();
      await app.row('count').waitFor();
      await app.drop([join(folder, 'cut.overscope')]);
      expect(await app.alerts.innerText()).toContain('cut.overscope');
      expect(await app.rowNames()).toContain('count');
    });

    it('keeps the theme and the layout, and reopens a closed panel', async () => {
      const { app, source } = await openCounter(start);
      const theme = (page) => () => page.locator('html').getAttribute('data-theme');
      const before = await theme(app.page)();
      await app.button('Switch Theme').click();
      await expect.poll(theme(app.page)).not.toBe(before);
      await app.tab('Signals').locator('.dv-default-tab-action').click();
      await app.menu('closeProject');
      await app.button('Don’t save').click();
      await app.button('Open…').waitFor();
      await app.quit();

      const next = await app.again({ files: [source] });
      await next.built();
      expect(await theme(next.page)()).not.toBe(before);
      expect(await next.tab('Signals').count()).toBe(0);
      await next.menu('showSignals');
      await next.page.getByRole('treeitem', { name: 'wrap' }).waitFor();
    });
  });
}

/** Runs in the page. The bookmark is written after the draft. */
async function storedBookmarks() {
  const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
  const database = await result(indexedDB.open('overscope'));
  const bookmarks = await result(database.transaction('bookmarks').objectStore('bookmarks').getAll());
  database.close();
  return JSON.stringify(bookmarks);
}
