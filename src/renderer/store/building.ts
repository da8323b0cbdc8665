// Starts builds, and folds the workbench's events into the window's state.
import type { BuildStatus, DesignSummary, WorkbenchEvent } from '../../shared/api.ts';
import { call, problemsOf } from '../connection/backend.ts';
import type { Position } from './database.ts';
import {
  currentDocument,
  editProject,
  fingerprint,
  isEdited,
  updateDocument,
  useDocument,
} from './document.ts';
import { showPanel, showSource, useSourceMark } from './layout.ts';
import { rowFor } from './rows.ts';
import { abandonRun, restorePosition } from './running.ts';
import { useSession } from './session.ts';
import { attempt } from './toasts.ts';
import { adoptTimebase, timeToCycle } from './view.ts';

/** A design with more ports than this starts with the first of them. */
const MOST_PORTS_SHOWN = 64;

export async function build(): Promise<void> {
  const { id, project } = currentDocument();
  // At once, so that no command is sent to the design that is about to go.
  receiveBuild({ state: 'building', stage: 'Reading the sources' });
  try {
    await call('build', { design: project.design, run: project.run });
  } catch (error) {
    if (useDocument.getState().document?.id === id)
      receiveBuild({ state: 'failed', problems: problemsOf(error) });
  }
}

/** Showing the ports is not the user's edit, so it is nothing to ask about on closing. */
async function showPorts(design: DesignSummary): Promise<void> {
  const { id } = currentDocument();
  const { signals } = await call('scope', { path: '' });
  if (useDocument.getState().document?.id !== id) return;
  const clocks = design.clocks.map(({ name }) => name);
  const ports = [
    ...signals.filter(({ path }) => clocks.includes(path)),
    ...['input', 'inout', 'output'].flatMap((wanted) =>
      signals.filter(({ path, direction }) => direction === wanted && !clocks.includes(path)),
    ),
  ];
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

function receiveBuild(status: BuildStatus): void {
  const before = useSession.getState();
  if (before.build.state === 'ready') abandonRun();
  // The last build's problem may be gone, but the reader keeps their place.
  useSourceMark.setState(({ mark }) =>
    mark?.severity ? { mark: { file: mark.file, line: mark.line } } : {},
  );
  if (status.state !== 'ready') {
    useSession.setState({ build: status, run: { ...before.run, running: false } });
    if (status.state !== 'failed') return;
    showPanel('problems');
    const located = status.problems.find(({ severity, file, line }) => severity === 'error' && file && line);
    if (located) showSource(located);
    return;
  }
  useSession.setState({
    build: status,
    design: status.design,
    run: useSession.getInitialState().run,
    arming: undefined,
    buildRevision: before.buildRevision + 1,
  });
  adoptTimebase(before.design?.timebase.ticksPerCycle);
  const { fresh, project } = currentDocument();
  if (fresh && project.waves.rows.length === 0) attempt(showPorts(status.design));
  const position = before.position ?? positionOfSavedView();
  if (position) attempt(restorePosition(position));
}

export function receiveEvent(event: WorkbenchEvent): void {
  if (!useDocument.getState().document) return;
  switch (event.name) {
    case 'build':
      return receiveBuild(event.payload);
    case 'run':
      // While there is no design, the waveform goes on showing the last run.
      if (useSession.getState().build.state === 'ready') useSession.setState({ run: event.payload });
      return;
    case 'waves':
      return useSession.setState(({ wavesRevision }) => ({ wavesRevision: wavesRevision + 1 }));
    case 'progress':
      return useSession.setState({ progress: event.payload });
  }
}
