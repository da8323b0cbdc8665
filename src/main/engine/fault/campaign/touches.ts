// When the fault-free run reads or writes each word of its memories. Until then, a wrong word changes nothing, so
// the cycles in between need not be simulated.
import { firstWhere } from '../../../../shared/bisect.ts';
import { bytesFor } from '../../compile/layout.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import type { Observer } from '../../netlist/observer.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import type { ObserverCode } from '../../sim/program/observer.ts';
import { usesBehind } from '../../sim/program/views.ts';

const MOST_ENTRIES = 2 ** 25;
const LONGEST_CHAIN = 64;

export interface Port {
  memory: number;
  /** The word that it touches in this cycle, in 32 bits; or the depth, for none. */
  word: NodeId;
}

export function writePorts(observer: Observer): Port[] {
  return observer.netlist.memories.flatMap(({ writes }, memory) =>
    writes.map(({ address, mask }) => portOf(observer, memory, address, observer.any(mask))),
  );
}

function portOf(observer: Observer, memory: number, address: NodeId, enable: NodeId): Port {
  const { depth } = observer.netlist.memories[memory];
  const wide = observer.resize(address, Math.max(32, observer.width(address)));
  const isInside = observer.compare('less', wide, observer.constant(observer.width(wide), depth));
  return {
    memory,
    word: observer.mux(
      observer.and(enable, isInside),
      observer.slice(wide, 0, 32),
      observer.constant(32, depth),
    ),
  };
}

/** A read counts only while the muxes that it alone feeds let it through. */
function readPorts(observer: Observer, watched: NodeId[]): Port[] {
  const { nodes, registers, memories } = observer.netlist;
  const roots = [
    ...watched,
    ...registers.map(({ next }) => next),
    ...memories.flatMap(({ writes }) => writes.flatMap(({ address, data, mask }) => [address, data, mask])),
  ];
  const uses = usesBehind(nodes, roots);
  const userOf = new Map<NodeId, NodeId>();
  for (const user of uses.keys())
    for (const operand of nodes[user].operands) if (uses.get(operand) === 1) userOf.set(operand, user);

  return [...uses.keys()]
    .filter((node) => nodes[node].op === 'read')
    .map((read) => {
      let enable = observer.constant(1, 1);
      for (let [node, steps] = [read, 0]; userOf.has(node) && steps < LONGEST_CHAIN; steps++) {
        const user = userOf.get(node) as NodeId;
        const [condition, whenTrue] = nodes[user].operands;
        if (nodes[user].op === 'mux' && node !== condition)
          enable = observer.and(enable, node === whenTrue ? condition : observer.not(condition));
        node = user;
      }
      return portOf(observer, nodes[read].index, nodes[read].operands[0], enable);
    });
}

/** Whether memories are used only at the sample points, where they can be watched. */
export function isWatchable({ netlist: { nodes, registers }, code }: CompiledDesign): boolean {
  const levels = usesBehind(
    nodes,
    registers.map(({ level }) => level),
  );
  return code.edgeWork !== undefined && ![...levels.keys()].some((node) => nodes[node].op === 'read');
}

export class Touches {
  private readonly design: CompiledDesign;
  private readonly cycles: number;
  private readonly ports: (Port & { log: number })[];
  /** By memory: the cycles of word n's touches are those of `cycles` from `starts[n]` up to `starts[n + 1]`. */
  private index: { starts: Uint32Array; cycles: Uint32Array }[] = [];

  /** Adds their logs to an observer of the fault-free run. Nothing if they cannot be known, or are too many. */
  static record(
    observer: Observer,
    design: CompiledDesign,
    watched: NodeId[],
    cycles: number,
  ): Touches | undefined {
    if (design.netlist.memories.length === 0 || !isWatchable(design)) return undefined;
    const ports = [...readPorts(observer, watched), ...writePorts(observer)];
    return ports.length * (cycles + 1) > MOST_ENTRIES
      ? undefined
      : new Touches(observer, design, ports, cycles);
  }

  private constructor(observer: Observer, design: CompiledDesign, ports: Port[], cycles: number) {
    this.design = design;
    this.cycles = cycles;
    this.ports = ports.map((port) => {
      const log = observer.memory(32, cycles + 1);
      observer.write(log, observer.constant(1, 1), observer.cycle, port.word);
      return { ...port, log: log - design.netlist.memories.length };
    });
  }

  /** Once the run is over. */
  read(code: ObserverCode, buffer: ArrayBuffer): void {
    this.index = this.design.netlist.memories.map(({ depth }, memory) => {
      const logs = this.ports
        .filter((port) => port.memory === memory)
        .map(({ log }) => new Uint32Array(buffer, code.memories[log].address, this.cycles + 1));
      const starts = new Uint32Array(depth + 2);
      for (const log of logs) for (const word of log) if (word < depth) starts[word + 2]++;
      for (let word = 2; word < starts.length; word++) starts[word] += starts[word - 1];
      const cycles = new Uint32Array(starts[depth + 1]);
      for (let cycle = 0; cycle <= this.cycles; cycle++)
        for (const log of logs) if (log[cycle] < depth) cycles[starts[log[cycle] + 1]++] = cycle;
      return { starts, cycles };
    });
  }

  /** The first cycle, from this one on, that touches a word. Infinity if none does. */
  next(memory: number, word: number, cycle: number): number {
    const { starts, cycles } = this.index[memory];
    const position = firstWhere(starts[word], starts[word + 1], (each) => cycles[each] >= cycle);
    return position < starts[word + 1] ? cycles[position] : Infinity;
  }

  /** The word that a byte of the state lies in. It must be a memory's. */
  wordAt(byte: number): [memory: number, word: number] {
    const { memories } = this.design.placement;
    const memory = firstWhere(0, memories.length, (each) => memories[each].address > byte) - 1;
    return [memory, Math.floor((byte - memories[memory].address) / bytesFor(memories[memory].width))];
  }
}
