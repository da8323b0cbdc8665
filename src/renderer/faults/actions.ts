// The commands for single faults.
import type { Action } from '../store/commands.ts';
import { compareWithFaultFreeRun } from '../store/comparing.ts';
import { useDocument } from '../store/document.ts';
import {
  chosenFault,
  deleteFault,
  injectedFaults,
  replaceFaults,
  saveFault,
  toggleFault,
} from '../store/faults.ts';
import { showPanel } from '../store/layout.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { askForFault, editFault } from './InjectDialog.tsx';
import { goToFault } from './reveal.ts';

const hasRun = (): boolean => isSimulated(useSession.getState());
const hasFaults = (): boolean => hasRun() && injectedFaults().length > 0;

function faultAction(act: (text: string) => Promise<unknown> | void, when = (_text: string) => true): Action {
  return {
    run() {
      showPanel('faults');
      return act(chosenFault()!);
    },
    when() {
      const text = chosenFault();
      return hasRun() && text !== undefined && when(text);
    },
  };
}

export const FAULT_ACTIONS = {
  injectFault: { run: askForFault, when: hasRun },
  removeFaults: { run: () => replaceFaults([]), when: hasFaults },
  compareWithoutFaults: { run: compareWithFaultFreeRun, when: hasFaults },
  toggleFault: faultAction(toggleFault),
  goToFault: faultAction(goToFault),
  editFault: faultAction(editFault),
  saveFault: faultAction(
    saveFault,
    (text) => !useDocument.getState().document?.project.faults.includes(text),
  ),
  deleteFault: faultAction(deleteFault),
} satisfies Record<string, Action>;
