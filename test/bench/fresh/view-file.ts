// Run in a fresh process: opens a waveform file as the window would, and asks for what a viewer would.
import { openDump } from '../../../src/main/engine/wave/dump/open.ts';
import { peakMemory } from './memory.ts';

export interface ViewRequest {
  file: string;
  /** How many signals to pan and zoom, the busiest first. */
  rows: number;
}

export interface ViewResult {
  /** Until the whole file has been read, and any signal can be asked for. */
  readySeconds: number;
  peakBytes: number;
  signals: string[];
  changes: number;
  unpackSeconds: number;
  /** For all the rows, in milliseconds, by level of zoom. */
  queries: number[][];
  searchMilliseconds: number;
}

const PIXELS = 1600;
const PANS = 9;

const { file, rows } = JSON.parse(process.argv[2]) as ViewRequest;
const opening = performance.now();
const dump = await openDump(file);
const [readySeconds, peakBytes] = [(performance.now() - opening) / 1000, peakMemory()];
const names = dump.match(['*']);

function timed(work: () => unknown): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

const searchMilliseconds = Math.max(
  ...['d', 'data', 'lane 12*'].map((text) => timed(() => dump.search(text, 1000))),
);
const span = dump.end - dump.start;
const changesIn = (name: string): number => dump.excerpt(name, dump).count;
// Aliases would be unpacked only once, so signals that look alike over the first stretch are taken once.
const sample = dump.start + span / 500n;
const distinct = new Map<string, string>();
for (const name of rows > 0 ? names : []) {
  distinct.set(
    [...dump.changes([name], dump.start, sample)].map(({ time, value }) => `${time} ${value}`).join(),
    name,
  );
}
const signals = [...distinct]
  .sort(([one], [other]) => other.split(',').length - one.split(',').length)
  .slice(0, rows)
  .map(([, name]) => name);

const show = (from: bigint, to: bigint): number =>
  timed(() => dump.tracks(signals, { from, to, pixels: PIXELS }));
const unpackSeconds = show(dump.start, dump.end) / 1000;
const queries: number[][] = [];
for (let length = span; rows > 0 && length > 100n; length /= 2n) {
  const starts = Array.from(
    { length: PANS },
    (_, pan) => dump.start + ((span - length) * BigInt(pan)) / BigInt(PANS),
  );
  queries.push(starts.map((from) => show(from, from + length)));
}
const changes = signals.reduce((sum, name) => sum + changesIn(name), 0);
console.log(
  JSON.stringify({
    readySeconds,
    peakBytes,
    signals,
    changes,
    unpackSeconds,
    queries,
    searchMilliseconds,
  } satisfies ViewResult),
);
