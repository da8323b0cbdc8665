import { describe, expect, it } from 'vitest';
import { withFaults } from '../../../../src/main/engine/fault/inject.ts';
import { formatFault, parseFaults } from '../../../../src/shared/fault.ts';
import { dice } from '../../../support/random-netlist.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { planOf, simulationOf } from './support.ts';

const DESIGN = `module inner(input [3:0] port, output [3:0] plus); assign plus = port + 1; endmodule
  module top(input clk, output [3:0] y, output [3:0] plus);
  reg [3:0] count = 0, held = 9, sum = 0; reg [3:0] mem [2:5]; reg [0:1] up = 0;
  initial begin mem[2] = 1; mem[3] = 2; mem[4] = 3; mem[5] = 4; end
  wire [3:0] copy = count, mixed = count ^ held, word = mem[2 + count[1:0]];
  wire odd = count[0];
  inner inner(count, plus);
  assign y = sum + copy + up;
  always @(posedge clk) begin
    count <= count + 1; sum <= sum + word + mixed; up <= {up[1], odd};
    if (count == 9) held <= y;
    if (count == 6) mem[count - 3] <= 7;
  end endmodule`;

let planned;
const plan = () => (planned ??= planOf(DESIGN));

/** One hexadecimal digit a cycle. */
async function trace(faults, signal, cycles = 12) {
  const run = simulationOf(await withFaults(await plan(), faults, { limit: 40 }));
  return Array.from({ length: cycles }, (_, cycle) => (run.seek(cycle), run.get(signal).toString(16))).join(
    '',
  );
}

it.each([
  ['flip:count[3]@2', 'count', '01abcdef0123'],
  ['flip:count[1:0]@0', 'count', '3456789abcde'],
  ['flip:held[0]@3-4', 'held', '999899999'],
  ['flip:copy[3]@2', 'copy', '01a3456789ab'],
  ['flip:copy[3]@2', 'count', '0123456789ab'],
  ['stuck1:inner.port[3]@1-2', 'plus', '1ab456789abc'],
  ['stuck1:inner.port[3]@1-2', 'copy', '0123456789ab'],
  ['force:count=-2@4-5', 'count', '0123eef01234'],
  ['force:held=3@1-2', 'held', '9333333333'],
  ['stuck0:copy@9', 'copy', '012345678000'],
  ['stuck0:copy@2-9/4:2', 'copy', '0100450089ab'],
  ['stuck0:copy@1-2 after count == 5', 'copy', '0123450089ab'],
  ['flip:mem[3][3]@2', 'mem[3]', '22aaaaa77777'],
  ['stuck1:mem[3][3]@2-8', 'mem[3]', '22aaaaaff777'],
  ['stuck1:mem[3][3]@2-8', 'word', '12341a341734'],
  ['bridge:copy[0]&mixed[1]@0-7', 'copy', '0023446789ab'],
  ['bridge:copy[0]|mixed[1]@0-7', 'mixed', '9abadefe1'],
  ['bridge:copy=held@3-4', 'copy', '0129956789ab'],
  ['stuck0:copy,stuck1:copy[0]@3,flip:copy[1:0]@5', 'copy', '000112111111'],
  ['stuck1:count[0]->odd', 'odd', '111111111111'],
  ['stuck1:count[0]->odd', 'copy', '0123456789ab'],
  ['stuck0:clk@4-5', 'count', '0123445'],
])('%s shows in %s', async (fault, signal, expected) => {
  expect(await trace([fault], signal, expected.length)).toBe(expected);
});

