// The open overlay: what it is built with, its debug turns, and what has been measured through it.
import { create } from 'zustand';
import type { BoardRun, Request, Responses } from '../../shared/api.ts';
import type { Layer, OverlayView, TurnView } from '../../shared/floor-plan.ts';
import { fileName } from '../../shared/format.ts';
import type { GenericSettings } from '../../shared/generic-overlay.ts';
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
  /** Of a real board. */
  baud?: number;
}

export type GenericChoices = Omit<GenericSettings, 'signals'> & { globs: string };
type Capturing = Pick<Request<'captureThroughOverlay'>, 'reconfiguration' | 'port' | 'again'>;

type Finished<M extends keyof Responses> = Exclude<Responses[M], 'cancelled'>;

/** All that goes with one overlay. */
interface Findings {
  open?: OverlayView & { warnings?: Problem[] };
  /** `isSaved` once `bitstream`, the file that a board is loaded from, holds it. */
  turn?: TurnView & { request: Request<'takeTurn'>; isSaved?: boolean };
  bitstream?: string;
  boardRun?: BoardRun & Pick<Capturing, 'port'>;
  matching?: Finished<'matchOverlay'>;
  coverage?: Finished<'coverThroughOverlay'>;
}

interface OverlayState extends Findings {
  tab: OverlayTab;
  settings: OverlaySettings;
  /** Whether `generic` counts, in place of `settings`. */
  isGeneric: boolean;
  generic: GenericChoices;
  choices: TurnChoices;
  /** Absent for the virtual board, and empty until one is typed. */
  port?: string;
  ports: Responses['listPorts'];
  listingFailure?: string;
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
  bitstream: undefined,
  boardRun: undefined,
  matching: undefined,
  coverage: undefined,
};
const USUAL_WAIT = 1_000_000;

export const useOverlay = create<OverlayState>(() => ({
  tab: 'build',
  settings: overlaySettingsSchema.parse({}),
  isGeneric: false,
  generic: { globs: '' },
  ports: [],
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

export function setGenericChoices(part: Partial<GenericChoices>): void {
  useOverlay.setState(({ generic }) => ({ generic: { ...generic, ...part } }));
}

/** What only the other kind of device has goes back to its default. */
export function chooseDevice(device: OverlaySettings['device'] | 'generic'): void {
  useOverlay.setState({ isGeneric: device === 'generic' });
  if (device === 'generic') return;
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

export const deviceOf = (open?: OverlayView): 'island' | 'ice40' | 'generic' | undefined =>
  open && (!open.plan ? 'generic' : open.summary.settings.device === 'island' ? 'island' : 'ice40');

export const describeProblem = ({ file, line, message }: Problem): string =>
  file && line ? `Line ${line} of ${fileName(file)}: ${message}` : message;

export function choosePort(port: string | undefined): void {
  useOverlay.setState({ port, refusal: undefined });
}

export async function listPorts(): Promise<void> {
  try {
    useOverlay.setState({ ports: await call('listPorts', {}), listingFailure: undefined });
  } catch (error) {
    useOverlay.setState({ ports: [], listingFailure: problemsOf(error)[0].message });
  }
}

export const globsIn = (text: string): string[] => text.split(/[\s,]+/).filter((glob) => glob !== '');

export const waitOf = ({ cycles }: TurnChoices, stopsAt?: number): number => cycles ?? stopsAt ?? USUAL_WAIT;

export function triggerOf({ trigger }: TurnChoices, triggers: Trigger[]): Trigger | undefined {
  const written = triggers.filter((each) => !isBlank(each));
  return trigger === '' ? undefined : (written.find(({ name }) => name === trigger) ?? written.at(0));
}

export function turnRequest(choices: TurnChoices, { triggers, waves }: Project): Request<'takeTurn'> {
  const { globs, withRows, priorities, method, sampleOn, baud } = choices;
  return {
    signals: globsIn(globs),
    rows: withRows ? signalsIn(waves.rows) : [],
    priorities: priorities.filter(({ glob }) => glob !== '').map(({ glob, priority }) => [glob, priority]),
    trigger: triggerOf(choices, triggers),
    method,
    sampleOn,
    baud,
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
    const messages = problemsOf(error).map(describeProblem);
    return { refusal: { tab, text: messages.join('\n') } };
  });
  // The project may have been closed.
  if (useOverlay.getState().job !== job) return false;
  useOverlay.setState({ job: undefined, ...outcome });
  return outcome !== false && !outcome.refusal;
}

function adopting(open: NonNullable<Findings['open']>): Partial<OverlayState> {
  const { choices, port } = useOverlay.getState();
  return {
    ...NO_FINDINGS,
    open,
    choices: { ...choices, method: undefined, sampleOn: undefined, baud: undefined },
    port: deviceOf(open) === 'island' ? undefined : port,
  };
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

export function buildGenericOverlay(path: string): Promise<boolean> {
  return perform('build', async () => {
    const { globs, ...sizes } = useOverlay.getState().generic;
    const signals = globs === '' ? undefined : globsIn(globs);
    return { ...adopting(await call('buildGenericOverlay', { ...sizes, signals, path })), isGeneric: true };
  });
}

export function openOverlay(path: string): Promise<boolean> {
  return perform('build', async () => {
    const open = await call('openOverlay', { path });
    if (open.plan) return { ...adopting(open), isGeneric: false, settings: open.summary.settings };
    const { pins: width, samples, frequency, baud } = open.summary;
    const generic = { ...useOverlay.getState().generic, width, samples, frequency, baud };
    return { ...adopting(open), isGeneric: true, generic };
  });
}

export function takeTurn(): Promise<boolean> {
  return perform('turn', async () => {
    const request = turnRequest(useOverlay.getState().choices, currentDocument().project);
    return { turn: { ...(await call('takeTurn', request)), request }, boardRun: undefined };
  });
}

/** Takes a turn, unless the latest is the one that is chosen. */
export async function requireTurn(): Promise<boolean> {
  const { turn, choices } = useOverlay.getState();
  const chosen = turnRequest(choices, currentDocument().project);
  return JSON.stringify(turn?.request) === JSON.stringify(chosen) || takeTurn();
}

export function saveBitstream(path: string): Promise<boolean> {
  return perform('turn', async () => {
    await call('saveBitstream', { path });
    return { bitstream: path, turn: { ...useOverlay.getState().turn!, isSaved: true } };
  });
}

export function runBoard(how: Capturing): Promise<boolean> {
  return perform('turn', async () => {
    const cycles = waitOf(useOverlay.getState().choices, useSession.getState().design?.stopsAt);
    useOverlay.setState({ boardRun: undefined });
    const boardRun = await call('captureThroughOverlay', { ...how, cycles });
    return boardRun !== 'cancelled' && { boardRun: { ...boardRun, port: how.port } };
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
