// The commands that build, save and open an overlay, and work through it.
import { fileName, folderOf } from '../../shared/format.ts';
import { DERIVED } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { reopenCapture } from '../shell/pastCaptures.ts';
import type { Action } from '../store/commands.ts';
import { currentDocument, projectFolder, suggestedStem, useDocument } from '../store/document.ts';
import { projectKey } from '../store/keeping.ts';
import { focusPanel, isAvailable } from '../store/layout.ts';
import {
  buildGenericOverlay,
  buildOverlay,
  chooseForTurn,
  choosePort,
  clearOverlay,
  coverThroughOverlay,
  deviceOf,
  globsIn,
  listPorts,
  matchOverlay,
  openOverlay,
  requireTurn,
  runBoard,
  saveBitstream,
  setOverlaySettings,
  takeTurn,
  triggerOf,
  useOverlay,
  type OverlayTab,
} from '../store/overlay.ts';
import { keepCapture, usePastCaptures } from '../store/pastCaptures.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { chooseFiles, chooseSavePath } from '../widgets/chooseFiles.tsx';
import { askQuestion } from '../widgets/Question.tsx';

const EXTENSION = '.overlay';
const FROM_THE_START = { reconfiguration: 'static' } as const;

const state = useOverlay.getState;
const hasPanel = (): boolean => useDocument.getState().document !== undefined && isAvailable('overlay');
const canStart = (): boolean => hasPanel() && isSimulated(useSession.getState()) && !state().job;
const canUse = (): boolean => canStart() && state().open !== undefined;
const canUseOn = (...devices: ReturnType<typeof deviceOf>[]): boolean =>
  canUse() && devices.includes(deviceOf(state().open));

async function chooseAndOpen(): Promise<void> {
  const [path] = await chooseFiles('overlay', projectFolder());
  if (path) await openOverlay(path);
}

/** The folder that is chosen if that is an overlay's, and else a new one inside it. */
async function chooseFolder(from = projectFolder()): Promise<string | undefined> {
  const [chosen] = await chooseFiles('overlayHome', from);
  if (!chosen) return undefined;
  const isOwn = chosen.endsWith(EXTENSION);
  const path = isOwn ? chosen : `${chosen}/${currentDocument().name}${EXTENSION}`;
  const { entries } = await call('listDirectory', { path: chosen });
  const exists = entries.some(({ name }) => isOwn || name === fileName(path));
  const question = { title: `Replace ${fileName(path)}?`, message: 'A folder of that name already exists.' };
  return !exists || (await askQuestion({ ...question, answers: ['Replace'] })) ? path : undefined;
}

async function save(): Promise<void> {
  const path = await chooseFolder();
  if (!path) return;
  await call('saveOverlay', { path });
  showToast({ tone: 'success', message: `Saved ${fileName(path)}` });
}

async function writeGeneric(): Promise<void> {
  const { open } = state();
  const path = await chooseFolder(open && !open.plan ? folderOf(open.folder) : undefined);
  if (path) await buildGenericOverlay(path);
}

/** An example has no folder of its own, so the choice starts among its files. */
async function choosePinFile(): Promise<void> {
  const { design, run } = currentDocument().project;
  const near = [state().settings.pcf, projectFolder(), run.stimulus, design.sources[0]];
  const [pcf] = await chooseFiles('pins', near.map((path) => folderOf(path ?? '')).find(Boolean));
  if (pcf) setOverlaySettings({ pcf });
  show('build');
}

/** `known` is the file, if it need not be asked for. */
async function saveTurn(known?: string): Promise<boolean> {
  if (!(await requireTurn())) return false;
  const stem = state().bitstream?.replace(/\.bin$/, '') ?? suggestedStem();
  const path = known ?? (await chooseSavePath('bitstream', stem));
  return path !== undefined && saveBitstream(path);
}

/** Which port is the board's is never guessed: any other may have something else on it. */
function chooseSerial(): Promise<void> {
  choosePort(state().port ?? '');
  show('turn');
  return listPorts();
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

/** A real iCE40 can only answer once it has the turn's bitstream, so that is saved first. */
async function prepareBoard(): Promise<boolean> {
  if (!(await requireTurn())) return false;
  const { open, turn, port, bitstream } = state();
  return !port || deviceOf(open) !== 'ice40' || turn?.isSaved || saveTurn(bitstream);
}

/** What the buffers held is kept among the past captures, and opened as they are. */
function captureAction(how: Parameters<typeof runBoard>[0], isOffered: () => boolean): Action {
  return {
    async run() {
      const hasRun = (await prepareBoard()) && (await runBoard({ ...how, port: state().port }));
      const captured = hasRun && state().boardRun?.captured;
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
    when: () => isOffered() && triggerOf(state().choices, currentDocument().project.triggers) !== undefined,
  };
}

export const OVERLAY_ACTIONS = {
  setUpOverlay: { run: () => show('build'), when: hasPanel },
  choosePinFile: {
    run: choosePinFile,
    when: () => canStart() && !state().isGeneric && state().settings.device !== 'island',
  },
  buildOverlay: { run: () => (state().isGeneric ? writeGeneric() : buildOverlay()), when: canStart },
  writeGenericOverlay: { run: writeGeneric, when: canStart },
  openOverlay: { run: chooseAndOpen, when: canStart },
  saveOverlay: { run: save, when: () => canUseOn('island', 'ice40') },
  closeOverlay: { run: clearOverlay, when: canUse },
  setUpTurn: { run: () => show('turn'), when: canUse },
  traceSelectedSignal: {
    run: traceSelected,
    when: () => canUse() && state().lit?.startsWith(DERIVED) === false,
  },
  takeTurn: { run: takeTurn, when: canUse },
  captureStatically: captureAction(FROM_THE_START, () => canUse() && state().port === undefined),
  captureDynamically: captureAction({ reconfiguration: 'dynamic' }, () => canUseOn('island')),
  choosePort: { run: chooseSerial, when: () => canUseOn('ice40', 'generic') },
  chooseVirtualBoard: {
    run: () => (choosePort(undefined), show('turn')),
    when: () => canUse() && state().port !== undefined,
  },
  saveBitstream: { run: () => saveTurn(), when: () => canUseOn('ice40') },
  armBoard: captureAction(FROM_THE_START, () => canUse() && Boolean(state().port)),
  armBoardAgain: captureAction(
    { ...FROM_THE_START, again: true },
    () => canUseOn('ice40') && Boolean(state().port),
  ),
  matchOverlay: { run: matchOverlay, when: () => canUseOn('island', 'ice40') },
  coverThroughOverlay: {
    run: coverThroughOverlay,
    when() {
      const { open } = state();
      return canUse() && open?.plan !== undefined && open.summary.conditions !== undefined;
    },
  },
} satisfies Record<string, Action>;
