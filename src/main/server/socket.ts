// Joins one browser tab to its workbench.
import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Method } from '../../shared/api.ts';
import { decode, encode } from '../../shared/wire.ts';
import type { Workbench } from '../workbench/workbench.ts';

const envelopeSchema = z.strictObject({ id: z.number(), method: z.string(), request: z.unknown() });

/** The WebSocket close code for a message that makes no sense. */
const INVALID_DATA = 1007;

function readEnvelope(text: string): z.infer<typeof envelopeSchema> | undefined {
  try {
    return envelopeSchema.parse(decode(text));
  } catch {
    return undefined;
  }
}

/** Resolves when the tab is gone and the workbench has closed. */
export async function serveSocket(socket: WebSocket, workbench: Workbench): Promise<void> {
  workbench.listen((event) => socket.send(encode({ event })));
  socket.on('message', (data: Buffer) => {
    const envelope = readEnvelope(data.toString());
    if (!envelope) return socket.close(INVALID_DATA, 'not a request');
    const { id, method, request } = envelope;
    void workbench.request(method as Method, request).then((reply) => socket.send(encode({ id, reply })));
  });
  socket.on('error', () => socket.terminate());
  await new Promise((resolve) => socket.on('close', resolve));
  await workbench.close();
}
