// Turns configuration bits back into netlist logic. It knows the device and the bits, and nothing of the design.
import type { Range } from '../../../shared/design.ts';
import { InputError } from '../../../shared/problem.ts';
import { lazily } from '../compile/optimise/walk.ts';
import { Builder } from '../netlist/builder.ts';
import type { Edge, Input, Memory, Netlist, NodeId, Register, Signal } from '../netlist/netlist.ts';
import type { Bits } from './bits.ts';
import type { Clocking, Device, ElementSetting } from './device.ts';
import { NONE } from './graph.ts';
import { readWiring, type Wiring } from './wiring.ts';

/** A flip-flop that the decoded logic reads. */
export interface DecodedStorage extends NonNullable<ElementSetting['storage']> {
  element: number;
  stored: NodeId;
}

/** Builds the logic behind a node when asked for its value. */
export class Decoder {
  /** They grow as logic is built. */
  readonly storage: DecodedStorage[] = [];
  readonly memories: number[] = [];

  private readonly device: Device;
  private readonly bits: Bits;
  private readonly builder: Builder;
  private readonly wiring: Wiring;
  private readonly outputValue: (node: number) => NodeId;
  private readonly reads = new Map<number, NodeId>();

  /** `given` has the values of outputs that are not to be decoded, such as the pads'. */
  constructor(device: Device, bits: Bits, builder: Builder, given: ReadonlyMap<number, NodeId>) {
    [this.device, this.bits, this.builder, this.wiring] = [device, bits, builder, readWiring(device, bits)];
    const refuse = (node: number, cause: string): InputError =>
      new InputError(
        `the configuration ${cause} at column ${device.graph.left[node]}, row ${device.graph.bottom[node]}`,
      );
    for (const node of this.wiring.contended) throw refuse(node, 'gives a wire two drivers');

    const elementAt = new Map(device.elements.map(({ output }, element) => [output, element]));
    const memoryAt = new Map(
      device.memories.flatMap(({ outputs }, memory) => outputs.map((node) => [node, memory])),
    );
    const pinsBehind = (node: number): number[] => {
      const [element, memory] = [elementAt.get(node), memoryAt.get(node)];
      if (given.has(node)) return [];
      if (element === undefined) return memory === undefined ? [] : device.memories[memory].readAddress;
      return device.readElement(bits, element).storage ? [] : device.elements[element].inputs;
    };
    const open = new Set<number>();
    this.outputValue = lazily(
      (node) => {
        open.add(node);
        const sources = pinsBehind(node).map((pin) => this.wiring.sourceOf(pin));
        if (sources.some((source) => open.has(source))) throw refuse(node, 'closes a combinational loop');
        return sources.filter((source) => source !== NONE);
      },
      (node) => {
        open.delete(node);
        const [element, memory] = [elementAt.get(node), memoryAt.get(node)];
        if (given.has(node)) return given.get(node) as NodeId;
        if (element !== undefined) return this.elementValue(element);
        if (memory === undefined) return builder.constant(1, 0);
        return builder.slice(this.read(memory), device.memories[memory].outputs.indexOf(node), 1);
      },
    );
  }

  isDriven(node: number): boolean {
    return this.wiring.sourceOf(node) !== NONE;
  }

  /** One bit. */
  value(node: number): NodeId {
    return this.isDriven(node) ? this.outputValue(this.wiring.sourceOf(node)) : this.builder.constant(1, 0);
  }

  word(nodes: number[]): NodeId {
    return this.builder.concat(nodes.map((node) => this.value(node)));
  }

  /** Before its flip-flop, if it has one. */
  lutValue(element: number): NodeId {
    const { builder, device } = this;
    const table = builder.constant(2 ** device.lutSize, device.readElement(this.bits, element).table);
    return builder.slice(
      builder.shift('shiftRight', table, this.word(device.elements[element].inputs)),
      0,
      1,
    );
  }

  private elementValue(element: number): NodeId {
    const { storage } = this.device.readElement(this.bits, element);
    if (!storage) return this.lutValue(element);
    const stored = this.builder.variable(1);
    this.storage.push({ ...storage, element, stored });
    return stored;
  }

