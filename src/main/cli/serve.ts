// `overscope serve`
import { once } from 'node:events';
import open from 'open';
import { requireFile } from '../project/open.ts';
import { startServer } from '../server/server.ts';
import { hasDisplay } from './display.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_PORT, type ServeOptions } from './options.ts';
import { note, print } from './output.ts';

export async function serve(files: string[], options: ServeOptions): Promise<void> {
  files.forEach(requireFile);
  const interrupted = once(catchInterrupts(), 'abort');
  // A browser keeps drafts and layouts by port, so the same one is used whenever it is free.
  const server = await startServer({
    files,
    ports: options.port === undefined ? [DEFAULT_PORT, 0] : [options.port],
  });
  const { url } = server;
  const { port } = new URL(url);

  print(options.json ? JSON.stringify({ url }) : `Overscope is at ${url}`);
  if (process.env.SSH_CONNECTION)
    note(`To reach it from your own machine: ssh -L ${port}:127.0.0.1:${port} HOST`);
  note('Press Ctrl-C to stop.');
  if (options.open && hasDisplay()) {
    await open(server.ticketUrl).catch(() => note('No browser could be started; open that address in one.'));
  }

  await interrupted;
  await server.close();
}
