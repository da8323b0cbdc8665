// Writes the condition that some signals have the values that they are seen to have.
import type { SignalInfo } from '../../../shared/design.ts';
import type { Radix } from '../../../shared/project.ts';
import { DERIVED, type WaveValue } from '../../../shared/wave.ts';
import { spelled, writeGroup, writeRow, type Row } from './conditions.ts';

export interface Sighting extends Pick<SignalInfo, 'width' | 'signed' | 'labels'> {
  signal: string;
  radix: Radix;
  value: WaveValue;
  /** In the sample before, if there is one. */
  before?: WaveValue;
}

function literalOf({ value, width, signed, labels, radix }: Sighting): string {
  if (typeof value === 'string') return `${width}'b${value.replace(/[^01]/g, '?')}`;
  const label = labels?.[`${value}`];
  if (label) return spelled(label);
  if (radix === 'binary') return `${width}'b${value.toString(2).padStart(width, '0')}`;
  if (radix === (signed ? 'signed' : 'unsigned')) return `${signed ? BigInt.asIntN(width, value) : value}`;
  return `${width}'h${value.toString(16)}`;
}

function rowsOf(sighting: Sighting): Row[] {
  const { width, value, before, labels } = sighting;
  const signal = sighting.signal.startsWith(DERIVED) ? sighting.signal.slice(1) : spelled(sighting.signal);
  const isEdge = typeof before === 'bigint' && typeof value === 'bigint' && before !== value;
  if (width === 1 && !labels) {
    if (typeof value !== 'bigint') return [];
    return [{ signal, test: isEdge ? (value ? 'rose' : 'fell') : value ? 'true' : 'false' }];
  }
  const equal: Row = { signal, test: '==', value: literalOf(sighting) };
  return isEdge ? [equal, { signal, test: 'changed' }] : [equal];
}

/** Undefined if they say nothing, as an unknown bit does. */
export function conditionFrom(sightings: Sighting[]): string | undefined {
  const rows = sightings.flatMap(rowsOf).map(writeRow);
  return rows.length > 0 ? writeGroup({ operator: '&&', negated: false, rows }) : undefined;
}
