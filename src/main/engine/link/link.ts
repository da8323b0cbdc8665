// The host's end of the serial protocol. Every request may be repeated without harm, so it is, until it is answered.
import { InputError } from '../../../shared/problem.ts';
import { pacer } from '../system/pace.ts';
import {
  encodeRequest,
  findReply,
  MOST_ROWS,
  replyLength,
  type Reply,
  type Request,
  type Status,
} from './frames.ts';
import type { Port } from './port.ts';

const ATTEMPTS = 12;
/** Sent without waiting for an answer, since a USB adapter takes milliseconds to turn round. */
const MOST_WRITES = 64;
/** So much more than a reply, with no pause in it, is something else talking. */
const MOST_STRAY_BYTES = 4096;

export class Link {
  readonly port: Port;
  /** How many requests had no sound reply, and how many bytes have arrived. */
  failures = 0;
  heard = 0;

  private readonly pace: () => Promise<void>;
  private serial = 0;

  constructor(port: Port, signal?: AbortSignal) {
    this.port = port;
    this.pace = pacer(signal);
  }

  /** One attempt, for a board that may not be there yet. */
  async probe(): Promise<Status | undefined> {
    return (await this.attempt(this.numbered('status')))?.status;
  }

  async status(): Promise<Status> {
    return (await this.ask(() => this.numbered('status'))).status;
  }

  /** A stopped controller keeps what it holds. Starting empties it, unless it is running already. */
  async run(isRunning: boolean): Promise<Status> {
    return (await this.ask(() => this.numbered('run', Number(isRunning)))).status;
  }

  /** Stops the controller, and sends it bytes of settings. It takes them only in order, and says how far it got. */
  async write(settings: Uint8Array, onProgress?: (fraction: number) => void): Promise<void> {
    let { written } = await this.run(false);
    for (let batch = MOST_WRITES, stalls = 0; written < settings.length;) {
      const frames = [...settings.subarray(written, written + batch)].map((data, offset) =>
        encodeRequest({ command: 'write', address: written + offset, data }),
      );
      await this.port.write(Buffer.concat(frames));
      const taken = (await this.status()).written - written;
      stalls = taken > 0 ? 0 : stalls + 1;
      if (taken < 0 || taken > frames.length || stalls === ATTEMPTS)
        throw this.fault('the board does not take its settings');
      batch = Math.min(MOST_WRITES, 2 * taken + 1);
      written += taken;
      onProgress?.(written / settings.length);
    }
  }

  /** Rows from 0 on, a chunk at a time. A noisy line gets shorter chunks. */
  async *read(count: number, rowBytes: number): AsyncGenerator<{ status: Status; rows: bigint[] }> {
    for (let address = 0, rows = MOST_ROWS; address < count; address += rows) {
      const { status, payload } = await this.ask((attempt) => {
        rows = Math.min(attempt === 0 ? 2 * rows : Math.ceil(rows / 2), MOST_ROWS, count - address);
        return { command: 'read', address, data: rows - 1 };
      }, rowBytes);
      const rowAt = (row: number): bigint =>
        payload
          .subarray(row * rowBytes, (row + 1) * rowBytes)
          .reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
      yield { status, rows: Array.from({ length: rows }, (_, row) => rowAt(row)) };
    }
  }

  fault(message: string): InputError {
    return new InputError(message, { file: this.port.name });
  }

  /** A reply echoes its request, so a number in the unused address tells it from a late reply to an earlier one. */
  private numbered(command: 'status' | 'run', data = 0): Request {
    this.serial = (this.serial + 1) & 0xffff;
    return { command, address: this.serial, data };
  }

  private async ask(request: (attempt: number) => Request, rowBytes = 0): Promise<Reply> {
    const before = this.heard;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const reply = await this.attempt(request(attempt), rowBytes);
      if (reply) return reply;
    }
    throw this.fault(silence(this.heard > before));
  }

  /** The controller is deaf while it talks, so a failed attempt lasts until the line is quiet. */
  private async attempt(request: Request, rowBytes = 0): Promise<Reply | undefined> {
    const payloadBytes = (request.data + 1) * rowBytes;
    await this.port.write(encodeRequest(request));
    for (let bytes = Buffer.alloc(0); bytes.length < replyLength(payloadBytes) + MOST_STRAY_BYTES;) {
      await this.pace();
      const more = await this.port.read();
      if (more.length === 0) break;
      this.heard += more.length;
      bytes = Buffer.concat([bytes, more]);
      const reply = findReply(bytes, request, payloadBytes);
      if (reply) return reply;
    }
    this.failures++;
    return undefined;
  }
}

export const silence = (hasHeard: boolean): string =>
  hasHeard
    ? "the board's replies cannot be read; check the baud rate and the frequency of its clock"
    : 'the board does not answer; check that it is configured, that its clock runs, and its two UART pins';
