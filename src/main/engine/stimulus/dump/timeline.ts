// Lays a dump's time steps on our ticks.
//
// Each edge of the first clock becomes the next edge of ours, whatever its phase, duty or pauses, and the
// steps between two edges are spread between them in proportion. Other clocks are replayed as inputs.
import { wordsFor } from '../../../../shared/wave.ts';
import type { Trace } from './trace.ts';

export const TICK_EXPONENT = -12;
/** Between two steps there is a tick for what must happen just before the second. */
const STEP_TICKS = 2;
const TICKS_A_NANOSECOND = 1000;
/** In nanoseconds. A period outside these comes from a simulator that counts steps, not time. */
const [SHORTEST_PERIOD, LONGEST_PERIOD] = [0.1, 1e6];
const MEASURED_CYCLES = 99;

export interface Timeline {
  /** The steps at which the first clock changes. With no clock, those at which any input does. */
  edges: number[];
  clocked: boolean;
  /** The clock's level in the first step. */
  firstLevel: boolean;
  halfPeriod: number;
  /** In nanoseconds. */
  period: number;
}

/** Calls `visit` with the port and the position of the value of each change in a step. */
export function forEachChange(
  { ports, starts, entries }: Trace,
  step: number,
  visit: (port: number, position: number) => void,
): void {
  for (let entry = starts[step]; entry < starts[step + 1];) {
    const port = entries[entry];
    visit(port, entry + 1);
    entry += 1 + 2 * wordsFor(ports[port].width);
  }
}

export function planTimeline(
  trace: Trace,
  clock: { port: number; bit: number } | undefined,
  fallbackPeriod: number,
): Timeline {
  const { times, entries, ports, timescale } = trace;
  const edges: number[] = [];
  let [level, firstLevel, step] = [false, false, 0];
  const visit = (port: number, position: number): void => {
    if (clock ? port !== clock.port : ports[port].direction === 'output') return;
    const next = clock ? ((entries[position + (clock.bit >>> 5)] >>> clock.bit) & 1) === 1 : !level;
    if (step === 0) firstLevel = next && clock !== undefined;
    else if (next !== level && edges.at(-1) !== step) edges.push(step);
    level = next;
  };
  for (; step < times.length; step++) forEachChange(trace, step, visit);

  const lengths = edges.slice(2, 2 + MEASURED_CYCLES).map((edge, index) => times[edge] - times[edges[index]]);
  const median = lengths.sort((one, other) => one - other)[lengths.length >> 1];
  const measured = clock ? median * timescale.count * 10 ** (timescale.exponent + 9) : NaN;
  const period = measured >= SHORTEST_PERIOD && measured <= LONGEST_PERIOD ? measured : fallbackPeriod;
  const crowd = [...edges, times.length].reduce(
    (most, edge, index) => Math.max(most, edge - (edges[index - 1] ?? 0)),
    1,
  );
  const halfPeriod = Math.max(Math.round((period * TICKS_A_NANOSECOND) / 2), STEP_TICKS * (crowd + 1));
  const clocked = clock !== undefined;
  return { edges, clocked, firstLevel, halfPeriod, period: (2 * halfPeriod) / TICKS_A_NANOSECOND };
}

/**
 * The tick of each step, and then that of the edge after the last. With `edgeAtStart` the clock's first
 * value is itself an edge, as a change from x is to some simulators.
 */
export function stepTicks({ times }: Trace, timeline: Timeline, edgeAtStart: boolean): Float64Array {
  const { edges, clocked, firstLevel, halfPeriod } = timeline;
  const ticks = new Float64Array(times.length + 1);
  const firstEdge = firstLevel !== edgeAtStart ? halfPeriod : 2 * halfPeriod;
  const spacing = clocked ? halfPeriod : 2 * halfPeriod;
  const lastTime = times[times.length - 1];
  let [from, span] = [0, 0];
  ticks[0] = edgeAtStart ? firstEdge : 0;
  for (let edge = 0; edge <= edges.length; edge++) {
    const to = edges[edge] ?? times.length;
    const [start, end] = [ticks[from], firstEdge + (edge + Number(edgeAtStart)) * spacing];
    span = to < times.length ? times[to] - times[from] : Math.max(span, lastTime + 1 - times[from]);
    for (let step = from + 1; step < to; step++) {
      const proportional = start + Math.round(((times[step] - times[from]) / span) * (end - start));
      ticks[step] = Math.min(
        Math.max(proportional, ticks[step - 1] + STEP_TICKS),
        end - STEP_TICKS * (to - step),
      );
    }
    ticks[(from = to)] = end;
  }
  return ticks;
}
