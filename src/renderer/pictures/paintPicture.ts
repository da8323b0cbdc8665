// Paints a snapshot of the view with its names and values beside it, which the window draws as elements.
import { formatCount, formatMoment, formatRange, formatValue } from '../../shared/format.ts';
import { DERIVED, type WaveValue } from '../../shared/wave.ts';
import { ROW_HEIGHT, type Line } from '../store/lines.ts';
import {
  clear,
  clipped,
  fillSpan,
  LABEL_FONT,
  MONO_FONT,
  RULER_HEIGHT,
  verticalLine,
  type Palette,
  type Scene,
} from '../waveform/scene.ts';
import { paintSnapshot, type Snapshot } from '../waveform/snapshot.ts';
import type { MeasureText } from './svg.ts';

const NAME_FONT = '12px Inter, sans-serif';
const GROUP_FONT = '600 12px Inter, sans-serif';
const PADDING = 10;
const INDENT = 12;
const LONGEST_NAME = 72;
const LONGEST_VALUE = 40;

export interface Picture {
  width: number;
  height: number;
  paint: (context: CanvasRenderingContext2D, density: number) => void;
}

interface Label {
  text: string;
  font: string;
  colour: string;
  indent: number;
  y: number;
}

function shortened(text: string, most: number): string {
  return text.length > most ? `…${text.slice(1 - most)}` : text;
}

export function nameOf({ label, signal, info }: Line): string {
  const hasRange =
    info && !info.type && label === signal && !signal.startsWith(DERIVED) && !signal.endsWith(']');
  return hasRange ? label + formatRange(info) : label;
}

export function textOf({ format }: Line, value: WaveValue | null | undefined): string {
  return format && value != null ? formatValue(value, format.width, format.radix, format) : '';
}

/** `values` are those at the cursor, by signal. */
export function layOutPicture(
  snapshot: Snapshot,
  values: Map<string | undefined, WaveValue | null>,
  palette: Palette,
  measure: MeasureText,
): Picture {
  const { lines, cursor, timebase, height } = snapshot;
  const heading = (text: string): Label => ({
    text,
    font: LABEL_FONT,
    colour: palette.muted,
    indent: 0,
    y: RULER_HEIGHT - 12,
  });
  const middleOf = (line: Line): number => RULER_HEIGHT + line.top + Math.min(line.height, ROW_HEIGHT) / 2;
  const names = lines.map((line) => ({
    text: shortened(nameOf(line), LONGEST_NAME),
    font: 'group' in line.row ? GROUP_FONT : NAME_FONT,
    colour: 'divider' in line.row ? palette.muted : palette.text,
    indent: line.depth * INDENT,
    y: middleOf(line),
  }));
  const texts = lines.map((line) => ({
    text: shortened(textOf(line, values.get(line.signal)), LONGEST_VALUE),
    font: MONO_FONT,
    colour: palette.text,
    indent: 0,
    y: middleOf(line),
  }));
  const moment = timebase.clockless
    ? formatMoment(cursor, timebase)
    : `cycle ${formatCount(cursor / BigInt(timebase.ticksPerCycle))}`;
  const columns = [
    [heading('Signal'), ...names],
    [heading(`At ${moment}`), ...texts],
  ];
  const [nameWidth, valueWidth] = columns.map((labels) =>
    Math.ceil(
      2 * PADDING + Math.max(...labels.map(({ text, font, indent }) => indent + measure(text, font))),
    ),
  );
  const left = nameWidth + valueWidth;

  function paint(context: CanvasRenderingContext2D, density: number): void {
    const scene: Scene = {
      context,
      palette,
      timebase,
      viewport: snapshot.viewport,
      width: left,
      height,
      density,
    };
    clear(scene, palette.background);
    fillSpan(scene, [0, left], 0, RULER_HEIGHT, palette.ruler);
    fillSpan(scene, [0, left], RULER_HEIGHT - 1, RULER_HEIGHT, palette.border);
    for (const x of [nameWidth, left - 1]) verticalLine(scene, x, 0, height, palette.border);
    columns.forEach((labels, column) => {
      for (const { text, font, colour, indent, y } of labels) {
        Object.assign(context, { font, fillStyle: colour });
        context.fillText(text, column * nameWidth + PADDING + indent, y);
      }
    });
    clipped(scene, [left, left + snapshot.width], 0, height, () => {
      context.translate(left, 0);
      paintSnapshot(context, snapshot, density, palette);
    });
  }
  return { width: left + snapshot.width, height, paint };
}
