// Moments, values and offsets as the compare panel writes and reads them.
import type { SignalInfo } from '../../shared/design.ts';
import { formatCount, formatMoment, formatTicks, formatValue } from '../../shared/format.ts';
import type { Time, Timebase, WaveValue } from '../../shared/wave.ts';
import { parseMoment } from '../palette/query.ts';

export function momentText(time: Time, timebase: Timebase): string {
  const text = formatMoment(time, timebase);
  return timebase.clockless ? text : `cycle ${formatCount(time / BigInt(timebase.ticksPerCycle))} (${text})`;
}

/** The reference's signal may be wider than ours. */
export function valueText(value: WaveValue, signal: SignalInfo): string {
  const digits = typeof value === 'string' ? value : value.toString(2);
  return formatValue(value, Math.max(signal.width, digits.length), signal.labels ? 'name' : 'hex', signal);
}

export function offsetText(offset: Time, timebase: Timebase): string {
  return formatTicks(offset, timebase);
}

/** A time or a number of cycles, with a sign. */
export function parseOffset(text: string, timebase: Timebase): Time | undefined {
  const moment = parseMoment(text.replace(/^\s*[+-]/, '') || '0', { ...timebase, zero: 0n });
  if (!moment) return undefined;
  const ticks = 'time' in moment ? moment.time : BigInt(moment.cycle) * BigInt(timebase.ticksPerCycle);
  return text.trim().startsWith('-') ? -ticks : ticks;
}
