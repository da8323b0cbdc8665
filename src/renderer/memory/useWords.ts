// Fetches some words of a memory as they are at the cursor.
import type { SignalInfo } from '../../shared/design.ts';
import type { MemoryWords } from '../../shared/explain.ts';
import { usePanelSight } from '../store/layout.ts';
import { knownTimes, useSession } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import { useView } from '../store/view.ts';
import type { Binding } from '../widgets/shortcuts.ts';

export interface MemoryViewProps {
  /** The keys that every view has. */
  bindings: Binding[];
  memory: SignalInfo;
  /** The chosen word, counting from 0. */
  word: number;
  onChoose: (word: number) => void;
}

/** The last answer stays until the next arrives. There is none while the cursor is past the end of the run. */
export function useWords(
  { path }: SignalInfo,
  first: number,
  count: number,
): (MemoryWords & { first: number }) | undefined {
  const isInSight = usePanelSight('memory');
  const time = useView(({ cursor }) => (isInSight ? cursor : undefined));
  const isKnown = useSession((session) => time !== undefined && time < knownTimes(session).end);
  const revision = useSession(({ wavesRevision }) => wavesRevision);
  const answer = useQuery(
    'readMemory',
    isKnown && time !== undefined ? { signal: path, time, first, count } : undefined,
    revision,
  );
  return isKnown && answer?.request.signal === path
    ? { ...answer.result, first: answer.request.first }
    : undefined;
}
