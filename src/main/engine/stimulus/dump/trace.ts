// Reads what a dump says of a design's ports, and nothing else, into packed arrays.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { wordsFor } from '../../../../shared/wave.ts';
import type { Netlist, Signal } from '../../netlist/netlist.ts';
import type { Definitions } from '../../wave/vcd/definitions.ts';
import type { DumpListener, ValueKind } from '../../wave/vcd/parser.ts';
import { readVcd, type ReadOptions } from '../../wave/vcd/reader.ts';
import { withRoom } from '../../system/arrays.ts';
import { findInstance, type Instance, type Piece } from './instance.ts';

/** A step is a time at which some port changes. */
export interface Trace {
  /** The instance's path in the dump. */
  path: string;
  timescale: Definitions['timescale'];
  ports: Signal[];
  times: number[];
  /** Step n's changes are the entries from `starts[n]` up to `starts[n + 1]`. */
  starts: number[];
  /** For each change: the port's index, the words of its value, and as many words of known bits. */
  entries: Uint32Array;
  /** Whether the dump goes on past the last step, so that this step is certainly whole. */
  lastIsWhole: boolean;
  warnings: Problem[];
}

const [ONE, KNOWN] = [1, 2];
const DIGITS = new Uint8Array(256);
for (const byte of Buffer.from('0lL')) DIGITS[byte] = KNOWN;
for (const byte of Buffer.from('1hH')) DIGITS[byte] = KNOWN | ONE;

interface PortState {
  index: number;
  words: number;
  /** Value and known bits, laid out as in an entry: now, and as they were last written. */
  now: Uint32Array;
  written: Uint32Array;
  touched: boolean;
}

class TraceBuilder implements DumpListener {
  readonly trace: Trace;
  private readonly targets: ((Piece & { state: PortState })[] | undefined)[];
  private readonly touched: PortState[] = [];
  private now = 0;
  private length = 0;
  private suspendedAt?: number;

  constructor({ codes, timescale }: Definitions, { path, ports }: Instance) {
    this.targets = codes.map(() => undefined);
    ports.forEach(({ port, pieces }, index) => {
      const words = wordsFor(port.width);
      const [now, written] = [0, 1].map(() => new Uint32Array(2 * words));
      const state = { index, words, now, written, touched: false };
      for (const piece of pieces) (this.targets[piece.signal] ??= []).push({ ...piece, state });
    });
    this.trace = {
      path,
      timescale,
      ports: ports.map(({ port }) => port),
      times: [],
      starts: [0],
      entries: new Uint32Array(),
      lastIsWhole: false,
      warnings: [],
    };
  }

  time(time: number | bigint): void {
    if (Number(time) === this.now || this.suspendedAt !== undefined) return;
    this.closeStep();
    this.now = Number(time);
  }

  suspend(): void {
    this.suspendedAt ??= this.now;
  }

  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void {
    const targets = this.targets[signal];
    if (!targets || kind !== 'bits' || this.suspendedAt !== undefined) return;
    const padding = DIGITS[bytes[start]] & KNOWN;
    for (const { state, width, offset, stride } of targets) {
      const { now, words } = state;
      for (let bit = 0, place = offset; bit < width; bit++, place += stride) {
        const digit = bit < end - start ? DIGITS[bytes[end - 1 - bit]] : padding;
        const word = place >>> 5;
        const others = ~(1 << place);
        now[word] = (now[word] & others) | ((digit & ONE) << place);
        now[words + word] = (now[words + word] & others) | ((digit >> 1) << place);
      }
      if (!state.touched) this.touched.push(state);
      state.touched = true;
    }
  }

  finish(file: string, warnings: Problem[]): Trace {
    const { trace, suspendedAt } = this;
    this.closeStep();
    trace.lastIsWhole = this.now > trace.times[trace.times.length - 1];
    trace.warnings = warnings;
    if (suspendedAt !== undefined) {
      const message = `the replay ends at #${suspendedAt}, where $dumpoff leaves a gap`;
      warnings.push({ severity: 'warning', file, message });
    }
    if (trace.times.length > 0) return trace;
    throw new InputError(`this dump has no values for the ports of ${trace.path || 'the design'}`, { file });
  }

  private closeStep(): void {
    const { trace, touched } = this;
    const start = this.length;
    for (let state = touched.pop(); state; state = touched.pop()) {
      const { index, now, written } = state;
      state.touched = false;
      const entries = (trace.entries = withRoom(trace.entries, this.length + 1 + now.length));
      let difference = 0;
      entries[this.length] = index;
      for (let word = 0; word < now.length; word++) {
        difference |= now[word] ^ written[word];
        entries[this.length + 1 + word] = written[word] = now[word];
      }
      if (difference !== 0) this.length += 1 + now.length;
      if (trace.times.length === 0) trace.times.push(this.now);
    }
    // The first step counts even if all that it says is x.
    if (trace.times.length === trace.starts.length) trace.starts.push(this.length);
    else if (this.length > start) {
      trace.times.push(this.now);
      trace.starts.push(this.length);
    }
  }
}

export async function readTrace(
  file: string,
  netlist: Netlist,
  instance: string | undefined,
  options: ReadOptions,
): Promise<Trace> {
  let builder!: TraceBuilder;
  const begin = (definitions: Definitions): DumpListener =>
    (builder = new TraceBuilder(definitions, findInstance(netlist, definitions.root, file, instance)));
  const warnings = await readVcd(file, begin, options);
  return builder.finish(file, warnings);
}
