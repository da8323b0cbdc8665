// What the random designs found, each with the value that the standard asks for.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../src/main/engine/frontend/load.ts';
import { Interpreter } from '../../src/main/engine/sim/interpreter.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';
import { designSchema, runSchema } from '../../src/shared/project.ts';
import { scratch } from '../support/tools.ts';

const TWO_RESETS = `reg other; always @(posedge clk or posedge a[0] or posedge a[1])
  if (a[0]) other <= 0; else if (a[1]) other <= 1; else other <= b[0];`;

/** A name, a module's body, and `q` in cycle 1. Throughout, `a` is 0xf1 and `b` is -2. */
const VALUES = [
  [
    'a later assignment overrides a conditional one, within a branch',
    'reg [7:0] q; always @(posedge clk) if (a[0]) begin if (a[4]) q <= 1; q <= 2; end',
    2n,
  ],
  [
    'a later pass of a loop overrides a conditional assignment',
    `reg [3:0] q; integer k;
    always @(posedge clk) if (a[0]) for (k = 0; k < 3; k = k + 1) begin q[k] <= 0; if (a[4]) q[k + 1] <= 1; end`,
    8n,
  ],
  [
    'a task overrides a conditional assignment',
    'reg [7:0] q; task two; q <= 2; endtask always @(posedge clk) if (a[0]) begin if (a[4]) q <= 1; two; end',
    2n,
  ],
  [
    'a part of a memory word takes the sign of its value',
    'reg [15:0] m [0:1]; always @(posedge clk) m[a[0]][11:4] <= b; wire [15:0] q = m[1];',
    0xfe0n,
  ],
  [
    'a part of a memory word takes the carry of its value',
    'reg [15:0] m [0:1]; always @(posedge clk) m[a[0]][a[1] +: 9] <= a + a; wire [15:0] q = m[1];',
    0x1e2n,
  ],
  [
    'an ascending memory word starts at its high end',
    'reg [0:15] m [0:1]; always @(posedge clk) m[a[0]][0:7] <= a; wire [15:0] q = m[1];',
    0xf100n,
  ],
  [
    'a part of a word with an offset, in an array that becomes registers',
    'reg [11:4] m [0:1]; always @* begin m[0] = 0; m[1] = a; end wire [3:0] q = m[a[0]][11:8];',
    0xfn,
  ],
  [
    'a variable index beside a concatenated target, in a design that slang refuses',
    `reg [7:0] q; reg r; always @(posedge clk) begin {r, q} <= 1; q[a[6:4]] <= 1; end ${TWO_RESETS}`,
    0x81n,
  ],
  [
    'bits that only an asynchronous reset assigns',
    'reg [7:0] q; always @(posedge clk or posedge a[0]) if (a[0]) q <= 0 - 3; else q[0] <= b[0];',
    0xfdn,
  ],
  [
    'a register with an asynchronous reset and nothing else',
    'reg [7:0] q; always @(posedge clk or posedge a[0]) if (a[0]) q <= 7;',
    7n,
  ],
  [
    'a latch follows the clock before a register closes it',
    'reg closed = 0, q = 0; always @(posedge clk) closed <= 1; always_latch if (!closed) q = clk;',
    1n,
  ],
  ['a power of a two-bit -2', "wire [15:0] q = 2'sd2 ** a[6:4];", 0xff80n],
  [
    'a power of a two-bit -2 with a name',
    'localparam signed [1:0] P = -2; wire [15:0] q = P ** a[6:4];',
    0xff80n,
  ],
  [
    'a wire keeps its constant although it feeds a latch',
    "wire [7:0] q = a[1] ? 8'h00 : 8'h44; reg [7:0] held; always @* if (a[0]) held = q;",
    0x44n,
  ],
  [
    'a select counts down to a negative index',
    'reg [3:-4] q; always @(posedge clk) q[a[1:0] -: 4] <= 9;',
    0x24n,
  ],
  [
    'a write out of range does nothing, in an array that becomes registers',
    'reg [7:0] m [0:1]; always @* begin m[0] = 5; m[1] = 6; m[b] = a; end wire [7:0] q = m[0];',
    5n,
  ],
  [
    'a varying part takes the width of its value, beside a concatenated target',
    'reg [15:0] q; reg r; always @(posedge clk) begin {r, q} <= 0; q[a[1:0] +: 12] <= ~a; end',
    0x1e1cn,
  ],
  [
    'a function of constants matches wildcards',
    "function [1:0] f(input [1:0] x); casez (x) 2'b?1: f = 2; default: f = 1; endcase endfunction wire [1:0] q = f(3);",
    2n,
  ],
  [
    'a part of a signed parameter is unsigned',
    'localparam signed [7:0] P = 7; wire [7:0] q = 2 ** P[2:0];',
    0x80n,
  ],
  [
    'a concatenated target overrides a varying index, within a branch',
    'reg [7:0] q; reg r; always @(posedge clk) if (a[0]) begin q[a[1:0]] <= 1; {r, q[1:0]} <= 1; end',
    1n,
  ],
  [
    'a register that the clock assigns only in a dead branch',
    'localparam P = 0; reg [7:0] q; always @(posedge clk or posedge a[0]) if (a[0]) q <= 7; else if (P) q <= b;',
    7n,
  ],
  ['1 to a negative power', "wire signed [62:0] q = (b + 5'sd3) ** b;", 1n],
  ['-1 to an odd negative power', "wire signed [62:0] q = (b + 5'sd1) ** (b - 5'sd1);", 2n ** 63n - 1n],
  ['a wide number divided by 1', "wire [107:0] q = {a, 100'd5} / a[0];", (0xf1n << 100n) + 5n],
  [
    'a sum keeps its carry at a wider port',
    'wire [8:0] q; pass #(9) pass (.i(a + a), .o(q)); endmodule module pass #(parameter W = 1) (input [W-1:0] i, output [W-1:0] o); assign o = i;',
    0x1e2n,
  ],
  [
    'an expression is widened to its port',
    'wire [7:0] q; pass pass (-a[0], q); endmodule module pass(input [7:0] i, output [7:0] o); assign o = i;',
    0xffn,
  ],
  [
    'a select of all of a signed signal is unsigned',
    'reg [31:0] q; always @(posedge clk) q[b[4:0]] <= 1;',
    1n << 30n,
  ],
  [
    'an asynchronous load of an unsigned number to a negative power',
    `wire [7:0] two = 2; reg [7:0] q = 1; reg load = 0; always @(posedge clk) load <= 1;
    always @(negedge clk or posedge load) if (load) q <= two ** -2'sd1; else q <= q;`,
    0n,
  ],
  [
    'an asynchronous load of a negative number to an unsigned power',
    `wire signed [3:0] base = -2; reg [7:0] q = 1; reg load = 0; always @(posedge clk) load <= 1;
    always @(negedge clk or posedge load) if (load) q <= base ** 2'd3; else q <= q;`,
    0xf8n,
  ],
  [
    'a wide negative index, beside a concatenated target',
    "reg [0:-8] q = 0; reg r; always @(posedge clk) if (a[1]) {r, q} <= 0; else q[$signed({100'd0, a[6:4]}) - 8] <= 1;",
    0x80n,
  ],
  [
    'an index of 64 bits, beside a concatenated target',
    "reg [8:0] q = 0; reg r; always @(posedge clk) if (a[1]) {r, q} <= 0; else q[{61'd0, a[6:4]}] <= 1;",
    0x80n,
  ],
  [
    'an index that is out of range only beyond 32 bits, beside a concatenated target',
    "reg [8:0] q = 0; reg r; always @(posedge clk) if (a[1]) {r, q} <= 0; else q[{a, 32'd1}] <= 1;",
    0n,
  ],
  [
    'a select counts down from an index that wraps around',
    'reg [15:-20] q = 0; always @(posedge clk) q[b * b * b * b -: 2] <= 3;',
    0x18n,
  ],
  [
    'an unsigned subject makes every label of a case unsigned',
    "reg q; always @(posedge clk) case ($unsigned(b)) 9'sd0, -5'sd2: q <= 0; 5'sh1e: q <= 1; default: q <= 0; endcase",
    1n,
  ],
  [
    'a constant label is computed at the width of the subject',
    "reg q; always @(posedge clk) case (a - 8'he1) 1'b1 << 4: q <= 1; default: q <= 0; endcase",
    1n,
  ],
  [
    'a constant label is computed at the width of another label',
    "reg [1:0] q; always @(posedge clk) casez (a[3:0]) 4'd15 + 4'd2: q <= 1; 5'b0???1: q <= 2; endcase",
    2n,
  ],
  [
    'a computed label keeps its wildcards',
    "reg q; always @(posedge clk) casez (a) 8'b111_1000? >> 0: q <= 1; default: q <= 0; endcase",
    1n,
  ],
] as const;

