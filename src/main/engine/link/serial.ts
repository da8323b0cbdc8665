// Real serial ports. Their library has a native part, so it is loaded only when one is wanted.
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import type { SerialPort } from 'serialport';
import { InputError } from '../../../shared/problem.ts';
import { openInOwnProcess } from './held-port.ts';
import { BITS_IN_A_BYTE, type Port } from './port.ts';

export interface PortInfo {
  path: string;
  /** What a USB adapter says of itself. */
  manufacturer?: string;
  serialNumber?: string;
  vendorId?: string;
  productId?: string;
}

/** A USB adapter may hold bytes back for 16 ms, and a busy host for longer. */
const SILENCE_MILLISECONDS = 250;
const POLL_MILLISECONDS = 50;

const CAUSES: [RegExp, string][] = [
  [/no such file|file not found/i, 'there is no such serial port; `overscope overlay ports` lists them'],
  [
    /permission denied/i,
    'you may not open this port; on Linux, join the group that owns it, such as dialout',
  ],
  [/lock|busy|access denied/i, 'another program has this port open'],
  [/inappropriate ioctl|is a directory/i, 'this is not a serial port'],
];

const causeOf = (error: unknown): string => (error as Error).message.replace(/^Error:? /, '').split('\n')[0];

async function library(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (error) {
    throw new InputError(`serial ports cannot be used on this system: ${causeOf(error)}`);
  }
}

export async function listPorts(): Promise<PortInfo[]> {
  const ports = await (await library()).list().catch((error: unknown) => {
    throw new InputError(`the serial ports cannot be listed: ${causeOf(error)}`);
  });
  return ports.map(({ path, manufacturer, serialNumber, vendorId, productId }) => ({
    path,
    manufacturer,
    serialNumber,
    vendorId,
    productId,
  }));
}

export async function openPort(path: string, baud: number, silence = SILENCE_MILLISECONDS): Promise<Port> {
  if (!isMainThread) return openInOwnProcess(path, baud, silence);
  const port = new (await library())({ path, baudRate: baud, autoOpen: false });
  const refusal = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (refusal) {
    const known = CAUSES.find(([pattern]) => pattern.test(refusal.message))?.[1];
    throw new InputError(known ?? `this port cannot be opened: ${causeOf(refusal)}`, { file: path });
  }

  const arrived: Buffer[] = [];
  /** When the last byte that was written will have left. */
  let sentAt = 0;
  let loss: InputError | undefined;
  let wake = (): void => undefined;
  const lose = (error?: Error | null): void => {
    loss ??= new InputError(`the port has gone${error ? `: ${causeOf(error)}` : ''}`, { file: path });
    wake();
  };
  port.on('error', lose).on('close', lose);
  port.on('data', (bytes: Buffer) => {
    arrived.push(bytes);
    wake();
  });

  return {
    name: path,
    write(bytes) {
      if (loss) return Promise.reject(loss);
      sentAt = Math.max(sentAt, performance.now()) + (bytes.length * BITS_IN_A_BYTE * 1000) / baud;
      port.write(bytes);
      return Promise.resolve();
    },
    async read() {
      if (arrived.length === 0 && !loss) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, Math.max(0, sentAt - performance.now()) + silence);
          wake = () => (clearTimeout(timer), resolve());
        });
      }
      if (loss) throw loss;
      return Buffer.concat(arrived.splice(0));
    },
    idle: () => sleep(POLL_MILLISECONDS, undefined),
    close: () => new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve())),
  };
}
