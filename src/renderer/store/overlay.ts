// The open overlay: what it is built with, its debug turns, and what has been measured through it.
import { create } from 'zustand';
import type { BoardRun, Request, Responses } from '../../shared/api.ts';
import type { Layer, OverlayView, TurnView } from '../../shared/floor-plan.ts';
import { overlaySettingsSchema, type OverlaySettings, type TriggerMethod } from '../../shared/overlay.ts';
import type { Problem } from '../../shared/problem.ts';
import { signalsIn, type Project, type Trigger } from '../../shared/project.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { currentDocument } from './document.ts';
import { showPanel } from './layout.ts';
import { selectedSignal, useRowSelection } from './rows.ts';
import { useSession } from './session.ts';
import { isBlank } from './triggers.ts';

export type OverlayTab = 'build' | 'turn' | 'matching' | 'coverage';

export interface TurnChoices {
  globs: string;
  withRows: boolean;
  priorities: { glob: string; priority: number }[];
  /** A trigger's name, or empty for none. By default, the project's first. */
  trigger?: string;
  method?: TriggerMethod;
  sampleOn?: string;
  /** How long a capture may wait. */
  cycles?: number;
}

type Finished<M extends keyof Responses> = Exclude<Responses[M], 'cancelled'>;

/** All that goes with one overlay. */
interface Findings {
  open?: OverlayView & { warnings?: Problem[] };
  turn?: TurnView & { request: Request<'takeTurn'> };
  boardRun?: BoardRun;
  matching?: Finished<'matchOverlay'>;
  coverage?: Finished<'coverThroughOverlay'>;
}

interface OverlayState extends Findings {
  tab: OverlayTab;
  settings: OverlaySettings;
  choices: TurnChoices;
  coverageCycles: number;
  hidden: Layer[];
  /** The signal that was last selected, here, in the hierarchy or in the waveform. Its paths are lit. */
  lit?: string;
  /** The work under way, and why the last gave nothing, each with the tab that it belongs to. */
  job?: { tab: OverlayTab };
  refusal?: { tab: OverlayTab; text: string };
}

const NO_FINDINGS: Record<keyof Findings, undefined> = {
  open: undefined,
  turn: undefined,
  boardRun: undefined,
  matching: undefined,
  coverage: undefined,
};
const USUAL_WAIT = 1_000_000;

export const useOverlay = create<OverlayState>(() => ({
  tab: 'build',
  settings: overlaySettingsSchema.parse({}),
  choices: { globs: '', withRows: true, priorities: [] },
  coverageCycles: 10_000,
  hidden: [],
}));

export function lightSignal(lit: string | undefined): void {
  if (lit !== useOverlay.getState().lit) useOverlay.setState({ lit });
}

useRowSelection.subscribe(({ selected }) => lightSignal(selected.length > 0 ? selectedSignal() : undefined));

export async function clearOverlay(): Promise<void> {
  useOverlay.setState(useOverlay.getInitialState(), true);
  await call('closeOverlay', {});
}

export function setOverlaySettings(part: Partial<OverlaySettings>): void {
  useOverlay.setState(({ settings }) => ({ settings: { ...settings, ...part } }));
}

/** What only the other kind of device has goes back to its default. */
export function chooseDevice(device: OverlaySettings['device']): void {
  const { triggers, connectivity, flipFlops, seed, pcf } = useOverlay.getState().settings;
  const kept = {
    device,
    triggers,
    connectivity,
    flipFlops,
    seed,
    pcf: device === 'island' ? undefined : pcf,
  };
  useOverlay.setState({ settings: overlaySettingsSchema.parse(kept) });
}

export function chooseForTurn(part: Partial<TurnChoices>): void {
  useOverlay.setState(({ choices }) => ({ choices: { ...choices, ...part } }));
}

export const globsIn = (text: string): string[] => text.split(/[\s,]+/).filter((glob) => glob !== '');

export const waitOf = ({ cycles }: TurnChoices, stopsAt?: number): number => cycles ?? stopsAt ?? USUAL_WAIT;

export function triggerOf({ trigger }: TurnChoices, triggers: Trigger[]): Trigger | undefined {
  const written = triggers.filter((each) => !isBlank(each));
  return trigger === '' ? undefined : (written.find(({ name }) => name === trigger) ?? written.at(0));
}

export function turnRequest(choices: TurnChoices, { triggers, waves }: Project): Request<'takeTurn'> {
  const { globs, withRows, priorities, method, sampleOn } = choices;
  return {
    signals: globsIn(globs),
    rows: withRows ? signalsIn(waves.rows) : [],
    priorities: priorities.filter(({ glob }) => glob !== '').map(({ glob, priority }) => [glob, priority]),
    trigger: triggerOf(choices, triggers),
    method,
    sampleOn,
  };
}

/** Shows the tab while the work goes on, and then its outcome. Resolves with whether there is one. */
async function perform(
  tab: OverlayTab,
  work: () => Promise<Partial<OverlayState> | false>,
): Promise<boolean> {
  const job = { tab };
  showPanel('overlay');
  useOverlay.setState({ tab, job, refusal: undefined });
  const outcome = await work().catch((error: unknown): Partial<OverlayState> => {
    const messages = problemsOf(error).map(({ message }) => message);
    return { refusal: { tab, text: messages.join('\n') } };
  });
  // The project may have been closed.
  if (useOverlay.getState().job !== job) return false;
  useOverlay.setState({ job: undefined, ...outcome });
  return outcome !== false && !outcome.refusal;
}

function adopting(open: NonNullable<Findings['open']>): Partial<OverlayState> {
  const choices = { ...useOverlay.getState().choices, method: undefined, sampleOn: undefined };
  return { ...NO_FINDINGS, open, choices };
}

export function buildOverlay(): Promise<boolean> {
  return perform('build', async () => {
    const { settings } = useOverlay.getState();
    const open = await call(
      'buildOverlay',
      settings.coverage ? { ...settings, triggers: 'triangular' } : settings,
    );
    return open !== 'cancelled' && adopting(open);
  });
}

export function openOverlay(path: string): Promise<boolean> {
  return perform('build', async () => {
    const open = await call('openOverlay', { path });
    return { ...adopting(open), settings: open.summary.settings };
  });
}

export function takeTurn(): Promise<boolean> {
  return perform('turn', async () => {
    const request = turnRequest(useOverlay.getState().choices, currentDocument().project);
    return { turn: { ...(await call('takeTurn', request)), request } };
  });
}

/** Takes a turn first, unless the latest is the one that is chosen. */
export async function runBoard(
  reconfiguration: Request<'captureThroughOverlay'>['reconfiguration'],
): Promise<boolean> {
  const { turn, choices } = useOverlay.getState();
  const isTaken =
    JSON.stringify(turn?.request) === JSON.stringify(turnRequest(choices, currentDocument().project));
  if (!isTaken && !(await takeTurn())) return false;
  return perform('turn', async () => {
    const cycles = waitOf(choices, useSession.getState().design?.stopsAt);
    useOverlay.setState({ boardRun: undefined });
    const boardRun = await call('captureThroughOverlay', { reconfiguration, cycles });
    return boardRun !== 'cancelled' && { boardRun };
  });
}

export function matchOverlay(): Promise<boolean> {
  return perform('matching', async () => {
    const matching = await call('matchOverlay', {});
    return matching !== 'cancelled' && { matching };
  });
}

export function coverThroughOverlay(): Promise<boolean> {
  return perform('coverage', async () => {
    const coverage = await call('coverThroughOverlay', { cycles: useOverlay.getState().coverageCycles });
    return coverage !== 'cancelled' && { coverage };
  });
}
