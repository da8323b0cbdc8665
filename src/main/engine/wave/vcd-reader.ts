// Streams a VCD file through the parser, a block at a time.
import { open } from 'node:fs/promises';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { fileError, readText } from '../system/text.ts';
import type { Definitions } from './vcd-definitions.ts';
import { VcdParser, type DumpListener } from './vcd-parser.ts';

export interface ReadOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const BLOCK_BYTES = 2 ** 20;
const LONGEST_STATEMENT_BYTES = 2 ** 26;
const UTF8_MARK = Buffer.from('\ufeff');

const isUtf16 = ([first, second]: Buffer): boolean => first >= 0xfe || (first === 0) !== (second === 0);

/** `begin` is given the declarations, and returns what listens to the rest. Resolves to any warnings. */
export async function readVcd(
  file: string,
  begin: (definitions: Definitions) => DumpListener,
  { signal, onProgress }: ReadOptions = {},
): Promise<Problem[]> {
  const unreadable = (error: unknown): never => {
    throw fileError('read', file, error);
  };
  const parser = new VcdParser(file, begin);
  const handle = await open(file).catch(unreadable);
  try {
    const { size } = await handle.stat();
    let buffer = Buffer.alloc(BLOCK_BYTES);
    for (let [held, total] = [0, 0]; ;) {
      signal?.throwIfAborted();
      const { bytesRead } = await handle.read(buffer, held, buffer.length - held).catch(unreadable);
      if (bytesRead === 0) return parser.finish(buffer.subarray(0, held));
      if (total === 0 && isUtf16(buffer)) {
        // Only a shell's redirection writes this, so it is never large.
        const whole = Buffer.from(readText(file));
        return parser.finish(whole.subarray(parser.parse(whole)));
      }
      if (total === 0 && UTF8_MARK.equals(buffer.subarray(0, UTF8_MARK.length)))
        buffer.fill(' ', 0, UTF8_MARK.length);

      const filled = held + bytesRead;
      held = buffer.copy(buffer, 0, parser.parse(buffer.subarray(0, filled)), filled);
      if (held >= LONGEST_STATEMENT_BYTES)
        throw new InputError('this is not a VCD file: it has a word of over 64 MB', { file });
      if (held === buffer.length) buffer = Buffer.concat([buffer], 2 * held);
      total += bytesRead;
      onProgress?.(Math.min(1, total / size));
    }
  } finally {
    await handle.close();
  }
}
