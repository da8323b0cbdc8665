// Runs a simulation in slices, so that the session keeps answering, and holds the armed trigger.
import { setImmediate } from 'node:timers/promises';
import type { CaptureStatus, RunStatus } from '../../../shared/api.ts';
import type { Trigger } from '../../../shared/project.ts';
import type { Simulation } from '../../engine/sim/simulation.ts';
import { buildAnalyser } from '../../engine/trace/analyser.ts';

const SLICE_MILLISECONDS = 12;
const REPORT_MILLISECONDS = 80;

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
  /** While the analyser is attached: how to read it, and the trigger that it has. */
  private armed?: { read: () => CaptureStatus; trigger: Trigger };
  /** What `capture` came from. */
  private origin?: { trigger: Trigger; from: number };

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
      if (cycle >= this.simulation.cycle && this.armed) return proceed(cycle);
      const waiting = this.capture?.state === 'waiting' ? this.armed?.trigger : undefined;
      if (waiting) this.capture = undefined;
      this.detach();
      this.simulation.jumpNear(cycle);
      const arrived = await proceed(cycle);
      if (arrived && waiting) this.attach(waiting);
      return arrived;
    });
  }

  arm(trigger: Trigger, from: number, until?: number): Promise<RunStatus> {
    // A bad trigger is refused before anything moves.
    this.analyserFor(trigger);
    return this.rearm(trigger, from, () => until ?? this.nextLimit());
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
    return this.rearm(origin.trigger, Math.min(origin.from, cycle), () => cycle);
  }

  private rearm(trigger: Trigger, from: number, until: () => number): Promise<RunStatus> {
    return this.move(async (proceed) => {
      this.capture = undefined;
      this.detach();
      this.simulation.jumpNear(from);
      if (!(await proceed(from))) return false;
      this.attach(trigger);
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

  private analyserFor({ condition, depth, pre }: Trigger): ReturnType<typeof buildAnalyser> {
    // The view replays any signal in the captured window, so the buffer need hold none.
    return buildAnalyser(this.simulation.netlist, { condition, depth, pre, signals: [] });
  }

  private attach(trigger: Trigger): void {
    const analyser = this.analyserFor(trigger);
    const state = this.simulation.attach(analyser.observer);
    this.armed = { read: () => analyser.status(state), trigger };
    this.origin = { trigger, from: this.simulation.cycle };
    this.capture = { state: 'waiting' };
  }

  private detach(): void {
    this.armed = undefined;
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
      let reported = -Infinity;
      for (;;) {
        const more = simulation.advance(cycle, performance.now() + SLICE_MILLISECONDS);
        const now = performance.now();
        this.capture = this.armed?.read() ?? this.capture;
        if (this.capture?.state === 'complete') this.detach();
        if (now - started >= SLICE_MILLISECONDS)
          this.cyclesPerSecond = (1000 * (simulation.cycle - first)) / (now - started);
        if (!more) return true;
        if (now - reported >= REPORT_MILLISECONDS) {
          this.report();
          reported = now;
        }
        await setImmediate();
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
