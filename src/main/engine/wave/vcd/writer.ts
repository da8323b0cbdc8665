// Streams a run, or a capture, as VCD to a file of any format. It holds one block of changes and one buffer.
import { setImmediate } from 'node:timers/promises';
import type { Timebase } from '../../../../shared/wave.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { ChangeBlock } from '../changes.ts';
import { inTimeOrder } from '../time-order.ts';
import { VcdEncoder } from './encoder.ts';
import { MARKER, vcdHeader } from './header.ts';
import { writeFromVcd, type Written } from '../write/file.ts';

export interface VcdContents {
  netlist: Netlist;
  timebase: Timebase;
  /** Names, not globs. */
  signals: readonly string[];
  /** Called once, with one name from each set of aliases. */
  record: (signals: string[]) => Iterable<ChangeBlock>;
  /** The last tick of the file. Later changes are left out. */
  end: number;
  /** The ticks at which trigger cycles start. */
  triggers?: readonly number[];
  /** One-bit variables of our own, with the ticks at which each rises and falls. By default, one for the triggers. */
  markers?: { name: string; edges: number[] }[];
}

export interface WriteOptions {
  /** On abort, the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each block with the last tick written. */
  onProgress?: (time: number) => void;
}

/** The ticks at which the marker rises and falls, in turn. Triggers in consecutive cycles make one pulse. */
export function markerEdges(triggers: readonly number[], { ticksPerCycle }: Timebase): number[] {
  const edges: number[] = [];
  for (const time of [...triggers].sort((one, other) => one - other)) {
    if (time <= (edges.at(-1) ?? -1)) edges.pop();
    else edges.push(time);
    edges.push(time + ticksPerCycle);
  }
  return edges;
}

export async function writeVcd(
  path: string,
  { netlist, timebase, signals, record, end, triggers = [], ...given }: VcdContents,
  { signal, onProgress }: WriteOptions = {},
): Promise<Written> {
  const markers =
    given.markers ??
    (triggers.length > 0 ? [{ name: MARKER.name, edges: markerEdges(triggers, timebase) }] : []);
  const { text, variables, markerCodes } = vcdHeader(
    netlist,
    timebase,
    signals,
    triggers,
    markers.map(({ name }) => name),
  );
  const edges = markers
    .flatMap((marker, position) =>
      marker.edges.map((time, edge) => ({ time, text: `${1 - (edge % 2)}${markerCodes[position]}\n` })),
    )
    .sort((one, other) => one.time - other.time);

  return writeFromVcd(path, async (write) => {
    const encoder = new VcdEncoder(variables, write);
    let now = -1;
    let edgesPassed = 0;
    const stamp = (time: number): void => {
      if (time > now) encoder.time((now = time));
    };
    const advance = (time: number): void => {
      while (edgesPassed < edges.length && edges[edgesPassed].time <= time) {
        stamp(edges[edgesPassed].time);
        encoder.text(edges[edgesPassed++].text);
      }
      stamp(time);
    };
    const writeMoment = (time: number, changed: Int32Array, from: number, to: number): void => {
      if (time > end) return;
      if (now >= 0) {
        advance(time);
        encoder.changes(changed, from, to);
        return;
      }
      stamp(time);
      encoder.text('$dumpvars\n');
      encoder.changes(changed, from, to);
      markers.forEach((marker, position) => {
        const passed = marker.edges.filter((edge) => edge <= time).length;
        encoder.text(`${passed % 2}${markerCodes[position]}\n`);
        edgesPassed += passed;
      });
      encoder.text('$end\n');
    };

    signal?.throwIfAborted();
    encoder.text(text);
    for (const block of record(variables.map((variable) => variable.signal))) {
      encoder.open(block);
      inTimeOrder(block, writeMoment);
      onProgress?.(Math.max(now, 0));
      await setImmediate();
      signal?.throwIfAborted();
    }
    if (now < 0) writeMoment(0, new Int32Array(), 0, 0);
    advance(end);
    encoder.flush();
  });
}
