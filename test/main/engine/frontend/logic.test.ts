import { describe, expect, it } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { missing } from '../../../support/tools.ts';
import { MEMORIES, OPERATORS, STORAGE } from './designs.ts';
import { agree, load, READERS, refusal, run } from './support.ts';

const loops = ({ registers }) => registers.filter(({ loop }) => loop);

describe.skipIf(missing('iverilog')).each(READERS)('%s agrees with Icarus on', (file) => {
  it('operators', () => agree({ [file]: OPERATORS }, { cycles: 200 }));

  it('registers and latches', () => agree({ [file]: STORAGE }));

  it('memories', () =>
    agree(
      { [file]: MEMORIES },
      {
        names: [
          'now',
          'through',
          'shifted',
          'table_word',
          'before_write',
          'resettable',
          'words[2]',
          'offset[10]',
        ],
      },
    ));

  it('powers', () =>
    agree(
      {
        [file]: `module top(input [3:0] a, b, output [7:0] plain, two, output signed [7:0] both);
        assign plain = a ** b, two = 2 ** b, both = $signed(a | 4'd1) ** $signed(b); endmodule`,
      },
      { cycles: 200 },
    ));

  it('an asynchronous load of a changing value', async () => {
    const { netlist } = await agree({
      [file]: `module top(input clk, input [3:0] d, output reg [3:0] q = 0);
        reg [2:0] phase = 0; reg load = 0;
        always @(negedge clk) begin phase <= phase + 1; load <= phase[1]; end
        always @(posedge clk or posedge load) if (load) q <= d; else q <= q + 1; endmodule`,
    });
    expect(netlist.registers.map(({ edges }) => edges.length).sort()).toEqual([1, 1, 2]);
  });

  it('a case that synthesis hints would change', () =>
    agree({
      [file]: `module top(input clk, input [1:0] s, output reg [1:0] q = 0); reg [1:0] r = 0;
        always @(posedge clk) (* parallel_case, full_case *) case (1'b1) s[0]: q <= 1; s[1]: q <= 2; endcase
        always @(posedge clk) case (s) // synopsys full_case
          0: r <= 3; 1: r <= 1; endcase endmodule`,
    }));

  it('a bus that only seems to feed itself', async () => {
    const { netlist } = await agree({
      [file]: `module top(input [7:0] x, input pick, output [7:0] carry, gray);
        assign carry = pick ? {carry[6:0] & x[7:1], x[0]} : ~x;
        assign gray = x ^ (gray >> 1); endmodule`,
    });
    expect(loops(netlist)).toEqual([]);
  });

  it('a loop that settles', async () => {
    const { netlist } = await agree({
      [file]: `module top(input [3:0] a, input pick, output [3:0] x, y);
        assign x = (pick ? a : y) + 1, y = (pick ? x : a) * 3; endmodule`,
    });
    expect(loops(netlist)).toHaveLength(1);
    expect(loops(netlist)[0].loop.sort()).toEqual(['x', 'y']);
  });

  it('a tri-state bus through hierarchy', async () => {
    const { warnings } = await agree(
      {
        [file]: `module top(input [1:0] who, input [3:0] a, b, output [3:0] seen);
        wire [3:0] bus;
        port first(who == 0, a, bus, seen);
        driver second(who == 1, b, bus);
        assign bus = who == 2 ? a ^ b : who == 3 ? 4'd9 : 4'bz; endmodule
        module port(input enable, input [3:0] out, inout [3:0] pad, output [3:0] in);
        driver inner(enable, out, pad); assign in = pad; endmodule
        module driver(input enable, input [3:0] value, output [3:0] y); assign y = enable ? value : 4'bz; endmodule`,
      },
      { names: ['bus', 'seen', 'first.pad', 'first.in'] },
    );
    expect(warnings).toEqual([]);
  });

  it('blocks that share the counter of their loops', async () => {
    const { warnings } = await agree(
      {
        [file]: `module top(input clk, en, input [3:0] d, output reg [3:0] p = 0); reg [3:0] q = 0; integer i;
          always @(posedge clk) if (en) for (i = 0; i < 4; i = i + 1) p[i] <= d[3 - i];
          always @(posedge clk) for (i = 0; i < 3; i = i + 1) q[i] <= d[i]; endmodule`,
      },
      { names: ['p', 'q'] },
    );
    expect(warnings).toEqual([]);
  });

  it('arrays that are no memories, by their declared indices', () =>
    agree(
      {
        [file]: `module top(input clk, rst, input [3:0] d); reg [3:0] stage [6:4]; wire [3:0] link [1:2];
          assign link[1] = d, link[2] = ~d;
          always @(posedge clk or posedge rst)
            if (rst) begin stage[4] <= 1; stage[5] <= 2; stage[6] <= 3; end
            else begin stage[4] <= link[2]; stage[5] <= stage[4]; stage[6] <= stage[5]; end endmodule`,
      },
      { names: ['stage[4]', 'stage[5]', 'stage[6]', 'link[1]', 'link[2]'] },
    ));

  it('a memory that is written beside an asynchronous reset', async () => {
    const { netlist } = await agree({
      [file]: `module top(input clk, rst, input [1:0] a, input [3:0] d, output [3:0] q, output reg [1:0] at = 0);
        reg [3:0] words [0:3];
        always @(posedge clk or posedge rst) if (rst) at <= 0; else begin at <= at + 1; words[a] <= d; end
        assign q = words[a]; endmodule`,
    });
    expect(netlist.signals.get('words').kind).toBe('memory');
  });

  it('an array with two indices', () =>
    agree(
      {
        [file]: `module top(input clk, i, j, input [3:0] d, output [3:0] q); reg [3:0] grid [1:2][1:0];
          always @(posedge clk) grid[i + 2'd1][j] <= d; assign q = grid[1][i]; endmodule`,
      },
      { names: ['q', 'grid[1][0]', 'grid[1][1]', 'grid[2][0]', 'grid[2][1]'] },
    ));
});

