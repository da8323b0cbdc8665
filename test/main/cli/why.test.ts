import { describe, expect, it } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

const DESIGN = `module top (input clk, output reg [7:0] kept = 1);
  reg [7:0] count = 0;
  wire take = count == 20;
  always @(posedge clk) begin
    count <= count + 1;
    if (take) kept <= count;
    if (count == 99) $finish;
  end
endmodule`;

const why = (...options) => overscope(['why', 'top.v', ...options], { cwd: scratch({ 'top.v': DESIGN }) });

describe('overscope why', () => {
  it('prints the tree, as text and as JSON', async () => {
    const question = ['--signal', 'kept', '--cycle', '50', '--depth'];
    const { stdout } = await why(...question, '1');
    expect(stdout.split('\n').map((line) => line.replace(/(?<=\S) {2,}/g, ' | '))).toEqual([
      'kept = 0x14 | written in cycle 20 | top.v:6',
      '  take = 1 | cycle 20 | top.v:3',
      '  count = 0x14 | written in cycle 19 | top.v:5',
      '',
    ]);
    expect(JSON.parse((await why(...question, '2', '--json')).stdout)).toMatchObject({
      ...{ signal: 'kept', value: '0x14', cycle: 50, written: 20, source: { line: 6 } },
      causes: [
        { signal: 'take', causes: [{ signal: 'count', cycle: 20 }] },
        { signal: 'count', causes: [{ signal: 'count', value: '0x13', cycle: 19 }] },
      ],
    });
  });

  it.each([
    [['--signal', 'kep', '--cycle', '5'], 'did you mean "kept"'],
    [['--signal', 'kept', '--cycle', '500'], "after the run's last cycle, 100"],
  ])('refuses %j', async (options, message) => {
    expect(await why(...options)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});
