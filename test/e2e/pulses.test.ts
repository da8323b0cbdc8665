// Unknown values that are far narrower than a pixel, in the window's own pixels.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/tools.ts';
import { HOSTS } from './window.ts';

const [, { start, isMissing }] = HOSTS;
const TICKS = 40_000;

/** A clock and a quiet bus, which are x for one tick a quarter of the way along, and z at three quarters. */
function dump() {
  const lines = Array.from({ length: TICKS }, (_, time) => {
    const odd = { [TICKS / 4]: 'x', [(3 * TICKS) / 4]: 'z' }[time];
    return `#${time} ${odd ?? time % 2}c b${odd ?? 0} d`;
  });
  return `$scope module tb $end $var wire 1 c clock $end $var wire 8 d data $end $upscope $end
$enddefinitions $end\n${lines.join('\n')}\n`;
}

describe.skipIf(isMissing)('a pulse narrower than a pixel', () => {
  it('has the colour of x or z, among other changes or alone', async () => {
    const app = await start({ files: [join(scratch({ 'pulses.vcd': dump() }), 'pulses.vcd')] });
    await app.built();
    await expect.poll(app.rowNames).toEqual(['tb.clock', 'tb.data']);
    for (const name of ['tb.clock', 'tb.data']) {
      const [unknown, floating] = [
        await app.columnsOf('--error', name, 6),
        await app.columnsOf('--warning', name, 6),
      ];
      expect([unknown.length, floating.length]).toEqual([1, 1]);
      expect(floating[0] / unknown[0]).toBeCloseTo(3, 1);
    }
    expect(app.errors).toEqual([]);
  });
});
