// Coverage in the window. Hosts do not differ here.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

const COUNTER = `module counter (input clk, output reg [3:0] count);
  always @(posedge clk)
    if (count == 9)
      count <= 0;
    else
      count <= count + 1;
endmodule
`;

describe.skipIf(isMissing)('coverage', () => {
  it('is measured, shown in the source and exported, and goes stale', async () => {
    const folder = scratch({ 'counter.v': COUNTER });
    const app = await start({ files: [join(folder, 'counter.v')], viewport: { width: 1280, height: 720 } });
    const { page } = app;
    const missed = page.getByRole('listbox', { name: 'Missed' });
    const counts = () => page.locator('[data-panel="source"] .source-counts span').allInnerTexts();
    await app.built();
    await app.goToCycle('5');
    await app.menu('measureCoverage');
    await expect
      .poll(() => missed.locator('code').allInnerTexts())
      .toEqual(['if (count == 9)', 'count[3]', 'count[2]']);

    await missed.press('ArrowDown');
    await expect.poll(counts).toEqual(['5', '0', '5', '5']);
    expect(await page.locator('.source-missed-line').innerText()).toContain('count');
    await page.locator('.source-note[title="never true"]').waitFor();
    await app.saveTo(join(folder, 'run.info'), () => app.button('Branch LCOV').click());
    await page.getByText('Exported run.info').waitFor();
    expect(readFileSync(join(folder, 'run.info'), 'utf8')).toContain('BRDA:3,0,0,0\nBRDA:3,0,1,5\n');

    await app.goToCycle('25');
    await expect.poll(app.status('Coverage')).toBe('Stale: the run has gone on from cycle 5');
    await app.button('Measure').click();
    await page.getByText('Every arm was taken').waitFor();
    await expect.poll(counts).toEqual(['25', '2', '23', '23']);

    appendFileSync(join(folder, 'counter.v'), '\n');
    await expect.poll(app.status('Coverage')).toBe('Stale: the design has been rebuilt since');
    await expect.poll(counts).toEqual([]);
    expect(app.errors).toEqual([]);
  });
});
