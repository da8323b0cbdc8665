// Starts builds, and folds the workbench's events into the window's state.
import type { BuildStatus, DesignSummary, WorkbenchEvent } from '../../shared/api.ts';
import type { SignalInfo } from '../../shared/design.ts';
import { fileName } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { askForTrust, isTrusted } from '../settings/trust.tsx';
import { receiveCampaign } from './campaign.ts';
import type { Position } from './database.ts';
import {
  currentDocument,
  editProject,
  fingerprint,
  isEdited,
  updateDocument,
  useDocument,
} from './document.ts';
import { endInterruptions, interruptWith, showSource, useSourceMark } from './layout.ts';
import { refreshLog } from './log.ts';
import { rowFor } from './rows.ts';
import { abandonRun, receiveRun, restorePosition } from './running.ts';
import { useSession } from './session.ts';
import { attempt } from './toasts.ts';
import { adoptTimebase, timeToCycle } from './view.ts';

/** A design with more ports than this starts with the first of them. */
const MOST_PORTS_SHOWN = 64;

export async function build({ keepInputs = true } = {}): Promise<void> {
  const { id, project } = currentDocument();
  const isStillOpen = (): boolean => useDocument.getState().document?.id === id;
  const { waveform } = project;
  // At once, so that no command is sent to the design that is about to go.
  receiveBuild({ state: 'building', stage: `Reading ${waveform ? fileName(waveform) : 'the sources'}` });
  try {
    if (waveform) return void (await call('load', { path: waveform }));
    const trusted = await isTrusted(project.run.stimulus);
    if (!isStillOpen()) return;
    const outcome = await call('build', { design: project.design, run: project.run, trusted, keepInputs });
    const testbench = outcome.state === 'failed' && isStillOpen() && outcome.needsTrust;
    if (testbench && (await askForTrust(testbench)) && isStillOpen()) await build();
  } catch (error) {
    if (isStillOpen()) receiveBuild({ state: 'failed', problems: problemsOf(error) });
  }
}

/**
 * A file does not say what its ports are, so the outermost signals stand in. Packages and unused modules lie
 * beside the top, which is told from them by having scopes of its own.
 */
async function outermostSignals(path = ''): Promise<SignalInfo[]> {
  const { scopes, signals } = await call('scope', { path, limit: MOST_PORTS_SHOWN });
  if (signals.length > 0 || scopes.length === 0) return signals;
  const firsts = await Promise.all(scopes.map(({ path }) => call('scope', { path, limit: 1 })));
  const top = firsts.findIndex((first) => first.scopes.length > 0);
  return outermostSignals(scopes[Math.max(0, top)].path);
}

async function portsOf(design: DesignSummary): Promise<SignalInfo[]> {
  const { signals } = await call('scope', { path: '' });
  const clocks = design.clocks.map(({ name }) => name);
  return [
    ...signals.filter(({ path }) => clocks.includes(path)),
    ...['input', 'inout', 'output'].flatMap((wanted) =>
      signals.filter(({ path, direction }) => direction === wanted && !clocks.includes(path)),
    ),
  ];
}

/** Showing the ports is not the user's edit, so it is nothing to ask about on closing. */
async function showPorts(design: DesignSummary): Promise<void> {
  const { id } = currentDocument();
  const ports = await (design.waveform ? outermostSignals() : portsOf(design));
  if (useDocument.getState().document?.id !== id || !currentDocument().fresh) return;
  const wasEdited = isEdited(currentDocument());
  editProject(({ waves }) => ({ waves: { ...waves, rows: ports.slice(0, MOST_PORTS_SHOWN).map(rowFor) } }));
  updateDocument({ fresh: false, ...(!wasEdited && { baseline: fingerprint(currentDocument().project) }) });
}

/** A project from another machine has no bookmark here, but its view needs waveforms to show. */
function positionOfSavedView(): Position | undefined {
  const { view } = currentDocument().project.waves;
  if (!view) return undefined;
  const cycle = timeToCycle(BigInt(view.cursor));
  return { cycle, furthest: Math.max(cycle, timeToCycle(BigInt(view.to) - 1n)) };
}

function showFailure(problems: Problem[]): void {
  interruptWith('problems');
  const located = problems.find(({ severity, file, line }) => severity === 'error' && file && line);
  if (!located) return;
  interruptWith('source');
  showSource(located);
}

function receiveBuild(status: BuildStatus): void {
  const before = useSession.getState();
  if (before.build.state === 'ready') abandonRun();
  const run = { ...before.run, running: false };
  if (status.state === 'building') return useSession.setState({ build: status, run });

  // The last build's problem may be gone, but the reader keeps their place.
  useSourceMark.setState(({ mark }) =>
    mark?.severity ? { mark: { file: mark.file, line: mark.line } } : {},
  );
  const problems = 'problems' in status ? status.problems : [];
  if (status.state !== 'ready') {
    useSession.setState({ build: status, problems, run });
    if (status.state === 'failed' && !status.needsTrust) showFailure(problems);
    return;
  }
  useSession.setState({
    build: status,
    design: status.design,
    problems,
    arming: undefined,
    buildRevision: before.buildRevision + 1,
    designRevision: before.designRevision + Number(!status.isSameDesign),
  });
  endInterruptions();
  adoptTimebase(before.design?.timebase.ticksPerCycle);
  const { fresh, project } = currentDocument();
  if (fresh && project.waves.rows.length === 0) attempt(showPorts(status.design));
  if (status.design.waveform) return;
  attempt(restorePosition(before.position ?? positionOfSavedView()).finally(refreshLog));
}

export function receiveEvent(event: WorkbenchEvent): void {
  if (!useDocument.getState().document) return;
  switch (event.name) {
    case 'build':
      return receiveBuild(event.payload);
    case 'run':
      receiveRun(event.payload);
      // A live run's log holds only its latest lines.
      return event.payload.running ? undefined : refreshLog();
    case 'printed':
      return refreshLog();
    case 'waves':
      return useSession.setState(({ wavesRevision }) => ({ wavesRevision: wavesRevision + 1 }));
    case 'campaign':
      return receiveCampaign(event.payload);
    case 'progress':
      return useSession.setState({ progress: event.payload });
  }
}
