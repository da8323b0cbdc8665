// The overlay that a session holds, whatever its device: its turns, and captures through the latest.
import type { Request } from '../../../shared/api.ts';
import type { OverlayView, TurnView } from '../../../shared/floor-plan.ts';
import type { AnyTurnReport } from '../../../shared/generic-overlay.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Bits } from '../../engine/fabric/bits.ts';
import { fileOf } from '../../engine/fabric/ice40/bitstream.ts';
import { fingerprintOf } from '../../engine/fault/campaign/prepare.ts';
import { Board } from '../../engine/overlay/board.ts';
import { drawOverlay, pathsShowing } from '../../engine/overlay/floor-plan.ts';
import { readConfiguration } from '../../engine/overlay/folder.ts';
import type { GenericOverlay } from '../../engine/overlay/generic/record.ts';
import { genericTarget } from '../../engine/overlay/generic/target.ts';
import { takeGenericTurn } from '../../engine/overlay/generic/turn.ts';
import type { Identity } from '../../engine/overlay/identity.ts';
import type { Names } from '../../engine/overlay/names.ts';
import type { Overlay } from '../../engine/overlay/overlay.ts';
import type { CaptureRequest, CaptureRun, OverlayCapture } from '../../engine/overlay/run.ts';
import { saveConfiguration, saveOverlay } from '../../engine/overlay/store.ts';
import { summarise } from '../../engine/overlay/summary.ts';
import { captureThrough } from '../../engine/overlay/target.ts';
import { takeTurn, type Turn, type TurnRequest } from '../../engine/overlay/turn.ts';
import { pacer } from '../../engine/system/pace.ts';

type Reconfiguration = Request<'captureThroughOverlay'>['reconfiguration'];
type Run = CaptureRun<AnyTurnReport>;
/** `from` is the cycle that a simulated board went on from. */
type Captured = Pick<OverlayCapture, 'capture' | 'complete' | 'cycle'> & { from?: number };

export interface Held {
  view: OverlayView;
  design: Identity;
  names: Names;
  /** How many samples its buffers hold. */
  depth: number;
  takeTurn(request: TurnRequest): Omit<TurnView, 'signals'>;
  /** `request` is that of the latest turn. */
  capture(request: CaptureRequest, run: Run, reconfiguration: Reconfiguration): Promise<Captured>;
  /** What only an overlay in a device's own bits has. */
  fabric?: {
    overlay: Overlay;
    pathsOf(signal: string): number[];
    save(folder: string): Promise<void>;
    bitstream(): Uint8Array;
  };
}

const SLICE_MILLISECONDS = 12;

function requireStatic(reconfiguration: Reconfiguration): void {
  if (reconfiguration === 'dynamic') throw new InputError('only the island keeps its state through a turn');
}

async function captureOnBoard(
  board: Board,
  turn: Turn,
  [name, reconfiguration]: [string, Reconfiguration],
  { plan, cycles, signal, onProgress }: Run,
): Promise<Captured> {
  const { arming } = board.load(turn, reconfiguration, name);
  const { simulation } = board;
  const from = simulation.cycle;
  const goal = Math.min(from + cycles, plan.lastCycle ?? Infinity);
  const pace = pacer(signal, () =>
    onProgress?.('Running the board', (simulation.cycle - from) / (goal - from)),
  );
  while (arming.advance(goal, performance.now() + SLICE_MILLISECONDS)) await pace();
  return {
    from,
    cycle: simulation.cycle,
    capture: arming.captures[0],
    complete: arming.status.state === 'complete',
  };
}

/** `bits` is the configuration of a turn that was saved. */
export function holdFabric(overlay: Overlay, bits?: Bits): Held {
  const { record, names, frozen } = overlay;
  const { plan, planTurn } = drawOverlay(overlay);
  let latest: Turn | undefined;
  /** With the fingerprint of its stimulus, since it outlasts builds. */
  let running: { board: Board; stimulus: string } | undefined;

  function boardFor(run: Run): Board {
    const stimulus = fingerprintOf(run.plan, [run.plan.log]);
    if (running?.stimulus !== stimulus)
      running = { board: new Board(overlay, run.plan, run.settings), stimulus };
    return running.board;
  }

  return {
    view: { summary: summarise(overlay), plan },
    design: record.design,
    names,
    depth: frozen.device.memoryShape.depth,
    takeTurn(request) {
      latest = takeTurn(overlay, request, bits);
      bits = latest.bits;
      return { report: latest.report, plan: planTurn(latest) };
    },
    capture(request, run, reconfiguration) {
      if (!record.island) requireStatic(reconfiguration);
      if (!record.island || run.port !== undefined) return captureThrough(overlay, request, run);
      if (!latest?.readout.signals.size) throw new InputError('none of these signals can be traced whole');
      return captureOnBoard(boardFor(run), latest, [request.trigger.name, reconfiguration], run);
    },
    fabric: {
      overlay,
      pathsOf: (signal) => (latest ? pathsShowing(overlay, latest, signal) : []),
      async save(folder) {
        await saveOverlay(folder, overlay);
        if (bits) await saveConfiguration(folder, overlay, bits);
      },
      bitstream() {
        if (!record.ice40 || !latest) throw new InputError('a bitstream needs a turn on an iCE40');
        return fileOf(latest.bits);
      },
    },
  };
}

/** Its Verilog is in the `folder`, where the virtual board reads it. */
export function holdGeneric(overlay: GenericOverlay, folder: string): Held {
  const { design, depth, capture } = genericTarget(overlay, folder);
  let settings: Uint8Array | undefined = readConfiguration(folder);
  return {
    view: { summary: overlay.record.summary, folder },
    design,
    names: overlay.names,
    depth,
    takeTurn(request) {
      const turn = takeGenericTurn(overlay, request, settings);
      settings = turn.settings;
      return { report: turn.report };
    },
    capture(request, run, reconfiguration) {
      requireStatic(reconfiguration);
      return capture(request, run);
    },
  };
}
