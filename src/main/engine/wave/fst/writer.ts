// Writes any dump as FST, holding one block at a time. Unlike other writers it puts the declarations before
// the changes, so that a copy that is cut short still has its names.
import { InputError } from '../../../../shared/problem.ts';
import { scaleTime, wholeTimescale } from '../timescale.ts';
import { declaredKind, extendDigits, parseReal, type ValueKind } from '../values.ts';
import type { Definitions, DumpVariable } from '../vcd/definitions.ts';
import { declarationsOf, type DumpWriter, type Sink } from '../write/writer.ts';
import { ByteWriter } from './bytes.ts';
import { geometryBlock, headerBlock, hierarchyBlock, type Summary } from './front.ts';
import { Block, frameBytes, Geometry, OTHER_STATES, portLength, REAL_BYTES } from './layout.ts';
import { BlockPacker, blockOf } from './pack.ts';

const BLOCK_BYTES = 2 ** 25;
const LARGEST_FRAME_BYTES = 2 ** 28;
const LAST_TIME = 2n ** 64n - 1n;
const [ZERO, ONE] = Buffer.from('01');
const STORAGE = { real: Geometry.real, string: Geometry.text };

function geometryOf({ kind, width }: DumpVariable): number {
  const values = declaredKind(kind);
  if (values !== 'bits') return STORAGE[values];
  return kind === 'port' ? portLength(width) : Math.max(1, width);
}

export class FstWriter implements DumpWriter {
  private readonly file: string;
  private readonly definitions: Definitions;
  private readonly sink: Sink;
  private readonly blockBytes: number;
  private readonly summary: Summary;
  /** FST's unit is a power of ten, so times in any other are multiplied. */
  private readonly factor: bigint;
  /** FST numbers signals in the order of their first declarations. All below is by that number. */
  private readonly handles: Int32Array;
  private readonly variables: DumpVariable[] = [];
  private readonly geometry: number[];
  private readonly hasChanged: Uint8Array;
  /** Every signal's latest value, with room for it to turn out to be a real. */
  private readonly values: Buffer;
  private readonly offsets: number[] = [];
  private block?: BlockPacker;
  /** The values before `block`, unless it is the first. */
  private frame?: Buffer;
  private readonly blackouts = { entries: new ByteWriter(), count: 0, time: 0 as number | bigint };

  constructor(file: string, definitions: Definitions, sink: Sink, blockBytes = BLOCK_BYTES) {
    this.file = file;
    this.definitions = definitions;
    this.sink = sink;
    this.blockBytes = blockBytes;
    const { factor, exponent } = wholeTimescale(definitions.timescale);
    if (Math.abs(exponent) > 127) throw this.refusal('so extreme a time scale');
    this.factor = factor;
    const timeZero = (definitions.timeZero ?? 0n) * factor;
    this.summary = { start: 0, end: 0, scopes: 0, variables: 0, signals: 0, blocks: 0, exponent, timeZero };
    this.handles = new Int32Array(definitions.codes.length).fill(-1);
    for (const declaration of declarationsOf(definitions)) {
      if (declaration.step === 'enter') this.summary.scopes++;
      if (declaration.step !== 'declare') continue;
      const { variable } = declaration;
      this.summary.variables++;
      if (this.handles[variable.signal] < 0)
        this.handles[variable.signal] = this.variables.push(variable) - 1;
    }
    this.summary.signals = this.variables.length;
    this.geometry = this.variables.map(geometryOf);
    this.hasChanged = new Uint8Array(this.variables.length);
    let total = 0;
    for (const width of this.geometry) {
      this.offsets.push(total);
      total += Math.max(REAL_BYTES, frameBytes(width));
    }
    if (total > LARGEST_FRAME_BYTES) throw this.refusal(`variables of ${total} bits in all`);
    this.values = Buffer.alloc(total);
  }

