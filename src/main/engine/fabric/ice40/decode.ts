// Turns an iCE40's bits back into a netlist: logic cells, carry chains, global lines and block memories.
import { Builder } from '../../netlist/builder.ts';
import type { Edge, Memory, Netlist, NodeId, Register } from '../../netlist/netlist.ts';
import { bitAt, type Bits } from '../bits.ts';
import { decodedNetlist, padValues, type Decoded, type Pinout } from '../pinout.ts';
import { lookUp, Tracer, type Block } from '../tracer.ts';
import { RAM_WIDTH } from './bitstream.ts';
import type { Ice40Device } from './device.ts';
import { RAM_DEPTH, type Ram } from './die.ts';

const WORD_ADDRESS_BITS = 8;
/** In mode m a port has one bit for each 2^m of a word, on this pin of the group, and more address bits choose which. */
const PIN_IN_GROUP = [0, 0, 1, 3];

class DieDecoder {
  readonly builder = new Builder();
  readonly registers: Register[] = [];
  readonly memories: Memory[] = [];
  readonly tracer: Tracer;
  readonly inputs: Netlist['inputs'];

  private readonly device: Ice40Device;
  private readonly bits: Bits;
  /** State whose own inputs are still to be decoded. */
  private readonly pending: (() => void)[] = [];

  constructor(device: Ice40Device, bits: Bits, pinout: Pinout) {
    [this.device, this.bits] = [device, bits];
    const { builder } = this;
    const { die } = device;
    const { inputs, given } = padValues(device, builder, pinout);
    const blocks = new Map<number, Block>([...given].map(([node, value]) => [node, { build: () => value }]));
    for (const { line, feed } of die.globals)
      blocks.set(line, { pins: () => [feed], build: () => this.tracer.value(feed) });
    die.elements.forEach(({ inputs: pins, output, carryIn, carryOut }, element) => {
      const stores = die.flag(bits, element, 'stores');
      blocks.set(
        output,
        stores
          ? { build: () => this.flipFlop(element) }
          : { pins: () => die.lutPins(bits, element), build: () => this.lut(element) },
      );
      if (die.flag(bits, element, 'carries'))
        blocks.set(carryOut, { pins: () => [pins[1], pins[2], carryIn], build: () => this.carry(element) });
    });
    for (const ram of die.memories) {
      let word: NodeId | undefined;
      ram.outputs.forEach((node, bit) =>
        blocks.set(node, { build: () => builder.slice((word ??= this.ram(ram)), bit, 1) }),
      );
    }
    // The start of a carry chain is a constant, which the tile's first LUT can read too.
    const high = die.clusters.flatMap(({ x, y, elements: [first] }) =>
      die.isSet(bits, x, y, 'CarryInSet') ? die.elements[first].carryIn : [],
    );
    for (const node of high) blocks.set(node, { build: () => builder.constant(1, 1) });
    this.inputs = inputs;
    this.tracer = new Tracer(device, bits, builder, blocks);
  }

  finish(): void {
    for (const complete of this.pending) complete();
  }

  /** An enable that nothing drives is on. */
  private enable(pin: number): NodeId {
    return this.tracer.isDriven(pin) ? this.tracer.value(pin) : this.builder.constant(1, 1);
  }

  private edges(pin: number, x: number, y: number): Edge[] {
    return this.tracer.isDriven(pin)
      ? [{ node: this.tracer.value(pin), rising: !this.device.die.isSet(this.bits, x, y, 'NegClk') }]
      : [];
  }

  private register(
    width: number,
    complete: (stored: NodeId) => Pick<Register, 'next' | 'edges'> & Partial<Register>,
  ): NodeId {
    const stored = this.builder.variable(width);
    this.pending.push(() =>
      this.registers.push({ stored, level: stored, initial: 0n, initialised: 0n, ...complete(stored) }),
    );
    return stored;
  }

  private lut(element: number): NodeId {
    const { die } = this.device;
    const used = die.lutPins(this.bits, element);
    const row = die.elements[element].inputs.map((pin) =>
      used.includes(pin) ? this.tracer.value(pin) : this.builder.constant(1, 0),
    );
    return lookUp(this.builder, die.table(this.bits, element), this.builder.concat(row));
  }

  private carry(element: number): NodeId {
    const { builder, tracer } = this;
    const { inputs, carryIn } = this.device.die.elements[element];
    const [one, other, carry] = [inputs[1], inputs[2], carryIn].map((pin) => tracer.value(pin));
    return builder.or(builder.and(one, other), builder.and(carry, builder.or(one, other)));
  }

