// A logic analyser made of observer logic, so that it runs inside the compiled loop.
//
// Each segment is a ring whose size is a power of two. One counter numbers the segment's samples, and its
// low bits are the place in the ring. The segment closes a fixed number of samples after the trigger's.
import type { CaptureStatus } from '../../../shared/api.ts';
import { InputError } from '../../../shared/problem.ts';
import { bitLength } from '../../../shared/literal.ts';
import { signalNode } from '../netlist/names.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';
import { Observer, type ObserverRegister, type ObserverState } from '../netlist/observer.ts';
import { compileCondition } from '../trigger/compile.ts';

export interface CaptureSettings {
  condition: string;
  /** Names, not globs. */
  signals: readonly string[];
  /** Samples in a segment, and how many of them come before the trigger. */
  depth: number;
  pre: number;
  segments?: number;
  /** Only cycles in which this holds are stored, and the trigger cycle. */
  storeIf?: string;
}

export interface Segment {
  trigger: number;
  cycles: number[];
  /** By signal, one value for each of `cycles`. */
  values: Map<string, bigint[]>;
  /** By signal, in bits. */
  widths: ReadonlyMap<string, number>;
}

export interface Analyser {
  /** It pauses the run once, on the sample that completes the last segment. */
  observer: Observer;
  /** With several segments, the window spans them all and has the first one's trigger. */
  status(state: ObserverState): CaptureStatus;
  /** Those that have triggered. The last is short if the run has not filled it. */
  segments(state: ObserverState): Segment[];
}

/** The numbers of the first and last samples that a segment holds, and where and when each was taken. */
interface Extent {
  trigger: number;
  first: number;
  last: number;
  addressOf: (sample: number) => number;
  cycleOf: (sample: number) => number;
}

const WORD_WIDTH = 64;
const MAX_BUFFER_MEBIBYTES = 256;
/** Values are read out one by one, which takes far more room than they do packed. */
const MAX_VALUES = 2 ** 25;

function checkSettings(depth: number, pre: number, segments: number): void {
  const limits = [
    ['the depth', depth, 1],
    ['the number of samples before the trigger', pre, 0],
    ['the number of segments', segments, 1],
  ] as const;
  for (const [what, value, least] of limits) {
    if (!Number.isSafeInteger(value) || value < least) {
      throw new InputError(`${what} must be a whole number of at least ${least}, not ${value}`);
    }
  }
  if (pre >= depth) {
    throw new InputError(
      `a depth of ${depth} has room for at most ${depth - 1} samples before the trigger, not ${pre}`,
    );
  }
}

function checkSize(bytes: number, values: number): void {
  const advice = 'lower the depth or the number of segments, or trace fewer signals';
  const mebibytes = Math.ceil(bytes / 2 ** 20);
  if (mebibytes > MAX_BUFFER_MEBIBYTES) {
    throw new InputError(
      `the capture needs ${mebibytes} MiB, and the limit is ${MAX_BUFFER_MEBIBYTES}; ${advice}`,
    );
  }
  if (values > MAX_VALUES) {
    throw new InputError(`the capture holds ${values} values, and the limit is ${MAX_VALUES}; ${advice}`);
  }
}

/** Groups nodes into words of at most 64 bits. A wider node is a group of its own. */
function pack(observer: Observer, nodes: Iterable<NodeId>): NodeId[][] {
  const groups: NodeId[][] = [];
  let room = 0;
  for (const node of [...new Set(nodes)].sort((one, other) => observer.width(other) - observer.width(one))) {
    if (observer.width(node) > room) {
      groups.push([]);
      room = WORD_WIDTH;
    }
    groups[groups.length - 1].push(node);
    room -= observer.width(node);
  }
  return groups;
}

interface Control {
  /** Segments that are complete. */
  segment: ObserverRegister;
  /** Samples stored so far in the open segment, and whether it has triggered. */
  count: ObserverRegister;
  triggered: ObserverRegister;
  /** One bit each: this sample is the trigger's; this sample is stored. */
  fires: NodeId;
  stores: NodeId;
}

