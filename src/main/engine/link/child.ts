// The process that holds a serial port for a worker thread.
import { InputError } from '../../../shared/problem.ts';
import type { Answer, Order } from './held-port.ts';
import type { Port } from './port.ts';
import { openPort } from './serial.ts';

let port: Port;

async function obey(order: Order): Promise<Answer> {
  try {
    if (order.verb === 'read') return { bytes: Buffer.from(await port.read()).toString('base64') };
    if (order.verb === 'open') port = await openPort(order.path, order.baud, order.silence);
    else if (order.verb === 'write') await port.write(Buffer.from(order.bytes, 'base64'));
    else await port[order.verb]();
    return {};
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

process.on('message', (order: Order) => void obey(order).then((answer) => process.send?.(answer)));
process.on('disconnect', () => process.exit());
