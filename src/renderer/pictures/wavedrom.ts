// Writes sampled rows in WaveDrom's JSON.
import type { WaveValue } from '../../shared/wave.ts';

export interface SampledSignal {
  name: string;
  width: number;
  /** One for each step. */
  values: WaveValue[];
  format: (value: WaveValue) => string;
  /** Its edge starts every step. */
  isClock?: boolean;
}

/** Rows are flat, as in a project: a group holds the deeper rows after it. A divider has only a name. */
export type SampledRow = { depth: number } & (SampledSignal | { group: string } | { divider: string });

export interface Diagram {
  rows: SampledRow[];
  /** The number of the first step, or else each step's label. */
  steps: number | string[];
  markers: { name: string; step: number }[];
  caption: string;
  isDark: boolean;
}

interface Lane {
  name?: string;
  wave?: string;
  data?: string[];
}

type Lanes = (string | Lane | Lanes)[];

/** How far apart WaveDrom's labels may get before it needs a wider step, in characters. */
const CHARACTERS_PER_STEP = 4;
const WIDEST_SCALE = 8;

const LEVELS: Record<string, string> = { l: 'd', h: 'u', z: 'z' };

function symbolOf(value: WaveValue, width: number): string {
  if (typeof value === 'bigint') return width === 1 ? `${value}` : '=';
  if (/^z+$/.test(value)) return 'z';
  if (/^[xuw-]+$/.test(value) && value.length === width) return 'x';
  return (width === 1 && value.length === 1 && LEVELS[value]) || '=';
}

function laneOf({ name, width, values, format, isClock }: SampledSignal): Lane {
  if (isClock) return { name, wave: 'p'.padEnd(values.length, '.') };
  const symbols = values.map((value, step) => (value === values[step - 1] ? '.' : symbolOf(value, width)));
  const data = values.flatMap((value, step) => (symbols[step] === '=' ? [format(value)] : []));
  return { name, wave: symbols.join(''), ...(data.length > 0 && { data }) };
}

/** Markers are labelled cells in a lane of their own, since WaveDrom's nodes are single letters. */
function markerLane(markers: Diagram['markers'], count: number): Lane {
  const names = Array.from({ length: count }, (_, at) =>
    markers.flatMap(({ name, step }) => (step === at ? [name] : [])).join(', '),
  );
  const wave = names.map((name, step) => (name ? '3' : names[step - 1] === '' ? '.' : 'z')).join('');
  return { name: 'Markers', wave, data: names.filter((name) => name !== '') };
}

/** The scale at which every label fits the steps that it spans. */
function scaleFor(lanes: Lane[], steps: Diagram['steps']): number {
  const needs = lanes.flatMap(({ wave = '', data = [] }) =>
    (wave.match(/[=3]\.*/g) ?? []).map((cell, index) => data[index].length / cell.length),
  );
  const ruler = typeof steps === 'number' ? [`${steps}`.length * 0.8] : steps.map(({ length }) => length);
  const widest = [...needs, ...ruler].reduce((most, need) => Math.max(most, need), 1);
  return Math.min(WIDEST_SCALE, Math.ceil(widest / CHARACTERS_PER_STEP));
}

export function toWaveDrom({ rows, steps, markers, caption, isDark }: Diagram): string {
  const lanes: Lane[] = [];
  const open: Lanes[] = [[]];
  for (const row of rows) {
    open.length = Math.min(open.length, row.depth + 1);
    const holder = open[open.length - 1];
    if ('group' in row) {
      open.push([row.group]);
      holder.push(open[open.length - 1]);
    } else {
      lanes.push('divider' in row ? (row.divider ? { name: row.divider } : {}) : laneOf(row));
      holder.push(lanes[lanes.length - 1]);
    }
  }
  if (markers.length > 0) {
    lanes.push(markerLane(markers, Math.max(...lanes.map(({ wave = '' }) => wave.length))));
    open[0].push(lanes[lanes.length - 1]);
  }
  // WaveDrom appends its own offset to a list of labels, which the last space keeps off the last label.
  const head = { tock: typeof steps === 'number' ? steps : `${steps.join(' ')} ` };
  const config = { hscale: scaleFor(lanes, steps), ...(isDark && { skin: 'dark' }) };
  const lines = open[0].map((lane) => `    ${JSON.stringify(lane)}`).join(',\n');
  const rest = Object.entries({ head, foot: { text: caption }, config }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)}`,
  );
  return `{\n  "signal": [\n${lines}\n  ],\n${rest.join(',\n')}\n}\n`;
}
