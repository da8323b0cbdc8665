// Running, stepping and arming, and running back to the same place after a build.
import type { RunStatus } from '../../shared/api.ts';
import { formatCount } from '../../shared/format.ts';
import { tracedBy } from '../../shared/project.ts';
import { call } from '../connection/backend.ts';
import { reviewCapture, useCaptures, whoPaused } from './captures.ts';
import type { Arming, Position } from './database.ts';
import { currentDocument } from './document.ts';
import { showPanel } from './layout.ts';
import { isReady, useSession } from './session.ts';
import { attempt, reportError, showToast } from './toasts.ts';
import { chosenTrigger, othersOf } from './triggers.ts';
import { reportQueryError } from './useQuery.ts';
import { endOfWaves, goToCycle, showCapture, useView } from './view.ts';

/** Each command that moves the run takes a turn, and one that has lost its turn leaves the view alone. */
let turn = 0;
/** Where a seek in flight is going, so that quick steps add up. */
let heading: number | undefined;

/** The workbench's last report, which the store does not always take. */
let reported = useSession.getInitialState().run;
/** Until then, running back shows the old run's place instead of the way there. */
let quietUntil = 0;
const QUIET_MILLISECONDS = 600;

export function receiveRun(run: RunStatus): void {
  reported = run;
  const session = useSession.getState();
  // While there is no design, the window goes on showing the last run.
  if (isReady(session) && !(session.restoring && performance.now() < quietUntil))
    useSession.setState({ run });
}

function status(): RunStatus {
  return useSession.getState().run;
}

function takeTurn(): () => boolean {
  const mine = ++turn;
  heading = undefined;
  useSession.setState({ restoring: false });
  return () => mine === turn;
}

function rememberPosition(): void {
  const { cycle, furthest, capture } = status();
  const arming = capture?.window && useSession.getState().arming;
  useSession.setState({ position: { cycle, furthest, arming } });
}

/** For when the design goes away under whatever was moving the run. */
export function abandonRun(): void {
  if (status().running && !useSession.getState().restoring) rememberPosition();
  takeTurn();
  useView.setState({ following: false });
}

async function drive(request: () => Promise<RunStatus>, target?: number): Promise<void> {
  const isCurrent = takeTurn();
  heading = target;
  const hadCapture = status().capture?.state === 'complete';
  const { arming, run: before } = useSession.getState();
  useView.setState({ following: true });
  useCaptures.setState({ pausedBy: undefined });
  try {
    const run = await request();
    if (!isCurrent()) return;
    const isRearmed = arming !== useSession.getState().arming;
    // A trigger that is waiting starts afresh wherever the run goes back to.
    const isRewound = arming && !isRearmed && run.capture?.state === 'waiting' && run.cycle < before.cycle;
    useSession.setState({ run, ...(isRewound && { arming: { ...arming, from: run.cycle } }) });
    rememberPosition();
    const pausedBy = whoPaused(isRearmed ? undefined : before.capture, run.capture);
    useCaptures.setState({ pausedBy });
    attempt(reviewCapture(target === undefined && !pausedBy).catch(reportQueryError));
    if (pausedBy) {
      goToCycle(run.cycle - 1);
      showPanel('trigger');
    } else if (run.cycle !== target && run.capture?.window && (!hadCapture || isRearmed)) {
      showCapture();
      showPanel('waveform');
    } else if (useView.getState().following) goToCycle(run.cycle);
    if (run.ending?.kind === 'failure' && !before.ending) showPanel('problems');
  } finally {
    if (isCurrent()) {
      heading = undefined;
      useView.setState({ following: false });
    }
  }
}

export async function pause(): Promise<void> {
  if (useSession.getState().restoring) takeTurn();
  await call('pause', { only: 'run' });
}

/** A build, an export, a search or a check. The run goes on. */
export function cancelWork(): Promise<void> {
  return call('pause', { only: 'work' });
}

export function run(): Promise<void> {
  return drive(() => call('run', {}));
}

export function seek(cycle: number): Promise<void> {
  return drive(() => call('seek', { cycle }), cycle);
}

export function step(cycles: number): Promise<void> {
  return seek(Math.max(0, (heading ?? status().cycle) + cycles));
}

/** At the run's cycle. Rejects, with nothing changed, if the text is no value for the input. */
export function setInput(name: string, text: string): Promise<void> {
  return drive(() => call('setInputs', { values: { [name]: text } }), status().cycle);
}

/** Like the next segment of a capture, the next occurrence is looked for after the last sample. */
export function nextArmingCycle({ capture, cycle }: RunStatus): number {
  return capture?.window ? capture.window.last + 1 : cycle;
}

async function requestCapture(arming: Arming, until?: number): Promise<RunStatus> {
  const before = useSession.getState().arming;
  useSession.setState({ arming });
  try {
    return await call('arm', { ...arming, until });
  } catch (error) {
    if (useSession.getState().arming === arming) useSession.setState({ arming: before });
    throw error;
  }
}

/** The chosen trigger, and those that it names or else `all` the others. */
export function arm(from: number, all = false): Promise<void> {
  const trigger = chosenTrigger();
  const rows = tracedBy({ ...trigger, signals: undefined }, currentDocument().project.waves.rows);
  return drive(() => requestCapture({ trigger, from, others: othersOf(trigger), all, rows }));
}

export async function disarm(): Promise<void> {
  if (useSession.getState().restoring) takeTurn();
  await call('disarm', {});
  useSession.setState({ arming: undefined });
  rememberPosition();
}

/** An edited design may never fire the trigger, so the search gives up where the old run stopped. */
async function captureAgain(
  arming: Arming,
  giveUpAfter: number,
  isCurrent: () => boolean,
): Promise<RunStatus> {
  let reached = await requestCapture(arming, giveUpAfter);
  // A trigger that now fires a little later still gets the rest of its samples.
  const isAtLimit = reached.cycle === useSession.getState().design?.stopsAt;
  if (reached.capture?.state === 'triggered' && !isAtLimit && isCurrent()) reached = await call('run', {});
  if (reached.capture?.window || !isCurrent()) return reached;
  await call('disarm', {});
  const message = `“${arming.trigger.name}” no longer fires by cycle ${formatCount(reached.cycle)}.`;
  showToast({ tone: 'info', message });
  return { ...reached, capture: undefined };
}

/** Takes over the run of a design that was just built. It leaves the view as it is. */
export async function restorePosition(position: Position | undefined): Promise<void> {
  if (!position) return useSession.setState({ run: reported });
  const { cycle, furthest, arming } = position;
  const isCurrent = takeTurn();
  let reached = reported;
  quietUntil = performance.now() + QUIET_MILLISECONDS;
  useSession.setState({ restoring: true });
  try {
    // A trigger that no longer compiles is reported, and is no reason to lose the place.
    if (arming) await captureAgain(arming, furthest, isCurrent).then((run) => (reached = run), reportError);
    if (isCurrent() && reached.furthest < furthest) reached = await call('seek', { cycle: furthest });
    if (isCurrent() && reached.cycle !== cycle) reached = await call('seek', { cycle });
  } finally {
    if (isCurrent()) {
      // Values that were asked for on the way back did not exist yet.
      useSession.setState(({ wavesRevision }) => ({
        restoring: false,
        run: reached,
        wavesRevision: wavesRevision + 1,
      }));
      attempt(reviewCapture(false).catch(reportQueryError));
      // The edited design may end sooner.
      if (useView.getState().cursor >= endOfWaves()) goToCycle(reached.furthest);
    }
  }
}
