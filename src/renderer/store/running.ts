// Running, stepping and arming, and running back to the same place after a build.
import type { RunStatus } from '../../shared/api.ts';
import { formatCount } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import type { Arming, Position } from './database.ts';
import { showPanel } from './layout.ts';
import { useSession } from './session.ts';
import { attempt, reportError, showToast } from './toasts.ts';
import { chosenTrigger } from './triggers.ts';
import { endOfWaves, goToCycle, showCapture, useView } from './view.ts';

/** Each command that moves the run takes a turn, and one that has lost its turn leaves the view alone. */
let turn = 0;
/** Where a seek in flight is going, so that quick steps add up. */
let heading: number | undefined;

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
  const { arming } = useSession.getState();
  useView.setState({ following: true });
  try {
    const run = await request();
    if (!isCurrent()) return;
    useSession.setState({ run });
    rememberPosition();
    const isNewCapture = !hadCapture || arming !== useSession.getState().arming;
    if (run.cycle !== target && run.capture?.window && isNewCapture) {
      showCapture();
      showPanel('waveform');
    } else if (useView.getState().following) goToCycle(run.cycle);
  } finally {
    if (isCurrent()) {
      heading = undefined;
      useView.setState({ following: false });
    }
  }
}

export async function pause(): Promise<void> {
  if (useSession.getState().restoring) takeTurn();
  await call('pause', {});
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

/** Like the next segment of a capture, the next occurrence is looked for after the last sample. */
export function nextArmingCycle({ capture, cycle }: RunStatus): number {
  return capture?.window ? capture.window.last + 1 : cycle;
}

async function requestCapture(arming: Arming): Promise<RunStatus> {
  const before = useSession.getState().arming;
  useSession.setState({ arming });
  try {
    return await call('arm', arming);
  } catch (error) {
    if (useSession.getState().arming === arming) useSession.setState({ arming: before });
    throw error;
  }
}

export function arm(from: number): Promise<void> {
  return drive(() => requestCapture({ trigger: chosenTrigger(), from }));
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
  const stopWatching = useSession.subscribe(({ run: now }) => {
    const isOverdue = now.running && now.capture?.state === 'waiting' && now.cycle > giveUpAfter;
    if (!isOverdue || !isCurrent()) return;
    stopWatching();
    attempt(call('pause', {}));
  });
  let reached = await requestCapture(arming).finally(stopWatching);
  // Arming stops at the project's cycle limit, which the old run may have gone past.
  const isCutShort = reached.capture?.state !== 'complete' && reached.cycle < giveUpAfter;
  if (isCutShort && isCurrent()) reached = await call('seek', { cycle: giveUpAfter });
  if (reached.capture?.window || !isCurrent()) return reached;
  await call('disarm', {});
  const message = `“${arming.trigger.name}” no longer fires by cycle ${formatCount(giveUpAfter)}.`;
  showToast({ tone: 'info', message });
  return { ...reached, capture: undefined };
}

/** Leaves the view as it is. It goes by replies, which can overtake the events that update the store. */
export async function restorePosition({ cycle, furthest, arming }: Position): Promise<void> {
  const isCurrent = takeTurn();
  let reached = status();
  useSession.setState({ restoring: true });
  try {
    // A trigger that no longer compiles is reported, and is no reason to lose the place.
    if (arming) await captureAgain(arming, furthest, isCurrent).then((run) => (reached = run), reportError);
    if (isCurrent() && reached.furthest < furthest) reached = await call('seek', { cycle: furthest });
    if (isCurrent() && reached.cycle !== cycle) reached = await call('seek', { cycle });
  } finally {
    if (isCurrent()) {
      useSession.setState({ restoring: false, run: reached });
      // The edited design may end sooner.
      if (useView.getState().cursor >= endOfWaves()) goToCycle(reached.furthest);
    }
  }
}
