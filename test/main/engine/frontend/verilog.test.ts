import { describe, expect, it } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { load, READERS, refusal, run } from './support.ts';

describe.each(READERS)('%s', (file) => {
  it('keeps hierarchy, ranges, signs and places', async () => {
    const { netlist } = await load({
      [file]: [
        'module top(input clk, input [0:7] up, output [3:0] y);',
        '  reg signed [8:1] words [2:5];',
        '  genvar i;',
        '  for (i = 0; i < 1; i = i + 1) begin : lane',
        '    inner #(.STEP(2)) unit(clk, y);',
        '  end',
        '  always @(posedge clk) words[up] <= up;',
        'endmodule',
        'module inner #(parameter STEP = 1) (input clk, output [3:0] out);',
        '  reg signed [7:4] count;',
        '  wire [3:0] alias_of_count = count;',
        '  always @(posedge clk) count <= count + STEP;',
        '  assign out = alias_of_count;',
        'endmodule',
      ].join('\n'),
    });
    const signal = (path) => netlist.signals.get(path);
    expect(netlist.top).toBe('top');
    expect(netlist.scopes.map(({ path, parent, module }) => [path, parent, module])).toEqual([
      ['', undefined, 'top'],
      ['lane[0]', '', undefined],
      ['lane[0].unit', 'lane[0]', 'inner'],
    ]);
    expect(signal('up')).toMatchObject({ range: { left: 0, right: 7 }, direction: 'input', signed: false });
    expect(signal('words')).toMatchObject({
      range: { left: 8, right: 1 },
      signed: true,
      words: { first: 2, count: 4 },
    });
    expect(signal('lane[0].unit.count')).toMatchObject({
      kind: 'register',
      range: { left: 7, right: 4 },
      signed: true,
      source: { line: 10, column: 20 },
    });
    for (const alias of ['y', 'lane[0].unit.out', 'lane[0].unit.alias_of_count']) {
      expect(signal(alias)).toMatchObject({ kind: 'wire', node: signal('lane[0].unit.count').node });
    }
    expect(netlist.signals.size).toBe(8);
  });

  it('takes includes, defines and parameters with any characters in them', async () => {
    const folder = `it's a "folder"; exec -- $HOME #1`;
    const { netlist, files } = await load(
      {
        [`${folder}/rtl/${file}`]: `\`include "../shared defs.vh"\n\`include "found.vh"
          module top #(parameter N = 1, parameter [7:0] BYTE = 0, parameter TEXT = "x") (output [39:0] n, text, sum);
          assign n = N, text = TEXT, sum = \`ONE + \`TWO + \`GIVEN + BYTE; endmodule`,
        [`${folder}/shared defs.vh`]: '`define ONE 1',
        [`${folder}/in;c/found.vh`]: '`define TWO 2',
      },
      {
        includeDirs: [`${folder}/in;c`],
        defines: { GIVEN: '(4 + 4) /* ; "quit" */' },
        parameters: { N: '-3', BYTE: "8'h10", TEXT: `"a'; #"` },
      },
    );
    const interpreter = new Interpreter(netlist);
    expect(interpreter.get('n')).toBe(2n ** 40n - 3n);
    expect(interpreter.get('text')).toBe(BigInt(`0x${Buffer.from("a'; #").toString('hex')}`));
    expect(interpreter.get('sum')).toBe(27n);
    expect(files.sort()).toEqual(
      ['in;c/found.vh', `rtl/${file}`, 'shared defs.vh'].map((name) => `${folder}/${name}`),
    );
  });

  it.each([
    ['beside the source', 'rtl/deep/data.hex', 'data.hex'],
    ['in the folder above', 'rtl/data.hex', 'data.hex'],
    ['in an include folder', 'extra/data.hex', 'data.hex'],
    ['by a path that goes up', 'images/boot image.hex', '../../images/boot image.hex'],
  ])('finds a memory image %s', async (_, path, name) => {
    const { netlist, files } = await load(
      {
        [`rtl/deep/${file}`]: `module top #(parameter FILE = "none") (input [1:0] a, output [7:0] q);
          reg [7:0] words [0:3]; initial $readmemh(FILE, words); assign q = words[a]; endmodule`,
        [path]: '// comment\r\n@1 a5\r\n3c',
        'extra/other': '',
      },
      { includeDirs: ['extra'], parameters: { FILE: name } },
    );
    expect([...netlist.memories[0].initial]).toEqual([
      [1, 0xa5n],
      [2, 0x3cn],
    ]);
    expect(files).toContain(path);
  });

  it('names a memory image that is missing', async () => {
    const source = `module top(input a, output [7:0] q);\nreg [7:0] m [0:1];\ninitial $readmemb("gone.bin", m);\nassign q = m[a]; endmodule`;
    expect(await refusal({ [file]: source })).toMatch(/^top\.s?v:3:.*cannot find the data file "gone.bin"/);
  });

  it('places a syntax error, even after a task that was rewritten', async () => {
    const errors = await refusal({
      [file]: 'module top(input clk);\n  always @(posedge clk) begin $finish; $write(+); end\nendmodule',
    });
    expect(errors).toBe(`${file}:2:48: error: expected expression`);
  });

  it('places a missing module, and suggests one', async () => {
    const files = { [file]: 'module top;\n  countr unit();\nendmodule\nmodule counter; endmodule' };
    const expected = `${file}:2:3: error: unknown module "countr"; did you mean "counter"?`;
    expect(await refusal(files)).toBe(expected);
    expect(await refusal(files, { top: 'top' })).toBe(expected);
  });

  it('refuses a misspelt signal, but allows an implicit wire', async () => {
    expect(
      await refusal({ [file]: 'module top(input ready, output y);\nassign y = redy;\nendmodule' }),
    ).toMatch(/^top\.s?v:2:12: error: .*undeclared identifier 'redy'/);
    const interpreter = await run({
      [file]: 'module top(input a, output y); not (between, a); buf (y, between); endmodule',
    });
    expect(interpreter.get('y')).toBe(1n);
  });

  it('names a port that a module lacks', async () => {
    const errors = await refusal({
      [file]: 'module top;\ninner unit(.dta(1));\nendmodule\nmodule inner(input data); endmodule',
    });
    expect(errors).toMatch(/^top\.s?v:2:\d+: error: port 'dta' does not exist/);
  });

  it('reads a name in another instance', async () => {
    const interpreter = await run(
      {
        [file]: `module top(input clk, output [3:0] y); inner unit(clk); assign y = unit.count; endmodule
          module inner(input clk); reg [3:0] count = 0; always @(posedge clk) count <= count + 1; endmodule`,
      },
      5,
    );
    expect([interpreter.get('y'), interpreter.get('unit.count')]).toEqual([5n, 5n]);
  });

  it('refuses a black box by name', async () => {
    const errors = await refusal({
      [file]: 'module top(output y);\npll unit(y); endmodule\n(* blackbox *) module pll(output y); endmodule',
    });
    expect(errors).toMatch(
      /^top\.s?v:2:\d+: error: cannot simulate instance "unit" of "pll": it is a black box/,
    );
  });
});

