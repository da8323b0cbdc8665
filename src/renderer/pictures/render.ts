// Makes the file's contents for each format of picture.
import { formatCount, formatMoment } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { call } from '../connection/backend.ts';
import { currentDocument } from '../store/document.ts';
import { heightOfLines, type Line } from '../store/lines.ts';
import { currentMarkers } from '../store/markers.ts';
import { useSession } from '../store/session.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { endOf } from '../store/viewport.ts';
import { readPalette, RULER_HEIGHT, type Palette } from '../waveform/scene.ts';
import { takeSnapshot } from '../waveform/snapshot.ts';
import { layOutPicture, nameOf, textOf, type Picture } from './paintPicture.ts';
import { paintSvg, type MeasureText } from './svg.ts';
import { toWaveDrom, type SampledRow } from './wavedrom.ts';

export type PictureFormat = 'png' | 'svg' | 'wavedrom';

export interface PictureOptions {
  format: PictureFormat;
  theme: 'light' | 'dark';
  /** Some of `currentLines()`, in order. */
  lines: Line[];
  /** For WaveDrom, in a file without cycles. */
  clock?: string;
}

/** Of the tracks, in CSS pixels, where the waveform is hidden or narrower. */
const LEAST_WIDTH = 800;
/** Browsers make no taller canvas. */
const TALLEST_CANVAS = 16_384;

function paletteOf(theme: PictureOptions['theme']): Palette {
  const { dataset } = document.documentElement;
  const shown = dataset.theme;
  // No frame is drawn in between.
  dataset.theme = theme;
  const palette = readPalette();
  dataset.theme = shown;
  return palette;
}

function textMeasurer(): MeasureText {
  const context = document.createElement('canvas').getContext('2d')!;
  return (text, font) => Object.assign(context, { font }).measureText(text).width;
}

function signalsOf(lines: Line[]): string[] {
  return [...new Set(lines.flatMap(({ signal, format }) => (format && signal) || []))];
}

async function pictureOf({ lines, theme }: PictureOptions): Promise<Picture> {
  const shownWidth = document.querySelector('[data-panel="waveform"] canvas')?.clientWidth ?? 0;
  const whole = await takeSnapshot(Math.max(LEAST_WIDTH, shownWidth));
  const wanted = new Set(lines.map(({ top }) => top));
  const kept: typeof whole.lines = [];
  for (const line of whole.lines) if (wanted.has(line.top)) kept.push({ ...line, top: heightOfLines(kept) });
  const signals = signalsOf(kept);
  const values = await call('values', { signals, time: whole.cursor });
  return layOutPicture(
    { ...whole, lines: kept, height: RULER_HEIGHT + heightOfLines(kept) },
    new Map(signals.map((signal, index) => [signal, values[index]])),
    paletteOf(theme),
    textMeasurer(),
  );
}

async function renderPng(options: PictureOptions): Promise<Blob> {
  const { width, height, paint } = await pictureOf(options);
  const density = [2, 1].find((scale) => height * scale <= TALLEST_CANVAS);
  if (!density)
    throw new InputError(
      `A PNG can be at most ${formatCount(TALLEST_CANVAS)} pixels tall. Select fewer rows, or export SVG.`,
    );
  const canvas = new OffscreenCanvas(width * density, height * density);
  const context = canvas.getContext('2d') as unknown as CanvasRenderingContext2D;
  context.scale(density, density);
  paint(context, density);
  return canvas.convertToBlob();
}

async function renderSvg(options: PictureOptions): Promise<Blob> {
  const { paint, ...size } = await pictureOf(options);
  return new Blob([
    paintSvg({ ...size, title: currentDocument().name }, textMeasurer(), (context) => paint(context, 1)),
  ]);
}

async function renderWaveDrom({ lines, theme, clock }: PictureOptions): Promise<Blob> {
  const { viewport } = useView.getState();
  const { timebase, clocks } = useSession.getState().design!;
  const signals = signalsOf(lines);
  const { times, end, values } = await call('steps', {
    signals,
    from: viewport.origin,
    to: endOf(viewport),
    clock,
  });
  const stepping = timebase.clockless ? clock : clocks.at(0)?.name;
  const rows = lines.map((line): SampledRow => {
    const { row, depth, label, signal = '', format } = line;
    if ('group' in row && line.isOpen) return { depth, group: label };
    if (!format) return { depth, divider: label };
    const lane = { name: nameOf(line), width: format.width, isClock: signal === stepping };
    return {
      depth,
      ...lane,
      values: values[signals.indexOf(signal)],
      format: (value) => textOf(line, value),
    };
  });
  const markers = currentMarkers()
    .map(({ name, time }) => ({ name, time: BigInt(time) }))
    .filter(({ time }) => time >= times[0] && time < end)
    .map(({ name, time }) => ({ name, step: times.findLastIndex((start) => start <= time) }));
  const steps = timebase.clockless
    ? times.map((time) => formatMoment(time, timebase).replaceAll(' ', ''))
    : timeToCycle(times[0]);
  const caption = `${currentDocument().name}, ${formatMoment(times[0], timebase)} to ${formatMoment(end, timebase)}`;
  return new Blob([toWaveDrom({ rows, steps, markers, caption, isDark: theme === 'dark' })]);
}

export function renderPicture(options: PictureOptions): Promise<Blob> {
  return { png: renderPng, svg: renderSvg, wavedrom: renderWaveDrom }[options.format](options);
}
