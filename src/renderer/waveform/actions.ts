// What the waveform's commands do, and when they apply.
import { forEachStyle, type CommandId } from '../../shared/commands.ts';
import type { Action } from '../store/commands.ts';
import { useDocument } from '../store/document.ts';
import { focusPanel } from '../store/layout.ts';
import { clearMarkers, currentMarkers, goToMarker, toggleMarker } from '../store/markers.ts';
import {
  foldRows,
  removeSelectedRows,
  restyleSelectedRows,
  selectedLine,
  selectedLines,
  setSelectedPlot,
  setSelectedRadix,
  ungroupSelectedRows,
} from '../store/rows.ts';
import { findMatch, goToEdge, useSearch } from '../store/search.ts';
import { isSettled, useSession } from '../store/session.ts';
import { addDerivedSignal, addDivider, addGroup, editSelectedRow } from './editing.ts';

const hasWaves = (): boolean => isSettled(useSession.getState());
const hasMarkers = (): boolean => hasWaves() && currentMarkers().length > 0;
const hasSelected = (kind?: 'signal' | 'group'): boolean =>
  useDocument.getState().document !== undefined && selectedLines().some(({ row }) => !kind || kind in row);
const canRestyle = (): boolean => hasSelected('signal') || hasSelected('group');

function cyclePlot(): void {
  const row = selectedLine()?.row;
  const plot = row && 'signal' in row ? row.plot : undefined;
  setSelectedPlot(plot === undefined ? 'step' : plot === 'step' ? 'line' : undefined);
}

function toggleFolding(): void {
  const line = selectedLine();
  if (line) foldRows(selectedLines(), !line.isOpen && !line.isPart);
}

function openSearch(): void {
  useSearch.setState({ isOpen: true });
  focusPanel('waveform', '.wave-search :is(input, .cm-content)');
}

export const WAVEFORM_ACTIONS = {
  addDerivedSignal: { run: () => addDerivedSignal(), when: hasWaves },
  addGroup: { run: addGroup, when: hasWaves },
  addDivider: { run: addDivider, when: hasWaves },
  ungroup: { run: ungroupSelectedRows, when: () => hasSelected('group') },
  editRow: { run: editSelectedRow, when: hasSelected },
  foldRows: { run: toggleFolding, when: canRestyle },
  cyclePlot: { run: cyclePlot, when: canRestyle },
  removeRows: { run: removeSelectedRows, when: hasSelected },
  ...forEachStyle<Action>(
    (radix) => ({ run: () => setSelectedRadix(radix), when: canRestyle }),
    (colour) => ({ run: () => restyleSelectedRows(() => ({ colour })), when: canRestyle }),
  ),
  previousEdge: { run: () => goToEdge('previous'), when: hasWaves },
  nextEdge: { run: () => goToEdge('next'), when: hasWaves },
  findValue: { run: openSearch, when: hasWaves },
  nextMatch: { run: () => findMatch('next'), when: hasWaves },
  previousMatch: { run: () => findMatch('previous'), when: hasWaves },
  toggleMarker: { run: toggleMarker, when: hasWaves },
  previousMarker: { run: () => goToMarker('previous'), when: hasMarkers },
  nextMarker: { run: () => goToMarker('next'), when: hasMarkers },
  clearMarkers: { run: clearMarkers, when: hasMarkers },
} satisfies Partial<Record<CommandId, Action>>;
