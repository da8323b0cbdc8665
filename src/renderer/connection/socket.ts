// The connection to `overscope serve`, over a WebSocket.
import type { Connection, Method, Reply, Request, WorkbenchEvent } from '../../shared/api.ts';
import type { Problem } from '../../shared/problem.ts';
import { decode, encode, SOCKET_PATH, TOKEN_PARAMETER, type AnswerMessage } from '../../shared/wire.ts';

export interface SocketConnection extends Connection {
  /** Called once, when the server is gone; at once if it already is. Returns a function that stops listening. */
  onLost(listener: () => void): () => void;
}

const LOST: { problems: Problem[] } = {
  problems: [{ severity: 'error', message: 'the connection to overscope serve is lost' }],
};

function socketUrl(page: URL): URL {
  const token =
    new URLSearchParams(page.hash.slice(1)).get(TOKEN_PARAMETER) ?? page.searchParams.get(TOKEN_PARAMETER);
  const url = new URL(SOCKET_PATH, page.origin.replace(/^http/, 'ws'));
  url.searchParams.set(TOKEN_PARAMETER, token ?? '');
  return url;
}

/** Requests may be made at once: they wait for the socket to open. */
export function connectSocket(pageUrl: string = location.href): SocketConnection {
  const socket = new WebSocket(socketUrl(new URL(pageUrl)));
  const unsent: string[] = [];
  const waiting = new Map<number, (reply: Reply<Method>) => void>();
  const listeners = new Set<(event: WorkbenchEvent) => void>();
  let nextId = 0;
  let lost = false;

  socket.addEventListener('open', () => {
    for (const text of unsent.splice(0)) socket.send(text);
  });
  socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
    const message = decode(data) as AnswerMessage;
    if ('event' in message) {
      for (const listener of listeners) listener(message.event);
    } else {
      waiting.get(message.id)?.(message.reply);
      waiting.delete(message.id);
    }
  });
  socket.addEventListener('close', () => {
    lost = true;
    for (const answer of waiting.values()) answer(LOST);
    waiting.clear();
  });

  return {
    request<M extends Method>(method: M, request: Request<M>): Promise<Reply<M>> {
      if (lost) return Promise.resolve(LOST);
      return new Promise((resolve) => {
        const id = nextId++;
        const text = encode({ id, method, request });
        waiting.set(id, (reply) => resolve(reply as Reply<M>));
        if (socket.readyState === WebSocket.CONNECTING) unsent.push(text);
        else socket.send(text);
      });
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    onLost(listener) {
      if (lost) listener();
      socket.addEventListener('close', listener);
      return () => socket.removeEventListener('close', listener);
    },
  };
}
