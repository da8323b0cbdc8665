// A debug turn on an overlay for any FPGA: from signals and a trigger to the bytes that set up its instrument.
import {
  ENGINE_PARTS,
  type EnginePart,
  type EngineUsage,
  type AnyTurnReport,
} from '../../../../shared/generic-overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import { lazily } from '../../compile/optimise/walk.ts';
import type { Window } from '../../link/controller.ts';
import type { Probes } from '../../link/rows.ts';
import { HIGH } from '../../netlist/gates.ts';
import { checkCounts } from '../../trace/settings.ts';
import { recomputer } from '../recompute.ts';
import type { Selection, WantedBit } from '../selection.ts';
import type { TurnRequest } from '../turn.ts';
import { outcomeOf, wantedOf } from '../wanted.ts';
import type { GenericOverlay } from './record.ts';
import { placesOf, settingsOf } from './settings.ts';
import { fitTrigger } from './trigger/fit.ts';
import { IDLE_PROGRAM, probesOf } from './trigger/program.ts';

export interface GenericTurn {
  settings: Uint8Array;
  window: Window;
  probes: Probes;
  report: AnyTurnReport;
}

/** The probes that a gate follows from, or why it cannot be seen. */
type Support = Set<number> | 'unprobed' | 'full';

/** Adds to the probes that are `carried`, most wanted first, and says why any bit is left out. */
function select(
  { record, signalOf }: GenericOverlay,
  bits: WantedBit[],
  carried: Set<number>,
): Selection['reasons'] {
  const { gates, summary } = record;
  const isLogic = (gate: number): boolean => gate > HIGH && !signalOf.has(gate) && gates[gate].op !== 'leaf';
  const supportOf = lazily<Support>(
    (gate) => (isLogic(gate) ? gates[gate].operands : []),
    (gate, operands) => {
      if (signalOf.has(gate)) return new Set([signalOf.get(gate) as number]);
      if (gates[gate].op === 'leaf' || operands.includes('unprobed')) return 'unprobed';
      if (operands.includes('full')) return 'full';
      const all = new Set(operands.flatMap((each) => [...(each as Set<number>)]));
      return all.size > summary.pins ? 'full' : all;
    },
  );
  const costOf = ({ gate = 0 }: WantedBit): number => Number(isLogic(gate));
  const reasons = new Map<WantedBit, Selection['reasons'][number]>();
  for (const bit of [...bits].sort(
    (one, other) => other.priority - one.priority || costOf(one) - costOf(other),
  )) {
    const support = bit.gate === undefined ? 'unprobed' : supportOf(bit.gate);
    const more = typeof support === 'string' ? [] : [...support].filter((probe) => !carried.has(probe));
    if (typeof support === 'string') reasons.set(bit, support);
    else if (carried.size + more.length > summary.pins) reasons.set(bit, 'full');
    else for (const probe of more) carried.add(probe);
  }
  return bits.map((bit) => reasons.get(bit));
}

function checkRequest(
  { record: { summary } }: GenericOverlay,
  { trigger, method, sampleOn }: TurnRequest,
): void {
  if (trigger) checkCounts({ ...trigger, signals: [] });
  if (method)
    throw new InputError('a generic overlay has one trigger engine, so there is no method to choose');
  if (sampleOn !== undefined && sampleOn.replace(/^\s*posedge\s/, '').trim() !== summary.clock)
    throw new InputError(
      `this overlay samples only on the rise of ${summary.clock || 'its own clock'}, and not on "${sampleOn}"`,
    );
}

function bitsDiffering(settings: Uint8Array, before?: Uint8Array): number {
  const onesIn = (byte: number): number => byte.toString(2).replaceAll('0', '').length;
  return settings.reduce((sum, byte, index) => sum + onesIn(byte ^ (before?.[index] ?? 0)), 0);
}

/** `before` are the settings of the turn before. */
export function takeGenericTurn(
  overlay: GenericOverlay,
  request: TurnRequest,
  before?: Uint8Array,
): GenericTurn {
  const started = performance.now();
  checkRequest(overlay, request);
  const { names, record } = overlay;
  const { summary } = record;
  const { depth, pre, segments = 1 } = request.trigger ?? { depth: summary.samples, pre: 0 };
  const wanted = wantedOf(names, request.signals, request.priorities);
  const { program, warnings } = request.trigger
    ? fitTrigger(overlay, request.trigger)
    : { program: IDLE_PROGRAM, warnings: [] };

  const chosen = probesOf(program);
  const reasons = select(overlay, wanted.bits, chosen);
  const carried = [...chosen].sort((one, other) => one - other);
  const window = { depth, pre, segments };
  const settings = settingsOf(summary, window, carried, program);
  const places = new Map(
    [...placesOf(carried, summary)].map(([probe, place]) => [record.probes[probe], place]),
  );
  const { report, whole } = outcomeOf(wanted, reasons, places);
  const usage = (Object.keys(ENGINE_PARTS) as EnginePart[]).map((part) => [
    part,
    { used: program[part].length, total: summary.engine[part] },
  ]);
  return {
    settings,
    window,
    probes: recomputer(names.gates, places, whole),
    report: {
      ...report,
      clock: summary.clock,
      pins: { used: carried.length, total: summary.pins },
      engine: request.trigger && (Object.fromEntries(usage) as EngineUsage),
      bitsChanged: bitsDiffering(settings, before),
      warnings,
      milliseconds: performance.now() - started,
    },
  };
}
