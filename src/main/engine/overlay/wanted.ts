// The bits that a debug turn is asked to trace, and which of them it turns out to show.
import type { TurnReport } from '../../../shared/overlay.ts';
import { HIGH, type GateId } from '../netlist/gates.ts';
import { matchSignals } from '../netlist/names.ts';
import { bitsOf, type NamedBit, type Names } from './names.ts';
import type { Selection, WantedBit } from './selection.ts';

export interface Wanted {
  signals: Map<string, NamedBit[]>;
  /** Each once. */
  bits: WantedBit[];
}

export function wantedOf(
  names: Names,
  globs: readonly string[],
  ranks: readonly (readonly [glob: string, priority: number])[] = [],
): Wanted {
  const signals = new Map(matchSignals(names.netlist, globs).map((name) => [name, bitsOf(names, name)]));
  const priorities = new Map(
    ranks.flatMap(([glob, priority]) =>
      matchSignals(names.netlist, [glob]).flatMap((name) =>
        bitsOf(names, name).map((bit) => [bit.name, priority] as const),
      ),
    ),
  );
  const bits = new Map(
    [...signals.values()]
      .flat()
      .map((bit) => [bit.name, { ...bit, priority: priorities.get(bit.name) ?? 1 }]),
  );
  return { signals, bits: [...bits.values()] };
}

/** `whole` has the gates of each signal that can be seen whole. */
export function outcomeOf(
  { signals, bits }: Wanted,
  reasons: Selection['reasons'],
  traced: ReadonlyMap<GateId, unknown>,
): {
  report: Pick<TurnReport, 'matched' | 'unmatched' | 'recomputed' | 'reasons'>;
  whole: Map<string, GateId[]>;
} {
  const seen = bits.filter((_, index) => reasons[index] === undefined);
  const matched = new Set(seen.map(({ name }) => name));
  const whole = [...signals].filter(([, own]) => own.every(({ name }) => matched.has(name)));
  return {
    report: {
      matched: [...matched],
      unmatched: bits.flatMap(({ name }) => (matched.has(name) ? [] : name)),
      recomputed: seen.flatMap(({ name, gate = 0 }) => (gate > HIGH && !traced.has(gate) ? name : [])),
      reasons: reasons.filter((reason) => reason !== undefined),
    },
    whole: new Map(whole.map(([name, own]) => [name, own.map(({ gate }) => gate as GateId)])),
  };
}
