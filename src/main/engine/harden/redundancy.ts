// Whole copies of a design: three that outvote an upset, or two that reveal it.
import { Copies } from './copies.ts';
import { outputsOf, type Schematic, type State } from './schematic.ts';

/** Each copy reads the state through voters of its own, so even a register that holds takes the majority. */
export function triplicate(original: Schematic, chosen?: Set<State>): Schematic {
  const copies = new Copies(original, 3, chosen);
  const view = copies.view((values, name) =>
    copies.each((copy) => copies.cell('voter', `${name}_voted${copy}`, values)),
  );
  // Where some logic is single anyway, three copies of the outputs' logic would buy nothing.
  return copies.finish(view, view, (values) => (chosen ? values[0] : copies.majority(values)));
}

/** The first copy drives the outputs. They are compared too, so the alarm is never later than a wrong one. */
export function duplicate(original: Schematic, alarm: string, isPort: boolean): Schematic {
  const copies = new Copies(original, 2);
  const { graph } = copies;
  const view = copies.view();
  const registers = original.storage.map(({ stored }) => stored).filter((node) => copies.live.has(node));
  const differences = [...new Set([...registers, ...outputsOf(original)])].map((node) => {
    const [one, other] = view(node);
    return graph.any(graph.xor(one, other));
  });
  const mismatch = differences.reduce((any, each) => graph.or(any, each), graph.constant(1, 0));
  const schematic = copies.finish(view, view, ([first]) => first);
  if (isPort)
    schematic.ports.push({
      name: alarm,
      direction: 'output',
      range: { left: 0, right: 0 },
      signed: false,
      node: mismatch,
    });
  else copies.cell('alarm', alarm, [mismatch]);
  return schematic;
}
