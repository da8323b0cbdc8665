import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VirtualPaths } from '../../../../src/main/engine/frontend/yosys/paths.ts';
import { runYosys } from '../../../../src/main/engine/frontend/yosys/process.ts';
import { OUTPUT_FILE } from '../../../../src/main/engine/frontend/yosys/protocol.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { MEMORIES, OPERATORS, STORAGE } from './designs.ts';
import { expectAgreement, load, refusal } from './support.ts';

/** Each takes a script and gives the netlist that it leaves. */
const VERSIONS = {
  async installed(folder, script) {
    runTool('yosys', ['-q', '-p', `read_verilog top.v; ${script}; write_json top.json`], folder);
    return readFileSync(join(folder, 'top.json'), 'utf8');
  },
  async bundled(folder, script) {
    const paths = new VirtualPaths();
    const whole = `read_verilog ${paths.virtual(join(folder, 'top.v'))}; ${script}; write_json ${OUTPUT_FILE}`;
    const job = { script: whole, generated: {}, texts: {}, pathParts: paths.parts, dataFolders: [] };
    return (await runYosys(job)).output;
  },
};

const outputs = ({ signals }) =>
  [...signals.values()]
    .filter(({ scope, direction }) => !scope && direction === 'output')
    .map(({ path }) => path);

const cellTypes = (json) =>
  Object.values(JSON.parse(json).modules).flatMap(({ cells }) =>
    Object.values(cells).map(({ type }) => type),
  );

describe.skipIf(missing('iverilog', 'yosys')).each(Object.keys(VERSIONS))(
  'JSON from the %s Yosys',
  (version) => {
    const COARSE = 'synth -flatten -top top -run :fine';
    it.each([
      ['hierarchical', STORAGE, 'hierarchy -top top; proc', /\$paramod/],
      ['coarse arithmetic', OPERATORS, COARSE, /\$macc/],
      ['adders', OPERATORS, `${COARSE}; maccmap; techmap -max_iter 1 t:$alu; proc`, /\$lcu/],
      ['coarse registers', STORAGE, COARSE, /\$sdffce/],
      ['fine registers', STORAGE, 'synth -flatten -noabc -top top', /\$_SDFFE_/],
      ['memory ports', MEMORIES, 'proc; opt', /\$memwr_v2/],
      ['synchronous memory ports', MEMORIES, 'proc; opt; memory -nomap; memory_unpack', /\$memrd_v2/],
      ['whole memories', MEMORIES, COARSE, /\$mem_v2/],
      ['gates', MEMORIES, 'synth -noabc -top top; muxcover -mux4 -mux8', /\$_MUX[48]_/],
      [
        'lookup tables',
        STORAGE,
        'synth -noabc -top top; techmap -map +/gate2lut.v -D LUT_WIDTH=4; opt_clean',
        /\$lut/,
      ],
    ])('agrees with Icarus on the source: %s', async (_, source, script, expectedCell) => {
      const folder = scratch({ 'top.v': source });
      const json = await VERSIONS[version](folder, script);
      expect(cellTypes(json).join()).toMatch(expectedCell);
      const { netlist } = await load({ 'top.json': json });
      expectAgreement(netlist, [join(folder, 'top.v')], { names: outputs(netlist) });
    });
  },
);

