// A serial port that a process of its own holds. The serial library polls on the main thread's event loop whichever
// thread calls it, and so aborts the whole program when a worker reads.
import { spawn } from 'node:child_process';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { nodeBinary } from '../frontend/yosys/process.ts';
import { entryPoint } from '../system/locations.ts';
import type { Port } from './port.ts';

/** Each is answered before the next is sent. Bytes are in base 64, since the two ends may be different Nodes. */
export type Order =
  | { verb: 'open'; path: string; baud: number; silence: number }
  | { verb: 'write'; bytes: string }
  | { verb: 'read' | 'idle' | 'close' };

export interface Answer {
  bytes?: string;
  problems?: Problem[];
}

export async function openInOwnProcess(path: string, baud: number, silence: number): Promise<Port> {
  const child = spawn(nodeBinary(), [entryPoint('serial')], {
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  const lost: Answer = { problems: [{ severity: 'error', file: path, message: 'the port has gone' }] };
  let settle: (answer: Answer) => void = () => undefined;
  const lose = (): void => settle(lost);
  child.on('message', (answer: Answer) => settle(answer));
  child.on('error', lose).on('exit', lose);

  const exchange = (order: Order): Promise<Answer> =>
    new Promise((resolve) => {
      settle = resolve;
      child.send(order, (error) => error && lose());
    });
  async function ask(order: Order): Promise<Buffer> {
    const { bytes = '', problems } = await exchange(order);
    if (problems) throw new InputError(problems);
    return Buffer.from(bytes, 'base64');
  }

  await ask({ verb: 'open', path, baud, silence }).catch((error: unknown) => {
    child.kill();
    throw error;
  });
  return {
    name: path,
    write: async (bytes) => void (await ask({ verb: 'write', bytes: Buffer.from(bytes).toString('base64') })),
    read: () => ask({ verb: 'read' }),
    idle: async () => void (await ask({ verb: 'idle' })),
    async close() {
      await exchange({ verb: 'close' });
      child.kill();
    },
  };
}
