// The rows of the waveform: adding, selecting, grouping, reordering, restyling and removing them.
import { create } from 'zustand';
import type { SignalInfo } from '../../shared/design.ts';
import type { Radix, SignalRow, WaveRow } from '../../shared/project.ts';
import { currentDocument, editProject } from './document.ts';
import { atDepth, currentLines, depthOf, endOfRow, lineAt, withValidDepths, type Line } from './lines.ts';

export interface RowSelection {
  /** Positions in `currentLines()`, ascending. */
  selected: number[];
  /** Where a range selection starts. */
  anchor: number;
  /** The line that the arrow keys move from, and that is kept in sight. */
  focus: number;
}

export const useRowSelection = create<RowSelection>(() => ({ selected: [], anchor: 0, focus: -1 }));

/** The type of dragged data that holds rows to add, as JSON. */
export const ROWS_DRAG_TYPE = 'application/x-overscope-rows';

/** A place for rows. The depth tells the end of a group from what follows it. */
export interface Gap {
  before: number;
  depth: number;
}

/** In rows. */
const PLOT_HEIGHT = 3;
export const TALLEST = 20;

function rows(): WaveRow[] {
  return withValidDepths(currentDocument().project.waves.rows);
}

function select(selected: number[]): void {
  useRowSelection.setState({ selected, anchor: selected.at(0) ?? 0, focus: selected.at(-1) ?? -1 });
}

/** Lines move when rows change, so the selection is given afresh, as indices of the new rows. */
function setRows(next: WaveRow[], chosen: number[]): void {
  editProject(({ waves }) => ({ waves: { ...waves, rows: next } }));
  const wanted = new Set(chosen);
  select(currentLines().flatMap(({ index, isPart }, line) => (wanted.has(index) && !isPart ? [line] : [])));
}

