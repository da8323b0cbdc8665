// The clocks of a compiled design: the steps that move time from one clock edge to the next.
import { assign, type Program, type Step } from '../../compile/program.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import type { Clock } from '../clocks.ts';

/** The variables through which the host and observers follow a run. Counts and times have 64 bits. */
export interface Control<T> {
  /** A run stops on reaching this cycle. */
  until: T;
  cycle: T;
  time: T;
  /** The time of the next clock edge. */
  upcoming: T;
  /** One bit: the next edge starts a new cycle, so values are now those "at" this cycle. */
  atSample: T;
}

export interface Timekeeping {
  control: Control<NodeId>;
  /** Each clock's level as the design sees it, and as it is about to be. */
  levels: NodeId[];
  nextLevels: NodeId[];
  start: Step;
  /** Moves to the next edge and sets `nextLevels`. */
  tick: Step;
  /** Makes `nextLevels` current. */
  applyLevels: Step;
  /** One bit, valid after a tick: this edge starts a cycle. */
  startsCycle: NodeId;
}

export function keepTime(program: Program, clocks: Clock[]): Timekeeping {
  const { graph } = program;
  const ticks = (count: number): NodeId => graph.constant(64, count);
  const [until, cycle, time, upcoming] = [0, 1, 2, 3].map(() => program.variable(64));
  const [atSample, startsCycle] = [program.variable(1), program.variable(1)];
  const levels = clocks.map(() => program.variable(1));
  const nextLevels = clocks.map(() => program.variable(1));
  const dues = clocks.length === 1 ? [upcoming] : clocks.map(() => program.variable(64));

  const schedule = (times: NodeId[], firstLevel: NodeId): [NodeId, NodeId][] => {
    const soonest = times.reduce((best, due) => graph.mux(graph.compare('less', due, best), due, best));
    const assignments = new Map(dues.map((due, clock) => [due, times[clock]]));
    assignments.set(upcoming, soonest);
    assignments.set(atSample, graph.and(graph.not(firstLevel), graph.equal(soonest, times[0])));
    return [...assignments];
  };

  const toggles = dues.map((due) => graph.equal(due, upcoming));
  const toggled = levels.map((level, clock) => graph.xor(level, toggles[clock]));
  const later = dues.map((due, clock) =>
    graph.mux(toggles[clock], graph.add(due, ticks(clocks[clock].halfPeriod)), due),
  );
  const firstLevels = clocks.map(({ startsHigh }) => graph.constant(1, startsHigh ? 1 : 0));
  return {
    control: { until, cycle, time, upcoming, atSample },
    levels,
    nextLevels,
    startsCycle,
    start: assign(
      ...[...levels, ...nextLevels].map((level, index): [NodeId, NodeId] => [
        level,
        firstLevels[index % clocks.length],
      ]),
      ...schedule(
        clocks.map((clock) => ticks((clock.startsHigh ? 1 : 2) * clock.halfPeriod)),
        firstLevels[0],
      ),
    ),
    tick: assign(
      [time, upcoming],
      [startsCycle, atSample],
      [cycle, graph.add(cycle, graph.resize(atSample, 64))],
      ...nextLevels.map((level, clock): [NodeId, NodeId] => [level, toggled[clock]]),
      ...schedule(later, toggled[0]),
    ),
    applyLevels: assign(...levels.map((level, clock): [NodeId, NodeId] => [level, nextLevels[clock]])),
  };
}

/** A cycle of a design with one clock: the work of its rising edge, passing over the falling one. */
export function wholeCycle(
  program: Program,
  control: Control<number>,
  ticksPerCycle: number,
  work: Step[],
): Step[] {
  const { graph } = program;
  const [cycle, time, upcoming] = [control.cycle, control.time, control.upcoming].map((address) =>
    program.variableAt({ address, width: 64 }),
  );
  const plus = (variable: NodeId, count: number): [NodeId, NodeId] => [
    variable,
    graph.add(variable, graph.constant(64, count)),
  ];
  return [
    assign([time, upcoming], plus(cycle, 1), plus(upcoming, ticksPerCycle)),
    ...work,
    assign(plus(time, ticksPerCycle / 2)),
  ];
}
