// The session's thread: everything that needs a design happens here, off the host's event loop.
import { parentPort } from 'node:worker_threads';
import { warmUp } from '../../engine/frontend/load.ts';
import { toReply, type SessionMessage, type SessionRequest } from '../protocol.ts';
import { createSession } from './session.ts';

const send = (message: SessionMessage): void => parentPort?.postMessage(message);
const session = createSession((event) => send({ event }));

parentPort?.on('message', ({ id, method, request }: SessionRequest) => {
  const handler = session[method] as (request: unknown) => unknown;
  void toReply(() => handler(request)).then((reply) => send({ id, reply } as SessionMessage));
});
warmUp();
