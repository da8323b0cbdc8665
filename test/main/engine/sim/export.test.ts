import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { simulate } from '../../../../src/main/library.ts';
import { scratch } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';

const COUNTER =
  '.model counter\n.inputs clk\n.outputs low high\n.names low next\n0 1\n.names low high carry\n10 1\n01 1\n.latch next low re clk 0\n.latch carry high re clk 0\n.end\n';

it('exports a derived signal beside what the fast path writes', async () => {
  const folder = scratch({ 'counter.blif': COUNTER });
  const run = await simulate({ design: { sources: [join(folder, 'counter.blif')] } });
  run.seek(12);
  const exported = async (signals) => {
    await run.exportWaves(join(folder, 'a.vcd'), { signals, from: 3, to: 9, triggers: [3, 6, 7] });
    return parseVcd(readFileSync(join(folder, 'a.vcd'), 'utf8'));
  };
  const [plain, mixed] = [await exported(['*']), await exported(['*', '={high, low}'])];
  expect(mixed.get('overscope.{high,low}').map(([, digits]) => parseInt(digits, 2))).toEqual([
    3, 0, 1, 2, 3, 0, 1,
  ]);
  mixed.delete('overscope.{high,low}');
  expect(mixed).toEqual(plain);
  expect(plain.get('overscope.trigger').map(([, digit]) => digit)).toEqual(['1', '0', '1', '0']);
});
