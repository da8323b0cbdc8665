// Reads a waveform file of any format, which its content tells and not its name.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Problem } from '../../../shared/problem.ts';
import { fileError } from '../system/text.ts';
import { isGzip } from './file-bytes.ts';
import { isFst } from './fst/layout.ts';
import { readFst } from './fst/reader.ts';
import type { Work } from './source.ts';
import type { Definitions } from './vcd/definitions.ts';
import type { DumpListener } from './vcd/parser.ts';
import { readVcd } from './vcd/reader.ts';

const HEAD_BYTES = 32;

export function formatOf(file: string): 'vcd' | 'gzip' | 'fst' {
  const head = Buffer.alloc(HEAD_BYTES, ' ');
  try {
    // Looking into a pipe would take its first bytes away.
    if (!statSync(file).isFile()) return 'vcd';
    const descriptor = openSync(file, 'r');
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError('read', file, error);
  }
  if (isGzip(head)) return 'gzip';
  return isFst(head) ? 'fst' : 'vcd';
}

/** `begin` is given the declarations, and returns what listens to the rest. Resolves to any warnings. */
export async function readWaveform(
  file: string,
  begin: (definitions: Definitions) => DumpListener,
  work: Work = {},
): Promise<Problem[]> {
  return (formatOf(file) === 'fst' ? readFst : readVcd)(file, begin, work);
}
