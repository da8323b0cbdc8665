import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { mostVulnerable, mostVulnerableIn } from '../../../../src/main/engine/harden/choose.ts';
import { compareHardening } from '../../../../src/main/engine/harden/compare.ts';
import { writeHardened } from '../../../../src/main/engine/harden/harden.ts';
import { restoringInputs } from '../../../../src/main/engine/harden/multiplex.ts';
import { randomSource } from '../../../../src/main/engine/system/random.ts';
import { parseScheme } from '../../../../src/shared/harden.ts';
import { designSchema } from '../../../../src/shared/project.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { EXAMPLE_FOLDER, project } from '../../kits/soc/example.ts';
import { planOf, prepare, verdictsOf } from '../fault/support.ts';
import { harden, MIXED, MIXED_RUN, netlistOf, outputsOf, portsOf, traceOf } from './support.ts';

const CYCLES = 30;

let mixed;
const mixedNetlist = async () => (mixed ??= await netlistOf(MIXED));

/** Of an exhaustive upset campaign. */
async function upset(plan, settings = {}) {
  const campaign = await prepare(plan, { model: 'seu', cycles: CYCLES, ...settings });
  return verdictsOf(campaign, 'words').map((line) => {
    const [fault, outcome, cycle] = line.split(' ');
    return { fault, outcome, cycle: Number(cycle) };
  });
}

const having = (verdicts, wanted) => verdicts.filter(({ outcome }) => outcome === wanted);

let unprotected;
const originalUpsets = async () => (unprotected ??= await upset(await planOf(MIXED, MIXED_RUN)));

/** Its plan, once it is known to have the original's ports and to behave like it. */
async function hardenedPlan(scheme, settings = {}) {
  const original = await mixedNetlist();
  const plan = await planOf(harden(original, scheme, settings).verilog, MIXED_RUN);
  const { netlist } = plan.design;
  expect([netlist.top, portsOf(netlist)]).toEqual(['top', portsOf(original)]);
  expect(traceOf(netlist, MIXED_RUN, 200)).toEqual(traceOf(original, MIXED_RUN, 200));
  return plan;
}