it.each(['top.v', 'top.sv'])('reaches every reader of an alias in %s, and no other', async (file) => {
  const aliases = await planOf(
    `module top(input clk, rst, input [1:0] a, output reg [1:0] direct, chosen, late, copied, other, output [1:0] sum);
    wire [1:0] copy = a; reg [1:0] worked;
    assign sum = copy + 1;
    always @* worked = a[1] ? copy : sum;
    always @* copied = sum;
    always @(posedge clk) begin direct <= copy; if (!rst) chosen <= sum; other <= a; end
    always @(posedge clk, posedge rst) if (rst) late <= 0; else late <= worked; endmodule`,
    {},
    file,
  );
  const after = async (fault) => {
    const run = simulationOf(await withFaults(aliases, [fault]));
    run.seek(1);
    return ['direct', 'sum', 'chosen', 'late', 'copied', 'other'].map((name) => run.get(name)).join('');
  };
  expect(await after('force:copy=2')).toBe('233330');
  expect(await after('force:sum=2')).toBe('022220');
  expect(await after('force:worked=2')).toBe('011210');
  expect(await after('force:copied=2')).toBe('011120');
});

it('acts by chance about as often as it is asked to', async () => {
  const inverted = [...(await trace(['flip:inner.port[3]@0-999%20'], 'inner.port[3]', 1000))].filter(
    (bit, cycle) => Number(bit) !== (cycle >> 3) % 2,
  );
  expect(inverted.length).toBeGreaterThan(160);
  expect(inverted.length).toBeLessThan(240);
});

it.each([
  ['flip:count', 'expected flip:SIGNAL@CYCLE'],
  ['flop:count@1', 'did you mean "flip"?'],
  ['flip:cuont@1', 'did you mean "count"?'],
  ['stuck0:count@5-2', 'before it starts'],
  ['stuck0:count@soon', 'not a number of cycles'],
  ['stuck0:count@1/4', 'needs a last cycle'],
  ['force:count=16@1', 'does not fit in 4 bits'],
  ['flip:mem@1', 'name one word'],
  ['flip:count@0-999999999/1000:1000', 'may flip at most'],
  ['bridge:count&odd', 'joins 4 bits to 1'],
  ['flip:count after count == 16', 'does not fire by cycle 40'],
])('refuses %s', async (fault, cause) => {
  const { message } = await trace([fault], 'y').catch((error) => error);
  expect(message).toContain(cause);
  expect(message).toContain('in the fault "');
});

it.each([
  'flip:a[3]@7',
  'flip:a@1-9/3:1',
  'stuck1:a',
  'stuck0:a@4',
  "force:a=8'h1f@0-2%50 after b > 1",
  'bridge:a|b@1-2',
])('writes %s as it reads it', (text) => {
  expect(parseFaults([text]).map(formatFault)).toEqual([text]);
});

describe.skipIf(missing('iverilog'))('under Icarus', () => {
  it('force and release give the same outputs', async () => {
    const { below, pick } = dice(6);
    const cycles = 30;
    const faults = Array.from({ length: 60 }, () => {
      const [from, length, value, bit] = [below(20), below(5), below(16), below(4)];
      const at = (cycle, statement) => `initial #${10 * cycle + 1} ${statement};`;
      if (below(2)) {
        const target = `${pick(['count', 'held', 'sum', `mem[${2 + below(4)}]`])}[${bit}]`;
        return [`flip:${target}@${from}`, (top) => at(from, `${top}.${target} = !${top}.${target}`)];
      }
      const wire = pick(['mixed', 'word', 'y']);
      return [
        `force:${wire}=${value}@${from}-${from + length}`,
        (top) =>
          at(from, `force ${top}.${wire} = ${value}`) + at(from + length + 1, `release ${top}.${wire}`),
      ];
    });
    const folder = scratch({
      'bench.v': `${DESIGN}
        module bench; reg clk = 0;
        ${faults.map(([, inject], copy) => `top t${copy}(.clk(clk)); ${inject(`t${copy}`)}`).join('\n')}
        initial repeat (${cycles}) begin
          #5 clk = 0; #4 $display("${'%h'.repeat(faults.length)}", ${faults.map((_, copy) => `t${copy}.y`)}); #1 clk = 1;
        end endmodule`,
    });
    runTool('iverilog', ['-s', 'bench', '-o', 'bench.vvp', 'bench.v'], folder);
    const rows = runTool('vvp', ['bench.vvp'], folder).trim().split('\n');
    for (const [copy, [fault]] of faults.entries()) {
      expect(await trace([fault], 'y', cycles), fault).toBe(rows.map((row) => row[copy]).join(''));
    }
  });
});
