// Logic that watches the user's circuit, on its way into spare elements: first as gates, then as elements.
import { NONE } from '../../fabric/graph.ts';
import { formElements, isNet, type Element, type FlipFlop, type Net } from '../../fabric/logic.ts';
import { coneOf, type GateCircuit } from '../../fabric/synthesis/circuit.ts';
import { coverByCuts } from '../../fabric/synthesis/cuts.ts';

export interface Instrument {
  circuit: GateCircuit;
  /** By leaf: the nodes of the device that carry its value already. */
  taps: Map<Net, number[]>;
  /** Each must reach one node of each of its lists. */
  deliveries: { net: Net; nodes: number[][] }[];
}

export interface Placement {
  /** With any that only pass a signal on. `site` is an index into `Device.elements`. */
  elements: (Element & { site: number })[];
  /** By net: the switches of the overlay's links that carry it. */
  links: Map<Net, number[]>;
}

/** Something that an instrument needs more of than there is. */
export class Shortage extends Error {
  override readonly name = 'Shortage';
}

/** Only what the deliveries depend on. With `lone`, no flip-flop shares an element with logic. */
export function elementsOf({ circuit, deliveries }: Instrument, lutSize: number, lone = false): Element[] {
  const stored = new Map(circuit.flipFlops.map((flipFlop) => [flipFlop.output, flipFlop]));
  const outputs = deliveries.map(({ net }) => net).filter(isNet);
  const live: FlipFlop[] = [];
  const seen = new Set<Net>();
  for (let roots = outputs; roots.length > 0;) {
    const cone = coneOf(circuit.gates, roots, (gate) => seen.has(gate)).filter((gate) => !seen.has(gate));
    const found = cone.flatMap((gate) => (seen.add(gate), stored.get(gate) ?? []));
    live.push(...found);
    roots = found.map(({ next }) => next).filter((net) => net !== NONE);
  }
  const nexts = live.map(({ next }) => next).filter(isNet);
  return formElements(
    coverByCuts(circuit.gates, [...outputs, ...nexts], lutSize),
    live,
    lone ? [...outputs, ...nexts] : outputs,
  );
}

/** Who reads whom, by index. Nets that no element makes are taps. */
export interface Dependencies {
  drivers: number[][];
  readers: number[][];
  taps: Net[][];
}

export function dependenciesOf(elements: Element[]): Dependencies {
  const makers = new Map(elements.map(({ output }, index) => [output, index]));
  const drivers = elements.map(({ inputs }) => inputs.flatMap((net) => makers.get(net) ?? []));
  const readers = elements.map((): number[] => []);
  drivers.forEach((own, reader) => own.forEach((driver) => readers[driver].push(reader)));
  return { drivers, readers, taps: elements.map(({ inputs }) => inputs.filter((net) => !makers.has(net))) };
}
