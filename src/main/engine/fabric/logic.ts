// A circuit in a device's own terms: elements, memory blocks and the one-bit nets between them.
import { BUFFER, memoryInputs, type Clocking, type MemoryPins } from './device.ts';
import { NONE } from './graph.ts';

export type Net = number;

export interface Lut {
  inputs: Net[];
  table: bigint;
  output: Net;
}

export interface Storage {
  clock?: Clocking;
  initial: boolean;
  /** `NONE` if unused. */
  set: Net;
  clear: Net;
}

export interface FlipFlop extends Storage {
  next: Net;
  output: Net;
}

/** With `storage`, `output` is the flip-flop's, and the LUT's own value is seen nowhere else. */
export interface Element extends Lut {
  storage?: Storage;
}

/** Its pins are nets, or `NONE`. */
export interface Block extends MemoryPins {
  clock?: Clocking;
  contents: Map<number, bigint>;
}

export interface Logic {
  netCount: number;
  elements: Element[];
  blocks: Block[];
  /** By pad, and by clock line. An output or a line that is always 0 is `NONE`. */
  inputs: Net[];
  outputs: Net[];
  clocks: Net[];
}

export const isNet = (net: Net): boolean => net !== NONE;

export const readsOf = ({ inputs, storage }: Element): Net[] =>
  storage ? [...inputs, storage.set, storage.clear].filter(isNet) : inputs;

/** The nets that leave the elements: for pads, clock lines and memories. */
export const readsOutside = ({
  outputs,
  clocks,
  blocks,
}: Pick<Logic, 'outputs' | 'clocks' | 'blocks'>): Net[] =>
  [...outputs, ...clocks, ...blocks.flatMap(memoryInputs)].filter(isNet);

/** A flip-flop takes the LUT that feeds it into its element, unless that LUT has other readers or is `needed`. */
export function formElements(luts: Lut[], flipFlops: FlipFlop[], needed: Iterable<Net>): Element[] {
  const readers = new Map<Net, number>();
  const reads = [
    luts.map(({ inputs }) => inputs),
    flipFlops.map(({ next, set, clear }) => [next, set, clear]),
  ];
  for (const net of [...reads.flat(2), ...needed]) readers.set(net, (readers.get(net) ?? 0) + 1);
  const unpaired = new Map(luts.map((lut) => [lut.output, lut]));
  const paired = flipFlops.map(({ next, output, ...storage }): Element => {
    if (next === NONE) return { inputs: [], table: 0n, output, storage };
    const lut = readers.get(next) === 1 ? unpaired.get(next) : undefined;
    if (lut) unpaired.delete(next);
    return { ...(lut ?? { inputs: [next], table: BUFFER }), output, storage };
  });
  return [...unpaired.values(), ...paired];
}
