// The bytes of a waveform file: at an offset, or as a stream of blocks that may be inflated on the way.
import { open, type FileHandle } from 'node:fs/promises';
import { createGunzip } from 'node:zlib';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { fileError } from '../system/text.ts';
import type { Work } from './source.ts';

const BLOCK_BYTES = 2 ** 20;
/** Deflate can expand this a thousandfold. */
const PACKED_BLOCK_BYTES = 2 ** 16;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export function cutOffWarning(file: string, line?: number): Problem {
  return { severity: 'warning', file, line, message: 'this file is cut off, and is read as far as it goes' };
}

export class FileBytes {
  readonly file: string;
  readonly size: number;
  private readonly handle: FileHandle;

  constructor(file: string, size: number, handle: FileHandle) {
    this.file = file;
    this.size = size;
    this.handle = handle;
  }

  /** Fewer than `length` only at the end of the file. */
  async at(offset: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - offset)));
    let filled = 0;
    while (filled < bytes.length) {
      const count = await this.read(bytes.subarray(filled, filled + 2 ** 30), offset + filled);
      if (count === 0) break;
      filled += count;
    }
    return bytes.subarray(0, filled);
  }

  /** Each block is only valid during its call. With a null `start` the file may be a pipe. */
  async stream(
    start: number | null,
    take: (block: Buffer) => void | Promise<void>,
    { signal, onProgress }: Work,
  ): Promise<void> {
    let [buffer, spare] = [Buffer.allocUnsafe(BLOCK_BYTES), Buffer.allocUnsafe(BLOCK_BYTES)];
    let ahead: Promise<number> | undefined;
    for (let offset = start ?? 0; ; [buffer, spare] = [spare, buffer]) {
      signal?.throwIfAborted();
      const count = await (ahead ?? this.read(buffer, start === null ? null : offset));
      if (count === 0) return;
      offset += count;
      // The next block is read while this one is taken, but not from a pipe, which could keep it waiting for ever.
      ahead = offset < this.size ? this.read(spare, start === null ? null : offset) : undefined;
      ahead?.catch(() => undefined);
      await take(buffer.subarray(0, count));
      onProgress?.(Math.min(1, offset / this.size));
    }
  }

  /** Streams the gzip data that begins at `start`. Resolves to whether it was whole. */
  async inflate(start: number, take: (block: Buffer) => void, work: Work): Promise<boolean> {
    const gunzip = createGunzip({ chunkSize: BLOCK_BYTES });
    const inflated: Buffer[] = [];
    let failure: NodeJS.ErrnoException | undefined;
    let wake = (): void => undefined;
    gunzip.on('data', (block: Buffer) => inflated.push(block));
    gunzip.on('error', (error) => (failure = error));
    gunzip.on('close', () => wake());
    // One piece at a time, because a stream that fails drops whatever it still holds.
    const step = async (piece?: Buffer): Promise<void> => {
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (gunzip.closed) resolve();
        else if (!piece) gunzip.end();
        else gunzip.write(piece, (error) => error || resolve());
      });
      if (failure && failure.code !== 'Z_BUF_ERROR') {
        const cause = `the compressed data is damaged after byte ${start + gunzip.bytesWritten}`;
        throw new InputError(`${cause}: ${failure.message}`, { file: this.file });
      }
      for (const block of inflated.splice(0)) take(block);
    };
    const feed = async (block: Buffer): Promise<void> => {
      for (let done = 0; done < block.length; done += PACKED_BLOCK_BYTES) {
        work.signal?.throwIfAborted();
        await step(block.subarray(done, done + PACKED_BLOCK_BYTES));
      }
    };
    try {
      await this.stream(start, feed, work);
      await step();
      return !failure;
    } finally {
      gunzip.destroy();
    }
  }

  private async read(into: Buffer, offset: number | null): Promise<number> {
    try {
      return (await this.handle.read(into, 0, into.length, offset)).bytesRead;
    } catch (error) {
      throw fileError('read', this.file, error);
    }
  }
}

/** `name` is what messages call the file, if that is not its path. */
export async function withFileBytes<Result>(
  path: string,
  use: (bytes: FileBytes) => Promise<Result>,
  name = path,
): Promise<Result> {
  const handle = await open(path).catch((error: unknown) => {
    throw fileError('read', name, error);
  });
  try {
    return await use(new FileBytes(name, (await handle.stat()).size, handle));
  } finally {
    await handle.close();
  }
}