  private read(memory: number): NodeId {
    const { builder, device, reads } = this;
    if (!reads.has(memory)) {
      const address = this.word(device.memories[memory].readAddress);
      reads.set(memory, builder.read(this.memories.push(memory) - 1, device.memoryShape.width, address));
    }
    return reads.get(memory) as NodeId;
  }
}

/** A port of the circuit, and the pad of each of its bits from the least significant. */
export interface Port {
  name: string;
  range: Range;
  pads: number[];
}

export interface Pinout {
  top: string;
  inputs: Port[];
  outputs: Port[];
}

export const clockLineName = (line: number): string => `$clock${line}`;

export interface Decoded {
  /** Its only signals are its ports and the clock lines. */
  netlist: Netlist;
  /** By probed node. */
  values: Map<number, NodeId>;
}

/** The circuit behind the output pads and some other nodes. */
export function decodeCircuit(
  device: Device,
  bits: Bits,
  pinout: Pinout,
  probes: Iterable<number> = [],
): Decoded {
  const builder = new Builder();
  const inputs = pinout.inputs.map(({ name, range, pads }) => ({
    name,
    range,
    node: builder.variable(pads.length),
  }));
  const given = pinout.inputs.flatMap(({ pads }, input) =>
    pads.map((pad, bit): [number, NodeId] => [
      device.pads[pad].fromOutside,
      builder.slice(inputs[input].node, bit, 1),
    ]),
  );
  const decoder = new Decoder(device, bits, builder, new Map(given));
  const outputs = pinout.outputs.map((port) => ({
    ...port,
    node: decoder.word(port.pads.map((pad) => device.pads[pad].toOutside)),
  }));
  const values = new Map([...probes].map((node) => [node, decoder.value(node)]));

  const lines = device.clocks.map((node) => decoder.value(node));
  const edgesOf = (clock?: Clocking): Edge[] =>
    clock && clock.line < lines.length ? [{ node: lines[clock.line], rising: clock.rising }] : [];
  const registerOf = ({ element, stored, clock, initial }: DecodedStorage): Register => {
    const { set, clear } = device.elements[element];
    const isPlain = !decoder.isDriven(set) && !decoder.isDriven(clear);
    const level = isPlain
      ? stored
      : builder.mux(stored, builder.not(decoder.value(clear)), decoder.value(set));
    const next = clock ? decoder.lutValue(element) : stored;
    return { stored, level, next, edges: edgesOf(clock), initial: BigInt(initial), initialised: 1n };
  };
  const memoryOf = (memory: number): Memory => {
    const [{ width, depth, laneWidth }, site] = [device.memoryShape, device.memories[memory]];
    const setting = device.readMemory(bits, memory);
    if (setting?.mode !== 'ram') return { width, depth, initial: new Map(), writes: [] };
    const mask = builder.concat(
      site.enables.map((pin) => builder.resize(decoder.value(pin), laneWidth, true)),
    );
    const write = {
      edges: edgesOf(setting.clock),
      address: decoder.word(site.writeAddress),
      data: decoder.word(site.data),
      mask,
    };
    return { width, depth, initial: setting.contents, writes: write.edges.length > 0 ? [write] : [] };
  };
  const [registers, memories]: [Register[], Memory[]] = [[], []];
  while (registers.length < decoder.storage.length || memories.length < decoder.memories.length) {
    if (registers.length < decoder.storage.length)
      registers.push(registerOf(decoder.storage[registers.length]));
    else memories.push(memoryOf(decoder.memories[memories.length]));
  }

  const signals = new Map<string, Signal>();
  const name = ({ name, range, node }: Input, direction?: Signal['direction']): unknown =>
    signals.set(name, {
      path: name,
      scope: '',
      name,
      width: builder.width(node),
      range,
      signed: false,
      kind: 'wire',
      direction,
      node,
    });
  for (const port of inputs) name(port, 'input');
  for (const port of outputs) name(port, 'output');
  lines.forEach((node, line) => name({ name: clockLineName(line), range: { left: 0, right: 0 }, node }));
  const { top } = pinout;
  const scopes = [{ path: '', name: top }];
  return {
    netlist: { top, nodes: builder.nodes, registers, memories, inputs, effects: [], scopes, signals },
    values,
  };
}
