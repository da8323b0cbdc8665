// Writes a waveform file in the format that its name asks for. A failure leaves any old file whole.
import { gzipSync } from 'node:zlib';
import { waveFormatOf, type WaveFormat } from '../../../../shared/wave-formats.ts';
import { replaceFile } from '../../system/replace-file.ts';
import { FstWriter } from '../fst/writer.ts';
import type { Definitions } from '../vcd/definitions.ts';
import type { DumpListener } from '../vcd/parser.ts';
import { VcdStream } from '../vcd/reader.ts';
import { CsvWriter } from './csv.ts';
import { VcdWriter } from './vcd.ts';
import type { DumpWriter, Sink } from './writer.ts';

export interface Written {
  bytes: number;
}

const GZIP_LEVEL = 4;

/** Any other name, such as a pipe's, gets VCD. */
const formatFor = (path: string): WaveFormat => waveFormatOf(path) ?? 'vcd';

function writeBytes(path: string, produce: (sink: Sink) => Promise<void>): Promise<Written> {
  const isGzipped = formatFor(path) === 'gzip';
  return replaceFile(path, async (write) => {
    let bytes = 0;
    await produce((block, offset) => {
      // Gzip members may follow each other, so each block can be one.
      const stored = isGzipped ? gzipSync(block, { level: GZIP_LEVEL }) : block;
      write(stored, offset);
      if (offset === undefined) bytes += stored.length;
    });
    return { bytes };
  });
}

function createWriter(path: string, definitions: Definitions, sink: Sink): DumpWriter {
  const format = formatFor(path);
  if (format === 'fst') return new FstWriter(path, definitions, sink);
  return new (format === 'csv' ? CsvWriter : VcdWriter)(definitions, sink);
}

/** `produce` calls `begin` once with the declarations, and plays the rest to the result. */
export function writeWaveform(
  path: string,
  produce: (begin: (definitions: Definitions) => DumpListener) => Promise<void>,
): Promise<Written> {
  return writeBytes(path, async (sink) => {
    let writer: DumpWriter | undefined;
    await produce((definitions) => (writer = createWriter(path, definitions, sink)));
    writer?.finish();
  });
}

/** For a producer of VCD text, which is translated on the way if the name asks for another format. */
export function writeFromVcd(path: string, produce: (sink: Sink) => Promise<void>): Promise<Written> {
  if (['vcd', 'gzip'].includes(formatFor(path))) return writeBytes(path, produce);
  return writeWaveform(path, async (begin) => {
    const stream = new VcdStream(path, begin);
    await produce((block) => stream.push(block));
    stream.finish();
  });
}
