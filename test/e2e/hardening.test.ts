// Hardening in the window. Hosts do not differ here.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const { start, isMissing } = HOSTS.find(({ host }) => host === 'Chromium');

/** Every upset of `count` or `odd` is a wrong output at once. */
const COUNTER = `module counter (input clk, output reg [2:0] count, output reg odd);
  always @(posedge clk) begin count <= count + 1; odd <= !odd; end
endmodule
`;

describe.skipIf(isMissing)('hardening', () => {
  it('protects what a campaign ranks first, compares the two designs, and writes the Verilog', async () => {
    const folder = scratch({ 'counter.v': COUNTER });
    const app = await start({ files: [join(folder, 'counter.v')], viewport: { width: 1280, height: 720 } });
    const { page } = app;
    const cells = (name) => page.getByRole('row', { name }).getByRole('cell').allInnerTexts();
    await app.built();
    await app.menu('showHarden');
    await page.getByLabel('What to protect').selectOption('ranked');
    await app.menu('compareHardening');
    await page.getByRole('alert').getByText('Run a campaign of upsets first').waitFor();

    await app.menu('runCampaign');
    await page.getByRole('group', { name: 'Total failure' }).getByText('100%').first().waitFor();
    await app.menu('showHarden');
    await page.getByLabel('How many to protect').fill('1');
    await page.keyboard.press('Enter');
    await app.button('Harden and compare').click();
    await page.getByRole('region', { name: 'Comparison' }).waitFor();
    expect(await cells('Flip-flops')).toEqual(['4', '10', '2.50×']);
    expect((await cells('Expected failures')).map(parseFloat).map(Math.round)).toEqual([4, 1, 0]);

    await page.getByLabel('Scheme').last().selectOption('dwc');
    await expect.poll(app.status('Hardening')).toBe('Stale: the choices have changed since');
    await app.saveTo(join(folder, 'safe.v'), () => app.button('Write Verilog').click());
    await page.getByText('Wrote safe.v').waitFor();
    expect(readFileSync(join(folder, 'safe.v'), 'utf8')).toContain('assign dwc_mismatch');
    expect(app.errors).toEqual([]);
  });
});