describe.skipIf(missing('iverilog', 'yosys'))('a single cell agrees with its model in Yosys', () => {
  const model = async (file) =>
    (
      await runYosys({
        script: `write_file ${OUTPUT_FILE} +/${file}`,
        generated: {},
        texts: {},
        pathParts: [],
        dataFolders: [],
      })
    ).output;
  const signedness = [0, 1].map((signed) => ({ A_SIGNED: signed, B_SIGNED: signed }));
  const operator = (type, signs, widths = { A: 6, B: 4 }) => [
    type,
    { ...signs, A_WIDTH: widths.A, B_WIDTH: widths.B, Y_WIDTH: 7 },
    widths,
    { Y: 7 },
  ];
  const gate = (type, pins, output = 'Y') => [
    type,
    {},
    Object.fromEntries([...pins].map((pin) => [pin, 1])),
    { [output]: 1 },
  ];

  it.each([
    ...['$divfloor', '$modfloor', '$shift', '$xnor'].flatMap((type) =>
      signedness.map((signs) => operator(type, signs)),
    ),
    operator('$shift', { A_SIGNED: 0, B_SIGNED: 1 }),
    operator('$shiftx', { A_SIGNED: 0, B_SIGNED: 1 }, { A: 12, B: 4 }),
    [
      '$alu',
      { ...signedness[1], A_WIDTH: 3, B_WIDTH: 5, Y_WIDTH: 6 },
      { A: 3, B: 5, CI: 1, BI: 1 },
      { X: 6, Y: 6, CO: 6 },
    ],
    ['$fa', { WIDTH: 3 }, { A: 3, B: 3, C: 3 }, { X: 3, Y: 3 }],
    ['$lcu', { WIDTH: 5 }, { P: 5, G: 5, CI: 1 }, { CO: 5 }],
    ['$bmux', { WIDTH: 3, S_WIDTH: 2 }, { A: 12, S: 2 }, { Y: 3 }],
    ['$demux', { WIDTH: 3, S_WIDTH: 2 }, { A: 3, S: 2 }, { Y: 12 }],
    ['$bwmux', { WIDTH: 4 }, { A: 4, B: 4, S: 4 }, { Y: 4 }],
    ['$lut', { WIDTH: 5, LUT: 0x6b1ef083 }, { A: 5 }, { Y: 1 }],
    ['$sop', { WIDTH: 3, DEPTH: 2, TABLE: 0b100100_000110 }, { A: 3 }, { Y: 1 }],
    ['$slice', { OFFSET: 2, A_WIDTH: 6, Y_WIDTH: 3 }, { A: 6 }, { Y: 3 }],
    ['$concat', { A_WIDTH: 2, B_WIDTH: 3 }, { A: 2, B: 3 }, { Y: 5 }],
    ...['$_NAND_', '$_NOR_', '$_XNOR_', '$_ANDNOT_', '$_ORNOT_'].map((type) => gate(type, 'AB')),
    ...['$_AOI3_', '$_OAI3_'].map((type) => gate(type, 'ABC')),
    ...['$_AOI4_', '$_OAI4_'].map((type) => gate(type, 'ABCD')),
    gate('$_NMUX_', 'ABS'),
    gate('$_MUX16_', 'ABCDEFGHIJKLMNOPSTUV'),
    gate('$_DLATCH_NP1_', 'ERD', 'Q'),
    gate('$_DLATCHSR_PNP_', 'ESRD', 'Q'),
  ])('%s %j', async (type, parameters, inputs, results) => {
    let next = 2;
    const widths = Object.entries({ ...inputs, ...results });
    const connections = Object.fromEntries(
      widths.map(([name, width]) => [name, Array.from({ length: width }, () => next++)]),
    );
    const direction = (name) => (name in inputs ? 'input' : 'output');
    const ports = Object.fromEntries(
      widths.map(([name]) => [name, { direction: direction(name), bits: connections[name] }]),
    );
    const json = JSON.stringify({
      modules: { top: { ports, cells: { unit: { type, parameters, connections } } } },
    });
    const { netlist, folder } = await load({ 'top.json': json });

    const library = await model(type.startsWith('$_') ? 'simcells.v' : 'simlib.v');
    const overrides = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
    writeFileSync(
      join(folder, 'top.v'),
      `${library
        .match(/^module [^]*?^endmodule/gm)
        .filter((text) => [type, '$bmux'].some((name) => text.startsWith(`module \\${name} `)))
        .join('\n')}
      module top(${widths.map(([name, width]) => `${direction(name)} [${width - 1}:0] ${name}`)});
      \\${type} ${overrides.length > 0 ? `#(${overrides})` : ''} unit(${widths.map(([name]) => `.${name}(${name})`)}); endmodule`,
    );
    expectAgreement(netlist, [join(folder, 'top.v')], { cycles: 150 });
  });
});

const design = (module) => ({ 'top.json': JSON.stringify({ modules: { top: module } }) });

it.skipIf(missing('yosys'))(
  'keeps the scopes of a flat netlist, and calls one alias the register',
  async () => {
    const json = await VERSIONS.bundled(
      scratch({ 'top.v': STORAGE }),
      'hierarchy -top top; proc; flatten; opt_clean',
    );
    const { signals, scopes } = (await load({ 'top.json': json })).netlist;
    expect(scopes.map(({ path, module }) => [path, module])).toEqual([
      ['', 'top'],
      ['count', 'counter'],
    ]);
    expect(['count.value', 'inner', 'plain', 'all'].map((name) => signals.get(name).kind)).toEqual([
      'register',
      'wire',
      'register',
      'wire',
    ]);
  },
);

it('reads logic a hundred thousand gates deep', async () => {
  const depth = 100_001;
  const gates = Array.from({ length: depth }, (_, index) => [
    `$${index}`,
    { type: '$_NOT_', connections: { A: [index + 2], Y: [index + 3] } },
  ]);
  const ports = { a: { direction: 'input', bits: [2] }, y: { direction: 'output', bits: [depth + 2] } };
  const { netlist } = await load(design({ ports, cells: Object.fromEntries(gates.reverse()) }));
  expect(new Interpreter(netlist).get('y')).toBe(1n);
});

it.each([
  [{ 'top.json': '{"modules": {\n  "top": {' }, /^top\.json:2:11: error: this is not valid JSON/],
  [{ 'top.json': '{"name": "a package"}' }, 'top.json: error: this is not a Yosys netlist: modules'],
  [
    design({
      cells: { odd: { type: '$anyseq', attributes: { src: 'a.v:3.4-3.9' }, connections: { Y: [2] } } },
    }),
    'a.v:3:4: error: cannot simulate a cell of type "$anyseq"',
  ],
  [
    design({ cells: { sum: { type: '$add', connections: { A: [2], Y: [3] } } } }),
    'top.json: error: this netlist is malformed: cell "sum" of type "$add"',
  ],
  [design({ cells: { unit: { type: 'gone', connections: {} } } }), 'unknown module "gone"'],
  [{ ...design({}), 'other.v': 'module other; endmodule' }, 'other.v: error: Verilog cannot be mixed'],
])('refuses %j', async (files, expected) => {
  expect(await refusal(files)).toMatch(expected);
});
