// Branch coverage through the overlay: a few dozen monitors at a time, and a whole run for each such set.
//
// A monitor registers its condition, and a second flip-flop remembers that it has been seen. A first sighting has
// the buffer store every monitor, so the buffer needs at most one sample for each.
import { sum, type BranchCoverage } from '../../../shared/coverage.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Bits } from '../fabric/bits.ts';
import type { Clocking } from '../fabric/device.ts';
import { GateCircuit } from '../fabric/synthesis/circuit.ts';
import { balanced } from '../fabric/synthesis/operators.ts';
import { LOW, type GateId } from '../netlist/gates.ts';
import type { Steps } from '../system/steps.ts';
import type { Board } from './board.ts';
import type { KeptCondition, Overlay } from './overlay.ts';
import { install } from './trigger/install.ts';
import { Shortage } from './trigger/instrument.ts';
import { designReader } from './trigger/lower.ts';
import type { Readout } from './turn.ts';

export interface OverlayCoverage {
  /** An arm that was taken has one hit in each instance, however often it was. */
  branches: BranchCoverage[];
  runs: number;
}

interface Monitors {
  bits: Bits;
  readout: Readout;
  gates: GateId[];
  /** The element that registers each. */
  elements: number[];
}

const MOST_MONITORS = 60;
const SLICE_MILLISECONDS = 20;

function installMonitors(overlay: Overlay, gates: GateId[], clock: Clocking): Monitors {
  const {
    device,
    carriers,
    taken,
    spareMemories: [buffer],
  } = overlay.frozen;
  const [{ data }, { trigger, store }] = [device.memories[buffer], device.traceControls([buffer])];
  const circuit = new GateCircuit();
  const signals = new Map<GateId, number>();
  const [registered, seen] = [circuit.leaves(gates.length), circuit.leaves(gates.length)];
  circuit.store(registered, gates.map(designReader(overlay, circuit, signals)), 0n, clock);
  circuit.store(
    seen,
    seen.map((own, index) => circuit.gates.or(own, registered[index])),
    0n,
    clock,
  );
  const firsts = seen.map((own, index) => circuit.gates.and(registered[index], circuit.gates.not(own)));
  const instrument = {
    circuit,
    taps: new Map([...signals].map(([leaf, signal]) => [leaf, carriers[signal]])),
    deliveries: [
      {
        net: balanced(firsts, (low, high) => circuit.gates.or(low, high)),
        nodes: [...trigger, ...store],
      },
      ...registered.map((net, pin) => ({ net, nodes: [[data[pin]]] })),
    ],
  };
  const bits = overlay.frozen.bits.slice();
  const { siteOf } = install(overlay, instrument, bits, {
    method: 'triangular',
    storesAnywhere: true,
    blocked: taken,
  });
  device.writeTrace(bits, [buffer], {
    clock,
    depth: gates.length,
    pre: 0,
    segments: 1,
    qualified: true,
  });
  const readout = {
    buffers: [buffer],
    pins: new Map(gates.map((gate, pin) => [gate, data[pin]])),
    signals: new Map([['monitors', gates]]),
  };
  return { bits, readout, gates, elements: registered.map((net) => siteOf.get(net) as number) };
}

/** As many at a time as fit. */
function* monitorSets(overlay: Overlay, gates: GateId[], clock: Clocking): Generator<Monitors> {
  for (let [first, size] = [0, Math.min(MOST_MONITORS, gates.length)]; first < gates.length;) {
    try {
      yield installMonitors(overlay, gates.slice(first, first + size), clock);
      first += size;
    } catch (error) {
      if (!(error instanceof Shortage)) throw error;
      if (size === 1)
        throw new InputError(`not even one coverage monitor fits the overlay: ${error.message}`);
      size = Math.floor(0.75 * size);
    }
  }
}

/** Over cycles 0 to `cycles`. */
export function* coverThrough(overlay: Overlay, board: Board, cycles: number): Steps<OverlayCoverage> {
  const { coverage } = overlay.record;
  if (!coverage) throw new InputError('this overlay has no branch conditions; build it again with coverage');
  const first = { line: overlay.domains[0].line, rising: true };
  const keyOf = ({ line, rising }: Clocking = first): string => `${line} ${rising}`;
  const groups = new Map<string, KeptCondition[]>();
  for (const condition of coverage.conditions.filter(({ gate }) => gate !== LOW)) {
    if (!groups.has(keyOf(condition.clock))) groups.set(keyOf(condition.clock), []);
    groups.get(keyOf(condition.clock))?.push(condition);
  }

  const taken = new Set<KeptCondition>();
  let [runs, done] = [0, 0];
  for (const [key, conditions] of groups) {
    const gates = [...new Set(conditions.map(({ gate }) => gate))];
    for (const monitors of monitorSets(overlay, gates, conditions[0].clock ?? first)) {
      const own = conditions.filter(({ gate }) => monitors.gates.includes(gate));
      const { arming, stateOf } = board.load(monitors);
      while (arming.advance(cycles, performance.now() + SLICE_MILLISECONDS))
        yield (done + (own.length * board.simulation.cycle) / cycles) / coverage.conditions.length;
      const samples = arming.captures[0].segments.flatMap(({ values }) => values.get('monitors') ?? []);
      const stored = samples.reduce((all, sample) => all | sample, 0n);
      for (const condition of own) {
        const index = monitors.gates.indexOf(condition.gate);
        // The last sample has not reached the buffer, and is read back. The first clock has no edge after it.
        const countsLast = key !== keyOf() || !condition.clock;
        if ((stored >> BigInt(index)) & 1n || (countsLast && stateOf(monitors.elements[index])))
          taken.add(condition);
      }
      [runs, done] = [runs + 1, done + own.length];
    }
  }

  const counts = coverage.branches.map(({ instances, arms }) =>
    instances.map((instance) => ({ instance, hits: arms.map(() => 0), reached: 0 })),
  );
  for (const { branch, instance, arm } of taken) {
    const own = counts[branch][coverage.branches[branch].instances.indexOf(instance)];
    own.reached = 1;
    if (arm >= 0) own.hits[arm] = 1;
  }
  const branches = coverage.branches.map((branch, index) => ({
    ...branch,
    instances: counts[index],
    hits: branch.arms.map((_, arm) => sum(counts[index].map(({ hits }) => hits[arm]))),
    reached: sum(counts[index].map(({ reached }) => reached)),
  }));
  return { branches, runs };
}