describe('the top', () => {
  const two = 'module one(output y); assign y = 1; endmodule module two; endmodule';

  it('must be chosen among several', async () => {
    expect(await refusal(two)).toBe(
      'error: several modules could be the top: "one", "two"; choose one with --top',
    );
    expect((await load(two, { top: 'one' })).netlist.top).toBe('one');
    expect(await refusal(two, { top: 'onr' })).toContain('did you mean "one"?');
  });

  it('is found through macros and conditions', async () => {
    const source = `\`define PLACE(name) leaf name();\n\`define KIND middle
      module leaf; endmodule module middle; \`PLACE(unit) endmodule
      \`ifdef NEVER module other; endmodule \`endif
      module root; \`KIND unit(); /* root again(); */ endmodule`;
    expect((await load(source)).netlist.scopes.map(({ module }) => module)).toEqual([
      'root',
      'middle',
      'leaf',
    ]);
  });

  it.each([
    ['', 'top.v: error: the sources hold no module'],
    ['modul top; endmodule', /^top\.v:1:\d+: error/],
    ['module top(input a);\n  wire b', /^top\.v:2:\d+: error: expected/],
    ['module a; endmodule\nmodule a; endmodule', /^top\.v:2:8: error: module "a" is already defined/],
    [
      '`include "gone.vh"\nmodule a; endmodule',
      /^top\.v:1:10: error: cannot find the include file "gone.vh"/,
    ],
    ['`include "top.v"\nmodule a; endmodule', /includes itself/],
  ])('cannot be found in %j', async (source, expected) => {
    expect(await refusal(source)).toMatch(expected);
  });
});

describe('settings', () => {
  const source = 'module top #(parameter WIDTH = 1, DEPTH = WIDTH) (); localparam FIXED = 2; endmodule';

  it.each([
    [{ parameters: { WIDHT: '2' } }, 'module "top" has no parameter "WIDHT"; did you mean "WIDTH"?'],
    [{ parameters: { OTHER: '2' } }, 'it has "WIDTH", "DEPTH"'],
    [{ parameters: { FIXED: '2' } }, '"FIXED" is a local parameter'],
    [{ parameters: { WIDTH: '1), .DEPTH(2' } }, 'parameter WIDTH cannot be'],
    [{ parameters: { WIDTH: "8'hqq" } }, 'parameter WIDTH cannot be'],
    [{ defines: { 'A B': '1' } }, '"A B" cannot be the name of a macro'],
    [{ sources: ['gone.v'] }, 'gone.v: error: cannot read this file'],
  ])('%j is refused', async (settings, expected) => {
    expect(await refusal(source, settings)).toContain(expected);
  });
});

it('reads old Verilog that has words of SystemVerilog as names', async () => {
  const interpreter = await run(
    'module top(output [1:0] bit); wire [1:0] logic = 2; assign bit = logic; endmodule',
  );
  expect(interpreter.get('bit')).toBe(2n);
});

it('reads packages, interfaces, structs and enums', async () => {
  const interpreter = await run(
    {
      'top.sv': `
        module producer import types::*; (input logic clk, channel.source out);
          state_t state = IDLE;
          always_ff @(posedge clk) begin
            state <= state == IDLE ? BUSY : IDLE;
            out.item <= '{state: state, count: out.item.count + STEP};
          end
        endmodule
        module top #(parameter types::state_t WANTED = types::IDLE) (input logic clk, input logic [3:0] pair [2], output int count, output logic hit);
          channel link();
          producer unit(.clk, .out(link));
          always_comb count = link.item.count - pair[1];
          assign hit = link.item.state == WANTED;
        endmodule`,
      'types.sv': `
        package types;
          localparam STEP = 3;
          typedef enum logic [1:0] { IDLE = 1, BUSY = 2 } state_t;
          typedef struct packed { state_t state; logic [5:0] count; } item_t;
        endpackage
        interface channel; types::item_t item; modport source(output item); endinterface`,
    },
    4,
    { parameters: { WANTED: 'types::BUSY' } },
  );
  interpreter.set('pair[1]', 2n);
  expect(['count', 'hit', 'link.item', 'unit.state'].map((name) => interpreter.get(name))).toEqual([
    10n,
    1n,
    0x8cn,
    1n,
  ]);
});
