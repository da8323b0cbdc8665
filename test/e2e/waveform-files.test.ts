// Opening waveform files, and comparing. Hosts do not differ here, so one is used.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const [, { start, isMissing }] = HOSTS;
const CROWD = 3000;

/** A counter that steps every 10 ns, and a scope with more signals than the window fetches at once. */
function dump({ timescale = '1ns', ticks = 10, top = 'tb', wrongAt = -1 } = {}) {
  const crowd = Array.from({ length: CROWD }, (_, index) => `$var wire 1 c${index} net${index} $end`);
  const steps = Array.from(
    { length: 50 },
    (_, step) => `#${step * ticks} b${(step === wrongAt ? 255 : step).toString(2)} n`,
  );
  return `$timescale ${timescale} $end $scope module ${top} $end $var wire 8 n count $end
$scope module crowd $end ${crowd.join('\n')} $upscope $end $upscope $end $enddefinitions $end
${steps.join('\n')}\n`;
}

describe.skipIf(isMissing)('a waveform file', () => {
  it('opens, compares, reloads and comes back as it was left', { timeout: 120_000 }, async () => {
    const folder = scratch({
      'ours.vcd': dump({ wrongAt: 31 }),
      'golden.vcd': dump({ timescale: '1ps', ticks: 10_000, top: 'bench' }),
    });
    const app = await start({ files: [join(folder, 'ours.vcd')] });
    const { page } = app;
    await app.built();
    await expect.poll(app.rowNames).toEqual(['tb.count']);
    expect(await app.button('Run').count()).toBe(0);

    const tree = page.getByRole('tree', { name: 'Signals' });
    await tree.getByRole('treeitem', { name: 'crowd' }).click();
    await tree.getByRole('treeitem', { name: 'tb.crowd.net0', exact: true }).waitFor();
    await tree.press('End');
    await tree.getByRole('treeitem', { name: `tb.crowd.net${CROWD - 1}` }).dblclick();

    await app.saveTo(join(folder, 'golden.vcd'), () => app.menu('compareWithFile'));
    const differing = page.getByRole('listbox', { name: 'Differing signals' });
    await expect.poll(() => differing.innerText()).toMatch(/count\s+310 ns\s+ff here, 1f in the reference/);
    expect(await page.getByLabel('In the reference', { exact: true }).inputValue()).toBe('bench');
    await page.keyboard.press('F9');
    await expect.poll(app.value('tb.count')).toContain('ff');

    writeFileSync(join(folder, 'ours.vcd'), dump());
    await page.getByText('No difference').waitFor();
    await expect.poll(app.value('tb.count')).toBe('1f');

    writeFileSync(join(folder, 'ours.vcd'), dump().replace('b11 n', '?11 n'));
    await expect.poll(app.status('Build')).toBe('The file could not be read');
    await page
      .getByRole('listbox', { name: 'Problems' })
      .getByText(/^ours\.vcd:\d+/)
      .waitFor();
    writeFileSync(join(folder, 'ours.vcd'), dump());
    await app.built();

    await app.menu('closeProject');
    await page
      .getByRole('region', { name: 'Recent projects' })
      .getByText('ours.vcd', { exact: true })
      .click();
    await expect.poll(app.rowNames).toEqual(['tb.count', `tb.crowd.net${CROWD - 1}`]);
    await expect.poll(app.value('tb.count')).toBe('1f');
    expect(app.errors).toEqual([]);
  });
});
