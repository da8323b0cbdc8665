// The session's methods for an overlay. It holds one, with its latest turn.
import type { WorkbenchEvent } from '../../../shared/api.ts';
import type { OverlayView, SignalFate } from '../../../shared/floor-plan.ts';
import { formatCount } from '../../../shared/format.ts';
import type { AnyTurnReport } from '../../../shared/generic-overlay.ts';
import { InputError, problemsOf } from '../../../shared/problem.ts';
import type { Trigger } from '../../../shared/project.ts';
import { Database } from '../../engine/fabric/ice40/database.ts';
import { PARTS } from '../../engine/fabric/ice40/parts.ts';
import type { Origin } from '../../engine/frontend/load.ts';
import { listPorts } from '../../engine/link/serial.ts';
import { matchSignals } from '../../engine/netlist/names.ts';
import { Board } from '../../engine/overlay/board.ts';
import { buildOverlay } from '../../engine/overlay/build.ts';
import { coverThrough } from '../../engine/overlay/coverage.ts';
import { writeBytes } from '../../engine/overlay/folder.ts';
import { buildGeneric } from '../../engine/overlay/generic/build.ts';
import { openGeneric } from '../../engine/overlay/generic/record.ts';
import { saveGeneric } from '../../engine/overlay/generic/store.ts';
import { identityOf, requireSameDesign } from '../../engine/overlay/identity.ts';
import { bitsOf } from '../../engine/overlay/names.ts';
import { matchCurves } from '../../engine/overlay/network/quality.ts';
import { loadConfiguration } from '../../engine/overlay/store.ts';
import type { Subject } from '../../engine/overlay/subject.ts';
import { loadAnyOverlay } from '../../engine/overlay/target.ts';
import type { TurnRequest } from '../../engine/overlay/turn.ts';
import { paced } from '../../engine/system/steps.ts';
import { triggersOf } from '../../engine/trace/layout.ts';
import type { Handlers } from '../protocol.ts';
import { holdFabric, holdGeneric, type Held } from './held-overlay.ts';
import type { OpenDesign } from './open-design.ts';
import { packCapture } from './packing.ts';
import { allowedPort } from './serial-ports.ts';
import type { RunJob } from './viewing.ts';

type Methods = Handlers<
  | 'buildOverlay'
  | 'buildGenericOverlay'
  | 'listPackages'
  | 'openOverlay'
  | 'saveOverlay'
  | 'closeOverlay'
  | 'checkOverlay'
  | 'takeTurn'
  | 'turnPaths'
  | 'saveBitstream'
  | 'listPorts'
  | 'captureThroughOverlay'
  | 'matchOverlay'
  | 'coverThroughOverlay'
>;

const MATCH_TRIALS = 40;
const FEWER_TREES = [1, 2, 4, 8];

