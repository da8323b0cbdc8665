// What each command does, and when it applies. Menus, keys and buttons all end up here.
import type { CommandId } from '../../shared/commands.ts';
import { exportVcd } from '../export/ExportDialog.tsx';
import { build } from '../store/building.ts';
import type { Action } from '../store/commands.ts';
import { useDocument } from '../store/document.ts';
import { showEnding } from '../store/jumps.ts';
import { focusPanel, resetLayout, type PanelId } from '../store/layout.ts';
import { setPreferences } from '../store/preferences.ts';
import { checkResets, useResetCheck } from '../store/resetCheck.ts';
import { arm, disarm, nextArmingCycle, pause, run, seek, step } from '../store/running.ts';
import { isReady, useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { chosenTrigger } from '../store/triggers.ts';
import { showCapture, timeToCycle, useView, zoom, zoomToFit } from '../store/view.ts';
import { chooseAndOpen, closeProject, saveProject } from './lifecycle.ts';
import { showShortcuts } from './ShortcutsSheet.tsx';

const session = useSession.getState;
const isOpen = (): boolean => useDocument.getState().document !== undefined;
const isBuilt = (): boolean => isOpen() && isReady(session());
const isPastStart = (): boolean => isBuilt() && session().run.cycle > 0;
const canArm = (): boolean => isBuilt() && chosenTrigger().condition.trim() !== '';

function canAdvance(): boolean {
  const { cycle, ending } = session().run;
  return isBuilt() && (!ending || cycle < ending.cycle);
}

function panelAction(id: PanelId): Action {
  return { run: () => focusPanel(id), when: isOpen };
}

export const ACTIONS: Record<CommandId, Action> = {
  open: { run: chooseAndOpen },
  save: { run: () => saveProject(), when: isOpen },
  saveAs: { run: () => saveProject(true), when: isOpen },
  exportVcd: { run: exportVcd, when: isBuilt },
  closeProject: { run: closeProject, when: isOpen },
  rebuild: { run: build, when: isOpen },
  settings: panelAction('settings'),
  stimulus: { run: () => focusPanel('settings', '#stimulus-kind'), when: isOpen },
  checkResets: { run: checkResets, when: () => isBuilt() && !useResetCheck.getState().isChecking },
  cancel: { run: pause, when: () => session().build.state === 'building' || session().progress !== null },

  run: { run: () => (session().run.running ? pause() : run()), when: canAdvance },
  step: { run: () => step(1), when: canAdvance },
  stepBack: { run: () => step(-1), when: isPastStart },
  restart: { run: () => seek(0), when: isPastStart },
  goToCycle: { run: () => document.getElementById('current-cycle')?.focus(), when: isBuilt },
  runToCursor: { run: () => seek(timeToCycle(useView.getState().cursor)), when: isBuilt },
  goToEnding: { run: showEnding, when: () => isBuilt() && session().run.ending !== undefined },

  arm: { run: () => arm(0), when: canArm },
  armNext: { run: () => arm(nextArmingCycle(session().run)), when: () => canArm() && isPastStart() },
  disarm: { run: disarm, when: () => isBuilt() && session().run.capture !== undefined },
  goToTrigger: { run: showCapture, when: () => isBuilt() && session().run.capture?.window !== undefined },

  findSignal: panelAction('signals'),
  zoomIn: { run: () => zoom(1 / 2), when: isBuilt },
  zoomOut: { run: () => zoom(2), when: isBuilt },
  zoomFit: { run: zoomToFit, when: isBuilt },
  showSignals: panelAction('signals'),
  showWaveform: panelAction('waveform'),
  showTrigger: panelAction('trigger'),
  showProblems: panelAction('problems'),
  showSource: panelAction('source'),
  showInputs: panelAction('inputs'),
  showLog: panelAction('log'),
  showResets: panelAction('resets'),
  resetLayout: { run: resetLayout, when: isOpen },
  toggleTheme: { run: () => setPreferences({ theme: useTheme.getState().isDark ? 'light' : 'dark' }) },
  systemTheme: { run: () => setPreferences({ theme: 'system' }) },
  showShortcuts: { run: showShortcuts },
};
