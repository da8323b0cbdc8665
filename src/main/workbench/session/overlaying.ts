// The session's methods for an overlay. It holds one, with its latest turn and the board that runs it.
import type { Request, WorkbenchEvent } from '../../../shared/api.ts';
import type { OverlayView, SignalFate } from '../../../shared/floor-plan.ts';
import { formatCount } from '../../../shared/format.ts';
import { InputError, problemsOf } from '../../../shared/problem.ts';
import type { Trigger } from '../../../shared/project.ts';
import type { Bits } from '../../engine/fabric/bits.ts';
import { fingerprintOf } from '../../engine/fault/campaign/prepare.ts';
import type { Origin } from '../../engine/frontend/load.ts';
import { matchSignals } from '../../engine/netlist/names.ts';
import { Board } from '../../engine/overlay/board.ts';
import { buildOverlay } from '../../engine/overlay/build.ts';
import { coverThrough } from '../../engine/overlay/coverage.ts';
import { drawOverlay, pathsShowing } from '../../engine/overlay/floor-plan.ts';
import { identityOf, requireSameDesign } from '../../engine/overlay/identity.ts';
import { bitsOf } from '../../engine/overlay/names.ts';
import { matchCurves } from '../../engine/overlay/network/quality.ts';
import type { Overlay } from '../../engine/overlay/overlay.ts';
import type { OverlayCapture } from '../../engine/overlay/run.ts';
import {
  loadConfiguration,
  loadOverlay,
  saveConfiguration,
  saveOverlay,
} from '../../engine/overlay/store.ts';
import { summarise } from '../../engine/overlay/summary.ts';
import { captureThrough } from '../../engine/overlay/target.ts';
import { takeTurn, type Turn, type TurnRequest } from '../../engine/overlay/turn.ts';
import { pacer } from '../../engine/system/pace.ts';
import { paced } from '../../engine/system/steps.ts';
import { triggersOf } from '../../engine/trace/layout.ts';
import type { Work } from '../../engine/wave/source.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import { packCapture } from './packing.ts';
import type { RunJob } from './viewing.ts';

type Methods = Handlers<
  | 'buildOverlay'
  | 'openOverlay'
  | 'saveOverlay'
  | 'closeOverlay'
  | 'checkOverlay'
  | 'takeTurn'
  | 'turnPaths'
  | 'captureThroughOverlay'
  | 'matchOverlay'
  | 'coverThroughOverlay'
>;

interface Held extends ReturnType<typeof drawOverlay> {
  overlay: Overlay;
  /** The configuration of the latest turn, which may be one that was saved. */
  bits?: Bits;
  latest?: { turn: Turn; request: TurnRequest };
  /** With the fingerprint of its stimulus, since it outlasts builds. */
  running?: { board: Board; stimulus: string };
}

const SLICE_MILLISECONDS = 12;
const MATCH_TRIALS = 40;
const FEWER_TREES = [1, 2, 4, 8];

function fatesOf({ names }: Overlay, { report }: Turn, globs: string[]): SignalFate[] {
  const recomputed = new Set(report.recomputed);
  const reasonOf = new Map(report.unmatched.map((name, index) => [name, report.reasons[index]]));
  return matchSignals(names.netlist, globs).map((name) => {
    const bits = bitsOf(names, name);
    const reasons = bits.flatMap((bit) => reasonOf.get(bit.name) ?? []);
    return {
      name,
      bits: bits.length,
      recomputed: bits.filter((bit) => recomputed.has(bit.name)).length,
      blocked: reasons.length,
      reasons: [...new Set(reasons)],
    };
  });
}

/** A project's trigger is made for the simulator, whose buffers are of any depth. It keeps its place in the window. */
function shortened(trigger: Trigger, samples: number): Trigger {
  const depth = Math.max(1, Math.floor(samples / (trigger.segments ?? 1)));
  return trigger.depth > depth
    ? { ...trigger, depth, pre: Math.floor((trigger.pre * depth) / trigger.depth) }
    : trigger;
}

function boardOf(held: Held, { plan, settings }: OpenDesign): Board {
  const stimulus = fingerprintOf(plan, [plan.log]);
  if (held.running?.stimulus !== stimulus)
    held.running = { board: new Board(held.overlay, plan, settings), stimulus };
  return held.running.board;
}

async function captureOnBoard(
  board: Board,
  turn: Turn,
  {
    name,
    reconfiguration,
    cycles,
    lastCycle,
  }: Request<'captureThroughOverlay'> & { name: string; lastCycle: number },
  { signal, onProgress }: Required<Work>,
): Promise<Pick<OverlayCapture, 'capture' | 'complete' | 'cycle'> & { from: number }> {
  const { arming } = board.load(turn, reconfiguration, name);
  const { simulation } = board;
  const from = simulation.cycle;
  const goal = Math.min(from + cycles, lastCycle);
  const pace = pacer(signal, () => onProgress((simulation.cycle - from) / (goal - from)));
  while (arming.advance(goal, performance.now() + SLICE_MILLISECONDS)) await pace();
  return {
    from,
    cycle: simulation.cycle,
    capture: arming.captures[0],
    complete: arming.status.state === 'complete',
  };
}

