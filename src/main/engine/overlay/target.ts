// An overlay's folder as the commands use it, whatever device it was built for.
import { totalsOf, type CoverageReport } from '../../../shared/coverage.ts';
import { InputError } from '../../../shared/problem.ts';
import type { CoverageOptions } from '../coverage/measure.ts';
import { paced, type Steps } from '../system/steps.ts';
import { Board } from './board.ts';
import { coverThrough } from './coverage.ts';
import { GENERIC_FORMAT, readRecord, type Stored } from './folder.ts';
import type { GenericOverlay, GenericRecord } from './generic/record.ts';
import { restoreGeneric } from './generic/store.ts';
import { genericTarget } from './generic/target.ts';
import { captureOnIce40 } from './ice40/capture.ts';
import type { Overlay } from './overlay.ts';
import {
  requireSameRun,
  type CaptureRequest,
  type CaptureRun,
  type OverlayCapture,
  type Target,
} from './run.ts';
import {
  loadConfiguration,
  loadOverlay,
  restoreOverlay,
  saveConfiguration,
  type StoredOverlay,
} from './store.ts';
import { takeTurn, type Turn } from './turn.ts';

export type { CaptureRequest, CaptureRun, OverlayCapture, Target };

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

async function captureOnIsland(
  overlay: Overlay,
  turn: Turn,
  name: string,
  { plan, settings, cycles, signal, onProgress }: CaptureRun,
): Promise<OverlayCapture> {
  const board = new Board(overlay, plan, settings);
  const { arming } = board.load(turn, 'static', name);
  const { simulation } = board;
  function* run(): Steps<void> {
    while (arming.advance(cycles, performance.now() + SLICE_MILLISECONDS)) yield simulation.cycle / cycles;
  }
  await paced(run(), signal, (fraction) => onProgress?.('Running the decoded configuration', fraction));
  const { cycle, timebase } = simulation;
  return {
    report: turn.report,
    capture: arming.captures[0],
    complete: arming.status.state === 'complete',
    cycle,
    netlist: overlay.names.netlist,
    timebase,
  };
}

/** For a real board, the turn is saved in the `folder`, for the user to load while this waits. */
export async function captureThrough(
  overlay: Overlay,
  request: CaptureRequest,
  run: CaptureRun,
  folder?: string,
): Promise<OverlayCapture> {
  const isReal = run.port !== undefined;
  if (isReal && overlay.record.island)
    throw new InputError('an island is only ever simulated, so it has no serial port', { file: folder });
  requireSameRun(overlay, run.plan, folder);
  const before = folder === undefined ? undefined : loadConfiguration(folder, overlay);
  const turn = takeTurn(overlay, { ...request, baud: isReal ? run.baud : 'fastest' }, before);
  run.onTurn?.(
    turn.report,
    isReal && folder !== undefined ? [await saveConfiguration(folder, overlay, turn.bits)] : [],
  );
  if (turn.readout.signals.size === 0) throw new InputError('none of these signals can be traced whole');
  const { name, depth, pre, segments = 1 } = request.trigger;
  return overlay.record.island
    ? captureOnIsland(overlay, turn, name, run)
    : captureOnIce40(overlay, turn, { name, depth, pre, segments }, run);
}

export function loadAnyOverlay(folder: string): Overlay | { generic: GenericOverlay } {
  return readRecord(folder, (stored: StoredOverlay & Stored<GenericRecord>) =>
    stored.format === GENERIC_FORMAT
      ? { generic: restoreGeneric(stored, folder) }
      : restoreOverlay(stored, folder),
  );
}

export function openTarget(folder: string): Target {
  const overlay = loadAnyOverlay(folder);
  if ('generic' in overlay) return genericTarget(overlay.generic, folder);
  return {
    design: overlay.record.design,
    depth: overlay.frozen.device.memoryShape.depth,
    async select(request) {
      const { bits, report } = takeTurn(overlay, request, loadConfiguration(folder, overlay));
      return { report, files: [await saveConfiguration(folder, overlay, bits)] };
    },
    capture: (request, run) => captureThrough(overlay, request, run, folder),
  };
}
