// Faults and campaigns in the window. Hosts do not differ here.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const DESIGN = `module stage (input clk, input [3:0] in, output reg [3:0] held);
  always @(posedge clk) held <= in;
endmodule
module top (input clk, output [3:0] late);
  reg [3:0] count;
  always @(posedge clk) count <= count + 1;
  stage stage (.clk(clk), .in(count), .held(late));
endmodule`;

const PROJECT = {
  format: 'overscope-project',
  version: 1,
  design: { sources: ['top.v'] },
  run: { cycles: 9 },
  faults: ['stuck0:count'],
  waves: { rows: [{ signal: 'count' }] },
};

describe.skipIf(isMissing)('faults', () => {
  it('are injected by a click, tried in a campaign, replayed, reported and kept', async () => {
    const folder = scratch({ 'top.v': DESIGN, 'top.overscope': JSON.stringify(PROJECT) });
    const app = await start({
      files: [join(folder, 'top.overscope')],
      viewport: { width: 1280, height: 720 },
    });
    const { page } = app;
    const items = (name) => page.getByRole('listbox', { name, exact: true }).getByRole('option');
    await app.built();
    await app.goToCycle('5');
    await expect.poll(app.value('count')).toBe('5');

    await app.row('count').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Inject a Fault' }).click();
    await page.getByLabel('Bits').fill('4');
    await expect.poll(app.status('Mistake')).toContain('[4] is outside "count"');
    await page.getByLabel('Bits').fill('3');
    await page.keyboard.press('Enter');
    await expect.poll(app.status('Effect')).toMatch(/count, cycle 5\s+Wrong output: late, cycle 6/);
    expect(await app.status('Faults')()).toContain('1 fault injected');
    await expect.poll(app.value('count')).toBe('d');
    await app.button('Remove').click();
    await expect.poll(app.value('count')).toBe('5');

    await app.menu('setUpCampaign');
    await page.getByRole('checkbox', { name: 'count', exact: true }).check();
    await expect.poll(app.status('Faults to try')).toBe('40 faults, on 4 sites');
    await app.button('Run the campaign').click();
    // A flip in the last cycle has no time to reach the output.
    await expect.poll(() => page.getByLabel('Total failure').innerText()).toMatch(/36\s+90.0%/);
    await app.saveTo(join(folder, 'report.html'), () => app.button('HTML').click());
    await page.getByLabel('Filter the faults').fill('[2]');
    await items('Campaign faults').filter({ hasText: 'flip:count[2]@3' }).click();
    await expect.poll(app.value('late')).toBe('2');
    expect([await app.cursor(), await app.value('count')()]).toEqual(['3', '7']);

    writeFileSync(join(folder, 'top.v'), DESIGN.replace('+ 1', '+ 2'));
    await expect.poll(app.value('count')).toBe('2');
    await app.menu('showPastCampaigns');
    await items('Past campaigns').filter({ hasText: 'Design changed since' }).dblclick();
    await expect.poll(app.status('Listed')).toBe('40 faults');

    const report = await page.context().newPage();
    await report.goto(pathToFileURL(join(folder, 'report.html')).href);
    await report.getByLabel('Outcome').selectOption('latent');
    await report.getByLabel('Filter').fill('[1]');
    expect(await report.locator('#rows td.name').allInnerTexts()).toEqual(['flip:count[1]@9']);
    expect(app.errors).toEqual([]);
  });
});