export function overlayingMethods(
  design: () => OpenDesign,
  runJob: RunJob,
  emit: (event: WorkbenchEvent) => void,
): Methods {
  let held: Held | undefined;
  const showStage = (label: string, fraction = 0): void =>
    emit({ name: 'progress', payload: { label, fraction } });

  function requireFit({ record }: Overlay, folder?: string): void {
    const { plan, summary } = design();
    requireSameDesign(record.design, identityOf(summary.top, plan.origin as Origin), folder);
  }

  function opened(): Held {
    if (!held) throw new InputError('no overlay is open');
    return held;
  }

  function usable(): Held {
    requireFit(opened().overlay);
    return opened();
  }

  function hold(overlay: Overlay, bits?: Bits): OverlayView {
    held = { overlay, bits, ...drawOverlay(overlay) };
    return { summary: summarise(overlay), plan: held.plan };
  }

  const knows = ({ names }: Overlay, signal: string): boolean =>
    problemsOf(() => bitsOf(names, signal)).length === 0;

  return {
    buildOverlay(choices) {
      const { plan, settings } = design();
      const subject = {
        netlist: plan.design.netlist,
        origin: plan.origin as Origin,
        warnings: [],
        clocks: settings.clocks,
      };
      return runJob('Building the overlay', async ({ signal }) => {
        const { overlay, warnings } = await buildOverlay(subject, choices, { signal, onProgress: showStage });
        signal.throwIfAborted();
        return { ...hold(overlay), warnings };
      });
    },
    openOverlay({ path }) {
      const overlay = loadOverlay(path);
      requireFit(overlay, path);
      return hold(overlay, loadConfiguration(path, overlay));
    },
    async saveOverlay({ path }) {
      const { overlay, bits } = opened();
      await saveOverlay(path, overlay);
      if (bits) await saveConfiguration(path, overlay, bits);
      return undefined;
    },
    closeOverlay: () => (held = undefined),
    checkOverlay: () => problemsOf(() => held && requireFit(held.overlay)),

    takeTurn({ signals: named, rows = [], trigger: wanted, ...rest }) {
      const own = usable();
      const { overlay } = own;
      const signals = [...named, ...rows.filter((row) => knows(overlay, row))];
      if (signals.length === 0) throw new InputError('there is nothing to trace; name some signals');
      const { depth } = overlay.frozen.device.memoryShape;
      const trigger = wanted && shortened(wanted, depth);
      const request = { ...rest, signals, trigger, sampleOn: rest.sampleOn ?? trigger?.sampleOn };
      const turn = takeTurn(overlay, request, own.bits);
      if (trigger && trigger !== wanted) {
        const message = `a trace buffer holds ${formatCount(depth)} samples, so the trigger's depth is cut to ${formatCount(trigger.depth)}`;
        turn.report.warnings.push({ severity: 'warning', message });
      }
      [own.bits, own.latest] = [turn.bits, { turn, request }];
      return { report: turn.report, plan: own.planTurn(turn), signals: fatesOf(overlay, turn, signals) };
    },
    turnPaths: ({ signal }) =>
      held?.latest && knows(held.overlay, signal) ? pathsShowing(held.overlay, held.latest.turn, signal) : [],

    captureThroughOverlay({ reconfiguration, cycles }) {
      const [own, run] = [usable(), design()];
      const { overlay, latest } = own;
      const trigger = latest?.request.trigger;
      if (!latest || !trigger) throw new InputError('a capture needs a turn with a trigger');
      if (latest.turn.readout.signals.size === 0)
        throw new InputError('none of these signals can be traced whole');
      const { plan, settings } = run;
      const lastCycle = plan.lastCycle ?? Infinity;
      return runJob('Running the board', async (work) => {
        showStage('Configuring the board');
        const {
          from,
          cycle = from,
          capture,
          complete,
        } = overlay.record.island || reconfiguration === 'dynamic'
          ? await captureOnBoard(
              boardOf(own, run),
              latest.turn,
              { name: trigger.name, reconfiguration, cycles, lastCycle },
              work,
            )
          : {
              from: 0,
              ...(await captureThrough(
                overlay,
                { ...latest.request, trigger },
                {
                  plan,
                  settings,
                  cycles: Math.min(cycles, lastCycle),
                  signal: work.signal,
                  onProgress: showStage,
                },
              )),
            };
        // Without a history to replay, the file can hold only what the buffers do.
        const packed = await packCapture(
          { netlist: overlay.names.netlist, timebase: plan.timebase },
          capture,
        );
        return {
          from,
          to: cycle,
          isComplete: complete,
          captured: packed && { ...packed, time: BigInt(triggersOf(capture)[0].from) },
        };
      });
    },

    matchOverlay() {
      const { domains, record } = opened().overlay;
      const { connectivity, seed } = record.built.settings;
      const connectivities = [...FEWER_TREES.filter((count) => count < connectivity), connectivity];
      return runJob('Matching random selections', async ({ signal, onProgress }) => {
        onProgress(0);
        const charts = [];
        for (const { clock, reach } of domains) {
          const report = (fraction: number): void => onProgress((charts.length + fraction) / domains.length);
          const curves = await paced(matchCurves(reach, connectivities, MATCH_TRIALS, seed), signal, report);
          charts.push({ clock, curves });
        }
        return charts;
      });
    },
    coverThroughOverlay({ cycles }) {
      const [{ overlay }, { plan, settings }] = [usable(), design()];
      const last = Math.min(cycles, plan.lastCycle ?? Infinity);
      return runJob('Covering through the overlay', async ({ signal, onProgress }) => {
        onProgress(0);
        const board = new Board(overlay, plan, settings);
        return { ...(await paced(coverThrough(overlay, board, last), signal, onProgress)), cycles: last };
      });
    },
  };
}
