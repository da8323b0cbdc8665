// What each command does, and when it applies. Menus, keys and buttons all end up here.
import type { CommandId } from '../../shared/commands.ts';
import { CAMPAIGN_ACTIONS } from '../campaign/actions.ts';
import { COVERAGE_ACTIONS } from '../coverage/actions.ts';
import { exportWaves } from '../export/ExportDialog.tsx';
import { FAULT_ACTIONS } from '../faults/actions.ts';
import { HARDEN_ACTIONS } from '../harden/actions.ts';
import { OVERLAY_ACTIONS } from '../overlay/actions.ts';
import { showPalette } from '../palette/Palette.tsx';
import { copyPicture, exportPicture, hasWaves } from '../pictures/PictureDialog.tsx';
import { build } from '../store/building.ts';
import type { Action } from '../store/commands.ts';
import { isComparing } from '../store/compare.ts';
import {
  compareWithFile,
  earliestDifference,
  keepRun,
  showDifference,
  stopComparing,
} from '../store/comparing.ts';
import { isWaveformOpen, projectFolder, useDocument } from '../store/document.ts';
import { explainValue, goToDeclaration, goToDriver, signalInQuestion } from '../store/explaining.ts';
import { showEnding } from '../store/jumps.ts';
import {
  closePanel,
  focusPanel,
  isAvailable,
  resetLayout,
  resizePanel,
  toggleMaximised,
  type PanelId,
} from '../store/layout.ts';
import { setPreferences } from '../store/preferences.ts';
import { checkResets, useResetCheck } from '../store/resetCheck.ts';
import { cancelWork, pause, run, seek, step } from '../store/running.ts';
import { isReady, isSimulated, useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { useHistory } from '../store/undo.ts';
import { timeToCycle, useView, zoom, zoomToFit } from '../store/view.ts';
import { TRIGGER_ACTIONS } from '../trigger/actions.ts';
import { WAVEFORM_ACTIONS } from '../waveform/actions.ts';
import { chooseFiles } from '../widgets/chooseFiles.tsx';
import { undoOrRedo } from './editing.ts';
import { chooseAndOpen, closeProject, saveProject } from './lifecycle.ts';
import { PAST_CAPTURE_ACTIONS } from './pastCaptures.ts';
import { showShortcuts } from './ShortcutsSheet.tsx';
import { chooseSignalList } from './signalList.ts';

const session = useSession.getState;
const isOpen = (): boolean => useDocument.getState().document !== undefined;
const hasDesign = (): boolean => isOpen() && !isWaveformOpen();
/** There are waveforms: of a run, or of a file. */
const isBuilt = (): boolean => isOpen() && isReady(session());
const hasRun = (): boolean => isOpen() && isSimulated(session());
const isPastStart = (): boolean => isBuilt() && session().run.cycle > 0;

function canAdvance(): boolean {
  const { cycle, ending } = session().run;
  return hasRun() && (!ending || cycle < ending.cycle);
}

function panelAction(id: PanelId): Action {
  return { run: () => focusPanel(id), when: () => isOpen() && isAvailable(id) };
}

function signalAction(act: (signal: string) => Promise<void>): Action {
  return {
    run: () => act(signalInQuestion() ?? ''),
    when: () => hasRun() && signalInQuestion() !== undefined,
  };
}

export const ACTIONS: Record<CommandId, Action> = {
  open: { run: chooseAndOpen },
  save: { run: () => saveProject(), when: isOpen },
  saveAs: { run: () => saveProject(true), when: isOpen },
  exportWaves: { run: exportWaves, when: isBuilt },
  exportPicture: { run: exportPicture, when: hasWaves },
  copyPicture: { run: copyPicture, when: hasWaves },
  importSignalList: { run: chooseSignalList, when: () => isOpen() && isReady(session()) },
  undo: { run: () => undoOrRedo('undo'), when: () => useHistory.getState().undo.length > 0 },
  redo: { run: () => undoOrRedo('redo'), when: () => useHistory.getState().redo.length > 0 },
  closeProject: { run: closeProject, when: isOpen },
  rebuild: { run: build, when: isOpen },
  reload: { run: build, when: isWaveformOpen },
  settings: panelAction('settings'),
  stimulus: { run: () => focusPanel('settings', '#stimulus-kind'), when: hasDesign },
  checkResets: { run: checkResets, when: () => hasRun() && !useResetCheck.getState().isChecking },
  ...COVERAGE_ACTIONS,
  clearInputs: {
    run: () => build({ keepInputs: false }),
    when: () => hasRun() && session().run.handSet !== undefined,
  },
  cancel: {
    run: cancelWork,
    when: () => session().build.state === 'building' || session().progress !== null,
  },

  run: { run: () => (session().run.running ? pause() : run()), when: canAdvance },
  step: { run: () => step(1), when: canAdvance },
  stepBack: { run: () => step(-1), when: isPastStart },
  restart: { run: () => seek(0), when: isPastStart },
  goToCycle: { run: () => document.getElementById('current-cycle')?.focus(), when: hasRun },
  runToCursor: { run: () => seek(timeToCycle(useView.getState().cursor)), when: hasRun },
  goToEnding: { run: showEnding, when: () => isBuilt() && session().run.ending !== undefined },

  ...TRIGGER_ACTIONS,
  ...PAST_CAPTURE_ACTIONS,

  keepRun: { run: keepRun, when: hasRun },
  compareWithFile: {
    run: async () => compareWithFile((await chooseFiles('reference', projectFolder())).at(0)),
    when: isBuilt,
  },
  firstDifference: {
    run: () => showDifference(earliestDifference()),
    when: () => isBuilt() && earliestDifference() !== undefined,
  },
  stopComparing: { run: stopComparing, when: isComparing },

  ...FAULT_ACTIONS,
  ...CAMPAIGN_ACTIONS,
  ...HARDEN_ACTIONS,
  ...OVERLAY_ACTIONS,

  explainValue: signalAction(explainValue),
  goToDriver: signalAction(goToDriver),
  goToDeclaration: signalAction(goToDeclaration),

  findSignal: panelAction('signals'),
  ...WAVEFORM_ACTIONS,
  zoomIn: { run: () => zoom(1 / 2), when: isBuilt },
  zoomOut: { run: () => zoom(2), when: isBuilt },
  zoomFit: { run: zoomToFit, when: isBuilt },
  showSignals: panelAction('signals'),
  showWaveform: panelAction('waveform'),
  showTrigger: panelAction('trigger'),
  showTriggerEditor: panelAction('triggerEditor'),
  showHits: panelAction('hits'),
  showCaptures: panelAction('captures'),
  showProblems: panelAction('problems'),
  showSource: panelAction('source'),
  showMemory: panelAction('memory'),
  showWhy: panelAction('why'),
  showInputs: panelAction('inputs'),
  showLog: panelAction('log'),
  showResets: panelAction('resets'),
  showCompare: panelAction('compare'),
  showCoverage: panelAction('coverage'),
  showFaults: panelAction('faults'),
  showCampaign: panelAction('campaign'),
  showHarden: panelAction('harden'),
  showOverlay: panelAction('overlay'),
  maximisePanel: { run: toggleMaximised, when: isOpen },
  enlargePanel: { run: () => resizePanel(1), when: isOpen },
  shrinkPanel: { run: () => resizePanel(-1), when: isOpen },
  closePanel: { run: closePanel, when: isOpen },
  resetLayout: { run: resetLayout, when: isOpen },
  toggleTheme: { run: () => setPreferences({ theme: useTheme.getState().isDark ? 'light' : 'dark' }) },
  systemTheme: { run: () => setPreferences({ theme: 'system' }) },
  showPalette: { run: showPalette },
  showShortcuts: { run: showShortcuts },
};
