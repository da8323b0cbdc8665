// `overscope diff`
import { formatQuantity, formatTime } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import type { Time, WaveValue } from '../../shared/wave.ts';
import { Aligned, firstDifference, matchNames, type Matching } from '../engine/wave/compare.ts';
import { tickAt, tickFrom } from '../engine/wave/alignment.ts';
import { openDump, type DumpSource } from '../engine/wave/dump/open.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import type { DiffOptions } from './options.ts';
import { hex, note, percentage, print, reportProblems, shortPath } from './output.ts';

/** `time` is in the ticks of the file that `message` speaks of: the first, unless it says otherwise. */
interface Finding {
  kind: 'value' | 'signal' | 'width' | 'length';
  signal: string;
  message: string;
  time?: string;
  values?: string[];
}

type Sides = [DumpSource, DumpSource];

const nameOf = ({ file }: DumpSource): string => shortPath(file);
const timeText = ({ timebase }: DumpSource, time: Time): string =>
  formatTime(time * BigInt(timebase.factor ?? 1), timebase.exponent);

function valueText(source: DumpSource, signal: string, value: WaveValue): string {
  const { type } = source.describe(signal);
  if (typeof value === 'string') return type === 'string' ? JSON.stringify(value) : `0b${value}`;
  return type === 'real' ? String(new Float64Array(BigUint64Array.of(value).buffer)[0]) : hex(value);
}

function declarationDifference(
  sides: Sides,
  { pairs, onlyOurs, onlyReference }: Matching,
): Finding | undefined {
  for (const [side, [signal, ...others]] of [onlyOurs, onlyReference].entries()) {
    const more = others.length > 0 ? ` (and ${formatQuantity(others.length, 'other signal')})` : '';
    if (signal)
      return { kind: 'signal', signal, message: `"${signal}"${more} is only in ${nameOf(sides[side])}` };
  }
  for (const pair of pairs) {
    const [one, other] = sides.map((source, side) => source.describe(pair[side]).width);
    const message = `"${pair[0]}" has ${formatQuantity(one, 'bit')} in ${nameOf(sides[0])}, and ${other} in ${nameOf(sides[1])}`;
    if (one !== other) return { kind: 'width', signal: pair[0], message };
  }
  return undefined;
}

/** A change at a time that the other file does not cover. */
function lengthDifference(sides: Sides, { pairs }: Matching): Finding | undefined {
  const { overlap, scales } = new Aligned(...sides, {});
  for (const [side, source] of sides.entries()) {
    const names = pairs.map((pair) => pair[side]);
    const spans: [Time, Time][] = [
      [source.start, tickAt(scales[side], overlap.start)],
      [tickFrom(scales[side], overlap.end) - 1n, source.end],
    ];
    for (const [from, to] of spans) {
      for (const { time, signal: position } of source.changes(names, from, to)) {
        if (time === from) continue;
        const signal = names[position];
        const message = `"${signal}" changes at ${timeText(source, time)} in ${nameOf(source)}, a time that ${nameOf(sides[1 - side])} does not cover`;
        return { kind: 'length', signal, time: String(time), message };
      }
    }
  }
  return undefined;
}

export async function diff(files: [string, string], options: DiffOptions): Promise<void> {
  const signal = catchInterrupts();
  const work = (label: string): Parameters<typeof openDump>[1] => ({
    signal,
    onProgress: percentage(label),
  });
  const sides: Sides = [await openDump(files[0], work(files[0])), await openDump(files[1], work(files[1]))];
  reportProblems(sides.flatMap(({ warnings }) => warnings));
  const everything = (source: DumpSource): string[] =>
    source.search('', 1).total > 0 ? source.match(['*']) : [];
  const matching = matchNames(
    options.signals ? sides[0].match(options.signals) : everything(sides[0]),
    everything(sides[1]),
  );
  const { pairs, prefixes } = matching;
  if (options.signals) matching.onlyReference = [];
  if (options.common && pairs.length === 0) throw new InputError('the two files have no signal in common');
  if (prefixes.ours !== prefixes.reference)
    note(`Comparing "${prefixes.ours}*" with "${prefixes.reference}*".`);

  const first = await firstDifference(...sides, pairs, {
    ignoreUnknown: options.ignoreUnknown,
    ...work('Comparing'),
  });
  let difference: Finding | undefined;
  if (first) {
    const values = sides.map((source, side) => valueText(source, first.pair[side], first.values[side]));
    const message = `At ${formatTime(first.exact.count, first.exact.exponent)}, "${first.pair[0]}" is ${values[0]} in ${nameOf(sides[0])} and ${values[1]} in ${nameOf(sides[1])}`;
    difference = { kind: 'value', signal: first.pair[0], time: String(first.time), values, message };
  } else if (!options.common) {
    difference = declarationDifference(sides, matching) ?? lengthDifference(sides, matching);
  }

  if (difference) process.exitCode = EXIT.checkFailed;
  if (options.json) return print(JSON.stringify({ equal: !difference, compared: pairs.length, difference }));
  if (!difference) return print(`No difference in ${formatQuantity(pairs.length, 'signal')}.`);
  print(`${difference.message}.`);
  if (difference.kind !== 'value')
    note('The values agree where both files have them; --common compares only those.');
}
