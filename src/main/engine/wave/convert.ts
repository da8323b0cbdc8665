// Copies a waveform file, or a part of it, into another format. Its variables stay as they are declared.
import { InputError, type Problem } from '../../../shared/problem.ts';
import { readWaveform } from './read.ts';
import { renumbered, selectVariables, TimeRange } from './selection.ts';
import type { Work } from './source.ts';
import { parseTime, timescaleText } from './timescale.ts';
import type { Definitions } from './vcd/definitions.ts';
import type { DumpListener } from './vcd/parser.ts';
import { writeWaveform, type Written } from './write/file.ts';
import { variablesOf } from './write/writer.ts';

export interface Conversion extends Work {
  /** Globs over dotted paths from the file's root. By default, everything. */
  signals?: readonly string[];
  /** Inclusive: a count of the file's units, or a time such as `1.5us`. */
  from?: string;
  to?: string;
}

export interface Converted extends Written {
  variables: number;
  warnings: Problem[];
}

function timeIn({ timescale }: Definitions, text: string): bigint {
  const time = parseTime(text, timescale);
  if (time !== undefined) return time;
  throw new InputError(
    `"${text}" is neither a time such as 1.5us nor a count of ${timescaleText(timescale)}`,
  );
}

export async function convertWaveform(
  input: string,
  output: string,
  { signals, from, to, signal, onProgress }: Conversion = {},
): Promise<Converted> {
  let [variables, first] = [0, 0n];
  let warnings: Problem[] = [];
  let range: TimeRange | undefined;
  const written = await writeWaveform(output, async (beginWriting) => {
    const begin = (definitions: Definitions): DumpListener => {
      const { selected, numbers } = signals
        ? selectVariables(definitions, signals)
        : { selected: definitions, numbers: undefined };
      variables = [...variablesOf(selected)].length;
      const last = to === undefined ? undefined : timeIn(definitions, to);
      first = timeIn(definitions, from ?? '0');
      if (last !== undefined && first > last)
        throw new InputError(`the start, ${from}, is after the end, ${to}`);
      const writer = beginWriting(selected);
      if (first > 0n || last !== undefined) range = new TimeRange(writer, selected, first, last);
      return numbers ? renumbered(range ?? writer, numbers) : (range ?? writer);
    };
    // Nothing after the range needs reading.
    const enough = new Error('the range has been copied');
    const report = (fraction: number): void => {
      if (range?.passed) throw enough;
      onProgress?.(fraction);
    };
    try {
      warnings = await readWaveform(input, begin, { signal, onProgress: report });
    } catch (error) {
      if (error !== enough) throw error;
    }
    if (range && range.now < first)
      throw new InputError(`this file ends at time ${range.now}, before ${from}`, { file: input });
  });
  return { ...written, variables, warnings };
}
