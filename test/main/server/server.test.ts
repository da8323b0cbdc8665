import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { startServer } from '../../../src/main/server/server.ts';
import { connectSocket } from '../../../src/renderer/connection/socket.ts';
import { scratch } from '../../support/tools.ts';

const ECHO = `
  import { parentPort } from 'node:worker_threads';
  parentPort.on('message', ({ id, request }) => {
    parentPort.postMessage({ event: { name: 'waves' } });
    parentPort.postMessage({ id, reply: { result: request } });
  });`;

async function start(ports = [0]) {
  const folder = scratch({
    'page/index.html': 'page',
    'page/app.js': 'script',
    'beside.txt': '',
    'echo.mjs': ECHO,
  });
  vi.stubEnv('OVERSCOPE_RENDERER_DIR', join(folder, 'page'));
  const server = await startServer({ files: [], ports, session: join(folder, 'echo.mjs') });
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await server.close();
  });
  const { hostname, port, search } = new URL(server.url);

  async function get(path, headers = {}, method = 'GET') {
    const [response] = await once(request({ hostname, port, path, headers, method }).end(), 'response');
    return {
      status: response.statusCode,
      headers: response.headers,
      body: (await response.toArray()).join(''),
    };
  }
  async function connect(path, headers = {}) {
    const socket = new WebSocket(`ws://${hostname}:${port}${path}`, { headers });
    await once(socket, 'open');
    return socket;
  }
  return { ...server, hostname, port: Number(port), token: search, get, connect };
}

describe('the server', () => {
  it('sends the page, confined, to the holder of the token', async () => {
    const { get, token, hostname, port } = await start();
    const { status, body, headers } = await get(`/${token}`);
    expect([hostname, status, body]).toEqual(['127.0.0.1', 200, 'page']);
    expect(headers['content-security-policy'].split('; ')).toEqual(
      expect.arrayContaining([
        "default-src 'none'",
        "script-src 'self'",
        `connect-src ws://127.0.0.1:${port}`,
      ]),
    );
    expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'x-content-type-options': 'nosniff' });
    expect((await get(`/${token}`, {}, 'POST')).status).toBe(405);
  });

  it('gives nothing without the token', async () => {
    const { get, connect, token } = await start();
    for (const query of ['', '?token=', token.slice(0, -1), `${token}x`, '?ticket=']) {
      for (const path of ['/', '/app.js', '/absent']) expect((await get(path + query)).status).toBe(403);
      await expect(connect(`/api${query}`)).rejects.toThrow('403');
    }
  });

  it("lets the page's cookie fetch its files, and no more", async () => {
    const { get, connect, token } = await start();
    const [cookie] = (await get(`/${token}`)).headers['set-cookie'][0].split(';');
    expect(await get('/app.js', { cookie: `other=1; ${cookie}` })).toMatchObject({
      status: 200,
      body: 'script',
    });
    await expect(connect('/api', { cookie })).rejects.toThrow('403');
    await expect(connect(`/api?token=${cookie.split('=')[1]}`)).rejects.toThrow('403');
  });

  it('honours the ticket once', async () => {
    const { get, token, ticketUrl } = await start();
    const ticket = `/${new URL(ticketUrl).search}`;
    expect((await get(ticket)).headers.location).toBe(`/${token}`);
    expect((await get(ticket)).status).toBe(403);
  });

  it('refuses another Host or Origin, even with the token', async () => {
    const { get, connect, token, port } = await start();
    for (const headers of [
      { host: `example.test:${port}` },
      { host: `localhost.example.test:${port}` },
      { host: 'localhost:99999' },
      { origin: 'http://example.test' },
      { origin: `http://127.0.0.1:${port + 1}` },
      { origin: 'null' },
    ]) {
      expect((await get(`/${token}`, headers)).status).toBe(403);
      await expect(connect(`/api${token}`, headers)).rejects.toThrow('403');
    }
  });

  it('accepts a port that is forwarded from another', async () => {
    const { get, connect, token } = await start();
    const headers = { host: 'localhost:9000', origin: 'http://localhost:9000' };
    expect((await get(`/${token}`, headers)).headers['content-security-policy']).toContain(
      'ws://localhost:9000',
    );
    expect((await connect(`/api${token}`, headers)).readyState).toBe(WebSocket.OPEN);
  });

  it("serves nothing outside the page's folder", async () => {
    const { get, token } = await start();
    for (const path of [
      '/../beside.txt',
      '/%2e%2e/beside.txt',
      '/..%2fbeside.txt',
      '/..\\beside.txt',
      '/%',
    ]) {
      expect((await get(path + token)).status).toBe(404);
    }
  });

  it('hangs up on nonsense and carries on', async () => {
    const { get, connect, token } = await start();
    for (const message of ['{', '[1]', Buffer.from([255, 0])]) {
      const socket = await connect(`/api${token}`);
      socket.send(message);
      expect((await once(socket, 'close'))[0]).toBe(1007);
    }
    expect((await get(`/${token}`)).status).toBe(200);
  });

  it('takes the next port when one is in use', async () => {
    const { port } = await start();
    expect((await start([port, 0])).port).not.toBe(port);
    await expect(start([port])).rejects.toThrow(`cannot listen on port ${port}: it is in use`);
  });

  it.each(['?', '#'])("talks to the browser's side, given the token after %s", async (mark) => {
    const { url, close } = await start();
    const connection = connectSocket(url.replace('?', mark));
    const events = [];
    connection.listen((event) => events.push(event));
    const values = { signals: ['a'], time: 2n ** 60n };
    expect(await connection.request('values', values)).toEqual({ result: values });
    expect(events).toEqual([{ name: 'waves' }]);
    expect((await connection.request('values', undefined)).problems[0].message).toContain('bad request');

    await Promise.all([new Promise((resolve) => connection.onLost(resolve)), close()]);
    expect((await connection.request('welcome', {})).problems[0].message).toContain('is lost');
  });
});
