// One detector made in each of the three editors, and its captures kept. Hosts do not differ here.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const PATTERN = '0110101';
/** Near misses, then a match that begins inside a false start, and a later one. */
const BITS = '1100100111011000110100' + '0110110101' + '11110000' + '0110101' + '00000000';
const ENDS = [...BITS].map((_, cycle) => cycle).filter((cycle) => BITS.slice(0, cycle + 1).endsWith(PATTERN));

/** How much of the pattern has been seen, once `bit` follows `seen` bits of it. */
function progress(seen, bit) {
  let text = PATTERN.slice(0, seen) + bit;
  while (!PATTERN.startsWith(text)) text = text.slice(1);
  return text.length;
}
const test = (bit) => (bit === '1' ? 'd' : '!d');

const FILES = {
  'top.v': 'module top (input clk, input d, output reg q = 0); always @(posedge clk) q <= d; endmodule',
  'bits.csv': ['d', ...BITS].join('\n'),
  'top.overscope': JSON.stringify({
    format: 'overscope-project',
    version: 1,
    design: { sources: ['top.v'] },
    run: { stimulus: 'bits.csv' },
    triggers: ['Text', 'Rows', 'Diagram'].map((name) => ({ name, condition: '', depth: 8, pre: 6 })),
    waves: { rows: [{ signal: 'd' }] },
  }),
};

describe.skipIf(isMissing)('the trigger panel', () => {
  it('finds 0110101 from each editor, and compares and reopens a past capture', async () => {
    const app = await start({ files: [join(scratch(FILES), 'top.overscope')] });
    const { page } = app;
    const { keyboard } = page;
    const editor = page.locator('[data-panel=triggerEditor]');
    const focusOn = (label) => editor.locator(`[aria-label="${label}"]:focus`).waitFor();
    const choose = (name) => page.getByRole('listbox', { name: 'Triggers' }).getByText(name).click();
    async function enter(text) {
      await keyboard.insertText(text);
      await keyboard.press('Enter');
    }
    async function expectToFire(name) {
      await page.getByRole('list', { name: 'Analysers' }).getByText(name).waitFor();
      await expect.poll(app.status('Capture')).toContain(`Triggered at cycle ${ENDS[0]}.`);
    }
    await app.built();

    await app.condition.click();
    for (const [seen, bit] of [...PATTERN].entries()) {
      const onward = seen === PATTERN.length - 1 ? 'trigger' : `goto s${seen + 1}`;
      await enter(`state s${seen} when ${test(bit)}: ${onward} else: goto s${progress(seen, 1 - bit)};`);
    }
    await keyboard.press('Control+Enter');
    await expectToFire('Text');

    await choose('Rows');
    await app.button('Rows').click();
    for (const [index, bit] of [...PATTERN].entries()) {
      if (index > 0) await app.button('Step').and(editor.locator('*')).click();
      await focusOn('New row’s signal');
      await enter('d');
      const step = editor.getByRole('group', { name: `Step ${index + 1}` });
      await step.getByLabel('Comparison').selectOption(bit === '1' ? 'true' : 'false');
      if (index === 1) await step.getByLabel('When the step follows').selectOption('then, in the next cycle');
    }
    await app.button('Arm').click();
    await expectToFire('Rows');

    await choose('Diagram');
    await app.button('Diagram').click();
    await app.button('Add the first state').click();
    const node = (seen) => editor.getByRole('option', { name: `State ${seen ? `state${seen}` : 'idle'}` });
    async function connect(from, target, bit) {
      await node(from).click();
      await keyboard.press('t');
      await page.getByRole('menuitem', { name: target, exact: true }).click();
      await focusOn('When');
      await enter(test(bit));
    }
    for (const [seen, bit] of [...PATTERN.slice(0, -1)].entries())
      await connect(seen, 'Go to a new state', bit);
    await node(PATTERN.length - 1).dragTo(editor.getByRole('option', { name: 'Trigger', exact: true }));
    await focusOn('When');
    await enter(test(PATTERN.at(-1)));
    for (const [seen, bit] of [...PATTERN].entries()) {
      const back = progress(seen, 1 - bit);
      if (back !== seen) await connect(seen, `Go to ${back ? `state${back}` : 'idle'}`, `${1 - bit}`);
    }
    await app.button('Arm').click();
    await expectToFire('Diagram');

    await app.button('Find next').click();
    await expect.poll(app.cursor).toBe(`${ENDS[1]}`);
    await app.button('Search').click();
    const hits = page.getByRole('listbox', { name: 'Hits' }).getByText(/^Cycle/);
    await expect.poll(() => hits.allInnerTexts()).toEqual(ENDS.map((cycle) => `Cycle ${cycle}`));
    await keyboard.press('Control+[');
    await expect.poll(app.cursor).toBe(`${ENDS[0]}`);

    // The two matches agree up to their triggers, and differ in the cycle after.
    await app.tab('Past captures').click();
    const captures = page.getByRole('listbox', { name: 'Past captures' }).getByRole('option');
    await expect.poll(() => captures.count()).toBe(4);
    await captures.last().click();
    await keyboard.press('c');
    await page.locator('[data-panel=compare]').getByRole('option').click();
    await expect.poll(app.cursor).toBe(`${ENDS[1] + 1}`);

    await app.tab('Past captures').click();
    await app.button('Reopen').click();
    await expect.poll(app.value('top.d')).toBe('1');
    expect(await app.cursor()).toBe(`${ENDS[0] * 10} ns`);
    await app.button('Back to top').click();
    await expect.poll(app.status('Capture')).toContain(`Triggered at cycle ${ENDS[1]}.`);
    await page.getByText('Edited', { exact: true }).waitFor();
    expect(app.errors).toEqual([]);
  });
});