function counting(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

function selectRange(anchor: number, focus: number): void {
  const selected = counting(Math.min(anchor, focus), Math.abs(focus - anchor) + 1);
  useRowSelection.setState({ selected, anchor, focus });
}

export function clearSelection(): void {
  select([]);
}

/** `focus` moves only the focus, so that the keyboard can pick lines that lie apart. */
export function selectRow(line: number, mode: 'only' | 'extend' | 'toggle' | 'focus' = 'only'): void {
  const count = currentLines().length;
  if (count === 0) return clearSelection();
  const focus = Math.max(0, Math.min(line, count - 1));
  const { selected, anchor } = useRowSelection.getState();
  if (mode === 'focus') return useRowSelection.setState({ focus });
  if (mode !== 'toggle') return selectRange(mode === 'extend' && selected.length > 0 ? anchor : focus, focus);
  const toggled = selected.includes(focus)
    ? selected.filter((other) => other !== focus)
    : [...selected, focus];
  useRowSelection.setState({ selected: toggled.sort((a, b) => a - b), anchor: focus, focus });
}

export function selectAllRows(): void {
  if (currentLines().length > 0) selectRange(currentLines().length - 1, 0);
}

export function selectedLines(): Line[] {
  const lines = currentLines();
  return useRowSelection.getState().selected.flatMap((line) => lines.at(line) ?? []);
}

/** With those in sight inside a selected group. */
export function selectedLinesAndMembers(): Line[] {
  const selected = new Set(selectedLines());
  const groups = [...selected].flatMap(({ index, row }) => ('group' in row ? [index] : []));
  const members = new Set(blocksOf(rows(), groups).flat());
  return currentLines().filter((line) => selected.has(line) || (members.has(line.index) && !line.isPart));
}

/** Of the selected lines, the one with the focus, or else the first. */
export function selectedLine(): Line | undefined {
  const { selected, focus } = useRowSelection.getState();
  return selected.includes(focus) ? currentLines().at(focus) : selectedLines().at(0);
}

/** A name, a slice or a derived signal. */
export function selectedSignal(): string | undefined {
  return selectedLine()?.signal;
}

/** A part stands for its whole. */
function selectedRows(): number[] {
  return [...new Set(selectedLines().map(({ index }) => index))];
}

/** Each of `indices` that is not inside another, with what it holds. */
function blocksOf(all: WaveRow[], indices: number[]): number[][] {
  let end = 0;
  return indices.flatMap((index) => {
    if (index < end) return [];
    end = endOfRow(all, index);
    return [counting(index, end - index)];
  });
}

/** Opens the groups that hide the row, and selects it. */
export function revealRow(index: number): void {
  const all = rows();
  const hides = (row: WaveRow, at: number): boolean =>
    'group' in row && row.collapsed === true && at < index && index < endOfRow(all, at);
  setRows(
    all.map((row, at) => (hides(row, at) ? { ...row, collapsed: undefined } : row)),
    [index],
  );
}

export function rowFor(info: Pick<SignalInfo, 'path' | 'width' | 'signed' | 'type' | 'labels'>): SignalRow {
  const { path: signal, width, signed, type, labels } = info;
  if (type === 'real') return { signal, radix: 'float' };
  if (labels) return { signal, radix: 'name' };
  return { signal, radix: signed && width > 1 ? 'signed' : 'hex' };
}

/** At the end, unless a gap is given. Selects what was added. */
export function addRows(
  added: WaveRow[],
  { before, depth }: Gap = { before: rows().length, depth: 0 },
): void {
  if (added.length === 0) return;
  const placed = added.map((row) => atDepth(row, depthOf(row) + depth));
  setRows(rows().toSpliced(before, 0, ...placed), counting(before, added.length));
}

/** Inside an open group, and otherwise after the row and all that it holds. */
function gapAfter({ index, row }: Line): Gap {
  const all = rows();
  if ('group' in row && !row.collapsed) return { before: index + 1, depth: depthOf(row) + 1 };
  return { before: endOfRow(all, index), depth: depthOf(all[index]) };
}

export function gapAfterSelection(): Gap | undefined {
  const last = selectedLines().at(-1);
  return last && gapAfter(last);
}

/** Where something dropped `y` pixels below the top of the first line goes, and the height of that place. */
export function gapAt(y: number): Gap & { y: number } {
  const lines = currentLines();
  const line = lines.at(lineAt(lines, y));
  if (line && !line.isPart && y < line.top + line.height / 2)
    return { before: line.index, depth: line.depth, y: line.top };
  const last = lines.findLast(({ index }) => !line || index === line.index);
  const gap = line ? gapAfter(line) : { before: rows().length, depth: 0 };
  return { ...gap, y: last ? last.top + last.height : 0 };
}

/** A part cannot go alone, so it stays unless its whole goes. */
export function removeSelectedRows(): void {
  const wholes = selectedLines().flatMap(({ index, isPart }) => (isPart ? [] : [index]));
  if (wholes.length === 0) return;
  const [first] = useRowSelection.getState().selected;
  const removed = new Set(blocksOf(rows(), wholes).flat());
  setRows(
    rows().filter((_, index) => !removed.has(index)),
    [],
  );
  selectRow(first);
}

/** Gathers the selected rows in a gap, inside `group` if there is one. */
export function moveSelectedRows({ before, depth }: Gap, group?: WaveRow): void {
  const all = rows();
  const blocks = blocksOf(all, selectedRows());
  const isInside = (block: number[]): boolean =>
    before > block[0] && before <= block[0] + block.length - (depth > depthOf(all[block[0]]) ? 0 : 1);
  if (blocks.length === 0 || blocks.some(isInside)) return;
  const taken = new Set(blocks.flat());
  const at = before - [...taken].filter((index) => index < before).length;
  const moved = group ? [atDepth(group, depth)] : [];
  const chosen = blocks.map((block) => {
    const shift = depth + (group ? 1 : 0) - depthOf(all[block[0]]);
    return (
      at +
      moved.push(...block.map((index) => atDepth(all[index], depthOf(all[index]) + shift))) -
      block.length
    );
  });
  const kept = all.filter((_, index) => !taken.has(index));
  setRows(withValidDepths(kept.toSpliced(at, 0, ...moved)), group ? [at] : chosen);
}

/** By one line, which takes rows into and out of open groups. */
export function nudgeSelectedRows(direction: -1 | 1): void {
  const all = rows();
  const blocks = blocksOf(all, selectedRows());
  const edge = blocks.at(direction < 0 ? 0 : -1)?.[0];
  if (edge === undefined) return;
  const depth = depthOf(all[edge]);
  if (direction < 0) {
    const above = currentLines().findLast(({ index, isPart }) => index < edge && !isPart);
    if (!above) return;
    const entersGroup = gapAfter(above).depth > depth;
    return moveSelectedRows(
      entersGroup ? { before: edge, depth: depth + 1 } : { before: above.index, depth: above.depth },
    );
  }
  const end = endOfRow(all, edge);
  const below = currentLines().find(({ index }) => index === end);
  if ((below?.depth ?? 0) < depth) moveSelectedRows({ before: end, depth: depth - 1 });
  else if (below) moveSelectedRows(gapAfter(below));
}

/** With nothing selected, the group is empty. */
export function groupSelectedRows(group: string): void {
  const first = selectedRows().at(0);
  if (first === undefined) addRows([{ group }]);
  else moveSelectedRows({ before: first, depth: depthOf(rows()[first]) }, { group });
}

export function ungroupSelectedRows(): void {
  let all = rows();
  const groups = selectedRows().filter((index) => 'group' in all[index]);
  if (groups.length === 0) return;
  for (const index of groups.toReversed()) {
    const members = all.slice(index + 1, endOfRow(all, index));
    all = all.toSpliced(index, members.length + 1, ...members.map((row) => atDepth(row, depthOf(row) - 1)));
  }
  setRows(all, [groups[0]]);
}

export function replaceRow(index: number, row: WaveRow): void {
  setRows(rows().with(index, row), [index]);
}

/** Opens or shuts groups and buses. A bus opens into its fields if it has any, unless `into` says otherwise. */
export function foldRows(lines: Line[], isOpen: boolean, into?: SignalRow['expanded']): void {
  const all = rows();
  for (const { index, info, isPart, isOpen: wasOpen } of lines) {
    const row = all[index];
    if (wasOpen === undefined && (isOpen || !isPart)) continue;
    const expanded = isOpen ? (into ?? (info?.fields ? 'fields' : 'bits')) : undefined;
    all[index] = 'group' in row ? { ...row, collapsed: !isOpen || undefined } : { ...row, expanded };
  }
  setRows(
    all,
    lines.map(({ index }) => index),
  );
}

/** Changes the selected signals, and those in selected groups. */
export function restyleSelectedRows(change: (row: SignalRow) => Partial<SignalRow>): void {
  const chosen = new Set(blocksOf(rows(), selectedRows()).flat());
  const next = rows().map((row, index) =>
    chosen.has(index) && 'signal' in row ? { ...row, ...change(row) } : row,
  );
  editProject(({ waves }) => ({ waves: { ...waves, rows: next } }));
}

export function setSelectedRadix(radix: Radix): void {
  restyleSelectedRows(() => ({ radix }));
}

/** A plot needs room, which it gives back unless the user has chosen another height. */
export function setSelectedPlot(plot: SignalRow['plot']): void {
  restyleSelectedRows(({ height }) => ({
    plot,
    height: plot ? (height ?? PLOT_HEIGHT) : height === PLOT_HEIGHT ? undefined : height,
  }));
}

export function resizeSelectedRows(by: number): void {
  restyleSelectedRows(({ height = 1 }) => ({
    height: height + by > 1 ? Math.min(TALLEST, height + by) : undefined,
  }));
}
