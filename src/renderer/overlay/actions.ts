// The commands that build, save and open an overlay, and work through it.
import { fileName } from '../../shared/format.ts';
import { DERIVED } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { reopenCapture } from '../shell/pastCaptures.ts';
import type { Action } from '../store/commands.ts';
import { currentDocument, projectFolder, useDocument } from '../store/document.ts';
import { projectKey } from '../store/keeping.ts';
import { focusPanel, isAvailable } from '../store/layout.ts';
import {
  buildOverlay,
  chooseForTurn,
  clearOverlay,
  coverThroughOverlay,
  globsIn,
  matchOverlay,
  openOverlay,
  runBoard,
  takeTurn,
  triggerOf,
  useOverlay,
  type OverlayTab,
} from '../store/overlay.ts';
import { keepCapture, usePastCaptures } from '../store/pastCaptures.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { chooseFiles } from '../widgets/chooseFiles.tsx';
import { askQuestion } from '../widgets/Question.tsx';

const EXTENSION = '.overlay';

const state = useOverlay.getState;
const hasPanel = (): boolean => useDocument.getState().document !== undefined && isAvailable('overlay');
const canStart = (): boolean => hasPanel() && isSimulated(useSession.getState()) && !state().job;
const canUse = (): boolean => canStart() && state().open !== undefined;

async function chooseAndOpen(): Promise<void> {
  const [path] = await chooseFiles('overlay', projectFolder());
  if (path) await openOverlay(path);
}

/** Into the folder that is chosen if that is an overlay's, and else into a new one inside it. */
async function save(): Promise<void> {
  const [chosen] = await chooseFiles('overlayHome', projectFolder());
  if (!chosen) return;
  const isOwn = chosen.endsWith(EXTENSION);
  const path = isOwn ? chosen : `${chosen}/${currentDocument().name}${EXTENSION}`;
  const { entries } = await call('listDirectory', { path: chosen });
  const exists = entries.some(({ name }) => isOwn || name === fileName(path));
  const question = { title: `Replace ${fileName(path)}?`, message: 'A folder of that name already exists.' };
  if (exists && !(await askQuestion({ ...question, answers: ['Replace'] }))) return;
  await call('saveOverlay', { path });
  showToast({ tone: 'success', message: `Saved ${fileName(path)}` });
}

function traceSelected(): void {
  const globs = new Set([...globsIn(state().choices.globs), state().lit]);
  chooseForTurn({ globs: [...globs].join(', ') });
  show('turn');
}

function show(tab: OverlayTab): void {
  useOverlay.setState({ tab });
  focusPanel('overlay');
}

/** What the buffers held is kept among the past captures, and opened as they are. */
function captureAction(reconfiguration: Parameters<typeof runBoard>[0]): Action {
  return {
    async run() {
      const captured = (await runBoard(reconfiguration)) && state().boardRun?.captured;
      const [trigger, { design }] = [state().turn?.request.trigger, useSession.getState()];
      if (!captured || !trigger || !design) return;
      const { bytes, triggers, time, samples, signals } = captured;
      const capture = {
        project: projectKey(currentDocument()),
        trigger,
        isFromOverlay: true,
        cycle: triggers[0],
        time: `${time}`,
        exponent: design.timebase.exponent,
        segments: triggers.length,
        samples,
        signals: signals.length,
      };
      await keepCapture(capture, bytes);
      await reopenCapture(usePastCaptures.getState().captures[0]);
    },
    when: () =>
      canUse() &&
      (reconfiguration === 'static' || state().open?.summary.settings.device === 'island') &&
      triggerOf(state().choices, currentDocument().project.triggers) !== undefined,
  };
}

export const OVERLAY_ACTIONS = {
  setUpOverlay: { run: () => show('build'), when: hasPanel },
  buildOverlay: { run: buildOverlay, when: canStart },
  openOverlay: { run: chooseAndOpen, when: canStart },
  saveOverlay: { run: save, when: canUse },
  closeOverlay: { run: clearOverlay, when: canUse },
  setUpTurn: { run: () => show('turn'), when: canUse },
  traceSelectedSignal: {
    run: traceSelected,
    when: () => canUse() && state().lit?.startsWith(DERIVED) === false,
  },
  takeTurn: { run: takeTurn, when: canUse },
  captureStatically: captureAction('static'),
  captureDynamically: captureAction('dynamic'),
  matchOverlay: { run: matchOverlay, when: canUse },
  coverThroughOverlay: {
    run: coverThroughOverlay,
    when: () => canUse() && state().open?.summary.conditions !== undefined,
  },
} satisfies Record<string, Action>;
