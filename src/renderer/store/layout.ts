// Which panels exist, where they first appear, and how one is brought forward.
import type { DockviewApi, IDockviewPanel } from 'dockview-react';
import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { Problem } from '../../shared/problem.ts';
import { enterPanel } from '../widgets/focus.ts';
import { isWaveformOpen } from './document.ts';

interface PanelHome {
  title: string;
  /** Panels of one area open as tabs of one group. */
  area: 'left' | 'centre' | 'below';
}

/** In the order in which the default layout is put together. */
export const PANELS = {
  waveform: { title: 'Waveform', area: 'centre' },
  triggerEditor: { title: 'Trigger editor', area: 'centre' },
  source: { title: 'Source', area: 'centre' },
  memory: { title: 'Memory', area: 'centre' },
  campaign: { title: 'Campaign', area: 'centre' },
  harden: { title: 'Harden', area: 'centre' },
  overlay: { title: 'Overlay', area: 'centre' },
  settings: { title: 'Project settings', area: 'centre' },
  signals: { title: 'Signals', area: 'left' },
  inputs: { title: 'Inputs', area: 'left' },
  trigger: { title: 'Trigger', area: 'below' },
  hits: { title: 'Hits', area: 'below' },
  captures: { title: 'Past captures', area: 'below' },
  why: { title: 'Why this value?', area: 'below' },
  log: { title: 'Log', area: 'below' },
  problems: { title: 'Problems', area: 'below' },
  resets: { title: 'Reset check', area: 'below' },
  compare: { title: 'Compare', area: 'below' },
  coverage: { title: 'Coverage', area: 'below' },
  faults: { title: 'Faults', area: 'below' },
} as const satisfies Record<string, PanelHome>;

export type PanelId = keyof typeof PANELS;

const PANEL_IDS = Object.keys(PANELS) as PanelId[];
/** The others need a design. */
const WAVEFORM_FILE_PANELS: PanelId[] = [
  'waveform',
  'signals',
  'problems',
  'compare',
  'trigger',
  'triggerEditor',
  'hits',
];
const LEFT_SIZE = { initialWidth: 270, minimumWidth: 200 };
const BELOW_SIZE = { initialHeight: 188, minimumHeight: 152 };
const RESIZE_STEP = 48;

let dock: DockviewApi | undefined;
/** The panel that each interrupting one came in front of. */
const covered = new Map<PanelId, PanelId>();

export function setDock(api: DockviewApi | undefined): void {
  dock = api;
  covered.clear();
}

export function isAvailable(id: PanelId): boolean {
  return !isWaveformOpen() || WAVEFORM_FILE_PANELS.includes(id);
}

function addPanel(api: DockviewApi, id: PanelId): void {
  const { title, area } = PANELS[id];
  const openIn = (wanted: string): PanelId | undefined =>
    PANEL_IDS.find((other) => PANELS[other].area === wanted && api.getPanel(other));
  const [sibling, centre] = [openIn(area), openIn('centre')];
  // Hidden panels stay mounted, so that a half-filled form or a scroll position outlives a change of tab.
  const panel = { id, title, component: id, renderer: 'always' } as const;
  if (sibling) api.addPanel({ ...panel, position: { referencePanel: sibling } });
  else if (area === 'left') api.addPanel({ ...panel, position: { direction: 'left' }, ...LEFT_SIZE });
  else if (area === 'centre') api.addPanel({ ...panel, position: { direction: 'right' } });
  else {
    const position = { direction: 'below', ...(centre && { referencePanel: centre }) } as const;
    api.addPanel({ ...panel, position, ...BELOW_SIZE });
  }
}

function focusedPanel(): IDockviewPanel | undefined {
  return dock?.getPanel(document.activeElement?.closest<HTMLElement>('[data-panel]')?.dataset.panel ?? '');
}

