// Chooses the marks of the ruler: round numbers of cycles, or round times where there are no cycles.
import { formatCount, formatTime } from '../../shared/format.ts';
import type { Timebase } from '../../shared/wave.ts';
import { endOf, type Viewport } from '../store/viewport.ts';

const CHARACTER_PX = 7.5;
const LABEL_GAP_PX = 24;
const MAJOR_SPACING_PX = 76;
const MINOR_SPACING_PX = 12;

export interface Ruler {
  major: { x: number; label: string; detail?: string }[];
  minor: number[];
}

/** 1, 2, 5, 10, 20 and so on, from the first that is at least `least`. */
function* roundSteps(least: number): Generator<bigint, never> {
  for (let power = 10n ** BigInt(Math.max(0, Math.floor(Math.log10(least)))); ; power *= 10n) {
    for (const step of [power, 2n * power, 5n * power]) if (step >= least) yield step;
  }
}

export function rulerMarks(viewport: Viewport, width: number, timebase: Timebase): Ruler {
  const { exponent, factor = 1, clockless, ticksPerCycle, zero = 0n } = timebase;
  // Places are counted in units of 10^exponent seconds, in which round times are whole even if ticks are odd.
  const unit = BigInt(clockless ? 1 : ticksPerCycle * factor);
  const [origin, end] = [viewport.origin, endOf(viewport)].map((time) => (time + zero) * BigInt(factor));
  const earliest = zero * BigInt(factor);
  const pxPerTick = width / viewport.span;
  const pxPerCount = (Number(unit) / factor) * pxPerTick;
  const pxOf = (count: bigint): number =>
    (Number(count * unit - origin) / factor - viewport.fraction) * pxPerTick;
  const labelsOf = (count: bigint): { label: string; detail?: string } => {
    const time = formatTime(count * unit, exponent);
    return clockless ? { label: time } : { label: formatCount(count), detail: time };
  };
  const multiplesOf = (step: bigint): bigint[] => {
    const counts: bigint[] = [];
    for (let count = (origin / unit / step) * step; count * unit <= end; count += step) counts.push(count);
    return counts.filter((count) => count * unit >= earliest && pxOf(count) >= -1 && pxOf(count) <= width);
  };

  const [sign, furthest] =
    zero < 0n && -origin > end / 10n ? [-1n, -origin > end ? -origin : end] : [1n, end];
  const steps = roundSteps(MAJOR_SPACING_PX / pxPerCount);
  for (;;) {
    const step = steps.next().value;
    // A multiple of ten steps has a shorter label than its neighbours, so this takes the next that is not.
    const { label, detail = '' } = labelsOf(
      sign * ((furthest / unit / (10n * step) + 1n) * 10n * step + step),
    );
    if (Number(step) * pxPerCount < Math.max(label.length, detail.length) * CHARACTER_PX + LABEL_GAP_PX)
      continue;
    const parts = [10n, 5n, 2n].find(
      (n) => step % n === 0n && Number(step / n) * pxPerCount >= MINOR_SPACING_PX,
    );
    return {
      major: multiplesOf(step).map((count) => ({ x: pxOf(count), ...labelsOf(count) })),
      minor: parts ? multiplesOf(step / parts).map(pxOf) : [],
    };
  }
}
