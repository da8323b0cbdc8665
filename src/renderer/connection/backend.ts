// The workbench as the window calls it, over whichever connection the host provides.
import type { Connection, Method, Request, Responses } from '../../shared/api.ts';
import { InputError, type Problem } from '../../shared/problem.ts';

let connection: Connection | undefined;

export function setConnection(next: Connection): void {
  connection = next;
}

/** Rejects with an `InputError` when the workbench answers with problems. */
export async function call<M extends Method>(method: M, request: Request<M>): Promise<Responses[M]> {
  if (!connection) throw new Error('The window is not connected to a workbench.');
  const reply = await connection.request(method, request);
  if ('problems' in reply) throw new InputError(reply.problems);
  return reply.result;
}

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems;
  return [{ severity: 'error', message: error instanceof Error ? error.message : String(error) }];
}