function buildControl(observer: Observer, settings: CaptureSettings, segments: number): Control {
  const { condition, storeIf, depth, pre } = settings;
  const segment = observer.register(bitLength(BigInt(segments)));
  const count = observer.register(WORD_WIDTH);
  const triggered = observer.register(1);
  const lastCount = observer.register(WORD_WIDTH);
  const plus = ({ stored }: ObserverRegister, bit: NodeId): NodeId =>
    observer.add(stored, observer.resize(bit, observer.width(stored)));

  const open = observer.not(observer.equals(segment.stored, segments));
  const armed = observer.and(open, observer.not(triggered.stored));
  const fires = observer.and(armed, compileCondition(observer, condition));
  const stores =
    storeIf === undefined
      ? open
      : observer.or(fires, observer.and(open, compileQualifier(observer, storeIf)));

  const after = depth - pre - 1;
  lastCount.next = observer.mux(
    fires,
    observer.add(count.stored, observer.constant(WORD_WIDTH, after)),
    lastCount.stored,
  );
  const filling = observer.or(fires, triggered.stored);
  const closes = observer.and(observer.and(filling, stores), observer.equal(count.stored, lastCount.next));
  triggered.next = observer.and(filling, observer.not(closes));
  count.next = observer.mux(closes, observer.constant(WORD_WIDTH, 0), plus(count, stores));
  segment.next = plus(segment, closes);
  observer.pause = observer.and(closes, observer.equals(segment.stored, segments - 1));
  return { segment, count, triggered, fires, stores };
}

/** Its errors say which of the two expressions they are in. */
function compileQualifier(observer: Observer, text: string): NodeId {
  try {
    return compileCondition(observer, text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((problem) => ({
        ...problem,
        message: `in the storage condition: ${problem.message}`,
      })),
    );
  }
}

export function buildAnalyser(netlist: Netlist, settings: CaptureSettings): Analyser {
  const { depth, pre, segments = 1, storeIf } = settings;
  checkSettings(depth, pre, segments);
  const observer = new Observer(netlist);
  const { segment, count, triggered, fires, stores } = buildControl(observer, settings, segments);
  const probes = new Map(settings.signals.map((name) => [name, signalNode(netlist, observer, name)]));
  const widths = new Map([...probes].map(([name, node]) => [name, observer.width(node)]));

  const slotWidth = Math.max(1, bitLength(BigInt(depth - 1)));
  const ringSize = 2 ** slotWidth;
  const address = observer.concat([observer.slice(count.stored, 0, slotWidth), segment.stored]);
  let bytes = 0;
  const keep = (data: NodeId, size: number, enable: NodeId, place: NodeId): number => {
    const memory = observer.memory(observer.width(data), size);
    observer.write(memory, enable, place, data);
    bytes += size * Math.ceil(observer.width(data) / WORD_WIDTH) * 8;
    return memory;
  };
  const eachSample = (data: NodeId): number => keep(data, ringSize * segments, stores, address);
  const columns = pack(observer, probes.values()).map((nodes) => ({
    nodes,
    memory: eachSample(observer.concat(nodes)),
  }));
  // Without a qualifier, samples are consecutive and their cycles follow from the trigger's.
  const sampleCycles = storeIf === undefined ? undefined : eachSample(observer.cycle);
  const triggerCycles = keep(observer.cycle, segments, fires, segment.stored);
  const triggerCounts = keep(count.stored, segments, fires, segment.stored);
  checkSize(bytes, depth * segments * (probes.size + 1));

  const started = (state: ObserverState): number => Number(state.get(segment) + state.get(triggered));

  const extent = (state: ObserverState, index: number): Extent => {
    const trigger = Number(state.word(triggerCycles, index));
    const triggerCount = Number(state.word(triggerCounts, index));
    const addressOf = (sample: number): number => index * ringSize + (sample % ringSize);
    return {
      trigger,
      first: Math.max(0, triggerCount - pre),
      last: (index < state.get(segment) ? triggerCount + depth - pre : Number(state.get(count))) - 1,
      addressOf,
      cycleOf: (sample) =>
        sampleCycles === undefined
          ? trigger + sample - triggerCount
          : Number(state.word(sampleCycles, addressOf(sample))),
    };
  };

  const readSegment = (state: ObserverState, index: number): Segment => {
    const { trigger, first, last, addressOf, cycleOf } = extent(state, index);
    const samples = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    const byNode = new Map<NodeId, bigint[]>();
    for (const { nodes, memory } of columns) {
      const words = samples.map((sample) => state.word(memory, addressOf(sample)));
      let offset = 0n;
      for (const node of nodes) {
        const width = observer.width(node);
        byNode.set(
          node,
          words.map((word) => BigInt.asUintN(width, word >> offset)),
        );
        offset += BigInt(width);
      }
    }
    const values = new Map([...probes].map(([name, node]) => [name, byNode.get(node) ?? []]));
    return { trigger, cycles: samples.map(cycleOf), values, widths };
  };

  return {
    observer,
    segments: (state) => Array.from({ length: started(state) }, (_, index) => readSegment(state, index)),
    status(state) {
      if (started(state) === 0) return { state: 'waiting' };
      const [oldest, newest] = [extent(state, 0), extent(state, started(state) - 1)];
      return {
        state: state.get(segment) < segments ? 'triggered' : 'complete',
        window: {
          trigger: oldest.trigger,
          first: oldest.cycleOf(oldest.first),
          last: newest.cycleOf(newest.last),
        },
      };
    },
  };
}