function fatesOf({ names }: Held, report: AnyTurnReport, globs: string[]): SignalFate[] {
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

function fabricOf({ fabric }: Held): NonNullable<Held['fabric']> {
  if (!fabric) throw new InputError('this needs the island or an iCE40, and the overlay is a generic one');
  return fabric;
}

const subjectOf = ({ plan, settings }: OpenDesign): Subject => ({
  netlist: plan.design.netlist,
  origin: plan.origin as Origin,
  warnings: [],
  clocks: settings.clocks,
});

export function overlayingMethods(
  design: () => OpenDesign,
  runJob: RunJob,
  emit: (event: WorkbenchEvent) => void,
): Methods {
  let held: Held | undefined;
  let latest: TurnRequest | undefined;
  const showStage = (label: string, fraction = 0): void =>
    emit({ name: 'progress', payload: { label, fraction } });

  function requireFit(own: Held, folder?: string): void {
    const { plan, summary } = design();
    requireSameDesign(own.design, identityOf(summary.top, plan.origin as Origin), folder);
  }

  function opened(): Held {
    if (!held) throw new InputError('no overlay is open');
    return held;
  }

  function usable(): Held {
    requireFit(opened());
    return opened();
  }

  function hold(own: Held): OverlayView {
    [held, latest] = [own, undefined];
    return own.view;
  }

  const knows = ({ names }: Held, signal: string): boolean =>
    problemsOf(() => bitsOf(names, signal)).length === 0;

  return {
    buildOverlay(choices) {
      const subject = subjectOf(design());
      return runJob('Building the overlay', async ({ signal }) => {
        const { overlay, warnings } = await buildOverlay(subject, choices, { signal, onProgress: showStage });
        signal.throwIfAborted();
        return { ...hold(holdFabric(overlay)), warnings };
      });
    },
    async buildGenericOverlay({ path, ...settings }) {
      const built = buildGeneric(subjectOf(design()), settings);
      await saveGeneric(path, built);
      return { ...hold(holdGeneric(openGeneric(built.record), path)), warnings: built.warnings };
    },
    listPackages: ({ device }) => ({
      packages: new Database(PARTS[device]).packages(),
      usual: PARTS[device].package,
    }),
    openOverlay({ path }) {
      const overlay = loadAnyOverlay(path);
      const own =
        'generic' in overlay
          ? holdGeneric(overlay.generic, path)
          : holdFabric(overlay, loadConfiguration(path, overlay));
      requireFit(own, path);
      return hold(own);
    },
    saveOverlay: async ({ path }) => void (await fabricOf(opened()).save(path)),
    closeOverlay: () => (held = undefined),
    checkOverlay: () => problemsOf(() => held && requireFit(held)),

    takeTurn({ signals: named, rows = [], trigger: wanted, ...rest }) {
      const own = usable();
      const signals = [...named, ...rows.filter((row) => knows(own, row))];
      if (signals.length === 0) throw new InputError('there is nothing to trace; name some signals');
      const { depth } = own;
      const trigger = wanted && shortened(wanted, depth);
      const request = { ...rest, signals, trigger, sampleOn: rest.sampleOn ?? trigger?.sampleOn };
      const turn = own.takeTurn(request);
      if (trigger && trigger !== wanted) {
        const message = `a trace buffer holds ${formatCount(depth)} samples, so the trigger's depth is cut to ${formatCount(trigger.depth)}`;
        turn.report.warnings.push({ severity: 'warning', message });
      }
      latest = request;
      return { ...turn, signals: fatesOf(own, turn.report, signals) };
    },
    turnPaths: ({ signal }) => (held?.fabric && knows(held, signal) ? held.fabric.pathsOf(signal) : []),
    saveBitstream: async ({ path }) => void (await writeBytes(path, fabricOf(usable()).bitstream())),
    listPorts,

    captureThroughOverlay({ reconfiguration, cycles, port: chosen, again }) {
      const [own, { plan, settings }] = [usable(), design()];
      if (!latest?.trigger) throw new InputError('a capture needs a turn with a trigger');
      const request = { ...latest, trigger: latest.trigger };
      const run = {
        ...{ plan, settings, again, onProgress: showStage },
        cycles: Math.min(cycles, plan.lastCycle ?? Infinity),
        port: chosen && allowedPort(chosen),
        baud: latest.baud as number | undefined,
      };
      return runJob('Running the board', async ({ signal }) => {
        showStage(chosen ? 'Opening the port' : 'Configuring the board');
        const {
          from = 0,
          cycle = from,
          capture,
          complete,
        } = await own.capture(request, { ...run, signal }, reconfiguration);
        // Without a history to replay, the file can hold only what the buffers do.
        const packed = await packCapture({ netlist: own.names.netlist, timebase: plan.timebase }, capture);
        return {
          from,
          to: cycle,
          isComplete: complete,
          captured: packed && { ...packed, time: BigInt(triggersOf(capture)[0].from) },
        };
      });
    },

    matchOverlay() {
      const { domains, record } = fabricOf(opened()).overlay;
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
      const [{ overlay }, { plan, settings }] = [fabricOf(usable()), design()];
      const last = Math.min(cycles, plan.lastCycle ?? Infinity);
      return runJob('Covering through the overlay', async ({ signal, onProgress }) => {
        onProgress(0);
        const board = new Board(overlay, plan, settings);
        return { ...(await paced(coverThrough(overlay, board, last), signal, onProgress)), cycles: last };
      });
    },
  };
}
