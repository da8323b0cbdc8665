// A capture through an overlay runs under the design's own stimulus. This is what goes in, and what comes out.
import type { AnyTurnReport } from '../../../shared/generic-overlay.ts';
import type { TurnReport } from '../../../shared/overlay.ts';
import { InputError } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import type { Timebase } from '../../../shared/wave.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { compileLike } from '../sim/program/design.ts';
import type { RunPlan } from '../stimulus/plan.ts';
import type { Capture } from '../trace/analyser.ts';
import { identityOf, requireSameDesign, type Identity } from './identity.ts';
import type { Overlay } from './overlay.ts';
import type { TurnRequest } from './turn.ts';

export type CaptureRequest = TurnRequest & Required<Pick<TurnRequest, 'trigger'>>;

export interface CaptureRun<Report = TurnReport> {
  /** A run of the design itself, of which only the stimulus is used. */
  plan: RunPlan;
  settings: RunSettings;
  /** The last cycle to wait for. */
  cycles: number;
  /** A real board's serial port, its rate, and how long to wait for it. Without one, the board is simulated. */
  port?: string;
  baud?: number;
  seconds?: number;
  /** Has a real board drop the capture that it holds, and wait for another. */
  again?: boolean;
  signal?: AbortSignal;
  /** Hears of the turn before the capture starts, and of any files that a real board must be given. */
  onTurn?: (report: Report, files: string[]) => void;
  onProgress?: (stage: string, fraction?: number) => void;
}

export interface OverlayCapture<Report = TurnReport> {
  report: Report;
  /** Of the signals that can be seen whole. */
  capture: Capture;
  complete: boolean;
  /** The last cycle that was watched, if the board is simulated. */
  cycle?: number;
  /** What a waveform file needs besides. */
  netlist: Netlist;
  timebase: Timebase;
}

export interface Target {
  design: Identity;
  /** How many samples its buffers hold. */
  depth: number;
  /** Takes a turn and saves it, in the files that it names. */
  select(request: TurnRequest): Promise<{ report: AnyTurnReport; files: string[] }>;
  capture(request: CaptureRequest, run: CaptureRun<AnyTurnReport>): Promise<OverlayCapture<AnyTurnReport>>;
}

/** `built` is the overlay's first clock, and `folder` names the overlay in errors. */
export function requireRunOf(identity: Identity, built: string, plan: RunPlan, folder?: string): void {
  const { origin, design, faults } = plan;
  if (faults) throw new InputError('faults cannot be injected through an overlay');
  if (origin) requireSameDesign(identity, identityOf(design.netlist.top, origin), folder);
  const first = design.clocks[0].name;
  if (first !== built)
    throw new InputError(
      `this overlay was built with "${built}" as the first clock, and the run has "${first}"; build it again`,
      { file: folder },
    );
}

export const requireSameRun = ({ record, domains }: Overlay, plan: RunPlan, folder?: string): void =>
  requireRunOf(record.design, domains[0].clock, plan, folder);

/** Has a decoded netlist driven as the design is. Its inputs are put in the design's order, with any others last. */
export function planFor(decoded: Netlist, { design, timebase, log, lastCycle }: RunPlan): RunPlan {
  const places = new Map(design.netlist.inputs.map(({ name }, input) => [name, input]));
  decoded.inputs.sort(
    (one, other) => (places.get(one.name) ?? places.size) - (places.get(other.name) ?? places.size),
  );
  return { design: compileLike(design, decoded), timebase, log, lastCycle, warnings: [] };
}
