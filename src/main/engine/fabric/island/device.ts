// The island FPGA as a device. Its bits are one for each switch, then each element's fields, then each memory's.
// Saved overlays hold these bits, so a change to the graph or to the fields needs a new format version.
import { bitLength } from '../../../../shared/literal.ts';
import { onesIn, readField, setBit, writeField, type Bits } from '../bits.ts';
import {
  BUFFER,
  spreadTable,
  type Clocking,
  type Device,
  type ElementSetting,
  type TraceSetting,
} from '../device.ts';
import { GraphBuilder, KIND } from '../graph.ts';
import type { DelayGraph } from '../paths.ts';
import { BLOCK_DELAYS, MEMORY_SHAPE, ROUTING_DELAYS, type Island } from './architecture.ts';
import { laySites, type IslandMemory } from './sites.ts';

export type MemorySetting =
  { mode: 'ram'; clock?: Clocking; contents: Map<number, bigint> } | ({ mode: 'trace' } & TraceSetting);

export interface IslandDevice extends Device {
  memories: IslandMemory[];
  readElement(bits: Bits, element: number): ElementSetting;
  /** Absent if the block is off. */
  readMemory(bits: Bits, memory: number): MemorySetting | undefined;
  writeMemory(bits: Bits, memory: number, setting: MemorySetting): void;
}

const MODES = ['off', 'ram', 'trace'] as const;

/** Rows of named fields, from bit `start` on. */
interface Records<Name extends string> {
  end: number;
  isSet(bits: Bits, row: number): boolean;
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
    isSet: (bits, row) => onesIn(bits, start + row * size, start + (row + 1) * size).length > 0,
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

function timeBlocks(device: IslandDevice, bits: Bits, isDriven: Uint8Array, paths: DelayGraph): void {
  const { launch, setup } = paths;
  const delays = BLOCK_DELAYS;
  device.elements.forEach(({ inputs, set, clear, output }, element) => {
    if (!isDriven[set] && !isDriven[clear] && !inputs.some((pin) => isDriven[pin])) return;
    if (!device.readElement(bits, element).storage) {
      for (const pin of inputs) if (isDriven[pin]) paths.arc(pin, output, delays.lut);
      return;
    }
    launch[output] = delays.clockToOutput;
    setup[set] = setup[clear] = delays.setup;
    for (const pin of inputs) setup[pin] = delays.lut + delays.setup;
  });
  device.memories.forEach(({ data, enables, writeAddress, readAddress, outputs, control }, memory) => {
    const setting = device.readMemory(bits, memory);
    if (!setting) return;
    for (const pin of [...data, ...enables, ...writeAddress, control.trigger, control.store])
      setup[pin] = delays.memorySetup;
    for (const output of outputs) {
      launch[output] = setting.mode === 'ram' ? delays.memoryRead : delays.clockToOutput;
      if (setting.mode === 'ram') for (const pin of readAddress) paths.arc(pin, output, delays.memoryRead);
    }
  });
  for (const { toOutside } of device.pads) setup[toOutside] = 0;
}

export function islandDevice(island: Island): IslandDevice {
  const builder = new GraphBuilder();
  const sites = laySites(island, builder);
  const { order, ...graph } = builder.finish(island.wireLength, ROUTING_DELAYS.wire);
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

  const device: IslandDevice = {
    ...sites,
    width: island.side + 2,
    height: island.side + 2,
    channelWidth: island.channelWidth,
    graph,
    lutSize,
    memoryShape: MEMORY_SHAPE,
    delays: BLOCK_DELAYS,
    bitCount: memories.end,
    switchDelay: (id) => graph.delay[graph.target[id]],
    timeBlocks: (...given) => timeBlocks(device, ...given),
    hasElement: elements.isSet,
    hasMemory: memories.isSet,
    canStore: () => true,
    traceControls(buffers) {
      const controls = buffers.map((buffer) => sites.memories[buffer].control);
      return {
        trigger: controls.map(({ trigger }) => [trigger]),
        store: controls.map(({ store }) => [store]),
        armed: controls[0].armed,
      };
    },
    writeTrace: (bits, buffers, setting) =>
      buffers.forEach((buffer) => device.writeMemory(bits, buffer, { mode: 'trace', ...setting })),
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
  return device;
}