  private flipFlop(element: number): NodeId {
    const { builder, tracer, bits } = this;
    const { die } = this.device;
    const { cluster, clock, enable, set } = die.elements[element];
    return this.register(1, (stored) => {
      const forced = (value: NodeId): NodeId =>
        tracer.isDriven(set)
          ? builder.mux(
              tracer.value(set),
              builder.constant(1, Number(die.flag(bits, element, 'sets'))),
              value,
            )
          : value;
      const enabled = (value: NodeId): NodeId => builder.mux(this.enable(enable), value, stored);
      const edges = this.edges(clock, die.clusters[cluster].x, die.clusters[cluster].y);
      if (!die.flag(bits, element, 'isAsynchronous'))
        return { edges, next: enabled(forced(this.lut(element))) };
      return { edges, next: forced(enabled(this.lut(element))), level: forced(stored) };
    });
  }

  /** Returns its read register. */
  private ram({ x, y, pin, data, enables: masks, writeAddress, readAddress }: Ram): NodeId {
    const { builder, tracer, bits } = this;
    const { die } = this.device;
    const modeAt = (first: number): number =>
      [0, 1].reduce(
        (mode, bit) => mode | (Number(die.isSet(bits, x, y + 1, `RamConfig.CBIT_${first + bit}`)) << bit),
        0,
      );
    const [writeMode, readMode] = [modeAt(0), modeAt(2)];
    const [writeRow, readRow] = die.database.part.die === '1k' ? [y, y + 1] : [y + 1, y];
    const each = (bit: (index: number) => NodeId): NodeId =>
      builder.concat(Array.from({ length: RAM_WIDTH }, (_, index) => bit(index)));
    const isChosen = (address: number[], mode: number, bit: number): NodeId =>
      mode === 0
        ? builder.constant(1, 1)
        : builder.equals(
            tracer.word(address.slice(WORD_ADDRESS_BITS, WORD_ADDRESS_BITS + mode)),
            bit % 2 ** mode,
          );
    const initial = new Map<number, bigint>();
    for (let address = 0; address < RAM_DEPTH; address++) {
      let word = 0;
      for (let bit = 0; bit < RAM_WIDTH; bit++)
        word |= bitAt(bits, die.finder.ofRam(x, y, address, bit)) << bit;
      if (word !== 0) initial.set(address, BigInt(word));
    }
    const memory: Memory = { width: RAM_WIDTH, depth: RAM_DEPTH, initial, writes: [] };
    const number = this.memories.push(memory) - 1;

    return this.register(RAM_WIDTH, (stored) => {
      const writes = builder.and(tracer.value(pin('WE')), this.enable(pin('WCLKE')));
      const write = {
        edges: this.edges(pin('WCLK'), x, writeRow),
        address: tracer.word(writeAddress.slice(0, WORD_ADDRESS_BITS)),
        data: each((bit) => tracer.value(data[bit - (bit % 2 ** writeMode) + PIN_IN_GROUP[writeMode]])),
        mask: each((bit) =>
          builder.and(
            writes,
            writeMode === 0 ? builder.not(tracer.value(masks[bit])) : isChosen(writeAddress, writeMode, bit),
          ),
        ),
      };
      if (write.edges.length > 0) memory.writes.push(write);
      const word = builder.read(number, RAM_WIDTH, tracer.word(readAddress.slice(0, WORD_ADDRESS_BITS)));
      const chosen = builder.and(
        word,
        each((bit) => isChosen(readAddress, readMode, bit)),
      );
      const read = each((bit) =>
        bit % 2 ** readMode === PIN_IN_GROUP[readMode]
          ? builder.any(builder.slice(chosen, bit - PIN_IN_GROUP[readMode], 2 ** readMode))
          : builder.constant(1, 0),
      );
      const reads = builder.and(tracer.value(pin('RE')), this.enable(pin('RCLKE')));
      return { edges: this.edges(pin('RCLK'), x, readRow), next: builder.mux(reads, read, stored) };
    });
  }
}

/** The circuit behind the output pads and some other nodes. */
export function decodeIce40(
  device: Ice40Device,
  bits: Bits,
  pinout: Pinout,
  probes: Iterable<number> = [],
): Decoded {
  const decoder = new DieDecoder(device, bits, pinout);
  const { builder, tracer, inputs, registers, memories } = decoder;
  const decoded = decodedNetlist(device, tracer, pinout, probes, {
    nodes: builder.nodes,
    inputs,
    registers,
    memories,
  });
  decoder.finish();
  return decoded;
}
