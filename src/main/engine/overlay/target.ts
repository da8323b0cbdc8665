// An overlay's folder as the commands use it, whatever device it was built for.
import { totalsOf, type CoverageReport } from '../../../shared/coverage.ts';
import type { TurnReport } from '../../../shared/overlay.ts';
import { InputError } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import type { Timebase } from '../../../shared/wave.ts';
import type { CoverageOptions } from '../coverage/measure.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { RunPlan } from '../stimulus/plan.ts';
import { paced, type Steps } from '../system/steps.ts';
import type { Capture } from '../trace/analyser.ts';
import { Board } from './board.ts';
import { coverThrough } from './coverage.ts';
import type { Identity } from './identity.ts';
import { loadConfiguration, loadOverlay, saveConfiguration } from './store.ts';
import { takeTurn, type TurnRequest } from './turn.ts';

export interface CaptureRun {
  /** A run of the design itself, of which only the stimulus is used. */
  plan: RunPlan;
  settings: RunSettings;
  /** The last cycle to wait for. */
  cycles: number;
  signal?: AbortSignal;
  /** Hears of the turn before the capture starts. */
  onTurn?: (report: TurnReport) => void;
  onProgress?: (stage: string, fraction?: number) => void;
}

export interface OverlayCapture {
  report: TurnReport;
  /** Of the signals that can be seen whole. */
  capture: Capture;
  complete: boolean;
  /** The last cycle that was watched. */
  cycle: number;
  /** What a waveform file needs besides. */
  netlist: Netlist;
  timebase: Timebase;
}

export interface Target {
  design: Identity;
  /** Takes a turn and saves it, in the files that it names. */
  select(request: TurnRequest): Promise<{ report: TurnReport; files: string[] }>;
  capture(
    request: TurnRequest & Required<Pick<TurnRequest, 'trigger'>>,
    run: CaptureRun,
  ): Promise<OverlayCapture>;
}

const SLICE_MILLISECONDS = 20;

export async function coverFromFolder(
  folder: string,
  { plan, settings, cycles }: CaptureRun,
  { signal, onProgress }: CoverageOptions,
): Promise<CoverageReport & { runs: number }> {
  const overlay = loadOverlay(folder);
  const board = new Board(overlay, plan, settings, folder);
  const covered = { ...(await paced(coverThrough(overlay, board, cycles), signal, onProgress)), toggles: [] };
  return { top: overlay.record.pinout.top, cycles, totals: totalsOf(covered), ...covered, warnings: [] };
}

export function openTarget(folder: string): Target {
  const overlay = loadOverlay(folder);
  return {
    design: overlay.record.design,
    async select(request) {
      const { bits, report } = takeTurn(overlay, request, loadConfiguration(folder, overlay));
      return { report, files: [await saveConfiguration(folder, bits)] };
    },
    async capture(request, { plan, settings, cycles, signal, onTurn, onProgress }) {
      const board = new Board(overlay, plan, settings, folder);
      const turn = takeTurn(overlay, request, loadConfiguration(folder, overlay));
      onTurn?.(turn.report);
      if (turn.readout.signals.size === 0) throw new InputError('none of these signals can be traced whole');
      const { arming } = board.load(turn, 'static', request.trigger.name);
      const { simulation } = board;
      function* run(): Steps<void> {
        while (arming.advance(cycles, performance.now() + SLICE_MILLISECONDS))
          yield simulation.cycle / cycles;
      }
      await paced(run(), signal, (fraction) => onProgress?.('Running the decoded configuration', fraction));
      return {
        report: turn.report,
        capture: arming.captures[0],
        complete: arming.status.state === 'complete',
        cycle: simulation.cycle,
        netlist: overlay.names.netlist,
        timebase: simulation.timebase,
      };
    },
  };
}
