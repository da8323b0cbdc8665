// Changes of a design's inputs in time order, packed in typed arrays.
//
// A change at the very time of a clock edge happens with that edge, as a register's would. Any other
// happens between edges, and `JUST_AFTER` places one right behind an edge.
import { wordsFor } from '../../../shared/wave.ts';
import { firstWhere } from '../../../shared/bisect.ts';
import { withRoom } from '../system/arrays.ts';

export const JUST_AFTER = 0.5;

/** In place of an input: a fault that inverts one bit of the state. Its words are a byte's address and a mask. */
export const FLIP = 2 ** 30;

/** Plain data, so that part of a log can be sent to another thread. */
export interface InputLog {
  length: number;
  /** In ticks. */
  times: Float64Array;
  /** An index into `Netlist.inputs`, or its complement if the next change happens together with this one. */
  inputs: Int32Array;
  /** Where each value begins in `words`. One more entry marks the end of the last. */
  offsets: Uint32Array;
  words: Uint32Array;
}

export interface InputChange {
  input: number;
  width: number;
  value: bigint;
}

export function emptyLog(): InputLog {
  const [times, inputs, offsets, words] = [
    new Float64Array(),
    new Int32Array(),
    new Uint32Array(1),
    new Uint32Array(),
  ];
  return { length: 0, times, inputs, offsets, words };
}

/** Adds an entry to the open batch, and returns where its words go. */
function appendEntry(log: InputLog, time: number, input: number, count: number): number {
  const entry = log.length++;
  const start = log.offsets[entry];
  log.times = withRoom(log.times, log.length);
  log.inputs = withRoom(log.inputs, log.length);
  log.offsets = withRoom(log.offsets, log.length + 1);
  log.words = withRoom(log.words, start + count);
  log.times[entry] = time;
  log.inputs[entry] = ~input;
  log.offsets[entry + 1] = start + count;
  return start;
}

/** Adds a change whose value is `count` words of `source`. It happens with the next, until `closeBatch`. */
export function appendWords(
  log: InputLog,
  time: number,
  input: number,
  source: Uint32Array,
  first: number,
  count: number,
): void {
  const start = appendEntry(log, time, input, count);
  for (let word = 0; word < count; word++) log.words[start + word] = source[first + word];
}

export function closeBatch({ length, inputs }: InputLog): void {
  if (length > 0 && inputs[length - 1] < 0) inputs[length - 1] = ~inputs[length - 1];
}

/** Adds changes that happen together, no earlier than the last. */
export function appendChanges(log: InputLog, time: number, changes: readonly InputChange[]): void {
  for (const { input, width, value } of changes) {
    const count = wordsFor(width);
    const start = appendEntry(log, time, input, count);
    let rest = BigInt.asUintN(width, value);
    for (let word = 0; word < count; word++, rest >>= 32n)
      log.words[start + word] = Number(rest & 0xffffffffn);
  }
  closeBatch(log);
}

/** `bit` counts from the start of the design's memory. */
export function appendFlip(log: InputLog, time: number, bit: number): void {
  const start = appendEntry(log, time, FLIP, 2);
  log.words[start] = Math.floor(bit / 8);
  log.words[start + 1] = 1 << (bit % 8);
  closeBatch(log);
}

/** At one time, the changes of the first come first. */
export function mergeLogs(first: InputLog, second: InputLog): InputLog {
  const merged = emptyLog();
  for (const cursors = [0, 0]; merged.length < first.length + second.length;) {
    const isFirst =
      cursors[1] === second.length ||
      (cursors[0] < first.length && first.times[cursors[0]] <= second.times[cursors[1]]);
    const { times, inputs, offsets, words } = isFirst ? first : second;
    const entry = cursors[isFirst ? 0 : 1]++;
    appendWords(
      merged,
      times[entry],
      ~inputs[entry],
      words,
      offsets[entry],
      offsets[entry + 1] - offsets[entry],
    );
  }
  return merged;
}

/** The position of the first change at or after `time`. */
export function positionAt({ length, times }: InputLog, time: number): number {
  return firstWhere(0, length, (position) => times[position] >= time);
}

/** A copy of the changes from one time up to, but without, another. */
export function sliceLog(log: InputLog, from: number, to: number): InputLog {
  const [first, end] = [positionAt(log, from), positionAt(log, to)];
  const base = log.offsets[first];
  return {
    length: end - first,
    times: log.times.slice(first, end),
    inputs: log.inputs.slice(first, end),
    offsets: log.offsets.slice(first, end + 1).map((offset) => offset - base),
    words: log.words.slice(base, log.offsets[end]),
  };
}

export function logBytes({ times, inputs, offsets, words }: InputLog): number {
  return times.byteLength + inputs.byteLength + offsets.byteLength + words.byteLength;
}
