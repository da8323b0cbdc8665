// Draws a signal as a graph of its value, scaled to what is in sight.
import { magnitudeOf, type ValueFormat } from '../../shared/format.ts';
import { Stretch, valueAt, type Track } from '../../shared/wave.ts';
import { byLevel, paintLevelless, type Drawing } from './paintLevels.ts';
import { LABEL_FONT, sharp, tinted, type Scene } from './scene.ts';
import type { Segment } from './segments.ts';

/** A lower plot has no room for its scale. */
const SCALED_HEIGHT = 32;

export interface Sample {
  left: number;
  right: number;
  /** What it settles at, and the least and the greatest that it passes through before that. */
  value: number;
  least: number;
  greatest: number;
}

/** `segments` must have one for each entry. Values that are no finite number leave a gap. */
export function samplesOf(track: Track, segments: Segment[], format: ValueFormat): Sample[] {
  const samples: Sample[] = [];
  for (const { left, right, entry } of segments) {
    if (track.texts?.has(entry)) continue;
    const read = (values: Uint32Array): number => magnitudeOf(valueAt(values, track.width, entry), format);
    const value = read(track.values);
    if (!Number.isFinite(value)) continue;
    const extremes = track.stretches[entry] === Stretch.steady ? [] : (track.extremes ?? []).map(read);
    const passed = [value, ...extremes.filter(Number.isFinite)];
    samples.push({ left, right, value, least: Math.min(...passed), greatest: Math.max(...passed) });
  }
  return samples;
}

function paintScale(scene: Scene, value: number, y: number): void {
  const { context, palette } = scene;
  const text = `${Number.isSafeInteger(value) ? value : Number(value.toPrecision(5))}`;
  context.font = LABEL_FONT;
  tinted(scene, palette.background, 0.8, () =>
    context.fillRect(0, y - 6, context.measureText(text).width + 8, 12),
  );
  context.fillStyle = palette.muted;
  context.fillText(text, 4, y + 0.5);
}

export function paintPlot(
  scene: Scene,
  { track, segments, lane, format, colour }: Drawing,
  plot: 'step' | 'line',
): void {
  const { context, width } = scene;
  for (const [level, group] of byLevel(track, segments, format))
    if (level !== 'known') paintLevelless(scene, level, group, lane);
  const samples = samplesOf(track, segments, format);
  let [bottom, top] = [Infinity, -Infinity];
  for (const { left, right, least, greatest } of samples) {
    if (right > 0 && left < width) [bottom, top] = [Math.min(bottom, least), Math.max(top, greatest)];
  }
  if (bottom > top) return;
  const yOf = (value: number): number => {
    const share = top > bottom ? Math.max(0, Math.min(1, (value - bottom) / (top - bottom))) : 0.5;
    const y = lane.low - share * (lane.low - lane.high);
    return plot === 'step' ? sharp(scene, y - context.lineWidth / 2) : y;
  };
  if (bottom < 0 && top > 0) {
    context.fillStyle = scene.palette.border;
    context.fillRect(0, Math.round(yOf(0)), width, context.lineWidth);
  }

  context.beginPath();
  samples.forEach(({ left, right, value, least, greatest }, index) => {
    const x = sharp(scene, left);
    if (samples[index - 1]?.right !== left) context.moveTo(x, yOf(value));
    if (least < greatest) {
      context.lineTo(x, yOf(least));
      context.lineTo(x, yOf(greatest));
    }
    context.lineTo(x, yOf(value));
    if (plot === 'step' || samples[index + 1]?.left !== right)
      context.lineTo(sharp(scene, right), yOf(value));
  });
  context.strokeStyle = colour;
  context.stroke();
  if (lane.low - lane.high < SCALED_HEIGHT) return;
  paintScale(scene, top, lane.high + 5);
  if (bottom < top) paintScale(scene, bottom, lane.low - 5);
}
