// Inputs, the log, endings, stimulus, the reset check and cancelling. Hosts do not differ here, so one is used.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const SUM = `module sum (input clk, input rst, input enable, input [7:0] step, output reg [7:0] total, output odd);
  reg parity;
  assign odd = parity;
  always @(posedge clk) begin
    if (enable) parity <= !parity;
    if (rst) total <= 0;
    else if (enable) total <= total + step;
    if (enable) $display("total is %0d", total);
    assert (total != 200);
    if (total == 100) $finish;
  end
endmodule
`;

/** It claims that `total` is 3 after one step of 2. */
const WRONG_DUMP = `$timescale 1ns $end
$scope module dut $end
$var wire 1 c clk $end $var wire 1 r rst $end $var wire 1 e enable $end
$var wire 8 s step $end $var wire 8 t total $end $var wire 1 o odd $end
$upscope $end $enddefinitions $end
#0 0c 0r 1e b10 s b0 t 0o
#5 1c b11 t 1o
#10 0c
#15 1c
`;

const [{ start, isMissing }] = HOSTS;

async function openSum(run, files = {}) {
  const project = {
    format: 'overscope-project',
    version: 1,
    design: { sources: ['sum.sv'] },
    run,
    waves: { rows: ['clk', 'enable', 'step', 'total'].map((signal) => ({ signal, radix: 'unsigned' })) },
  };
  const folder = scratch({ 'sum.sv': SUM, 'sum.overscope': JSON.stringify(project), ...files });
  const app = await start({ files: [join(folder, 'sum.overscope')] });
  const items = (name) => app.page.getByRole('listbox', { name, exact: true }).getByRole('option');
  const markedLine = () => app.page.locator('.source-line').innerText();
  return { app, folder, items, markedLine, page: app.page };
}

describe.skipIf(isMissing)('on the desktop', () => {
  it('sets inputs by hand, logs, ends, and keeps all that through a failed build', async () => {
    const { app, page, folder, items, markedLine } = await openSum({});
    const step = page.getByRole('textbox', { name: 'step' });
    const type = (text) => step.fill(text).then(() => step.press('Enter'));
    await app.built();
    await app.menu('showInputs');
    await app.menu('showLog');
    await type('256');
    expect(await app.alerts.innerText()).toContain('256 does not fit');
    await type('10');
    await expect.poll(app.value('step')).toBe('10');
    await page.getByRole('switch', { name: 'enable' }).click();
    await expect.poll(app.value('enable')).toBe('1');
    await app.button('Run').click();
    await page.getByRole('button', { name: /^Finished: \$finish/ }).waitFor();

    await page.getByLabel('Filter the log').fill('IS 4');
    await expect.poll(app.status('Lines')).toBe('1 of 11 lines');
    await items('Log').click();
    await expect.poll(app.value('total')).toBe('40');
    await page.getByLabel('Filter the log').press('Escape');
    await app.button('Go back to here').click();
    await expect.poll(app.cycle).toBe('4');
    expect(await page.getByRole('note').innerText()).toContain('replaces all that followed');
    await type('80');
    await expect.poll(app.status('Lines')).toBe('4 lines');
    await app.button('Run').click();
    await items('Problems').getByRole('button', { name: 'sum.sv:9' }).click();
    await expect.poll(markedLine).toContain('assert (total != 200)');
    await items('Inputs set by hand').filter({ hasText: 'step = 0x50' }).click();
    await expect.poll(app.cursor).toBe('4');

    await app.menu('showLog');
    writeFileSync(join(folder, 'sum.sv'), SUM.replace('total + step', 'total + / step'));
    await expect.poll(markedLine).toContain('+ / step');
    writeFileSync(join(folder, 'sum.sv'), SUM.replace('total + step', 'total + step + 1'));
    await app.canvas.waitFor();
    await expect.poll(app.value('total')).toBe('44');
    await items('Log').filter({ hasText: 'total is 125' }).waitFor();
    expect([await app.cursor(), await items('Inputs set by hand').count()]).toEqual(['4', 3]);
    expect(app.errors).toEqual([]);
  });

  it('asks once before running a testbench, and shows where a testbench or a dump fails', async () => {
    const testbench = (last) => `import { writeFileSync } from 'node:fs';
      export default async (tb) => {
        writeFileSync(${JSON.stringify(witness)}, '');
        tb.set({ enable: 1, step: 2 });
        await tb.cycles(3);
        ${last};
      }`;
    const witness = join(scratch(), 'ran');
    const { app, page, folder, items, markedLine } = await openSum(
      { stimulus: 'tb.js' },
      {
        'tb.js': testbench("tb.expect('total', 99)"),
        'hang.js': testbench("tb.log('stuck'); for (;;)"),
        'wrong.vcd': WRONG_DUMP,
      },
    );
    await app.button('Read it first').waitFor();
    await app.button('Read it first').click();
    await page.getByRole('textbox', { name: 'Source' }).getByText('tb.expect').waitFor();
    expect(existsSync(witness)).toBe(false);
    await app.button('Run it…').click();
    await app.button('Trust and run').click();
    await app.built();
    await app.menu('closeProject');
    await page.getByRole('region', { name: 'Recent projects' }).getByText('sum', { exact: true }).click();
    await app.built();
    await app.button('Run').click();
    await items('Problems').getByRole('button', { name: 'tb.js:6' }).click();
    await expect.poll(markedLine).toContain("tb.expect('total', 99)");

    async function choose(kind, name) {
      await app.menu('stimulus');
      await app.answerOpenDialog([join(folder, name)]);
      await page.getByLabel('Kind of stimulus').selectOption(kind);
      await page.getByRole('group', { name: 'Stimulus' }).getByText(name).waitFor();
      await app.button('Apply and rebuild').click();
    }
    await choose('dump', 'wrong.vcd');
    await expect
      .poll(() => page.locator('.mismatch').innerText())
      .toMatch(/total.*Expected\s+0x0?3\s+Actual\s+0x0?2/s);
    await app.menu('goToEnding');
    await expect.poll(app.value('total')).toBe('2');

    await choose('script', 'hang.js');
    await app.menu('showLog');
    await items('Log').filter({ hasText: 'stuck' }).waitFor();
    await app.button('Cancel the build').click();
    await expect.poll(app.status('Build')).toContain('Build cancelled');
    expect(app.errors).toEqual([]);
  });

  it('finds a missing reset, and cancels a check and an export', async () => {
    const plain = SUM.replace(/.*(\$|assert).*\n/g, '');
    const { app, page, folder, items, markedLine } = await openSum(
      { resets: [{ name: 'rst' }], stimulus: 'random' },
      { 'sum.sv': plain },
    );
    await app.built();
    await app.menu('showResets');
    await app.menu('checkResets');
    await items('Missing resets').click();
    await expect.poll(markedLine).toContain('parity');
    await page.keyboard.press('Enter');
    await expect.poll(app.rowNames).toEqual(['clk', 'enable', 'step', 'total', 'parity', 'odd']);

    await page.getByLabel('Trials').fill('1G');
    await app.button('Check').click();
    await app.button('Cancel').click();
    await page.getByText('The check was cancelled').waitFor();

    await app.goToCycle('5M');
    await expect.poll(app.cycle).toBe('5,000,000');
    const vcd = join(folder, 'old.vcd');
    writeFileSync(vcd, 'kept');
    const files = readdirSync(folder);
    await app.button('Export').click();
    await page.getByLabel('The whole run').check();
    await app.saveTo(vcd, () => app.button('Export…').click());
    await app.button('Cancel exporting').click();
    await page.getByText('The export was cancelled.').waitFor();
    expect([readFileSync(vcd, 'utf8'), readdirSync(folder)]).toEqual(['kept', files]);
    expect(app.errors).toEqual([]);
  });
});
