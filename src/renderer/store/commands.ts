// Runs commands and says which apply. The shell supplies their actions, so that any panel can use this.
import { useSyncExternalStore } from 'react';
import type { CommandId } from '../../shared/commands.ts';
import { useCampaign } from './campaign.ts';
import { useCaptures } from './captures.ts';
import { useCompare } from './compare.ts';
import { useCoverage } from './coverage.ts';
import { useDialogs } from './dialogs.ts';
import { useDocument } from './document.ts';
import { useSourceName } from './explaining.ts';
import { useFaultChoice } from './faults.ts';
import { useHardening } from './hardening.ts';
import { useHits } from './hits.ts';
import { useOverlay } from './overlay.ts';
import { usePastCampaigns } from './pastCampaigns.ts';
import { usePastCaptures } from './pastCaptures.ts';
import { useResetCheck } from './resetCheck.ts';
import { useRowSelection } from './rows.ts';
import { useSession } from './session.ts';
import { attempt } from './toasts.ts';
import { useTriggerChoice } from './triggers.ts';
import { useHistory } from './undo.ts';

export interface Action {
  run: () => Promise<unknown> | void;
  /** Always, if absent. It may depend on the stores that `subscribe` lists. */
  when?: () => boolean;
}

let actions: Partial<Record<CommandId, Action>> = {};

export function setActions(all: Record<CommandId, Action>): void {
  actions = all;
}

export function isEnabled(id: CommandId): boolean {
  return actions[id]?.when?.() ?? true;
}

export function runCommand(id: CommandId): void {
  if (useDialogs.getState().dialogs.length === 0 && isEnabled(id)) attempt(actions[id]?.run());
}

function subscribe(listener: () => void): () => void {
  const stops = [
    useDocument,
    useSession,
    useTriggerChoice,
    useHistory,
    useResetCheck,
    useCoverage,
    useSourceName,
    useRowSelection,
    useCompare,
    useCaptures,
    useHits,
    usePastCaptures,
    useFaultChoice,
    useCampaign,
    useHardening,
    useOverlay,
    usePastCampaigns,
  ].map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

export function useIsEnabled(id: CommandId): boolean {
  return useSyncExternalStore(subscribe, () => isEnabled(id));
}
