// Every panel by the keyboard alone, on a small screen: first empty, then filled. Hosts do not differ here.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/shared/commands.ts';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const LONG = 'a_name_that_goes_on_'.repeat(8);
const FILLED = `module top #(parameter ${LONG}step = 1) (input clk, input [63:0] ${LONG}in, output reg [63:0] ${LONG}out);
  reg [63:0] ${LONG}ram [0:63];
  always @(posedge clk) begin
    ${LONG}ram[${LONG}out] <= ${LONG}in;
    ${LONG}out <= ${LONG}out + ${LONG}step + ${LONG}ram[0];
    $display("${LONG}${LONG}");
    if (${LONG}out == 3) $finish;
  end
endmodule`;

/** By panel: its command, and what it says when it has nothing to show. */
const PANELS = {
  signals: ['showSignals', 'No signal matches'],
  waveform: ['showWaveform', 'No signals yet'],
  source: ['showSource', 'Click a name to follow it'],
  memory: ['showMemory', 'This design has no memory'],
  settings: ['settings', 'Inputs stay at 0'],
  inputs: ['showInputs', 'No inputs to set'],
  trigger: ['showTrigger', 'Such as'],
  triggerEditor: ['showTriggerEditor', 'Each row compares'],
  hits: ['showHits', 'List every hit of a trigger'],
  captures: ['showCaptures', 'No captures yet'],
  why: ['showWhy', 'Trace a value back to its cause'],
  log: ['showLog', 'Nothing has been printed'],
  problems: ['showProblems', 'built without errors'],
  resets: ['showResets', 'Find the registers that lack a reset'],
  compare: ['showCompare', 'Compare with a reference'],
  coverage: ['showCoverage', 'See what the run has not exercised'],
  faults: ['showFaults', 'See what a fault does'],
  campaign: ['showCampaign', 'Each fault gets a run of its own'],
  harden: ['showHarden', 'See what hardening gains'],
  overlay: ['showOverlay', 'Change what you trace on an FPGA'],
};

const UNNAMED =
  /^\s*- (button|checkbox|combobox|img|listbox|searchbox|slider|switch|textbox|tree)\b(?! ").*/gm;

/** What sticks out of the panel, other than text that ends in an ellipsis or scrolls in an editor. */
function overflowing(panel) {
  const edge = panel.getBoundingClientRect().right + 1;
  const isCut = (element) =>
    element !== panel &&
    (element.matches('.cm-scroller') ||
      getComputedStyle(element).textOverflow === 'ellipsis' ||
      isCut(element.parentElement));
  return [...panel.querySelectorAll('*')]
    .filter((element) => element.getBoundingClientRect().right > edge && !isCut(element.parentElement))
    .map((element) => element.outerHTML.slice(0, 80));
}

describe.skipIf(isMissing)('every panel', () => {
  it('takes the focus, names its controls, explains its emptiness and fits 1280x720', async () => {
    const source = join(
      scratch({
        'top.sv': 'module top (input clk); reg idle; always @(posedge clk) idle <= !idle; endmodule',
      }),
      'top.sv',
    );
    const app = await start({ files: [source], viewport: { width: 1280, height: 720 } });
    const { page } = app;
    const panel = (id) => page.locator(`[data-panel="${id}"]`);
    const expectFocusIn = (id) => panel(id).and(page.locator(':focus-within')).waitFor({ timeout: 10_000 });
    async function ask(text) {
      await page.keyboard.press('Control+K');
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    async function visit(id) {
      const { label, shortcut } = COMMANDS[PANELS[id][0]];
      await (shortcut ? page.keyboard.press(shortcut.replace('CmdOrCtrl', 'Control')) : ask(`>${label}`));
      await expectFocusIn(id);
    }
    async function inspect(id) {
      expect((await panel(id).ariaSnapshot()).match(UNNAMED), id).toBeNull();
      expect(await panel(id).evaluate(overflowing), id).toEqual([]);
    }

    await app.row('clk').waitFor();
    expect(await page.locator('.dv-tab').count()).toBe(Object.keys(PANELS).length);
    await expectFocusIn('waveform');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Delete');
    await visit('signals');
    await page.keyboard.insertText(`${LONG}out`);
    for (const [id, [, emptiness]] of Object.entries(PANELS)) {
      await visit(id);
      await panel(id).getByText(emptiness).waitFor();
      await inspect(id);
    }

    writeFileSync(source, FILLED);
    await panel('signals')
      .getByRole('treeitem', { includeHidden: true })
      .first()
      .waitFor({ state: 'attached' });
    await visit('compare');
    // Each of these two buttons goes away or is disabled, and must not take the focus with it.
    await page.keyboard.press('Enter');
    await panel('compare').getByText('No difference').waitFor();
    await expectFocusIn('compare');
    await visit('resets');
    await page.keyboard.press('Enter');
    await page.getByRole('listbox', { name: 'Missing resets' }).waitFor();
    await app.button('Check').and(page.locator(':focus')).waitFor();

    await page.keyboard.press('F5');
    await expect.poll(app.status('Run')).toBe('Ended');
    await ask(`${LONG}out`);
    await ask('radix binary');
    await expect.poll(app.value(`${LONG}out`)).toMatch(/100$/);
    await visit('waveform');
    await page.keyboard.press('Control+D');
    await expectFocusIn('source');
    await page.keyboard.press('Control+/');
    await expectFocusIn('why');
    for (const id of Object.keys(PANELS)) {
      await visit(id);
      await inspect(id);
    }

    const width = async (locator) => (await locator.boundingBox()).width;
    await visit('signals');
    const before = await width(panel('signals'));
    await page.keyboard.press('Alt+PageUp');
    await expect.poll(() => width(panel('signals'))).toBe(before + 48);
    await page.keyboard.press('Alt+PageDown');
    await expect.poll(() => width(panel('signals'))).toBe(before);
    await visit('waveform');
    const heading = page.locator('.wave-heading.valueWidth');
    const narrow = await width(heading);
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('ArrowRight');
    await expect.poll(() => width(heading)).toBe(narrow + 16);
    expect(app.errors).toEqual([]);
  });
});
