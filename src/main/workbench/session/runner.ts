// Runs a simulation in slices, so that the session keeps answering, and holds the armed trigger.
import { setImmediate } from 'node:timers/promises';
import type { RunStatus } from '../../../shared/api.ts';
import type { CaptureStatus } from '../../../shared/capture.ts';
import type { Simulation } from '../../engine/sim/simulation.ts';
import type { Analysers, Capture } from '../../engine/trace/analyser.ts';
import { Arming } from '../../engine/trace/arming.ts';

const SLICE_MILLISECONDS = 12;
const REPORT_MILLISECONDS = { least: 100, most: 500 };
/** A window answers each report with queries, which replay on this thread. Reports are spaced to bound their share. */
const QUERY_SHARE = 0.05;

/** Inputs that the user set. `phase` is the fraction of the cycle that had passed. */
export interface HandSet {
  cycle: number;
  phase: number;
  values: Record<string, bigint>;
}

export class Runner {
  private readonly simulation: Simulation;
  private readonly limit: number;
  private readonly handSet: HandSet[];
  private onStatus?: (status: RunStatus) => void;
  /** Stands for the motion under way, which stops when this is replaced. */
  private motion?: symbol;
  private cyclesPerSecond?: number;
  private capture?: CaptureStatus;
  /** What `capture` is read from, and came from. Its buffers outlast its being attached. */
  private arming?: Arming;
  private isAttached = false;
  private origin?: { analysers: Analysers; from: number };

  constructor(
    simulation: Simulation,
    limit: number | undefined,
    handSet: HandSet[],
    onStatus: (status: RunStatus) => void,
  ) {
    this.simulation = simulation;
    this.limit = limit ?? Infinity;
    this.handSet = handSet;
    this.onStatus = onStatus;
  }

  get status(): RunStatus {
    const { cycle, furthest, ending } = this.simulation;
    const { cyclesPerSecond, capture } = this;
    const handSet = this.handSet.length > 0 ? this.handSet.map(({ phase, ...rest }) => rest) : undefined;
    return { running: this.motion !== undefined, cycle, furthest, cyclesPerSecond, capture, ending, handSet };
  }

  get captures(): Capture[] {
    return (this.capture && this.arming?.captures) ?? [];
  }

  report(): RunStatus {
    const { status } = this;
    this.onStatus?.(status);
    return status;
  }

  /** Run again from the project's limit, it goes on past it. */
  run(until?: number): Promise<RunStatus> {
    return this.move((proceed) => proceed(until ?? this.nextLimit()));
  }

  /** A trigger that is waiting keeps waiting, from the new cycle. */
  seek(cycle: number): Promise<RunStatus> {
    return this.move(async (proceed) => {
      if (cycle >= this.simulation.cycle && this.isAttached) return proceed(cycle);
      const waiting =
        this.capture?.state === 'waiting' && this.isAttached ? this.origin?.analysers : undefined;
      if (waiting) this.capture = undefined;
      this.detach();
      this.simulation.jumpNear(cycle);
      const arrived = await proceed(cycle);
      if (arrived && waiting) this.attach(waiting);
      return arrived;
    });
  }

  arm(analysers: Analysers, from: number, until?: number): Promise<RunStatus> {
    return this.rearm(analysers, from, () => until ?? this.nextLimit());
  }

  /** A capture that has seen this cycle or a later one is made again, up to here, with the new inputs. */
  set(values: Record<string, bigint>): Promise<RunStatus> {
    const { simulation, handSet, capture, origin } = this;
    const { cycle, time, timebase } = simulation;
    simulation.set(values);
    const later = handSet.findIndex((each) => each.cycle > cycle);
    if (later >= 0) handSet.length = later;
    const last = handSet.at(-1);
    if (last?.cycle === cycle) Object.assign(last.values, values);
    else handSet.push({ cycle, phase: (time % timebase.ticksPerCycle) / timebase.ticksPerCycle, values });

    const isOver = capture?.state === 'complete' && (capture.window?.last ?? 0) < cycle;
    if (!capture || !origin || isOver) return this.move((proceed) => proceed(cycle));
    return this.rearm(origin.analysers, Math.min(origin.from, cycle), () => cycle);
  }

  private rearm(analysers: Analysers, from: number, until: () => number): Promise<RunStatus> {
    return this.move(async (proceed) => {
      this.capture = undefined;
      this.detach();
      this.simulation.jumpNear(from);
      if (!(await proceed(from))) return false;
      this.attach(analysers);
      return proceed(until());
    });
  }

  disarm(): void {
    this.detach();
    this.capture = undefined;
    this.pause();
  }

  pause(): void {
    this.motion = undefined;
    this.report();
  }

  close(): void {
    this.motion = this.onStatus = undefined;
  }

  private nextLimit(): number {
    return this.simulation.cycle < this.limit ? this.limit : Infinity;
  }

  private attach(analysers: Analysers): void {
    this.arming = new Arming(this.simulation, analysers);
    this.isAttached = true;
    this.origin = { analysers, from: this.simulation.cycle };
    this.capture = this.arming.status;
  }

  private detach(): void {
    this.isAttached = false;
    this.simulation.detach();
  }

  /** Replaces any motion under way. `proceed` runs to a cycle, and returns false if it was interrupted. */
  private async move(
    work: (proceed: (cycle: number) => Promise<boolean>) => Promise<boolean>,
  ): Promise<RunStatus> {
    const { simulation } = this;
    const motion = (this.motion = Symbol());
    const proceed = async (cycle: number): Promise<boolean> => {
      const [first, started] = [simulation.cycle, performance.now()];
      let [reported, yielded] = [-Infinity, 0];
      for (;;) {
        const arming = this.isAttached ? this.arming : undefined;
        const more = (arming ?? simulation).advance(cycle, performance.now() + SLICE_MILLISECONDS);
        const now = performance.now();
        this.capture = arming?.status ?? this.capture;
        if (this.capture?.state === 'complete') this.detach();
        if (now - started >= SLICE_MILLISECONDS)
          this.cyclesPerSecond = (1000 * (simulation.cycle - first)) / (now - started);
        if (!more) return true;
        const { least, most } = REPORT_MILLISECONDS;
        if (now - reported >= Math.max(least, Math.min(most, yielded / QUERY_SHARE))) {
          this.report();
          [reported, yielded] = [now, 0];
        }
        await setImmediate();
        yielded += performance.now() - now;
        if (this.motion !== motion) return false;
      }
    };
    try {
      await work(proceed);
    } finally {
      if (this.motion === motion) this.motion = undefined;
    }
    return this.report();
  }
}
