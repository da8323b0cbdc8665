// Chooses what to trace so that as much as possible of a request can be seen, directly or by recomputing it.
import type { BLOCKED_REASONS } from '../../../shared/overlay.ts';
import { NONE } from '../fabric/graph.ts';
import { coneOf } from '../fabric/synthesis/circuit.ts';
import { HIGH, type GateId } from '../netlist/gates.ts';
import type { NamedBit } from './names.ts';
import { withDetours } from './network/detours.ts';
import { matchSignalsToPins } from './network/matching.ts';
import { treesOf } from './network/quality.ts';
import type { Domain, Overlay } from './overlay.ts';

export interface WantedBit extends NamedBit {
  priority: number;
}

export interface Selection {
  /** By traced gate, the switches from its wires to a pin. */
  paths: Map<GateId, number[]>;
  /** By wanted bit: why it cannot be seen, if it cannot. */
  reasons: (keyof typeof BLOCKED_REASONS | undefined)[];
}

/**
 * By signal, its path if it gets a pin: through the trees where a matching allows, and else by a detour. `finer` is
 * in the order of `priorities` but has fewer ties, which matter only when some signal is left out.
 */
export function pathsFor(
  { frozen, trees, reserved }: Overlay,
  { reach, pinNodes }: Domain,
  signals: number[],
  priorities?: number[],
  finer = priorities,
): (number[] | undefined)[] {
  let pins = matchSignalsToPins(reach, signals, { priorities });
  if (finer !== priorities && pins.includes(NONE))
    pins = matchSignalsToPins(reach, signals, { priorities: finer });
  const paths = signals.map((signal, index) => {
    if (pins[index] === NONE) return undefined;
    const path = trees.pathOf(reach.leaves[reach.pins.indexOf(pins[index], reach.first[signal])]);
    return path.some((id) => reserved[frozen.device.graph.target[id]]) ? undefined : path;
  });
  if (paths.filter((path) => path).length === Math.min(signals.length, reach.pinCount)) return paths;
  const order = [...signals.keys()].sort((one, other) => (finer ? finer[other] - finer[one] : 0));
  const found = withDetours(frozen.device.graph, {
    carriers: order.map((index) => frozen.carriers[signals[index]]),
    paths: order.map((index) => paths[index]),
    pins: pinNodes,
    blocked: reserved,
  });
  order.forEach((index, rank) => (paths[index] = found[rank]));
  return paths;
}

/** A capture shows only whole signals. So among equals, pins go to one signal after another, the narrowest first. */
function precedences(signals: Iterable<NamedBit[]>): Map<GateId | undefined, number> {
  const widestFirst = [...signals].reverse().sort((one, other) => other.length - one.length);
  return new Map(
    widestFirst.flatMap((bits, place) => bits.map(({ gate }) => [gate, place / widestFirst.length] as const)),
  );
}

/** `signals` are the same bits, signal by signal. */
export function selectBits(
  overlay: Overlay,
  domain: Domain,
  wanted: WantedBit[],
  signals: Iterable<NamedBit[]>,
): Selection {
  const {
    names: { gates },
    signalOf,
  } = overlay;
  const { reach } = domain;
  const members = new Set(domain.signals);
  const roots = new Set(wanted.flatMap(({ gate }) => gate ?? []));
  const precedence = precedences(signals);
  const isLeaf = (gate: GateId): boolean => gates.list[gate].op === 'leaf';
  const isConnected = (gate: GateId): boolean => treesOf(reach, signalOf.get(gate) ?? NONE) > 0;

  /** By gate: a leaf that it depends on other than through gates that suffice, if there is one. */
  const faults = (suffices: (gate: GateId) => boolean): Map<GateId, GateId | undefined> => {
    const lacking = new Map<GateId, GateId | undefined>();
    for (const gate of coneOf(gates, roots, suffices)) {
      if (gate <= HIGH || suffices(gate)) continue;
      const behind = isLeaf(gate)
        ? gate
        : gates.list[gate].operands.map((operand) => lacking.get(operand)).find((each) => each !== undefined);
      lacking.set(gate, behind);
    }
    return lacking;
  };
  const unreachable = faults(isConnected);
  const hopeful = wanted.filter(
    ({ gate }) => gate !== undefined && unreachable.get(gate) === undefined,
  ) as Required<WantedBit>[];

  /** Traces the gates at which it `stops`, each as important as the most important bit that needs it. */
  const attempt = (
    stops: (gate: GateId) => boolean,
  ): { paths: Selection['paths']; isSeen: (gate: GateId) => boolean; worth: number } => {
    const importance = new Map<GateId, number>();
    const raise = (gate: GateId, priority: number): unknown =>
      importance.set(gate, Math.max(priority, importance.get(gate) ?? 0));
    for (const { gate, priority } of hopeful) raise(gate, priority);
    const cone = coneOf(gates, importance.keys(), stops).filter((gate) => gate > HIGH);
    for (const gate of cone.reverse())
      if (!stops(gate))
        for (const operand of gates.list[gate].operands) raise(operand, importance.get(gate) as number);
    // Among equals, a bit that was asked for comes before one that only helps to recompute another.
    const traced = cone.filter(stops).reverse();
    const priorities = traced.map((gate) => 2 * (importance.get(gate) as number) + Number(roots.has(gate)));
    const found = pathsFor(
      overlay,
      domain,
      traced.map((gate) => signalOf.get(gate) as number),
      priorities,
      traced.map((gate, index) => priorities[index] + (precedence.get(gate) ?? 0)),
    );
    const paths = new Map(
      found.flatMap((path, index): [GateId, number[]][] => (path ? [[traced[index], path]] : [])),
    );
    const lacking = faults((gate) => paths.has(gate));
    const isSeen = (gate: GateId): boolean => lacking.get(gate) === undefined;
    return {
      paths,
      isSeen,
      worth: hopeful.reduce((sum, { gate, priority }) => sum + (isSeen(gate) ? priority : 0), 0),
    };
  };
  let best = attempt(isConnected);
  if (!hopeful.every(({ gate }) => best.isSeen(gate))) {
    // Wide logic often hangs on few registers.
    const needsWire = faults((gate) => isLeaf(gate) && isConnected(gate));
    const fromRegisters = attempt(
      (gate) => isConnected(gate) && (isLeaf(gate) || needsWire.get(gate) !== undefined),
    );
    if (fromRegisters.worth > best.worth) best = fromRegisters;
  }

  const reasons = wanted.map(({ gate }): Selection['reasons'][number] => {
    if (gate === undefined) return 'memory';
    if (best.isSeen(gate)) return undefined;
    const culprit = unreachable.get(gate);
    if (culprit === undefined) return best.paths.size === reach.pinCount ? 'full' : 'contested';
    if (!signalOf.has(gate) && !signalOf.has(culprit)) return 'memory';
    return members.has(signalOf.get(signalOf.has(gate) ? gate : culprit) as number) ? 'unconnected' : 'clock';
  });
  return { paths: best.paths, reasons };
}
