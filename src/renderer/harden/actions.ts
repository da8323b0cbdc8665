// The commands that write a hardened design, and compare it with the original.
import { fileName } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import type { Action } from '../store/commands.ts';
import { suggestedStem } from '../store/document.ts';
import { compareHardening, hardeningSettings, useHardening } from '../store/hardening.ts';
import { isSettled, isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';

async function writeHardened(): Promise<void> {
  const hardening = hardeningSettings();
  const path = await chooseSavePath(
    'hardened',
    `${suggestedStem()}_${hardening.scheme.replaceAll(':', '_')}`,
  );
  if (!path) return;
  const { warnings } = await call('writeHardened', { hardening, path });
  showToast({ tone: 'success', message: `Wrote ${fileName(path)}`, detail: warnings.at(0)?.message });
}

function canHarden(): boolean {
  const session = useSession.getState();
  return isSimulated(session) && isSettled(session) && !useHardening.getState().job;
}

export const HARDEN_ACTIONS = {
  compareHardening: { run: compareHardening, when: canHarden },
  writeHardened: { run: writeHardened, when: canHarden },
} satisfies Record<string, Action>;
