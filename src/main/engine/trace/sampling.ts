// When an analyser takes its samples: once a cycle, or at the edges of a signal.
//
// An edge is seen only once it has happened. So logic that is clocked by one is built as any other, and then
// rewritten: it reads the design as it was at the instant before, and its state moves only at the edge.
import { InputError } from '../../../shared/problem.ts';
import type { Time, Timebase } from '../../../shared/wave.ts';
import { lazily } from '../compile/optimise/walk.ts';
import { selectSignal, signalNode } from '../netlist/names.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import type { History as RunHistory } from '../sim/history.ts';
import { History } from '../trigger/history.ts';

/** What analysers watch: a run, or a waveform file, which has no clocks. */
export interface Subject {
  netlist: Netlist;
  timebase: Timebase;
  clocks: readonly { name: string; pin?: unknown }[];
  /** Present if its past can be replayed. */
  history?: RunHistory;
}

/** A sample stands for the clock period that it ends: `from` up to, but without, `to`. */
export interface Stamp {
  cycle: number;
  from: Time;
  to: Time;
}

export interface SamplingClock {
  /** Absent for the first clock's rise. */
  edge?: NodeId;
  /** The present sample's stamp, and how to read it back. */
  stamp: NodeId;
  read(stamp: bigint): Stamp;
  /** Whether stamps count up by one, so that they need not be stored. */
  isRegular: boolean;
  /** Nodes that are read at the edge itself. */
  timely: NodeId[];
}

const STAMP_BITS = 64n;

function edgeOf(observer: Observer, { netlist, clocks }: Subject, text: string): NodeId | undefined {
  const [, direction = 'posedge', name] = /^\s*(?:(posedge|negedge)\s+)?(.*)$/s.exec(text) as string[];
  const level = signalNode(netlist, observer, name);
  if (observer.width(level) > 1)
    throw new InputError(`"${name}" has ${observer.width(level)} bits, and a clock has one`);
  const first = clocks.at(0);
  const isFirst =
    first?.pin !== undefined &&
    selectSignal(netlist, first.name).bits === undefined &&
    level === signalNode(netlist, observer, first.name);
  if (isFirst && direction === 'posedge') return undefined;
  const rising = direction === 'posedge' ? level : observer.not(level);
  return observer.and(rising, observer.not(new History(observer).past(rising, 1)));
}

export function samplingClock(observer: Observer, subject: Subject, sampleOn?: string): SamplingClock {
  const { cycle, time } = observer;
  const edge = sampleOn === undefined ? undefined : edgeOf(observer, subject, sampleOn);
  if (edge === undefined && subject.timebase.clockless) {
    return { stamp: time, read: (from) => ({ cycle: 0, from, to: from + 1n }), isRegular: false, timely: [] };
  }
  if (edge === undefined) {
    const ticks = BigInt(subject.timebase.ticksPerCycle);
    const read = (count: bigint): Stamp => ({
      cycle: Number(count),
      from: count * ticks,
      to: (count + 1n) * ticks,
    });
    return { stamp: cycle, read, isRegular: true, timely: [] };
  }

  observer.watchesEdges = true;
  const [lastEdge, started] = [observer.register(observer.width(time)), observer.register(1)];
  started.next = observer.constant(1, 1);
  lastEdge.next = observer.mux(observer.or(edge, observer.not(started.stored)), time, lastEdge.stored);
  const field = (stamp: bigint, position: bigint): bigint =>
    BigInt.asUintN(Number(STAMP_BITS), stamp >> (position * STAMP_BITS));
  return {
    edge,
    stamp: observer.concat([cycle, lastEdge.stored, time]),
    read: (stamp) => ({ cycle: Number(field(stamp, 0n)), from: field(stamp, 1n), to: field(stamp, 2n) }),
    isRegular: false,
    timely: [lastEdge.stored, time],
  };
}

/**
 * Has the state that `build` adds move only when the clock samples. `pulse` turns a bit that it made into one that
 * is 1 only then. `timely` are further nodes to read at the edge itself.
 */
export function clocked<Built>(
  observer: Observer,
  clock: SamplingClock,
  timely: NodeId[],
  build: () => Built,
): { built: Built; pulse: (bit: NodeId) => NodeId } {
  const [firstRegister, firstMemory] = [observer.registers.length, observer.memories.length];
  const built = build();
  if (!observer.watchesEdges) return { built, pulse: (bit) => bit };

  const registers = observer.registers.slice(firstRegister);
  const enable = clock.edge ?? observer.not(observer.between);
  const current = new Set([...clock.timely, ...timely, ...registers.map(({ stored }) => stored)]);
  const seen = clock.edge === undefined ? (node: NodeId): NodeId => node : asBefore(observer, current);
  const pulse = (bit: NodeId): NodeId => observer.mux(enable, seen(bit), observer.constant(1, 0));
  for (const register of registers)
    register.next = observer.mux(enable, seen(register.next), register.stored);
  for (const memory of observer.memories.slice(firstMemory)) {
    memory.writes = memory.writes.map((write) => ({
      enable: pulse(write.enable),
      address: seen(write.address),
      data: seen(write.data),
    }));
  }
  return { built, pulse };
}

/** Rewrites logic so that whatever depends on the design alone has its value of the instant before. */
function asBefore(observer: Observer, current: Set<NodeId>): (node: NodeId) => NodeId {
  const { nodes, netlist } = observer;
  const history = new History(observer);
  const operandsOf = (id: NodeId): readonly NodeId[] => (id < netlist.nodes.length ? [] : nodes[id].operands);
  const isOwnRead = (id: NodeId): boolean =>
    nodes[id].op === 'read' && nodes[id].index >= netlist.memories.length;
  const isOwn = lazily<boolean>(
    operandsOf,
    (id, own) => current.has(id) || isOwnRead(id) || own.includes(true),
  );
  return lazily<NodeId>(
    (id) => (isOwn(id) ? operandsOf(id) : []),
    (id, operands) => {
      const { op, width, index, value } = nodes[id];
      if (op === 'constant' || current.has(id)) return id;
      if (!isOwn(id)) return history.past(id, 1);
      return observer.make(op, width, operands, index, value);
    },
  );
}