describe('upsets in a design with every kind of state', () => {
  it('never reach the outputs under tmr, and are gone from flip-flops after an edge', async () => {
    const [before, after] = [await originalUpsets(), await upset(await hardenedPlan('tmr'))];
    expect(having(before, 'failure').length).toBeGreaterThan(before.length / 2);
    expect(after.length).toBe(3 * before.length);
    expect(having(after, 'failure')).toEqual([]);
    const lasting = having(after, 'latent').filter(({ fault }) => Number(fault.split('@')[1]) < CYCLES - 2);
    expect(lasting.filter(({ fault }) => !/^flip:(store|fetched)_/.test(fault))).toEqual([]);
  });

  it('are detected under dwc, no later than they would fail', async () => {
    const after = await upset(await hardenedPlan('dwc'), { detect: 'dwc_mismatch' });
    expect(having(after, 'failure')).toEqual([]);
    const detected = new Map(having(after, 'detected').map(({ fault, cycle }) => [fault, cycle]));
    const registers = having(await originalUpsets(), 'failure').filter(
      ({ fault }) => !fault.includes('store'),
    );
    expect(registers.length).toBeGreaterThan(100);
    for (const { fault, cycle } of registers)
      expect(detected.get(fault.replace(/:\w+/, '$&_copy0')), fault).toBeLessThanOrEqual(cycle);
  });

  it.each(['mux:3:1', 'mux:5:3'])('are masked under %s', async (scheme) => {
    const after = await upset(await hardenedPlan(scheme));
    expect(after.length).toBe(Number(scheme[4]) * (await originalUpsets()).length);
    expect(having(after, 'failure')).toEqual([]);
  });

  it('fail less by just the failures of what selective tmr protects', async () => {
    const before = having(await originalUpsets(), 'failure');
    const protect = mostVulnerable(await mixedNetlist(), before, 2);
    expect(protect).toEqual(['store', 'total']);
    const after = having(await upset(await hardenedPlan('tmr', { protect })), 'failure');
    const texts = (verdicts) => verdicts.map(({ fault }) => fault.replace('_reg', '')).sort();
    expect(texts(after)).toEqual(texts(before).filter((fault) => !/:(store|fetched|total)\[/.test(fault)));
  });
});

describe('a comparison', () => {
  const trial = { cycles: CYCLES, confidence: 0.95, seed: 1 } as const;

  it('gives both designs the same inputs', async () => {
    const plan = await planOf(MIXED, MIXED_RUN);
    const hardened = harden(plan.design.netlist, 'tmr', { protect: ['total'] });
    const { before, after } = await compareHardening(plan, hardened, trial);
    const failures = having(await originalUpsets(), 'failure');
    const others = failures.filter(({ fault }) => !fault.includes('total'));
    expect([before.counts.failure, after.counts.failure]).toEqual([failures.length, others.length]);
    expect([before.bits, after.bits]).toEqual([43, 43 + 2 * 4]);
  });

  it('can be cancelled', async () => {
    const [plan, job] = [await planOf(MIXED, MIXED_RUN), new AbortController()];
    const work = { signal: job.signal, onProgress: () => job.abort(new Error('enough')) };
    await expect(compareHardening(plan, harden(plan.design.netlist, 'dwc'), trial, work)).rejects.toThrow(
      'enough',
    );
  });
});

describe('ports', () => {
  it.each(['top.v', 'top.sv'])('keep their order, ranges, signs and odd names in %s', async (file) => {
    const original = await netlistOf(
      `module top (z, \\a+b , dwc_mismatch, m); input [1:4] \\a+b ; output signed [-1:-4] z;
       output [7:7] m; input signed [3:0] dwc_mismatch;
       assign z = dwc_mismatch >>> \\a+b [3:4]; assign m = \\a+b [1]; endmodule`,
      file,
    );
    const { verilog, mismatch } = harden(original, 'dwc');
    const netlist = await netlistOf(verilog);
    expect(portsOf(netlist)).toEqual([
      { path: 'z', direction: 'output', range: { left: -1, right: -4 }, signed: true },
      { path: 'a+b', direction: 'input', range: { left: 1, right: 4 }, signed: false },
      { path: 'dwc_mismatch', direction: 'input', range: { left: 3, right: 0 }, signed: true },
      { path: 'm', direction: 'output', range: { left: 7, right: 7 }, signed: false },
    ]);
    expect(mismatch).toBe('dwc_mismatch_2');
    const run = { stimulus: 'random' };
    expect(traceOf(netlist, run, 50)).toEqual(traceOf(original, run, 50));
  });

  it('gain the mismatch only when asked', async () => {
    const original = await mixedNetlist();
    const { verilog } = harden(original, 'dwc', { mismatchPort: 'alarm' });
    expect(outputsOf(await netlistOf(verilog))).toEqual([...outputsOf(original), 'alarm']);
    expect(() => harden(original, 'dwc', { mismatchPort: 'word' })).toThrow('already has a port "word"');
    expect(() => harden(original, 'dwc', { mismatchPort: 'wire' })).toThrow('cannot be the name');
  });
});

it('counts the area of a circuit that is easy to count', async () => {
  const netlist = await netlistOf(
    'INPUT(1)\nINPUT(2)\nOUTPUT(4)\n3 = AND(1, 2)\n5 = XOR(3, 4)\n4 = DFF(5)\n',
    'top.bench',
  );
  const gates = (scheme) => harden(netlist, scheme).area.after.gates;
  expect(harden(netlist, 'tmr').area.before).toEqual({ gates: 2, flipFlops: 1, memoryBits: 0 });
  // A majority of three is 4 gates: one for each copy or restored wire, and one for the output.
  expect(['tmr', 'dwc', 'mux:3:1', 'mux:3:2', 'mux:3:3'].map(gates)).toEqual([
    6 + 16,
    4 + 1,
    6 + 28,
    6 + 16,
    6 + 4,
  ]);
  const run = { stimulus: 'random' };
  expect(traceOf(await netlistOf(harden(netlist, 'mux:7:1').verilog), run, 40)).toEqual(
    traceOf(netlist, run, 40),
  );
  const texts = [1, 1, 2].map((seed) =>
    harden(netlist, 'mux:7:1', { seed }).verilog.replace(/^\/\/.*/gm, ''),
  );
  expect([texts[1] === texts[0], texts[2] === texts[0]]).toEqual([true, false]);
});

it('restores from three of each wire, with no wire twice in a gate', () => {
  for (const wires of [3, 5, 99]) {
    const gates = restoringInputs(wires, randomSource(wires));
    expect(gates.map((inputs) => new Set(inputs).size)).toEqual(new Array(wires).fill(3));
    const sorted = gates.flat().sort((one, other) => one - other);
    expect(sorted).toEqual(Array.from({ length: 3 * wires }, (_, position) => Math.floor(position / 3)));
  }
});

describe('what cannot be done', () => {
  it('is refused by name', async () => {
    const netlist = await netlistOf(`module top (input a, b, inout pad, output bus, q);
      wire other = !(b & q); assign q = !(a & other); assign pad = a ? b : 1'bz; assign bus = b ? a : 1'bz; endmodule`);
    expect(() => harden(netlist, 'tmr')).toThrow(/inout "pad".*tri-state output "bus".*loop through .*"q"/s);
  });

  it('is left out with a warning, if only a simulator does it', async () => {
    const netlist = await netlistOf(`module top (input clk, output reg q = 0);
      always @(posedge clk) begin q <= !q; $strobe("%d", q); if (q) $finish; end endmodule`);
    const { warnings, verilog, area } = harden(netlist, 'tmr');
    expect(warnings).toMatchObject([
      { line: 2, message: expect.stringContaining('leaves out 2 statements') },
    ]);
    expect([verilog.includes('$'), area.after.flipFlops]).toEqual([false, 3]);
  });

  it.each(['TMR', 'mux', 'mux:3', 'mux:4:1', 'mux:1:1', 'mux:101:1', 'mux:3:0'])(
    'includes the scheme %s',
    (text) => {
      expect(() => parseScheme(text)).toThrow(`"${text}"`);
    },
  );

  it('includes protecting what is not there, and replacing a source', async () => {
    const netlist = await mixedNetlist();
    expect(() => harden(netlist, 'tmr', { protect: ['totl'] })).toThrow(/"totl" names no.*"total"/);
    expect(() => harden(netlist, 'dwc', { protect: ['total'] })).toThrow('only tmr');
    expect(harden(netlist, 'tmr', { protect: ['top.t*'] }).protected.sort()).toEqual(['ticks', 'total']);
    const source = join(scratch({ 'top.v': MIXED }), 'top.v');
    await expect(writeHardened(source, '', [source])).rejects.toThrow('own sources');
  });

  it.each([
    ['fault,outcome', 'not a campaign'],
    ['{"counts": {}}', 'without --summary'],
    ['{"counts": {}, "top": "cpu", "faults": []}', 'is of "cpu"'],
    [
      '{"counts": {}, "faults": [{"fault": "flip:word[0]@1", "outcome": "failure"}]}',
      'no register or memory failed',
    ],
    ['{"counts": {}, "faults": [{"fault": "flip:gone@1", "outcome": "failure"}]}', 'gone'],
  ])('includes ranking by the report %s', async (text, cause) => {
    const netlist = await mixedNetlist();
    expect(() => mostVulnerableIn(netlist, join(scratch({ 'r.json': text }), 'r.json'), 1)).toThrow(cause);
  });
});

describe.skipIf(missing('yosys'))('synthesis', () => {
  /** `echo` owes nothing to the state, so only its attributes keep its copies apart. */
  const DESIGN = `module top (input clk, rst, write, input [7:0] data, output reg [7:0] sum = 0,
    output reg [7:0] fetched = 0, output reg echo = 0);
    reg [7:0] store [0:255];
    always @(posedge clk or posedge rst) if (rst) sum <= 0; else if (write) sum <= sum ^ data;
    always @(posedge clk) echo <= rst;
    always @(posedge clk) if (write) store[sum] <= data; else fetched <= store[sum];
  endmodule`;

  function cellsOf(text, script, pattern) {
    const steps = `read_verilog top.v; ${script} -top top; setattr -mod -unset keep_hierarchy; flatten; stat top`;
    const report = runTool('yosys', ['-p', steps], scratch({ 'top.v': text }))
      .split('=== top ===')
      .at(-1);
    return pattern.map((type) =>
      [...report.matchAll(new RegExp(`${type}\\S* +(\\d+)`, 'g'))].reduce(
        (sum, [, count]) => sum + Number(count),
        0,
      ),
    );
  }

  it.each([
    ['tmr', 3],
    ['dwc', 2],
    ['mux:5:2', 5],
  ])('keeps the flip-flops of %s', async (scheme, copies) => {
    const { verilog } = harden(
      await netlistOf(DESIGN.replace('0:255', '0:1').replaceAll('[sum]', '[sum[0]]')),
      scheme,
    );
    expect(cellsOf(verilog, 'synth -flatten -noabc', ['DFF'])).toEqual([copies * (8 + 8 + 1 + 16)]);
  });

  it('still finds block RAMs for iCE40', async () => {
    const { verilog } = harden(await netlistOf(DESIGN), 'tmr');
    const count = (text) => cellsOf(text, 'synth_ice40 -run :map_luts', ['SB_DFF', 'SB_RAM']);
    const before = count(DESIGN);
    expect(before[1]).toBe(1);
    expect(count(verilog)).toEqual(before.map((cells) => 3 * cells));
  });
});

describe.skipIf(missing('iverilog', 'vvp'))('soc under tmr', () => {
  it('does what the original does, here and in Icarus', async () => {
    const cycles = 500;
    const sources = project.design.sources.map((source) => join(EXAMPLE_FOLDER, source));
    const { netlist } = await loadDesign(designSchema.parse({ sources, top: 'soc' }), { cache: false });
    const run = { resets: [{ name: 'reset', cycles: 4 }] };
    const expected = traceOf(netlist, run, cycles);
    expect(new Set(expected).size).toBeGreaterThan(2);

    const { verilog } = harden(netlist, 'tmr');
    expect(traceOf(await netlistOf(verilog), run, cycles)).toEqual(expected);
    const outputs = outputsOf(netlist);
    const bench = `module bench; reg clk = 0, reset = 1; integer cycle; soc soc (.clk(clk), .reset(reset));
      initial for (cycle = 0; cycle <= ${cycles}; cycle = cycle + 1) begin
        #4 clk = 0; #5 $display("${outputs.map(() => '%0d').join(' ')}", ${outputs.map((name) => `soc.${name}`)});
        #1 clk = 1; reset <= cycle < 3;
      end endmodule`;
    const folder = scratch({ 'soc.v': verilog, 'bench.v': bench });
    runTool('iverilog', ['-g2001', '-o', 'bench.vvp', 'bench.v', 'soc.v'], folder);
    expect(runTool('vvp', ['bench.vvp'], folder).trim().split('\n')).toEqual(expected);
  });
});
