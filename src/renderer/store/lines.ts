// Lays the project's rows out as lines: without what groups hide, and with the bits or fields of expanded signals.
import { create } from 'zustand';
import { firstWhere } from '../../shared/bisect.ts';
import type { SignalInfo } from '../../shared/design.ts';
import type { ValueFormat } from '../../shared/format.ts';
import type { SignalRow, WaveRow } from '../../shared/project.ts';
import { DERIVED } from '../../shared/wave.ts';
import { useDocument } from './document.ts';

export const ROW_HEIGHT = 22;

/** Null for a signal that is not there. */
export type SignalInfos = ReadonlyMap<string, SignalInfo | null>;

/** What is known of the rows' signals. */
export const useSignalInfos = create<{ infos: SignalInfos }>(() => ({ infos: new Map() }));

export interface Line {
  /** The project's row. A part has that of its whole. */
  index: number;
  /** For a part, a row made up for it. */
  row: WaveRow;
  /** A bit or a field of an expanded signal. */
  isPart: boolean;
  label: string;
  depth: number;
  top: number;
  height: number;
  /** Absent for a group or a divider. */
  signal?: string;
  /** Absent until the signal is known. */
  format?: ValueFormat;
  info?: SignalInfo | null;
  /** Absent if there is nothing to unfold. */
  isOpen?: boolean;
}

export function depthOf(row: WaveRow | undefined): number {
  return row?.depth ?? 0;
}

export function atDepth<Row extends WaveRow>(row: Row, depth: number): Row {
  return depthOf(row) === depth ? row : { ...row, depth: depth || undefined };
}

/** A file written by hand may have rows that are deeper than any group allows. */
export function withValidDepths(rows: WaveRow[]): WaveRow[] {
  let deepest = 0;
  return rows.map((row) => {
    const depth = Math.min(depthOf(row), deepest);
    deepest = 'group' in row ? depth + 1 : depth;
    return atDepth(row, depth);
  });
}

/** The index after a row and all that it holds. */
export function endOfRow(rows: WaveRow[], index: number): number {
  let end = index + 1;
  while (end < rows.length && depthOf(rows[end]) > depthOf(rows[index])) end++;
  return end;
}

/** Names `width` bits of a signal or of a slice, from `offset` above its lowest. */
export function sliceOf(signal: string, { range }: SignalInfo, offset: number, width: number): string {
  const slice = /^(.*)\[(-?\d+):(-?\d+)\]$/.exec(signal);
  const [left, right] = slice ? [Number(slice[2]), Number(slice[3])] : [range.left, range.right];
  const at = (bit: number): number => (left >= right ? right + bit : right - bit);
  return `${slice?.[1] ?? signal}[${width > 1 ? `${at(offset + width - 1)}:` : ''}${at(offset)}]`;
}

export function canSlice(signal: string, info: SignalInfo | null | undefined): info is SignalInfo {
  return !!info && info.width > 1 && !info.type && !signal.startsWith(DERIVED);
}

function partsOf({ signal, expanded, colour }: SignalRow, info: SignalInfo): [SignalRow, ValueFormat][] {
  const bits = (): { name?: string; offset: number; width: number }[] =>
    Array.from({ length: info.width }, (_, index) => ({ offset: info.width - 1 - index, width: 1 }));
  return ((expanded === 'fields' && info.fields) || bits()).map(({ name, offset, width }) => {
    const part = sliceOf(signal, info, offset, width);
    const label = name ?? part.slice(part.lastIndexOf('['));
    return [
      { signal: part, radix: 'hex', label, colour },
      { width, radix: 'hex' },
    ];
  });
}

export function layOutLines(projectRows: WaveRow[], infos: SignalInfos): Line[] {
  const rows = withValidDepths(projectRows);
  const lines: Line[] = [];
  const add = (line: Omit<Line, 'top' | 'height'>, height = 1): void =>
    void lines.push({ ...line, top: heightOfLines(lines), height: height * ROW_HEIGHT });

  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const whole = { index, row, isPart: false, depth: depthOf(row) };
    if ('divider' in row) add({ ...whole, label: row.divider });
    else if ('group' in row) {
      add({ ...whole, label: row.group, isOpen: !row.collapsed });
      if (row.collapsed) index = endOfRow(rows, index) - 1;
    } else {
      const { signal, radix, fraction } = row;
      const info = infos.get(signal);
      const format = info
        ? { width: info.width, type: info.type, labels: info.labels, radix, fraction }
        : undefined;
      const isOpen = canSlice(signal, info) ? row.expanded !== undefined : undefined;
      const label = row.label ?? (signal.startsWith(DERIVED) ? signal.slice(DERIVED.length) : signal);
      add({ ...whole, label, signal, info, format, isOpen }, row.height);
      for (const [part, format] of info && isOpen ? partsOf(row, info) : []) {
        const { signal, label = signal } = part;
        add({ index, row: part, isPart: true, depth: whole.depth + 1, label, signal, format });
      }
    }
  }
  return lines;
}

export function heightOfLines(lines: Line[]): number {
  const last = lines.at(-1);
  return last ? last.top + last.height : 0;
}

/** The first line that ends below `y`; `lines.length` if there is none. */
export function lineAt(lines: Line[], y: number): number {
  return firstWhere(0, lines.length, (line) => lines[line].top + lines[line].height > y);
}

let latest: { rows?: WaveRow[]; infos?: SignalInfos; lines: Line[] } = { lines: [] };

/** The same array until the rows or their signals change. */
export function currentLines(): Line[] {
  const rows = useDocument.getState().document?.project.waves.rows;
  const { infos } = useSignalInfos.getState();
  if (latest.rows !== rows || latest.infos !== infos)
    latest = { rows, infos, lines: layOutLines(rows ?? [], infos) };
  return latest.lines;
}

export function useLines(): Line[] {
  useSignalInfos();
  return useDocument(currentLines);
}
