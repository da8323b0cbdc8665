import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { overscope, startCommand } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

const COUNTER = `module counter #(parameter STEP = 1) (input clk, input rst, input enable, output reg [7:0] count);
  reg [7:0] total;
  always @(posedge clk) begin
    total <= total + enable * STEP;
    count <= rst ? 0 : total;
  end
endmodule`;

const FILES = {
  'counter.v': COUNTER,
  'tb.ts': `import { writeFileSync } from 'node:fs';
export default async (tb: any) => {
  writeFileSync('ran', '');
  console.log('from the console');
  tb.set('enable', 1);
  await tb.cycles(20);
  tb.expect('total', 19);
};`,
  'loop.js': 'export default (tb) => { tb.log("looping"); for (;;); };',
  'p.overscope': JSON.stringify({
    format: 'overscope-project',
    version: 1,
    design: { sources: ['counter.v'] },
    run: { stimulus: 'tb.ts' },
  }),
};

function workspace() {
  const cwd = scratch(FILES);
  return { cwd, command: (line) => overscope(line.split(' '), { cwd }) };
}

describe('stimulus on the command line', () => {
  it('runs a testbench, keeps its text out of the JSON, and replays the export', async () => {
    const { command } = workspace();
    const passed = await command('run counter.v --stimulus tb.ts --json --vcd a.vcd');
    expect([passed.code, JSON.parse(passed.stdout)]).toEqual([0, { cycles: 20, values: { count: '0x13' } }]);
    expect(passed.stderr).toContain('from the console\nThe testbench passed.');
    expect(await command('run counter.v --stimulus a.vcd')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('agree with the dump'),
    });

    const differs = await command('run counter.v --stimulus a.vcd -G STEP=2 --json');
    expect(differs.code).toBe(1);
    expect(JSON.parse(differs.stdout)).toMatchObject({
      cycles: 2,
      ending: { mismatch: { signal: 'count', expected: '0x1', actual: '0x2' } },
    });
    const failed = await command('run counter.v --stimulus tb.ts -G STEP=2');
    expect([failed.code, failed.stderr]).toEqual([
      1,
      'tb.ts:7: error: in cycle 19: "total" is 0x26, but 0x13 was expected\n',
    ]);
  });

  it('captures within a testbench, and no further', async () => {
    const { command } = workspace();
    const capture = (value) =>
      command(
        `capture counter.v --stimulus tb.ts --trigger total==${value} --signals count --depth 1 --json`,
      );
    expect(JSON.parse((await capture(7)).stdout).segments).toEqual([
      { trigger: 7, cycles: [7], values: { count: ['0x6'] } },
    ]);
    expect(await capture(99)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('never fired in 20 cycles'),
    });
  });

  it("runs a project's testbench only when trusted", async () => {
    const { cwd, command } = workspace();
    for (const name of ['run', 'check-resets'])
      expect(await command(`${name} p.overscope`)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('--trust'),
      });
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
    expect((await command('run p.overscope --trust')).code).toBe(0);
    expect(existsSync(join(cwd, 'ran'))).toBe(true);
  });

  it('stops an endless testbench on Ctrl-C', async () => {
    const command = startCommand(['run', 'counter.v', '--stimulus', 'loop.js'], workspace());
    await command.printed(/looping/);
    expect(await command.stop('SIGINT')).toMatchObject({ code: 130, stderr: 'Cancelled.\n' });
  });

  it('checks resets', async () => {
    const { command } = workspace();
    const found = await command('check-resets counter.v --reset rst');
    expect(found.code).toBe(1);
    expect(found.stdout).toMatch(
      /^counter\.v:2:\d+: error: the register "total" .* "count" in cycle 2\n1 missing reset/,
    );
    const none = await command('check-resets counter.v --reset rst --cycles 1 --trials 3 --json');
    expect([none.code, JSON.parse(none.stdout)]).toEqual([
      0,
      { missing: [], examined: 2, cycles: 1, trials: 3 },
    ]);
  });
});
