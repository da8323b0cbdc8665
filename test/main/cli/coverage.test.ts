import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

const DESIGN = `module part (input clk, a, output reg q);
  always @(posedge clk) if (a) q <= !q;
endmodule
module top (input clk, output x, y);
  part high (clk, 1'b1, x);
  part low (clk, 1'b0, y);
endmodule
`;

it('sums the instances or keeps them apart, and holds them to a minimum', async () => {
  const cwd = scratch({ 'top.v': DESIGN });
  const measure = (options) =>
    overscope(`coverage top.v --cycles 4 --min 100 ${options}`.split(' '), { cwd });
  const summed = await measure('--json -o arms.info --toggles bits.info');
  expect(summed.code).toBe(0);
  expect(JSON.parse(summed.stdout).totals).toEqual({
    arms: { covered: 2, total: 2 },
    bits: { covered: 2, total: 3 },
  });
  expect(readFileSync(join(cwd, 'arms.info'), 'utf8')).toContain('BRDA:2,0,0,4\nBRDA:2,0,1,4\n');
  expect(readFileSync(join(cwd, 'bits.info'), 'utf8')).toContain('BRDA:1,0,0,1\nBRDA:1,0,1,1\n');

  const apart = await measure('--by instance');
  expect(apart.code).toBe(1);
  expect(apart.stdout).toContain('top.v:2:25: if (a) never true in low\n');
  expect(apart.stdout).toMatch(/^total +50\.0% +2\/4 +66\.6% +2\/3$/m);
});