function moveFocusTo(id: string, selector?: string): void {
  // A panel that was closed needs a frame to mount and another to be laid out.
  requestAnimationFrame(() =>
    requestAnimationFrame(() => {
      const panel = document.querySelector<HTMLElement>(`[data-panel="${id}"]`);
      if (panel) enterPanel(panel, selector);
    }),
  );
}

/** Reopens the panel if it was closed. It takes the focus only from a panel that it hides. */
export function showPanel(id: PanelId): void {
  if (!dock || !isAvailable(id)) return;
  const [panel, focused] = [dock.getPanel(id), focusedPanel()];
  if (dock.hasMaximizedGroup() && !panel?.group.api.isMaximized()) dock.exitMaximizedGroup();
  if (!panel) addPanel(dock, id);
  else if (!panel.api.isVisible) panel.api.setActive();
  if (focused && focused !== panel && focused.group === dock.getPanel(id)?.group) moveFocusTo(id);
}

export function toggleMaximised(): void {
  const panel = focusedPanel() ?? dock?.activePanel;
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else panel?.api.maximize();
}

export function resizePanel(steps: number): void {
  const group = (focusedPanel() ?? dock?.activePanel)?.group;
  const by = steps * RESIZE_STEP;
  group?.api.setSize({ width: group.width + by, height: group.height + by });
}

export function closePanel(): void {
  (focusedPanel() ?? dock?.activePanel)?.api.close();
  if (dock?.activePanel) moveFocusTo(dock.activePanel.id);
}

/** Makes a panel at least so high, but never more than half of the window. */
export function growPanel(id: PanelId, least: number): void {
  const group = dock?.getPanel(id)?.group;
  const height = Math.min(least, (dock?.height ?? 0) / 2);
  if (group && group.height < height) group.api.setSize({ height });
}

/** For the panel itself: hidden panels stay mounted, but need not follow the cursor. */
export function usePanelSight(id: PanelId): boolean {
  const [isVisible, setIsVisible] = useState(false);
  useEffect(() => {
    const api = dock?.getPanel(id)?.api;
    const look = (): void => setIsVisible(api?.isVisible ?? true);
    look();
    const listener = api?.onDidVisibilityChange(look);
    return () => listener?.dispose();
  }, [id]);
  return isVisible;
}

/** Brings a panel forward that the user did not ask for, until `endInterruptions`. */
export function interruptWith(id: PanelId): void {
  const front = dock?.getPanel(id)?.group.activePanel?.id as PanelId | undefined;
  if (front && front !== id) covered.set(id, front);
  showPanel(id);
}

/** Where the user has since chosen another tab, that one stays. */
export function endInterruptions(): void {
  for (const [id, behind] of covered) {
    if (dock?.getPanel(id)?.api.isVisible && dock.getPanel(behind)) showPanel(behind);
  }
  covered.clear();
}

/** Also moves the keyboard into it, by default to the element that it marks with `data-main`. */
export function focusPanel(id: PanelId, selector?: string): void {
  showPanel(id);
  moveFocusTo(id, selector);
}

export function resetLayout(): void {
  if (!dock) return;
  dock.clear();
  // A file's waveforms get the whole height, until there is a problem or a comparison to show.
  const shown = PANEL_IDS.filter(
    (id) => isAvailable(id) && !(isWaveformOpen() && (PANELS[id].area === 'below' || id === 'triggerEditor')),
  );
  for (const id of shown) addPanel(dock, id);
  showPanel('signals');
  if (!isWaveformOpen()) showPanel('trigger');
  showPanel('waveform');
}

/** A place, or the problem at a place. `scope` is the instance that is meant. */
export type SourceMark = Partial<Problem> & { scope?: string };

export const useSourceMark = create<{ mark?: SourceMark }>(() => ({}));

export function showSource(mark: SourceMark): void {
  // A copy, so that choosing the same place again scrolls back to it.
  useSourceMark.setState({ mark: { ...mark } });
  showPanel('source');
}
