// Whether the design, its stimulus or the inputs set by hand are no longer those that a campaign ran on.
import { useSession } from '../store/session.ts';
import { requestKey, useQuery } from '../store/useQuery.ts';

export function useHasChanged(): (campaign: { design: string }) => boolean {
  const inputs = useSession(({ run }) => requestKey(run.handSet));
  const current = useQuery('designFingerprint', {}, inputs)?.result;
  return ({ design }) => current !== undefined && current !== design;
}