  time(unscaled: number | bigint): void {
    const { summary, block } = this;
    const time = scaleTime(unscaled, this.factor);
    if (block && time <= summary.end) return;
    if (typeof time === 'bigint' && time > LAST_TIME)
      throw this.refusal(`the time ${time}, which is over 64 bits`);
    if (!block) summary.start = time;
    summary.end = time;
    if (block && block.size < this.blockBytes) return block.time(time);
    if (block) this.flush(block);
    this.block = undefined;
    this.currentBlock();
  }

  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void {
    const handle = this.handles[signal];
    // Some simulators declare a wire or a real, and then give it text.
    if (
      kind !== 'bits' &&
      !this.hasChanged[handle] &&
      this.summary.blocks === 0 &&
      this.geometry[handle] !== Geometry.text
    )
      this.geometry[handle] = STORAGE[kind];
    this.hasChanged[handle] = 1;
    const width = this.geometry[handle];
    const block = this.currentBlock();
    const steps = block.open(handle);
    if (width === Geometry.text) {
      block.log
        .varint(2 * steps)
        .varint(end - start)
        .append(bytes.subarray(start, end));
    } else if (width === Geometry.real && kind !== 'string') {
      const text = bytes.toString('latin1', start, end);
      const offset = this.offsets[handle];
      this.values.writeDoubleLE(kind === 'real' ? parseReal(text) : Number(`0b${text}`), offset);
      block.log.varint(2 * steps + 1).append(this.values.subarray(offset, offset + REAL_BYTES));
    } else if (kind === 'bits') {
      extendDigits(bytes, start, end, this.values, this.offsets[handle], width);
      this.logDigits(block.log, steps, this.offsets[handle], width);
    } else throw this.refusal(`a ${kind} among the other values of ${this.variables[handle].name}`);
  }

  suspend(): void {
    this.blackout(false);
  }

  resume(): void {
    this.blackout(true);
  }

  finish(): void {
    this.flush(this.currentBlock());
    const { entries, count } = this.blackouts;
    if (count > 0) this.sink(blockOf(Block.blackout, new ByteWriter().varint(count).append(entries.bytes)));
    this.sink(headerBlock(this.summary), 0);
  }

  private currentBlock(): BlockPacker {
    return (this.block ??= new BlockPacker(this.geometry.length, this.summary.end));
  }

  /** Each signal's latest value, or with `blank` or before its first change, an unknown one. */
  private snapshot(blank: boolean): Buffer {
    const frame = new ByteWriter();
    this.geometry.forEach((width, handle) => {
      const [offset, length] = [this.offsets[handle], frameBytes(width)];
      const position = frame.extend(length);
      if (!blank && this.hasChanged[handle])
        this.values.copy(frame.buffer, position, offset, offset + length);
      else if (width === Geometry.real) frame.buffer.writeDoubleLE(NaN, position);
      else frame.buffer.fill('x', position, position + length);
    });
    return frame.bytes;
  }

  private logDigits(log: ByteWriter, steps: number, offset: number, width: number): void {
    const { values } = this;
    let isBinary = true;
    for (let place = offset; place < offset + width && isBinary; place++)
      isBinary = (values[place] | 1) === ONE;
    if (width === 1) {
      const digit = values[offset];
      log.varint(
        isBinary ? 4 * steps + 2 * (digit - ZERO) : 16 * steps + 2 * OTHER_STATES.indexOf(digit) + 1,
      );
    } else if (!isBinary) {
      log.varint(2 * steps + 1).append(values.subarray(offset, offset + width));
    } else {
      log.varint(2 * steps);
      for (let first = 0; first < width; first += 8) {
        let byte = 0;
        for (let place = first; place < first + 8; place++)
          byte = (byte << 1) | (place < width ? values[offset + place] & 1 : 0);
        log.byte(byte);
      }
    }
  }

  private blackout(active: boolean): void {
    const { blackouts, summary } = this;
    this.currentBlock();
    blackouts.entries.byte(Number(active)).timeStep(blackouts.time, summary.end);
    blackouts.time = summary.end;
    blackouts.count++;
  }

  private flush(block: BlockPacker): void {
    const { sink, summary, geometry } = this;
    if (summary.blocks++ === 0) {
      sink(headerBlock(summary));
      sink(geometryBlock(geometry));
      sink(hierarchyBlock(this.definitions, this.handles, geometry));
    }
    sink(block.pack(this.frame ?? this.snapshot(true)));
    this.frame = this.snapshot(false);
  }

  private refusal(what: string): InputError {
    return new InputError(`an FST file cannot hold ${what}; write VCD instead`, { file: this.file });
  }
}
