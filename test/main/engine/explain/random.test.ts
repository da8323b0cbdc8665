// Explanations of random netlists, held to the interpreter and to brute force.
import { describe, expect, it } from 'vitest';
import { Explainer } from '../../../../src/main/engine/explain/explain.ts';
import { evaluate } from '../../../../src/main/engine/netlist/evaluate.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { isLeaf } from '../../../../src/shared/explain.ts';
import { runSchema } from '../../../../src/shared/project.ts';
import { dice, randomNetlist } from '../../../support/random-netlist.ts';

const CYCLES = 24;
const TRIALS = 6;
const STEPS = 60;

const inPlace = ({ value, subject: { mask } }) => (value * (mask & -mask)) & mask;

/** Every node's value when the causes keep theirs, and all other inputs, registers and words are random. */
function scramble({ nodes, memories }, causes, bits) {
  const values = [];
  const pinned = (value, node, word) =>
    causes
      .filter(({ subject }) => subject.node === node && subject.word === word)
      .reduce((sum, cause) => (sum & ~cause.subject.mask) | inPlace(cause), value);
  nodes.forEach((node, id) => {
    const operands = node.operands.map((operand) => values[operand]);
    let value = node.op === 'variable' ? bits(node.width) : 0n;
    if (node.op === 'read') {
      if (operands[0] < memories[node.index].depth)
        value = pinned(bits(node.width), node.index, Number(operands[0]));
    } else if (node.op !== 'variable') {
      value = evaluate(
        node,
        operands,
        node.operands.map((operand) => nodes[operand].width),
      );
    }
    values.push(pinned(value, id, undefined));
  });
  return values;
}

/** Tests of whether a scrambled design still gives the value: one for each thing that could have written it. */
function outcomes({ registers, memories }, reason) {
  const { node, word, mask } = reason.subject;
  const gives = (data) => (values) => (values[data] & mask) === inPlace(reason);
  if (word !== undefined) {
    return memories[node].writes.map(
      (port) => (values) =>
        values[port.address] === BigInt(word) &&
        (values[port.mask] & mask) === mask &&
        gives(port.data)(values),
    );
  }
  const register = registers.find(({ stored, level, loop }) => stored === node || (level === node && !loop));
  return register ? [register.level, register.next].map(gives) : [gives(node)];
}

describe.each([false, true])('with derived clocks, latches and loops: %s', (clocked) => {
  it.each([1, 2, 3, 4, 5])('leaves out only what does not matter, with seed %i', async (seed) => {
    const { netlist, clocks, inputs, names } = randomNetlist(seed, { size: 40, clocked });
    const { bits, pick } = dice(seed);
    const simulation = new Simulation(netlist, runSchema.parse({ clocks }));
    const interpreter = new Interpreter(netlist, clocks);
    const trace = [];
    for (let cycle = 0; cycle <= CYCLES; cycle++) {
      const input = pick(Object.keys(inputs));
      const value = bits(inputs[input]);
      simulation.set(input, value);
      interpreter.set(input, value);
      trace.push(Object.fromEntries(names.map((name) => [name, interpreter.get(name)])));
      simulation.step();
      interpreter.step();
    }

    const explainer = new Explainer(simulation, []);
    const time = (CYCLES + 1) * simulation.timebase.ticksPerCycle - 1;
    const steps = [];
    for (const name of names) {
      const step = await explainer.explainSignal(name, time);
      const { value, written } = step.reason;
      const since = written === 'initial' ? 0 : Math.min(CYCLES, (written?.cycle ?? CYCLES) + 1);
      expect(new Set(trace.slice(since).map((values) => values[name])), name).toEqual(new Set([value]));
      steps.push(step);
    }
    for (let count = 0; count < STEPS; count++) {
      const cause = pick(steps.flatMap(({ causes }) => causes).filter((each) => !isLeaf(each)));
      steps.push(await explainer.explain(cause.subject));
    }

    const decided = steps.filter(
      ({ reason }) => reason.subject && !isLeaf(reason) && (reason.kind === 'wire' || reason.written),
    );
    expect(decided.length).toBeGreaterThan(STEPS / 2);
    for (const { reason, causes } of decided) {
      const trials = Array.from({ length: TRIALS }, () => scramble(netlist, causes, bits));
      expect(
        outcomes(netlist, reason).some((holds) => trials.every(holds)),
        `${reason.signal} at ${reason.time}`,
      ).toBe(true);
    }
    expect(simulation.cycle).toBe(CYCLES + 1);
  });
});
