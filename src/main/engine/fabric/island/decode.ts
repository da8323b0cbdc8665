// Turns an island's bits back into netlist logic. It knows the device and the bits, and nothing of the design.
import { Builder } from '../../netlist/builder.ts';
import type { Edge, Memory, NodeId, Register } from '../../netlist/netlist.ts';
import type { Bits } from '../bits.ts';
import type { Clocking, ElementSetting } from '../device.ts';
import { decodedNetlist, padValues, type Decoded, type Pinout } from '../pinout.ts';
import { lookUp, Tracer, type Block } from '../tracer.ts';
import type { IslandDevice } from './device.ts';

/** A flip-flop that the decoded logic reads. */
export interface DecodedStorage extends NonNullable<ElementSetting['storage']> {
  element: number;
  stored: NodeId;
}

export interface Decoder {
  tracer: Tracer;
  /** They grow as logic is traced. */
  storage: DecodedStorage[];
  memories: number[];
  /** Before its flip-flop, if it has one. */
  lutValue(element: number): NodeId;
}

/** `given` has the values of outputs that are not to be decoded, such as the pads'. */
export function islandDecoder(
  device: IslandDevice,
  bits: Bits,
  builder: Builder,
  given: ReadonlyMap<number, NodeId>,
): Decoder {
  const [storage, memories]: [DecodedStorage[], number[]] = [[], []];
  const lutValue = (element: number): NodeId =>
    lookUp(builder, device.readElement(bits, element).table, tracer.word(device.elements[element].inputs));
  const blocks = new Map<number, Block>();
  device.elements.forEach(({ inputs, output }, element) =>
    blocks.set(output, {
      pins: () => (device.readElement(bits, element).storage ? [] : inputs),
      build() {
        const setting = device.readElement(bits, element).storage;
        return setting
          ? storage[storage.push({ ...setting, element, stored: builder.variable(1) }) - 1].stored
          : lutValue(element);
      },
    }),
  );
  device.memories.forEach(({ outputs, readAddress }, memory) => {
    let word: NodeId | undefined;
    const read = (): NodeId =>
      (word ??= builder.read(memories.push(memory) - 1, outputs.length, tracer.word(readAddress)));
    outputs.forEach((node, bit) =>
      blocks.set(node, { pins: () => readAddress, build: () => builder.slice(read(), bit, 1) }),
    );
  });
  for (const [node, value] of given) blocks.set(node, { build: () => value });
  const tracer = new Tracer(device, bits, builder, blocks);
  return { tracer, storage, memories, lutValue };
}

/** The circuit behind the output pads and some other nodes. */
export function decodeCircuit(
  device: IslandDevice,
  bits: Bits,
  pinout: Pinout,
  probes: Iterable<number> = [],
): Decoded {
  const builder = new Builder();
  const { inputs, given } = padValues(device, builder, pinout);
  const decoder = islandDecoder(device, bits, builder, given);
  const { tracer } = decoder;
  const [registers, memories]: [Register[], Memory[]] = [[], []];
  const decoded = decodedNetlist(device, tracer, pinout, probes, {
    nodes: builder.nodes,
    inputs,
    registers,
    memories,
  });

  const edgesOf = (clock?: Clocking): Edge[] =>
    clock && clock.line < device.clocks.length
      ? [{ node: tracer.value(device.clocks[clock.line]), rising: clock.rising }]
      : [];
  const registerOf = ({ element, stored, clock, initial }: DecodedStorage): Register => {
    const { set, clear } = device.elements[element];
    const isPlain = !tracer.isDriven(set) && !tracer.isDriven(clear);
    const level = isPlain ? stored : builder.mux(stored, builder.not(tracer.value(clear)), tracer.value(set));
    const next = clock ? decoder.lutValue(element) : stored;
    return { stored, level, next, edges: edgesOf(clock), initial: BigInt(initial), initialised: 1n };
  };
  const memoryOf = (memory: number): Memory => {
    const [{ width, depth, laneWidth }, site] = [device.memoryShape, device.memories[memory]];
    const setting = device.readMemory(bits, memory);
    if (setting?.mode !== 'ram') return { width, depth, initial: new Map(), writes: [] };
    const mask = builder.concat(
      site.enables.map((pin) => builder.resize(tracer.value(pin), laneWidth, true)),
    );
    const write = {
      edges: edgesOf(setting.clock),
      address: tracer.word(site.writeAddress),
      data: tracer.word(site.data),
      mask,
    };
    return { width, depth, initial: setting.contents, writes: write.edges.length > 0 ? [write] : [] };
  };
  while (registers.length < decoder.storage.length || memories.length < decoder.memories.length) {
    if (registers.length < decoder.storage.length)
      registers.push(registerOf(decoder.storage[registers.length]));
    else memories.push(memoryOf(decoder.memories[memories.length]));
  }
  return decoded;
}
