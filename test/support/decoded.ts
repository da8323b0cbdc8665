// Runs a netlist that was decoded from configuration bits beside the design that they were made from.
import { Builder } from '../../src/main/engine/netlist/builder.ts';
import { compileLike } from '../../src/main/engine/sim/program/design.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';

/** Compares the outputs, and every signal in `names` all of whose gates have a node. Returns the first that differs. */
export function firstDifference(original, decoded, names, nodeOf, cycles) {
  const builder = new Builder(decoded.nodes);
  const compared = [...decoded.signals.values()].flatMap(({ path, direction }) =>
    direction === 'output' ? path : [],
  );
  for (const [path, gates] of names) {
    const signal = original.netlist.signals.get(path);
    const bits = gates.map((gate) => (gate < 2 ? builder.constant(1, gate) : nodeOf(gate)));
    if (signal.kind === 'memory' || decoded.signals.has(path) || bits.includes(undefined)) continue;
    decoded.signals.set(path, { ...signal, node: builder.concat(bits) });
    compared.push(path);
  }
  const plan = { ...original.plan, design: compileLike(original.plan.design, decoded) };
  const other = new Simulation(decoded, {}, { plan });
  for (let cycle = 0; cycle <= cycles && !original.ended; cycle++) {
    for (const run of [original, other]) run.seek(cycle);
    const name = compared.find((each) => original.get(each) !== other.get(each));
    if (name) return { cycle, name, expected: original.get(name), decoded: other.get(name) };
  }
}
