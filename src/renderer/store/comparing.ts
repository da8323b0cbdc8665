// Takes a reference, and keeps the comparison with it up to date as the run or the file changes.
import type { Alignment, ReferenceSummary, SignalDifference } from '../../shared/compare.ts';
import { signalsOf } from '../../shared/fault.ts';
import { call } from '../connection/backend.ts';
import { isComparing, useCompare } from './compare.ts';
import { showSignals } from './jumps.ts';
import { showPanel } from './layout.ts';
import { isSettled, knownTimes, useSession, type Session } from './session.ts';
import { attempt, shortPlace, showToast } from './toasts.ts';
import { requestKey, reportQueryError } from './useQuery.ts';
import { goToTime } from './view.ts';

/** Quick steps, and the stages of running back after a build, lead to one comparison. */
const REST_MILLISECONDS = 150;

/** Each comparison takes a turn, and one that has lost its turn is not shown. */
let turn = 0;
/** What the latest comparison was of. */
let compared: { run: string; end: bigint } | undefined;

const runKey = ({ buildRevision, run }: Session): string => requestKey([buildRevision, run.handSet]);

/** Of the signals that first differ at one time, one with a fault on it is the cause. */
function putFaultsFirst(differences: SignalDifference[]): void {
  const sites = useSession.getState().design?.faults?.timed.flatMap(signalsOf) ?? [];
  const rank = ({ signal: { path } }: SignalDifference): number =>
    Number(!sites.some((site) => site === path || site.startsWith(`${path}[`)));
  differences.sort((one, other) => Number(one.time - other.time) || rank(one) - rank(other));
}

export async function compareAgain(): Promise<void> {
  const mine = ++turn;
  const session = useSession.getState();
  compared = { run: runKey(session), end: knownTimes(session).end };
  useCompare.setState({ isScanning: true });
  try {
    const isStopped =
      useCompare.getState().reference?.isFaultFree && (await call('keepFaultFreeRun', {})) === 'cancelled';
    if (mine !== turn) return;
    if (isStopped) return useCompare.setState({ outcome: 'cancelled' });
    const match = await call('align', useCompare.getState().alignment);
    if (mine !== turn) return;
    useCompare.setState({ match });
    const outcome = await call('differences', {});
    if (outcome !== 'cancelled') putFaultsFirst(outcome.differing.items);
    if (mine === turn) useCompare.setState({ outcome });
  } catch (error) {
    reportQueryError(error);
  } finally {
    if (mine === turn) useCompare.setState({ isScanning: false });
  }
}

function isOutdated(session: Session): boolean {
  if (!isComparing() || !isSettled(session) || session.run.running) return false;
  if (compared?.run !== runKey(session)) return true;
  const { outcome } = useCompare.getState();
  if (outcome === 'cancelled') return false;
  // Running on beyond the end of the reference adds nothing to compare.
  const [{ end }, overlap] = [knownTimes(session), outcome?.overlap];
  return end !== compared.end && !(overlap && overlap.end < compared.end && overlap.end <= end);
}

export function startComparing(): void {
  let resting: ReturnType<typeof setTimeout> | undefined;
  useSession.subscribe((session) => {
    clearTimeout(resting);
    if (useCompare.getState().reference?.isFaultFree && session.design && !session.design.faults)
      attempt(stopComparing());
    if (!isOutdated(session)) return;
    resting = setTimeout(() => isOutdated(useSession.getState()) && void compareAgain(), REST_MILLISECONDS);
  });
}

export function clearComparison(): void {
  turn++;
  compared = undefined;
  useCompare.setState(useCompare.getInitialState(), true);
}

function adopt(reference: ReferenceSummary, alignment: Alignment = {}): Promise<void> {
  clearComparison();
  useCompare.setState({ active: true, reference, alignment });
  for (const warning of reference.warnings)
    showToast({ tone: 'info', message: warning.message, detail: shortPlace(warning) });
  if (!reference.isFaultFree) showPanel('compare');
  return compareAgain();
}

export async function compareWithFile(path: string | undefined, alignment?: Alignment): Promise<void> {
  if (path === undefined) return;
  const reference = await call('openReference', { path });
  if (reference !== 'cancelled') await adopt(reference, alignment);
}

export async function keepRun(): Promise<void> {
  await adopt(await call('keepRun', {}));
}

export async function compareWithFaultFreeRun(): Promise<void> {
  if (useCompare.getState().reference?.isFaultFree) return compareAgain();
  const reference = await call('keepFaultFreeRun', {});
  if (reference !== 'cancelled') await adopt(reference);
}

export async function stopComparing(): Promise<void> {
  clearComparison();
  await call('dropReference', {});
}

export function realign(change: Alignment): Promise<void> {
  useCompare.setState(({ alignment }) => ({ alignment: { ...alignment, ...change } }));
  return compareAgain();
}

export function earliestDifference(): SignalDifference | undefined {
  const { outcome } = useCompare.getState();
  return outcome === 'cancelled' ? undefined : outcome?.differing.items.at(0);
}

/** Among the top module's. */
export function earliestWrongOutput(): SignalDifference | undefined {
  const { outcome } = useCompare.getState();
  if (outcome === 'cancelled') return undefined;
  return outcome?.differing.items.find(({ signal }) => signal.scope === '' && signal.direction === 'output');
}

export async function showDifference(difference: SignalDifference | undefined): Promise<void> {
  if (!difference) return;
  goToTime(difference.time);
  await showSignals([difference.signal.path]);
}
