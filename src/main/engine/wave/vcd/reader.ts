// Streams VCD text, from a plain or gzipped file, through the parser a block at a time.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { readText } from '../../system/text.ts';
import { cutOffWarning, isGzip, withFileBytes } from '../file-bytes.ts';
import type { Work } from '../source.ts';
import type { Definitions } from './definitions.ts';
import { VcdParser, type DumpListener } from './parser.ts';

export type ReadOptions = Work;

const LONGEST_STATEMENT_BYTES = 2 ** 26;
const UTF8_MARK = Buffer.from('\ufeff');

const isUtf16 = ([first, second]: Buffer): boolean => first >= 0xfe || (first === 0) !== (second === 0);

/** Takes VCD text in blocks that may end anywhere. */
export class VcdStream {
  private readonly file: string;
  private readonly parser: VcdParser;
  private buffer = Buffer.alloc(0);
  private held = 0;
  private started = false;

  constructor(file: string, begin: (definitions: Definitions) => DumpListener) {
    this.file = file;
    this.parser = new VcdParser(file, begin);
  }

  push(block: Uint8Array): void {
    const marked = !this.started && UTF8_MARK.equals(block.subarray(0, UTF8_MARK.length));
    const text = marked ? block.subarray(UTF8_MARK.length) : block;
    this.started = true;
    const filled = this.held + text.length;
    if (filled > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * filled);
    const { buffer } = this;
    buffer.set(text, this.held);
    this.held = buffer.copy(buffer, 0, this.parser.parse(buffer.subarray(0, filled)), filled);
    if (this.held >= LONGEST_STATEMENT_BYTES)
      throw new InputError('this is not a VCD file: it has a word of over 64 MB', { file: this.file });
  }

  /** Returns any warnings. */
  finish(): Problem[] {
    return this.parser.finish(this.buffer.subarray(0, this.held));
  }
}

/** `begin` is given the declarations, and returns what listens to the rest. Resolves to any warnings. */
export function readVcd(
  file: string,
  begin: (definitions: Definitions) => DumpListener,
  work: Work = {},
): Promise<Problem[]> {
  return withFileBytes(file, async (bytes) => {
    const stream = new VcdStream(file, begin);
    const push = (block: Buffer): void => stream.push(block);
    const head = await bytes.at(0, 2);
    let whole = true;
    if (isGzip(head)) whole = await bytes.inflate(0, push, work);
    // Only a shell's redirection writes UTF-16, so it is never large.
    else if (isUtf16(head)) push(Buffer.from(readText(file)));
    else await bytes.stream(null, push, work);
    const warnings = stream.finish();
    return whole || warnings.length > 0 ? warnings : [cutOffWarning(file)];
  });
}
