// The island FPGA as a device. Its bits are one for each switch, then each element's fields, then each memory's.
// Saved overlays hold these bits, so a change to the graph or to the fields needs a new format version.
import { bitLength } from '../../../../shared/literal.ts';
import { onesIn, readField, setBit, writeField, type Bits } from '../bits.ts';
import { BUFFER, spreadTable, type BitRange, type Clocking, type Device } from '../device.ts';
import { GraphBuilder, KIND } from '../graph.ts';
import { BLOCK_DELAYS, MEMORY_SHAPE, ROUTING_DELAYS, type Island } from './architecture.ts';
import { laySites } from './sites.ts';

const MODES = ['off', 'ram', 'trace'] as const;

/** Rows of named fields, from bit `start` on. */
interface Records<Name extends string> {
  end: number;
  range(row: number): BitRange;
  firstBit(row: number, name: Name): number;
  read(bits: Bits, row: number, name: Name): bigint;
  write(bits: Bits, row: number, values: Partial<Record<Name, bigint | number | boolean>>): void;
}

function records<Name extends string>(
  start: number,
  rows: number,
  widths: Record<Name, number>,
): Records<Name> {
  const offsets = {} as Record<Name, number>;
  let size = 0;
  for (const name in widths) [offsets[name], size] = [size, size + widths[name]];
  const firstBit = (row: number, name: Name): number => start + row * size + offsets[name];
  return {
    end: start + rows * size,
    range: (row) => [start + row * size, start + (row + 1) * size],
    firstBit,
    read: (bits, row, name) => readField(bits, firstBit(row, name), widths[name]),
    write(bits, row, values) {
      for (const name in values)
        writeField(bits, firstBit(row, name), widths[name], BigInt(values[name] ?? 0));
    },
  };
}

/** 0 is no clock. */
const clockCode = (clock?: Clocking): number => (clock ? 2 * (clock.line + 1) + Number(clock.rising) : 0);
const clockOf = (code: bigint): Clocking | undefined =>
  code < 2n ? undefined : { line: Number(code >> 1n) - 1, rising: code % 2n === 1n };

export function islandDevice(island: Island): Device {
  const builder = new GraphBuilder();
  const sites = laySites(island, builder);
  const graph = builder.finish(island.wireLength, ROUTING_DELAYS.wire);
  const { lutSize } = island;
  const { width, depth } = MEMORY_SHAPE;
  const switchCount = graph.target.length;
  const [clock, count] = [2 * island.clockLines + 1, depth].map((most) => bitLength(BigInt(most)));
  const elements = records(switchCount, sites.elements.length, {
    table: 2 ** lutSize,
    stores: 1,
    initial: 1,
    clock,
  });
  const memories = records(elements.end, sites.memories.length, {
    ...{ mode: 2, clock, depth: count, pre: count, segments: count, qualified: 1 },
    contents: width * depth,
  });
  const elementAt = new Map(sites.elements.map(({ output }, element) => [output, element]));
  const passThrough = spreadTable(BUFFER, [0], lutSize);

  return {
    ...sites,
    width: island.side + 2,
    height: island.side + 2,
    channelWidth: island.channelWidth,
    graph,
    lutSize,
    memoryShape: MEMORY_SHAPE,
    delays: BLOCK_DELAYS,
    bitCount: memories.end,
    elementBits: elements.range,
    memoryBits: memories.range,
    connect(bits, id) {
      if (graph.kind[graph.source[id]] !== KIND.pin) setBit(bits, id, 1);
      else elements.write(bits, elementAt.get(graph.target[id]) as number, { table: passThrough });
    },
    switchesOn: (bits) => onesIn(bits, 0, switchCount),
    readElement(bits, element) {
      const table = elements.read(bits, element, 'table');
      if (!elements.read(bits, element, 'stores')) return { table };
      const initial = elements.read(bits, element, 'initial') === 1n;
      return { table, storage: { clock: clockOf(elements.read(bits, element, 'clock')), initial } };
    },
    writeElement: (bits, element, { table, storage }) =>
      elements.write(bits, element, {
        table,
        stores: !!storage,
        initial: storage?.initial,
        clock: clockCode(storage?.clock),
      }),
    readMemory(bits, memory) {
      const number = (name: Parameters<typeof memories.read>[2]): number =>
        Number(memories.read(bits, memory, name));
      const [mode, clock] = [MODES[number('mode')], clockOf(memories.read(bits, memory, 'clock'))];
      if (mode === 'trace' && clock) {
        const qualified = number('qualified') === 1;
        return {
          mode,
          clock,
          depth: number('depth'),
          pre: number('pre'),
          segments: number('segments'),
          qualified,
        };
      }
      if (mode !== 'ram') return undefined;
      const contents = new Map<number, bigint>();
      for (let address = 0; address < depth; address++) {
        const word = readField(bits, memories.firstBit(memory, 'contents') + address * width, width);
        if (word !== 0n) contents.set(address, word);
      }
      return { mode, clock, contents };
    },
    writeMemory(bits, memory, setting) {
      memories.write(bits, memory, { mode: MODES.indexOf(setting.mode), clock: clockCode(setting.clock) });
      if (setting.mode === 'trace') {
        const { depth, pre, segments, qualified } = setting;
        return memories.write(bits, memory, { depth, pre, segments, qualified });
      }
      for (const [address, word] of setting.contents)
        writeField(bits, memories.firstBit(memory, 'contents') + address * width, width, word);
    },
  };
}
