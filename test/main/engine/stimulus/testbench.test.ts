import { describe, expect, it } from 'vitest';
import { runIn } from '../../../support/start.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';

const DESIGN = `
module unit (input clk, input slow, input rst, input [7:0] a, output reg [31:0] count = 0,
             output reg [15:0] sum = 0, output reg [15:0] other = 0, output [7:0] inverse);
  always @(posedge clk) begin
    count <= count + 1;
    sum <= rst ? 0 : sum * 3 + a;
    if (a == 250) $display("saw it");
    if (a == 251) $finish;
  end
  always @(posedge slow) other <= other * 5 + a;
  assign inverse = ~a;
endmodule`;
const CLOCKS = [{ name: 'clk' }, { name: 'slow', period: 26 }];

const source = (body) => `import type { Testbench } from 'overscope';
export default async function (tb: Testbench): Promise<void> {
${body}
}`;
function run(body, settings = {}, files = {}, options = {}) {
  const folder = scratch({ 'design.v': DESIGN, 'tb.ts': source(body), ...files });
  return runIn(folder, { stimulus: 'tb.ts', clocks: CLOCKS, ...settings }, options);
}

describe('a TypeScript testbench', () => {
  it.skipIf(missing('iverilog', 'vvp'))('sees what the same Verilog testbench sees', async () => {
    const folder = scratch({
      'design.v': DESIGN,
      'tb.v': `module tb; reg clk = 0, slow = 0, rst = 1; reg [7:0] a = 9;
        unit dut (.clk(clk), .slow(slow), .rst(rst), .a(a));
        initial #5 forever begin #5 clk = 1; #5 clk = 0; end
        initial #13 forever begin #13 slow = 1; #13 slow = 0; end
        initial begin repeat (2) @(posedge clk); rst <= 0; end
        always @(posedge slow) $display("slow %0d %0d", dut.sum, dut.other);
        initial begin
          repeat (20) begin
            @(posedge clk) a <= dut.sum[6:0] + 1;
            repeat (2) @(negedge clk);
            a <= a + 3;
            @(negedge slow) $display("main %0d", dut.sum);
          end
          $finish;
        end endmodule`,
    });
    runTool('iverilog', ['-g2012', '-o', 'tb.vvp', 'tb.v', 'design.v'], folder);
    const { text, simulation } = await run(
      `tb.set('a', 9);
      tb.start(async () => { for (;;) { await tb.rising('slow'); tb.log('slow %d %d', Number(tb.get('sum')), Number(tb.get('other'))); } });
      for (let round = 0; round < 20; round++) {
        await tb.rising();
        tb.set('a', tb.get('sum[6:0]') + 1n);
        await tb.falling(); await tb.falling('clk');
        tb.set({ a: tb.get('a') + 3n });
        await tb.falling('slow');
        console.log('main', Number(tb.get('sum')));
      }`,
      { resets: [{ name: 'rst', cycles: 2 }] },
    );
    expect(text).toBe(runTool('vvp', ['-n', 'tb.vvp'], folder));
    expect(simulation.plan.success).toBe('The testbench passed.');
  });

  it('leaves a run that replays what it saw, and prints once', async () => {
    const { simulation, printed } = await run(`
      for (let round = 0; round < 300; round++) {
        tb.set('a', round === 7 ? 250 : round % 200);
        if (round % 3 === 0) await tb.settle();
        await tb.rising();
        tb.log(String(tb.get('sum')));
      }`);
    expect(simulation.cycle).toBe(300);
    const logged = printed.filter(({ source }) => source.file.endsWith('tb.ts'));
    for (const { cycle, text } of logged.reverse()) {
      simulation.seek(cycle);
      expect(`${simulation.get('sum')}\n`).toBe(text);
    }
    expect([logged.length, logged[0].source.line, printed.length]).toEqual([300, 8, 301]);
    expect(printed[8]).toMatchObject({ cycle: 7, text: 'saw it\n' });
  });

  it('waits for expressions, in several tasks at once', async () => {
    const { text } = await run(`
      const when = (condition: string) => tb.start(async () => { await tb.until(condition); tb.log(condition, tb.cycle); });
      const tasks = [when('count == 3000000'), when('past(count, 40) == 5'), when('rose(count[4])')];
      for (let round = 0; round < 9; round++) await tb.until('count[1:0] == 3', { timeout: 4 });
      tb.set('a', 1);
      await tb.until('rose(a[0])', { timeout: 1 });
      await tb.settle();
      tb.set('a', '0x0f');
      tb.expect('inverse', 0xfe);
      await tb.settle();
      tb.expect('inverse', -16);
      await Promise.all(tasks);`);
    expect(text).toBe('rose(count[4]) 16\npast(count, 40) == 5 45\ncount == 3000000 3000000\n');
  });

  it('holds time still while a task waits for a file or a timer', async () => {
    const { text } = await run(
      `const { readFile } = await import('node:fs/promises');
      const { double } = await import('./lib/helper.js');
      tb.start(async () => { for (;;) await tb.rising(); });
      await tb.cycles(4);
      const data = await readFile(new URL('data.txt', import.meta.url), 'utf8');
      await new Promise((resolve) => setTimeout(resolve, 5));
      process.stdout.write(double(data) + tb.cycle);`,
      {},
      {
        'data.txt': 'ab',
        'lib/helper.ts':
          'enum Times { Two = 2 }\nexport const double = (text: string) => text.repeat(Times.Two);',
      },
    );
    expect(text).toBe('abab3');
  });

  it.each([
    [`tb.expect('count', 99, 'too few')`, 5, 'too few: "count" is 0x5, but 0x63 was expected'],
    [`await tb.until('count == 0', { timeout: 10 })`, 15, '"count == 0" did not come true within 10 cycles'],
    [
      `tb.start(async () => { await tb.rising(); throw new Error('in a task'); }); await tb.cycles(9)`,
      6,
      'in a task',
    ],
    [`tb.get('cuont')`, 5, 'did you mean "count"?'],
    [`tb.set('a', 256)`, 5, '256 does not fit the 8-bit input "a"'],
    [`tb.set('clk', 1)`, 5, '"clk" is a clock'],
    [`await tb.rising('a')`, 5, '"a" is not one of the clocks (clk, slow)'],
    [`await tb.until('count ==')`, 5, 'expected'],
    [`process.exit(0)`, 5, 'process.exit(0) was called'],
  ])('fails at its line for %s', async (statement, cycle, message) => {
    const { simulation } = await run(`await tb.cycles(6);\n${statement};`);
    expect(simulation.ending).toMatchObject({
      kind: 'failure',
      cycle,
      message: expect.stringContaining(message),
      source: { file: expect.stringMatching(/tb\.ts$/), line: 4 },
    });
  });

  it('ends when it can never go on, when the design finishes, and at the limit', async () => {
    expect((await run('await new Promise(() => {});')).simulation.ending.message).toContain(
      'can never happen',
    );
    const finished = await run(`await tb.cycles(3); tb.set('a', 251); await tb.until('count == 0');`);
    expect(finished.simulation.ending).toMatchObject({ kind: 'finish', cycle: 4 });
    const { simulation, warnings } = await run('for (;;) await tb.rising();', { cycles: 50 });
    expect([simulation.cycle, simulation.plan.success, warnings]).toEqual([
      50,
      undefined,
      [expect.stringContaining('had not ended by cycle 50')],
    ]);
  });

  it('is refused with its place if it cannot be loaded', async () => {
    await expect(run('let = = 1;')).rejects.toMatchObject({ problems: [{ line: 3 }] });
    await expect(run('', {}, { 'tb.ts': 'export const main = 1;' })).rejects.toThrow(
      'default export must be a function',
    );
    await expect(run('', {}, { 'tb.ts': '\nimport "./absent.ts";' })).rejects.toThrow(
      /tb\.ts:2: error: Cannot find module/,
    );
  });

  it('may be CommonJS', async () => {
    const files = {
      'tb.cjs':
        'const path = require("path"); module.exports = async (tb) => tb.log(path.basename(__filename));',
    };
    expect((await run('', { stimulus: 'tb.cjs' }, files)).text).toBe('tb.cjs\n');
  });

  it.each(['for (;;);', "for (;;) console.log('again');"])('is cancelled in %s', async (loop) => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onPrint: () => controller.abort() };
    await expect(run(`tb.log('go'); ${loop}`, {}, {}, options)).rejects.toMatchObject({ name: 'AbortError' });
  });
});