const TEXTS = [
  ['signed operands', '"%0d %0d %0d", b + 8\'sd1, b >>> 1, b % 8\'sd7', '-1 -1 -2\n'],
  [
    'a field narrower than its largest value',
    '"%3d|%-3d|", {24\'d0, a[7:4]}, {24\'d0, a[7:4]}',
    ' 15|15 |\n',
  ],
];

describe.each(['top.v', 'top.sv'])('%s', (file) => {
  async function firstCycle(body: string) {
    const folder = scratch({
      [file]: `module top(input clk, input [7:0] a, input signed [4:0] b);\n${body}\nendmodule\n`,
      'inputs.csv': 'a,b\n0xf1,-2\n',
    });
    const clocks = [{ name: 'clk', period: 10 }];
    let text = '';
    const { netlist, warnings } = await loadDesign(
      designSchema.parse({ sources: [join(folder, file)], top: 'top' }),
      {
        cache: false,
      },
    );
    const settings = runSchema.parse({ clocks, stimulus: join(folder, 'inputs.csv') });
    const simulation = new Simulation(netlist, settings, { onPrint: (printed) => (text += printed.text) });
    const interpreter = new Interpreter(netlist, clocks, { a: 0xf1n, b: -2n });
    simulation.step();
    interpreter.step();
    return { simulation, interpreter, text, warnings, names: [...netlist.signals.keys()].sort() };
  }

  it.each(VALUES)('%s', async (_, body, expected) => {
    const { simulation, interpreter } = await firstCycle(body);
    expect([simulation.get('q'), interpreter.get('q')]).toEqual([expected, expected]);
  });

  it.each(TEXTS)('prints %s', async (_, list, expected) => {
    const { text } = await firstCycle(`always @(posedge clk) $display(${list});`);
    expect(text).toBe(expected);
  });

  it('warns of what only a reader that refuses the design would get right', async () => {
    const { warnings } = await firstCycle(
      `reg [0:15] m [0:1]; always @(posedge clk) m[a[0]][0:7] <= a; ${TWO_RESETS}`,
    );
    expect(warnings.map(({ message }) => message).join()).toContain("may misread a part of an array's word");
  });

  it('warns of a fixed select that is out of bounds, but not of a varying one that could be', async () => {
    const { warnings } = await firstCycle(`reg [15:0] q; reg r; wire [3:0] beyond = a[9:6];
      always @(posedge clk) if (a[1]) {r, q} <= 0; else q[a[1:0] +: 4] <= 9;`);
    expect(new Set(warnings.map(({ line }) => line))).toEqual(new Set([2]));
  });

  it("makes no signals of a function's arguments", async () => {
    const { names } = await firstCycle(
      'function automatic [7:0] f(input [7:0] x); f = x + 1; endfunction wire [7:0] q = f(a);',
    );
    expect(names).toEqual(['a', 'b', 'clk', 'q']);
  });

  it('makes no words before the first of an array', async () => {
    const { names } = await firstCycle('reg [7:0] m [2:3]; always @* begin m[2] = a; m[3] = b; end');
    expect(names).toEqual(['a', 'b', 'clk', 'm[2]', 'm[3]']);
  });
});
