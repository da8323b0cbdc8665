// What the commands for triggers and their searches do, and when they apply.
import type { CommandId } from '../../shared/commands.ts';
import { fileName } from '../../shared/format.ts';
import { isVivado } from '../../shared/trigger/parse.ts';
import { DIFFERENCE, REFERENCE } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { goToNearestTrigger, useCaptures } from '../store/captures.ts';
import type { Action } from '../store/commands.ts';
import { currentDocument, projectFolder, useDocument } from '../store/document.ts';
import { clearHits, searchChosenTrigger, useHits } from '../store/hits.ts';
import { focusPanel } from '../store/layout.ts';
import { selectedLinesAndMembers } from '../store/rows.ts';
import { arm, disarm, nextArmingCycle } from '../store/running.ts';
import { isReady, isSettled, isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import {
  addTrigger,
  adoptTrigger,
  chosenTrigger,
  isBlank,
  othersOf,
  removeTrigger,
  useTriggerChoice,
  type TriggerTab,
} from '../store/triggers.ts';
import { sampleTimeAt, showCapture, startOfWaves, ticksPerCycle, useView } from '../store/view.ts';
import { chooseFiles, chooseSavePath } from '../widgets/chooseFiles.tsx';
import { conditionFrom } from './edits/fromValues.ts';
import { chooseTemplate } from './TemplateDialog.tsx';

const session = useSession.getState;
const isOpen = (): boolean => useDocument.getState().document !== undefined;
const isBuilt = (): boolean => isOpen() && isReady(session());
const hasText = (): boolean => isOpen() && !isBlank(chosenTrigger());
const canArm = (): boolean => hasText() && isSimulated(session());
const hasTriggerTimes = (): boolean =>
  isBuilt() &&
  (useCaptures.getState().layouts.some(({ triggers }) => triggers.length > 0) ||
    !!useHits.getState().found?.hits.length);

async function triggerOnThis(): Promise<void> {
  const clock = session().design?.clocks.at(0)?.name;
  const lines = selectedLinesAndMembers().flatMap(({ signal, format, info }) =>
    signal &&
    format &&
    !format.type &&
    signal !== clock &&
    ![REFERENCE, DIFFERENCE].some((kind) => signal.startsWith(kind))
      ? [{ signal, ...format, signed: info?.signed ?? false }]
      : [],
  );
  const signals = lines.map(({ signal }) => signal);
  const time = sampleTimeAt(useView.getState().cursor);
  const earlier = time - BigInt(ticksPerCycle());
  const values = await call('values', { signals, time });
  const before = earlier < startOfWaves() ? [] : await call('values', { signals, time: earlier });
  const condition = conditionFrom(
    lines.flatMap((line, at) => {
      const value = values[at];
      return value === null ? [] : [{ ...line, value, before: before[at] ?? undefined }];
    }),
  );
  if (!condition)
    return showToast({
      tone: 'info',
      message: 'Select rows that have values at the cursor, other than the clock.',
    });
  adoptTrigger({ name: `On ${signals[0].replace(/^=/, '')}`, condition });
  focusPanel('trigger');
}

async function importTrigger(): Promise<void> {
  const path = (await chooseFiles('trigger', projectFolder())).at(0);
  if (!path) return;
  const condition = (await call('readTrigger', { path })).replace(/\r\n?/g, '\n').trimEnd();
  adoptTrigger({ name: fileName(path).replace(/\.\w+$/, ''), condition });
  showTab('text');
}

async function exportTrigger(asVerilog: boolean): Promise<void> {
  const trigger = chosenTrigger();
  const kind = asVerilog ? 'triggerModule' : isVivado(trigger.condition) ? 'tsm' : 'trigger';
  const path = await chooseSavePath(kind, projectFolder() + trigger.name.toLowerCase().replace(/\W+/g, '_'));
  if (!path) return;
  await call('exportTrigger', { path, trigger });
  showToast({ tone: 'success', message: `Exported ${fileName(path)}` });
}

function showTab(tab: TriggerTab): void {
  useTriggerChoice.setState({ tab });
  focusPanel('triggerEditor');
}

const tabAction = (tab: TriggerTab): Action => ({ run: () => showTab(tab), when: isOpen });

export const TRIGGER_ACTIONS = {
  arm: { run: () => arm(0), when: canArm },
  armAll: { run: () => arm(0, true), when: () => canArm() && othersOf(chosenTrigger()).length > 0 },
  armNext: {
    run: () => arm(nextArmingCycle(session().run)),
    when: () => canArm() && session().run.cycle > 0,
  },
  disarm: { run: disarm, when: () => isBuilt() && session().run.capture !== undefined },
  goToTrigger: { run: showCapture, when: () => isBuilt() && session().run.capture?.window !== undefined },
  nextTrigger: { run: () => goToNearestTrigger('next'), when: hasTriggerTimes },
  previousTrigger: { run: () => goToNearestTrigger('previous'), when: hasTriggerTimes },
  searchTrigger: {
    run: searchChosenTrigger,
    when: () => hasText() && isSettled(session()) && (!isSimulated(session()) || session().run.furthest > 0),
  },
  clearHits: { run: clearHits, when: () => useHits.getState().found !== undefined },
  triggerOnThis: {
    run: triggerOnThis,
    when: () => isBuilt() && selectedLinesAndMembers().some(({ format }) => format),
  },

  newTrigger: {
    run() {
      addTrigger();
      focusPanel('trigger');
    },
    when: isOpen,
  },
  triggerFromTemplate: { run: chooseTemplate, when: isOpen },
  duplicateTrigger: { run: () => adoptTrigger(chosenTrigger()), when: hasText },
  removeTrigger: {
    run: removeTrigger,
    when: () => isOpen() && currentDocument().project.triggers.length > 0,
  },
  importTrigger: { run: importTrigger, when: isOpen },
  exportTrigger: { run: () => exportTrigger(false), when: () => hasText() && isBuilt() },
  exportTriggerModule: { run: () => exportTrigger(true), when: () => hasText() && isBuilt() },
  editTriggerRows: tabAction('builder'),
  editTriggerDiagram: tabAction('diagram'),
  editTriggerText: tabAction('text'),
  editCaptureSettings: tabAction('settings'),
} satisfies Partial<Record<CommandId, Action>>;
