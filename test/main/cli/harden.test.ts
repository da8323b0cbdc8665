import { expect, it } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

/** Every upset of either register is a wrong output at once. */
const DESIGN = `module top (input clk, output reg [2:0] count, output reg odd);
  always @(posedge clk) begin count <= count + 1; odd <= !odd; end
endmodule
`;

it('protects what a report ranks first, and writes a design that a campaign can read', async () => {
  const cwd = scratch({ 'top.v': DESIGN });
  const run = (line) => overscope(line.split(' '), { cwd });
  await run('campaign top.v --model seu --cycles 9 -o report.json');
  const { stdout } = await run(
    'harden top.v --scheme tmr --vulnerable 1 --report report.json -o safe.v --json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    file: 'safe.v',
    top: 'top',
    protected: ['count'],
    area: { before: { flipFlops: 4 }, after: { flipFlops: 10 } },
  });
  const after = await run('campaign safe.v --model seu --cycles 9 --json');
  expect(JSON.parse(after.stdout)).toMatchObject({ total: 100, counts: { failure: 10 } });
  expect(await run('harden top.v --scheme tmr --vulnerable 1 -o safe.v')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('go together'),
  });
});
