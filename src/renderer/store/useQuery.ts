// Asks the workbench about the built design from a component. The latest request wins.
import { useEffect, useEffectEvent, useState } from 'react';
import type { Method, Request, Responses } from '../../shared/api.ts';
import { call } from '../connection/backend.ts';
import { latestOnly } from '../connection/latest.ts';
import { isReady, useSession } from './session.ts';
import { reportError } from './toasts.ts';

export interface Answer<M extends Method> {
  request: Request<M>;
  result: Responses[M];
}

export function requestKey(request: unknown): string {
  return JSON.stringify(request, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
}

/** A query that a rebuild or a close cut short is asked again later, so its failure is no news. */
export function reportQueryError(error: unknown): void {
  if (isReady(useSession.getState())) reportError(error);
}

/**
 * The last answer, with the request that it answers, stays until the next arrives. Nothing is asked while
 * `request` is undefined. A change of `revision`, or a new build, asks again.
 */
export function useQuery<M extends Method>(
  method: M,
  request: Request<M> | undefined,
  revision?: unknown,
): Answer<M> | undefined {
  const [answer, setAnswer] = useState<Answer<M>>();
  const [submit] = useState(latestOnly);
  const build = useSession((session) => isReady(session) && session.buildRevision);
  const key = requestKey(request);

  const ask = useEffectEvent(() => {
    if (request === undefined || build === false) return;
    submit(() => call(method, request).then((result) => setAnswer({ request, result }), reportQueryError));
  });
  useEffect(() => ask(), [method, key, build, revision]);
  return answer;
}
