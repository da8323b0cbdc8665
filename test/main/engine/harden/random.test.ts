// Hardened random designs against Icarus on the original text. FIRST_SEED and SEEDS choose the designs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomDesign } from '../../../agreement/generator/design.ts';
import { times } from '../../../agreement/generator/dice.ts';
import { runIcarus, STEPS_A_TICK } from '../../../agreement/icarus.ts';
import { csv, randomStimulus } from '../../../agreement/stimulus.ts';
import { missing, scratch } from '../../../support/tools.ts';
import { harden, netlistOf, traceOf } from './support.ts';

/** A wide divider is slow to simulate gate by gate. */
const MOST_GATES_FOR_MUX = 1500;
const first = Number(process.env.FIRST_SEED ?? 12);
const seeds = times(Number(process.env.SEEDS ?? 4), (index) => first + index);

/** These designs have no outputs, so each signal becomes one. */
function withOutputs(netlist, paths) {
  const signals = new Map(netlist.signals);
  const added = paths.map((path, index) => {
    signals.set(`probe${index}`, {
      ...signals.get(path),
      path: `probe${index}`,
      kind: 'wire',
      direction: 'output',
    });
    return { path: `probe${index}`, isTriState: false };
  });
  return { ...netlist, top: 'hardened', signals, ports: [...netlist.ports, ...added] };
}

async function icarusTrace(design, stimulus, text, paths) {
  const folder = scratch({ [design.file]: text });
  const { waves } = await runIcarus({ ...design, words: [] }, stimulus, folder);
  return stimulus.rows.map((_, cycle) => {
    const time = ((cycle + 1) * design.clocks[0].period - 1) * STEPS_A_TICK;
    return paths.map((path) => waves.get(path).findLast(([changed]) => changed <= time)[1]).join(' ');
  });
}

describe.skipIf(missing('iverilog', 'vvp'))('a hardened random design', () => {
  it.each(seeds)('does what the original does, here and in Icarus: seed %i', async (seed) => {
    const design = randomDesign(seed);
    const stimulus = { ...randomStimulus(design, seed), kind: 'table' as const };
    const netlist = await netlistOf(design.text, design.file);
    const paths = [...netlist.signals.values()].flatMap(({ kind, path }) => (kind === 'memory' ? [] : path));
    const probes = paths.map((_, index) => `probe${index}`);
    const probed = withOutputs(netlist, paths);
    const whole = harden(probed, seed % 2 ? 'tmr' : 'dwc');
    const { verilog } = whole.area.before.gates < MOST_GATES_FOR_MUX ? harden(probed, 'mux:3:3') : whole;
    const expected = await icarusTrace(design, stimulus, design.text, paths);

    const inputs = [...design.clocks.map(({ name }) => ({ name, width: 1 })), ...design.inputs];
    const wrapper = `module top (${inputs.map(({ name, width }) => `input [${width - 1}:0] ${name}`)});
      hardened inner (${inputs.map(({ name }) => `.${name}(${name})`)}); endmodule`;
    const inner = probes.map((probe) => `inner.${probe}`);
    expect(await icarusTrace(design, stimulus, `${verilog}\n${wrapper}`, inner)).toEqual(expected);

    const table = join(scratch(), 'stimulus.csv');
    writeFileSync(table, csv(stimulus));
    const run = { clocks: design.clocks, stimulus: table };
    expect(traceOf(await netlistOf(verilog), run, expected.length - 1, probes)).toEqual(expected);
  });
});
