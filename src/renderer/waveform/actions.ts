// What the waveform's commands do, and when they apply.
import type { CommandId } from '../../shared/commands.ts';
import type { Action } from '../store/commands.ts';
import { focusPanel } from '../store/layout.ts';
import { clearMarkers, currentMarkers, goToMarker, toggleMarker } from '../store/markers.ts';
import { findMatch, goToEdge, useSearch } from '../store/search.ts';
import { isSettled, useSession } from '../store/session.ts';
import { addDerivedSignal, addDivider, addGroup } from './editing.ts';

const hasWaves = (): boolean => isSettled(useSession.getState());
const hasMarkers = (): boolean => hasWaves() && currentMarkers().length > 0;

function openSearch(): void {
  useSearch.setState({ isOpen: true });
  focusPanel('waveform', '.wave-search :is(input, .cm-content)');
}

export const WAVEFORM_ACTIONS = {
  addDerivedSignal: { run: () => addDerivedSignal(), when: hasWaves },
  addGroup: { run: addGroup, when: hasWaves },
  addDivider: { run: addDivider, when: hasWaves },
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
