// Running, stepping and arming, and running back to the same place after a build.
import type { RunStatus } from '../../shared/api.ts';
import { formatCount } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import type { Arming, Position } from './database.ts';
import { currentDocument } from './document.ts';
import { showPanel } from './layout.ts';
import { useSession } from './session.ts';
import { attempt, showToast } from './toasts.ts';
import { chosenTrigger } from './triggers.ts';
import { goToCycle, showCapture, useView } from './view.ts';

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
  if (status().running) await call('pause', {});
  if (!isCurrent()) return;
  const hadCapture = status().capture?.state === 'complete';
  const { arming } = useSession.getState();
  useView.setState({ following: true });
  try {
    const run = await request();
    if (!isCurrent()) return;
    useSession.setState({ run });
    rememberPosition();
    const isNewCapture = !hadCapture || arming !== useSession.getState().arming;
    if (target === undefined && run.capture?.window && isNewCapture) {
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
  const wasRestoring = useSession.getState().restoring;
  if (wasRestoring) takeTurn();
  await call('pause', {});
}

export async function run(): Promise<void> {
  const limit = currentDocument().project.run.cycles;
  if (limit === undefined || status().cycle < limit) return drive(() => call('run', {}));
  showToast({
    tone: 'info',
    message: `The run has reached its limit of ${formatCount(limit)} cycles.`,
    action: {
      label: 'Run on',
      run: () => attempt(drive(() => call('run', { until: Number.MAX_SAFE_INTEGER }))),
    },
  });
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
  if (status().running) await pause();
  await call('disarm', {});
  rememberPosition();
}

/** An edited design may never fire the trigger, so the search gives up where the old run stopped. */
async function captureAgain(arming: Arming, giveUpAfter: number, isCurrent: () => boolean): Promise<void> {
  const stopWatching = useSession.subscribe(({ run: now }, { run: before }) => {
    const overdue =
      now !== before && now.running && now.capture?.state === 'waiting' && now.cycle > giveUpAfter;
    if (overdue && isCurrent()) attempt(call('pause', {}));
  });
  const { capture } = await requestCapture(arming).finally(stopWatching);
  if (capture?.window || !isCurrent()) return;
  await call('disarm', {});
  showToast({
    tone: 'info',
    message: `“${arming.trigger.name}” no longer fires by cycle ${formatCount(giveUpAfter)}.`,
  });
}

/** Leaves the view as it is. */
export async function restorePosition({ cycle, furthest, arming }: Position): Promise<void> {
  const isCurrent = takeTurn();
  useSession.setState({ restoring: true });
  try {
    const capturing = arming && captureAgain(arming, furthest, isCurrent);
    attempt(capturing);
    // A trigger that no longer compiles is reported, and is no reason to lose the place.
    await Promise.allSettled([capturing]);
    if (isCurrent() && status().furthest < furthest) await call('seek', { cycle: furthest });
    if (isCurrent() && status().cycle !== cycle) await call('seek', { cycle });
  } finally {
    if (isCurrent()) useSession.setState({ restoring: false });
  }
}
