// The check for missing resets: its options, and how the last one came out.
import { create } from 'zustand';
import type { Request, Responses } from '../../shared/api.ts';
import type { Problem } from '../../shared/problem.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { showPanel } from './layout.ts';
import { useSession } from './session.ts';

interface ResetCheck {
  options: Request<'checkResets'>;
  isChecking: boolean;
  outcome?: Responses['checkResets'] | { refusal: Problem };
  /** The build that was checked. */
  designRevision?: number;
}

export const useResetCheck = create<ResetCheck>(() => ({ options: {}, isChecking: false }));

export function clearResetCheck(): void {
  useResetCheck.setState(useResetCheck.getInitialState(), true);
}

export function setResetOptions(change: ResetCheck['options']): void {
  useResetCheck.setState(({ options }) => ({ options: { ...options, ...change } }));
}

export async function checkResets(): Promise<void> {
  const { designRevision } = useSession.getState();
  showPanel('resets');
  useResetCheck.setState({ isChecking: true, designRevision });
  const outcome = await call('checkResets', useResetCheck.getState().options).catch((error: unknown) => ({
    refusal: problemsOf(error)[0],
  }));
  // The project may have been closed.
  if (useResetCheck.getState().designRevision === designRevision)
    useResetCheck.setState({ isChecking: false, outcome });
}
