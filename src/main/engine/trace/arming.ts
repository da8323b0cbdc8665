// Analysers attached to a run: runs it for them, and reads them.
import type { CaptureStatus } from '../../../shared/capture.ts';
import type { ObserverState } from '../netlist/observer.ts';
import type { Simulation } from '../sim/simulation.ts';
import type { Analysers, Capture } from './analyser.ts';

export class Arming {
  readonly state: ObserverState;
  private readonly simulation: Simulation;
  private readonly analysers: Analysers;
  private pauses = 0;

  /** They sample the run's present cycle first. */
  constructor(simulation: Simulation, analysers: Analysers) {
    this.simulation = simulation;
    this.analysers = analysers;
    this.state = simulation.attach(analysers.observer);
  }

  get status(): CaptureStatus {
    return this.analysers.status(this.state);
  }

  /** Until another observer is attached to the run. */
  get captures(): Capture[] {
    return this.analysers.captures(this.state);
  }

  /** Like `Simulation.advance`, but it goes on past an analyser that is full while another is not. */
  advance(cycle: number, deadline = Infinity): boolean {
    const { simulation } = this;
    for (;;) {
      if (simulation.advance(cycle, deadline)) return true;
      if (!simulation.paused) return false;
      const { state, analysers } = this.status;
      const before = this.pauses;
      this.pauses = analysers.reduce((sum, { pauses }) => sum + pauses, 0);
      if (state === 'complete' || this.pauses > before) return false;
    }
  }
}
