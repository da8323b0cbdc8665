// `overscope serve`: the window's files over HTTP, and a workbench for each tab over a WebSocket.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { InputError } from '../../shared/problem.ts';
import { SOCKET_PATH } from '../../shared/wire.ts';
import { readPageFile, securityHeaders } from '../workbench/page.ts';
import { createWorkbench, type WorkbenchOptions } from '../workbench/workbench.ts';
import { createAccess, localUrl, type Access } from './access.ts';
import { serveSocket } from './socket.ts';

const LOOPBACK = '127.0.0.1';
const LARGEST_MESSAGE = 16 * 2 ** 20;

export interface ServerOptions extends WorkbenchOptions {
  /** Tried in turn. 0 is any free port. */
  ports: number[];
}

export interface RunningServer {
  url: string;
  /** Works once, and does not give the token away. */
  ticketUrl: string;
  close(): Promise<void>;
}

async function answer(access: Access, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = localUrl(request);
  const send = (status: number, body: string | Buffer, headers: Record<string, string> = {}): void => {
    const confining = securityHeaders(url && `ws://${url.host}`);
    response.writeHead(status, { ...confining, 'Content-Type': 'text/plain', ...headers }).end(body);
  };
  if (!url) return send(403, 'Overscope answers only its own page, at 127.0.0.1 or localhost.\n');
  if (access.redeemTicket(url)) return send(303, '', { Location: access.page });
  if (!access.hasToken(url) && !access.hasCookie(request, url)) {
    return send(403, 'Open the whole address that "overscope serve" printed, with its token.\n');
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, '', { Allow: 'GET, HEAD' });
  const file = await readPageFile(url.pathname);
  if (!file) return send(404, 'Not found.\n');
  send(200, file.body, { 'Content-Type': file.type, 'Set-Cookie': access.cookie(url) });
}

async function listen(server: Server, [port, ...others]: number[]): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new InputError(`cannot listen on port ${port}: ${cause}; choose another with --port`);
  }
}

export async function startServer({ ports, ...workbenchOptions }: ServerOptions): Promise<RunningServer> {
  const access = createAccess();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  const tabs = new Set<Promise<void>>();
  const server = createServer((request, response) => void answer(access, request, response));

  server.on('upgrade', (request, stream, head) => {
    const url = localUrl(request);
    if (url?.pathname !== SOCKET_PATH || !access.hasToken(url)) {
      stream.on('error', () => stream.destroy());
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const tab = serveSocket(socket, createWorkbench(workbenchOptions)).finally(() => tabs.delete(tab));
      tabs.add(tab);
    });
  });

  const origin = `http://${LOOPBACK}:${await listen(server, ports)}`;
  return {
    url: origin + access.page,
    ticketUrl: origin + access.ticketPage,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all([closed, ...tabs]);
    },
  };
}
