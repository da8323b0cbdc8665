// The messages between the workbench and its session's thread, and how a failure becomes a reply.
import type { Method, Reply, Request, Responses, WorkbenchEvent } from '../../shared/api.ts';
import { InputError, type Problem } from '../../shared/problem.ts';

/** Needs no design, so the workbench answers it itself. */
export type LocalMethod =
  | 'welcome'
  | 'open'
  | 'openExample'
  | 'save'
  | 'savePicture'
  | 'unpackCapture'
  | 'readTrigger'
  | 'listDirectory';
export type SessionMethod = Exclude<Method, LocalMethod>;

export type Handlers<Methods extends Method> = {
  [M in Methods]: (request: Request<M>) => Responses[M] | Promise<Responses[M]>;
};

/** To the thread. The request has been validated, and its defaults filled in. */
export type SessionRequest = {
  [M in SessionMethod]: { id: number; method: M; request: Request<M> };
}[SessionMethod];

/** From the thread. */
export type SessionMessage = { id: number; reply: Reply<SessionMethod> } | { event: WorkbenchEvent };

/** Anything but an `InputError` is a defect of ours: it is marked so, and its stack is logged. */
export function toProblems(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems;
  console.error(error);
  const cause = error instanceof Error ? error.message : String(error);
  return [{ severity: 'error', message: `internal error: ${cause}` }];
}

export async function toReply<Result>(
  work: () => Result | Promise<Result>,
): Promise<{ result: Result } | { problems: Problem[] }> {
  try {
    return { result: await work() };
  } catch (error) {
    return { problems: toProblems(error) };
  }
}
