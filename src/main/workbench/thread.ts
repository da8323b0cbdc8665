// The session's thread as the workbench sees it: started on demand, and again after it dies.
import { setTimeout as delay } from 'node:timers/promises';
import type { Reply, WorkbenchEvent } from '../../shared/api.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Placement, StartedSession } from './placement.ts';
import type { SessionMessage, SessionMethod } from './protocol.ts';

export interface SessionThread {
  /** Starts it ahead of the first request. */
  warm(): void;
  request(method: SessionMethod, request: unknown): Promise<Reply<SessionMethod>>;
  close(): Promise<void>;
}

/** How long a session has to stop its own threads and processes. */
const CLOSING_MILLISECONDS = 1000;

const failure = (message: string): { problems: Problem[] } => ({
  problems: [{ severity: 'error', message }],
});
const CLOSED = failure('the workbench is closed');

export function createSessionThread(
  program: string,
  place: Placement,
  emit: (event: WorkbenchEvent) => void,
): SessionThread {
  const waiting = new Map<number, (reply: Reply<SessionMethod>) => void>();
  let worker: StartedSession | undefined;
  let nextId = 0;
  let closed = false;

  function ended(cause: string): void {
    worker = undefined;
    const reply = closed
      ? CLOSED
      : failure(`the simulator stopped unexpectedly (${cause}); the project is intact, so rebuild to go on`);
    for (const answer of waiting.values()) answer(reply);
    waiting.clear();
    if (closed) return;
    emit({ name: 'progress', payload: null });
    emit({ name: 'build', payload: { state: 'failed', problems: reply.problems } });
  }

  function received(message: SessionMessage): void {
    if ('event' in message) return emit(message.event);
    waiting.get(message.id)?.(message.reply);
    waiting.delete(message.id);
  }

  const start = (): StartedSession => place(program, received, ended);

  function request(method: SessionMethod, request: unknown): Promise<Reply<SessionMethod>> {
    if (closed) return Promise.resolve(CLOSED);
    const id = nextId++;
    (worker ??= start()).send({ id, method, request });
    return new Promise((resolve) => waiting.set(id, resolve));
  }

  return {
    request,
    warm() {
      if (!closed) worker ??= start();
    },
    async close() {
      const tidied = worker && request('close', {});
      closed = true;
      await Promise.race([tidied, delay(CLOSING_MILLISECONDS, undefined, { ref: false })]);
      await worker?.stop();
    },
  };
}
