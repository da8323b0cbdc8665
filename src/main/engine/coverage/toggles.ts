// Finds which bits rise and fall, with an observer. A bit with several names counts once, under its driver's.
import type { ToggleCoverage } from '../../../shared/coverage.ts';
import type { ScopeInfo } from '../../../shared/design.ts';
import type { Netlist, Node, NodeId, Signal } from '../netlist/netlist.ts';
import { Observer, type ObserverState } from '../netlist/observer.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import type { InputLog } from '../stimulus/input-log.ts';
import { hasLasted, startReplay, WORD_BITS, type Replay } from './replay.ts';
import type { DesignText } from './sources.ts';

interface Bit {
  node: NodeId;
  offset: number;
}

/** `bits` are by offset, most significant first. */
interface Counted {
  signal: Signal;
  instance: ScopeInfo;
  bits: Map<number, Bit>;
}

/** Follows a bit back through wiring. */
function driverOf(nodes: Node[], { node, offset }: Bit): Bit {
  for (;;) {
    const { op, operands, index } = nodes[node];
    let part = 0;
    if (op === 'slice') offset += index;
    else if (op === 'signExtend') offset = Math.min(offset, nodes[operands[0]].width - 1);
    else if (op !== 'concat') return { node, offset };
    while (op === 'concat' && offset >= nodes[operands[part]].width) offset -= nodes[operands[part++]].width;
    node = operands[part];
  }
}

function countedBits({ nodes, scopes, signals }: Netlist, text?: DesignText): Counted[] {
  const instances = new Map<string | undefined, ScopeInfo & { depth: number }>();
  for (const scope of scopes) {
    const outer = instances.get(scope.parent);
    instances.set(scope.path, outer && !scope.module ? outer : { ...scope, depth: (outer?.depth ?? 0) + 1 });
  }
  const all = [...signals.values()].flatMap((signal) => {
    const instance = instances.get(signal.scope);
    if (
      signal.kind === 'memory' ||
      !instance ||
      text?.loopVariables.get(instance.module ?? '')?.has(signal.name)
    )
      return [];
    const { kind, direction } = signal;
    // A value comes out of the deepest module that does not take it in.
    const isSource = kind === 'register' || (direction === 'input' && instance.path === '');
    const rank = isSource
      ? Number.MAX_SAFE_INTEGER
      : direction === 'input'
        ? -instance.depth
        : 2 * instance.depth + Number(direction === 'output');
    return { signal, instance, rank, bits: new Map<number, Bit>() };
  });

  const taken = new Map<NodeId, Set<number>>();
  for (const { signal, bits } of [...all].sort((one, other) => other.rank - one.rank)) {
    const own: [number, Bit][] = [];
    for (let offset = 0; offset < signal.width; offset++) {
      const driver = driverOf(nodes, { node: signal.node, offset });
      const known = taken.get(driver.node) ?? new Set<number>();
      if (nodes[driver.node].op === 'constant' || known.has(driver.offset)) continue;
      taken.set(driver.node, known.add(driver.offset));
      own.push([offset, driver]);
    }
    for (const [offset, driver] of own.reverse()) bits.set(offset, driver);
  }
  return all.filter(
    ({ signal, bits }) => bits.size > 0 && !(signal.source && text?.isExcluded(signal.source)),
  );
}

/** Returns how to read which of the word's bits rose and fell. */
function watchWord(
  observer: Observer,
  word: NodeId,
  lasted: NodeId,
  atStart: NodeId,
): (state: ObserverState) => { rose: bigint; fell: bigint } {
  const [latest, before, rose, fell] = [0, 1, 2, 3].map(() => observer.register(observer.width(word)));
  const changed = observer.xor(latest.stored, before.stored);
  const counts = observer.and(lasted, observer.any(changed));
  latest.next = word;
  before.next = observer.mux(atStart, word, observer.mux(counts, latest.stored, before.stored));
  rose.next = observer.mux(
    counts,
    observer.or(rose.stored, observer.and(changed, latest.stored)),
    rose.stored,
  );
  fell.next = observer.mux(
    counts,
    observer.or(fell.stored, observer.and(changed, before.stored)),
    fell.stored,
  );
  return (state) => {
    const [last, previous] = [state.get(latest), state.get(before)];
    return { rose: state.get(rose) | (last & ~previous), fell: state.get(fell) | (previous & ~last) };
  };
}

/** Packs the nodes into words, and returns how to read what each of their bits did. */
function watchNodes(
  observer: Observer,
  nodes: Set<NodeId>,
): (state: ObserverState) => (bit: Bit) => { rose: boolean; fell: boolean } {
  const words: NodeId[][] = [];
  const starts = new Map<NodeId, number>();
  let used = WORD_BITS;
  for (const node of nodes) {
    const width = observer.width(node);
    for (let offset = 0; offset < width; offset += WORD_BITS) {
      const part = observer.slice(node, offset, Math.min(WORD_BITS, width - offset));
      if (used + observer.width(part) > WORD_BITS) [words[words.length], used] = [[], 0];
      if (offset === 0) starts.set(node, (words.length - 1) * WORD_BITS + used);
      words[words.length - 1].push(part);
      used += observer.width(part);
    }
  }
  const [lasted, atStart] = [hasLasted(observer), observer.equals(observer.time, 0)];
  const readers = words.map((parts) => watchWord(observer, observer.concat(parts), lasted, atStart));
  return (state) => {
    const results = readers.map((read) => read(state));
    return ({ node, offset }) => {
      const position = (starts.get(node) as number) + offset;
      const { rose, fell } = results[Math.floor(position / WORD_BITS)];
      const mask = 1n << BigInt(position % WORD_BITS);
      return { rose: (rose & mask) !== 0n, fell: (fell & mask) !== 0n };
    };
  };
}

export function replayToggles(
  design: CompiledDesign,
  logs: InputLog[],
  text?: DesignText,
): Replay<ToggleCoverage[]> {
  const counted = countedBits(design.netlist, text);
  const observer = new Observer(design.netlist);
  const read = watchNodes(
    observer,
    new Set(counted.flatMap(({ bits }) => [...bits.values()].map(({ node }) => node))),
  );
  const { machine, state } = startReplay(design, logs, observer, 'instant');

  const result = (): ToggleCoverage[] => {
    const historyOf = read(state);
    return counted.map(({ signal: { path, name, width, range, source }, instance, bits }) => {
      const histories = [...bits].map(([offset, bit]) => ({
        index: range.right + (range.left >= range.right ? offset : -offset),
        ...historyOf(bit),
      }));
      const indices = (list: typeof histories): number[] => list.map(({ index }) => index);
      return {
        signal: path,
        name,
        width,
        module: instance.module ?? '',
        instance: instance.path,
        source,
        bits: indices(histories),
        neverRose: indices(histories.filter(({ rose }) => !rose)),
        neverFell: indices(histories.filter(({ fell }) => !fell)),
      };
    });
  };
  return { design, machine, result };
}
