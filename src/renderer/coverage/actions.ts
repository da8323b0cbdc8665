// The commands that measure coverage and export it.
import type { CoverageKind } from '../../shared/coverage.ts';
import { fileName } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import type { Action } from '../store/commands.ts';
import { isOfThisBuild, measureCoverage, useCoverage } from '../store/coverage.ts';
import { suggestedStem } from '../store/document.ts';
import { isSettled, isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';

function exportAction(kind: CoverageKind): Action {
  return {
    async run() {
      const path = await chooseSavePath('lcov', `${suggestedStem()}-${kind}`);
      if (!path) return;
      await call('exportCoverage', { path, kind });
      showToast({ tone: 'success', message: `Exported ${fileName(path)}` });
    },
    when: () => isOfThisBuild(useCoverage.getState().measured, useSession.getState()),
  };
}

function canMeasure(): boolean {
  const session = useSession.getState();
  return isSimulated(session) && isSettled(session) && !useCoverage.getState().job;
}

export const COVERAGE_ACTIONS = {
  measureCoverage: { run: measureCoverage, when: canMeasure },
  exportCoverage: exportAction('branches'),
  exportToggles: exportAction('toggles'),
} satisfies Record<string, Action>;