describe.each(READERS)('%s', (file) => {
  it('gives an inout the outside value only while the design lets go', async () => {
    const { netlist } = await load({
      [file]: `module top(input [1:0] who, inout [3:0] pad, unused, output [3:0] seen);
        assign pad = who == 1 ? 4'd5 : who == 3 ? 4'd6 : 4'bz; side inner(who == 2, pad); assign seen = pad; endmodule
        module side(input enable, inout [3:0] pad); assign pad[1:0] = enable ? 2'd2 : 2'bz; endmodule`,
    });
    const interpreter = new Interpreter(netlist, [], { pad: 13n, unused: 3n });
    const seen = [0n, 1n, 2n, 3n].map((who) => (interpreter.set('who', who), interpreter.get('seen')));
    expect(seen).toEqual([13n, 5n, 14n, 6n]);
    expect(interpreter.get('unused')).toBe(3n);
  });

  it('refuses two firm drivers by the name of their net', async () => {
    const errors = await refusal({
      [file]: `module top(input a, b, output y);\n  wire both;\n  assign both = a & b;\n  assign both = a | b;\n  assign y = both;\nendmodule`,
    });
    expect(errors.split('\n')[0]).toBe(
      `${file}:2:8: error: "both" has 2 drivers, and they are not tri-state`,
    );
  });

  it('holds a variable that only has an initial value', async () => {
    const interpreter = await run({
      [file]: `module top(output [3:0] y); reg [3:0] k = 9; assign y = k + 1; endmodule`,
    });
    expect(interpreter.get('y')).toBe(10n);
  });

  it('names the signals of a loop that cannot settle', async () => {
    const { netlist } = await load({
      [file]: `module top(input en, output a); wire b = ~a; assign a = b & en; endmodule`,
    });
    expect(loops(netlist).map(({ loop }) => loop.sort())).toEqual([['a', 'b']]);
    expect(() => new Interpreter(netlist).set('en', 1n)).toThrow('does not settle');
  });
});

it('lets go of an inout from a register that holds z', async () => {
  const { netlist } = await load(`module top(input clk, oe, inout [1:0] pad); reg [1:0] q;
    always @(posedge clk) q <= oe ? 2'd1 : 2'bz; assign pad = q; endmodule`);
  const interpreter = new Interpreter(netlist, [], { pad: 2n, oe: 1n });
  const seen = [0n, 0n].map((oe) => (interpreter.step({ oe }), interpreter.get('pad')));
  expect(seen).toEqual([1n, 2n]);
});

it('keeps equal registers apart, and drops those that Yosys made for a memory write', async () => {
  const { netlist } =
    await load(`module top(input clk, input [1:0] a); reg [1:0] one, two; reg [1:0] words [0:3];
    always @(posedge clk) begin one <= a; two <= a; if (a[0]) words[a] <= a; end endmodule`);
  expect(netlist.registers.map(({ stored }) => stored)).toEqual(
    ['one', 'two'].map((name) => netlist.signals.get(name).node),
  );
  expect(netlist.memories[0].writes[0].address).toBe(netlist.inputs[1].node);
});

it('keeps an address below the first word out of range', async () => {
  const { netlist } = await load(`module top(input [1:0] a, output [3:0] q); reg [3:0] words [1:4];
    initial begin words[1] = 5; words[4] = 9; end assign q = words[a]; endmodule`);
  expect([0n, 1n].map((a) => new Interpreter(netlist, [], { a }).get('q'))).toEqual([0n, 5n]);
});

it('makes a case a chain of muxes on one subject, at its own width', async () => {
  const { netlist } = await load(`module top(input [2:0] s, input [7:0] a, b, c, output reg [7:0] y);
    always @* case (s) 1: y = a; 2: y = b; default: y = c; endcase endmodule`);
  const { nodes, signals } = netlist;
  const cases = [];
  for (let node = nodes[signals.get('y').node]; node.op === 'mux'; node = nodes[node.operands[2]]) {
    const { op, operands } = nodes[node.operands[0]];
    cases.push([op, operands[0], nodes[operands[1]].value]);
  }
  expect(cases.sort()).toEqual([1n, 2n].map((value) => ['equal', signals.get('s').node, value]));
});
