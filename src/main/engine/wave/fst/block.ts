// Takes an FST block of changes apart. It holds a frame of every value at its start, a compressed chain of
// changes for each signal, an index of the chains, and a table of the times that the chains count through.
import { narrow } from '../timescale.ts';
import { ByteReader, Damage, LONGEST_LIST } from './bytes.ts';
import { Block } from './layout.ts';
import { unpack, unpackTable, type Packing } from './unpack.ts';

export interface ChangesBlock {
  start: number | bigint;
  times: (number | bigint)[];
  frame: () => Buffer;
  /** By signal, with gaps for those that do not change. Signals that change alike share a function's result. */
  chains: ((() => Buffer) | undefined)[];
}

const TIME_TRAILER_BYTES = 24;
const PACKINGS: Record<string, Packing | undefined> = { '4': 'lz4', F: 'fastlz' };

/** For each signal: its chain's offset, or 0 for none, or minus the number (from 1) of the signal it copies. */
function readIndex(type: number, index: ByteReader, signals: number): number[] {
  const entries: number[] = [];
  let [offset, lastAlias] = [0, 0];
  while (!index.done) {
    let idle = 0;
    if (index.bytes[index.position] % 2 === 0) {
      idle = index.varint() / 2;
      if (idle === 0 && type !== Block.changesWithShortAliases) entries.push(-index.varint());
    } else {
      const step = ((type === Block.changesWithShortAliases ? index.signedVarint() : index.varint()) - 1) / 2;
      if (step > 0) entries.push((offset += step));
      else entries.push((lastAlias = step || lastAlias));
    }
    if (entries.length + idle > signals) throw new Damage('it has changes of signals that are not declared');
    for (; idle > 0; idle--) entries.push(0);
  }
  return entries;
}

function lazyChain(packing: Packing, stored: Buffer): () => Buffer {
  let chain: Buffer | undefined;
  return () => {
    if (chain) return chain;
    const reader = new ByteReader(stored);
    const size = reader.varint();
    return (chain = size === 0 ? reader.rest() : unpack(packing, reader.rest(), size));
  };
}

/** `area` opens with the letter of its compression, from which the offsets count. */
function findChains(area: Buffer, entries: number[]): ChangesBlock['chains'] {
  const packing = PACKINGS[String.fromCharCode(area[0])] ?? 'zlib';
  const chains = new Array<(() => Buffer) | undefined>(entries.length).fill(undefined);
  for (let signal = entries.length - 1, end = area.length; signal >= 0; signal--) {
    if (entries[signal] <= 0) continue;
    if (entries[signal] >= end) throw new Damage('its index points outside it');
    chains[signal] = lazyChain(packing, area.subarray(entries[signal], end));
    end = entries[signal];
  }
  entries.forEach((entry, signal) => {
    if (-entry > signal) throw new Damage('a signal copies the changes of a later one');
    if (entry < 0) chains[signal] = chains[-entry - 1];
  });
  return chains;
}

export function openChangesBlock(type: number, body: Buffer, signals: number): ChangesBlock {
  const front = new ByteReader(body);
  const start = body.readBigUInt64BE(front.skip(24));
  const [frameSize, framePackedSize] = [front.varint(), front.varint(), front.varint()];
  const packedFrame = front.take(framePackedSize);
  front.varint();

  // The rest is found from the end.
  let rest = front.rest();
  const takeLast = (length: number): ByteReader => {
    const reader = new ByteReader(rest);
    rest = reader.take(rest.length - length);
    return new ByteReader(reader.rest());
  };
  const trailer = takeLast(TIME_TRAILER_BYTES);
  const [timesSize, timesPackedSize, timeCount] = [trailer.word(), trailer.word(), trailer.word()];
  if (timeCount > LONGEST_LIST) throw new Damage(`it claims ${timeCount} times`);
  const steps = new ByteReader(unpackTable(takeLast(timesPackedSize).bytes, timesSize));
  const times: (number | bigint)[] = [];
  for (let time: number | bigint = 0; times.length < timeCount;) times.push((time = steps.timeAfter(time)));
  const entries = readIndex(type, takeLast(takeLast(8).word()), signals);

  return {
    start: narrow(start),
    times,
    frame: () => unpackTable(packedFrame, frameSize),
    chains: findChains(rest, entries),
  };
}
