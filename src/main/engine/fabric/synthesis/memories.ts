// A netlist's memories, as a device's memory blocks where they fit one write port, and else as flip-flops.
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { HIGH, LOW, type GateId } from '../../netlist/gates.ts';
import type { Memory, Netlist, NodeId } from '../../netlist/netlist.ts';
import type { Clocking, MemoryShape } from '../device.ts';
import { NONE } from '../graph.ts';
import { pinNet, type GateCircuit, type WordWrite } from './circuit.ts';
import { constantWord, equal, select, type Word } from './operators.ts';

/** A block is worth having for more bits than this to each read port. */
const BITS_A_PORT = 128;
const MOST_FLIP_FLOPS = 65_536;

export interface LoweredMemory {
  /** Every word, unless they are in blocks. */
  words?: Word[];
  read(address: Word): Word;
  /** Connects the write ports, once nothing more will be read. */
  finish(writes: WordWrite[], clock?: Clocking): void;
}

function inFlipFlops(circuit: GateCircuit, { width, depth, initial, writes }: Memory): LoweredMemory {
  const initialOf = (address: number): bigint => initial.get(address) ?? 0n;
  const words = Array.from({ length: depth }, (_, address) =>
    writes.length > 0 ? circuit.leaves(width) : constantWord(width, initialOf(address)),
  );
  return {
    words,
    read: (address) => select(circuit.gates, address, depth, width, (index) => words[index]),
    finish(ports, clock) {
      if (!clock) return;
      words.forEach((word, address) =>
        circuit.store(word, circuit.written(word, address, ports), initialOf(address), clock),
      );
    },
  };
}

/** The bits of a word, in groups that each fill at most one lane and have one write enable. */
function lanesOf(enables: GateId[], laneWidth: number): number[][] {
  const lanes: number[][] = [];
  enables.forEach((enable, bit) => {
    const lane = lanes.find((each) => each.length < laneWidth && enables[each[0]] === enable);
    if (lane) lane.push(bit);
    else lanes.push([bit]);
  });
  return lanes;
}

/** Each read port has its own copy. A copy is banks of words, and a bank is blocks side by side. */
function inBlocks(
  circuit: GateCircuit,
  { width, depth, initial }: Memory,
  shape: MemoryShape,
): LoweredMemory {
  const { gates } = circuit;
  const [addressBits, bankCount] = [Math.log2(shape.depth), Math.ceil(depth / shape.depth)];
  const lanesABlock = shape.width / shape.laneWidth;
  const copies = new Map<string, { address: Word; banks: Word[] }>();
  const addressPins = (address: Word): number[] =>
    Array.from({ length: addressBits }, (_, bit) => pinNet(address[bit] ?? LOW));

  return {
    read(address) {
      const key = address.join();
      const copy = copies.get(key) ?? {
        address,
        banks: Array.from({ length: bankCount }, () => circuit.leaves(width)),
      };
      copies.set(key, copy);
      return select(gates, address.slice(addressBits), bankCount, width, (bank) => copy.banks[bank]);
    },
    finish(writes, clock) {
      const address = writes.at(0)?.address ?? [LOW];
      const [data, enables] = [constantWord(width, 0), constantWord(width, 0)];
      for (const write of writes) {
        write.mask.forEach((enable, bit) => {
          data[bit] = enables[bit] === LOW ? write.data[bit] : gates.mux(enable, write.data[bit], data[bit]);
          enables[bit] = gates.or(enables[bit], enable);
        });
      }
      const lanes = lanesOf(enables, shape.laneWidth);
      // Words past the end stay 0, as a read of them must be.
      const exists = select(gates, address, depth, 1, () => [HIGH])[0];
      const high = [...address.slice(addressBits), ...constantWord(Math.ceil(Math.log2(bankCount)) + 1, 0)];
      for (let bank = 0; bank < bankCount; bank++) {
        const isChosen = gates.and(exists, equal(gates, high, constantWord(high.length, bank)));
        for (let first = 0; first < lanes.length; first += lanesABlock) {
          const own = lanes.slice(first, first + lanesABlock);
          const bits = own.flatMap((lane) =>
            Array.from({ length: shape.laneWidth }, (_, pin) => lane[pin] ?? NONE),
          );
          const contents = new Map<number, bigint>();
          for (const [index, word] of initial) {
            if (Math.floor(index / shape.depth) !== bank) continue;
            const digits = bits.map((bit) => (bit === NONE ? 0n : (word >> BigInt(bit)) & 1n));
            contents.set(index % shape.depth, BigInt(`0b${digits.reverse().join('')}`));
          }
          for (const copy of copies.values()) {
            circuit.blocks.push({
              clock,
              contents,
              data: bits.map((bit) => (bit === NONE ? NONE : pinNet(data[bit]))),
              enables: own.map(([bit]) => pinNet(gates.and(isChosen, enables[bit]))),
              writeAddress: addressPins(address),
              readAddress: addressPins(copy.address),
              outputs: bits.map((bit) => (bit === NONE ? NONE : copy.banks[bank][bit])),
            });
          }
        }
      }
    },
  };
}

export function memoryError({ signals }: Netlist, index: number, cause: string): InputError {
  const signal = [...signals.values()].find((each) => each.kind === 'memory' && each.memory === index);
  return new InputError(`${signal ? `the memory "${signal.path}"` : 'a memory'} ${cause}`, signal?.source);
}

/** Without a `shape`, the device has no blocks. `inBlock` overrides the choice, by memory. */
export function lowerMemories(
  circuit: GateCircuit,
  netlist: Netlist,
  shape?: MemoryShape,
  inBlock?: boolean[],
): LoweredMemory[] {
  const addresses = netlist.memories.map(() => new Set<NodeId>());
  for (const { op, index, operands } of netlist.nodes) if (op === 'read') addresses[index].add(operands[0]);
  return netlist.memories.map((memory, index) => {
    const bits = memory.width * memory.depth;
    const hasOnePort = memory.writes.every(({ address }) => address === memory.writes[0].address);
    const isLarge = bits > Math.min(MOST_FLIP_FLOPS, BITS_A_PORT * Math.max(1, addresses[index].size));
    if (shape && (inBlock?.[index] ?? (hasOnePort && isLarge))) return inBlocks(circuit, memory, shape);
    if (bits <= MOST_FLIP_FLOPS) return inFlipFlops(circuit, memory);
    const why = shape
      ? 'is written at several addresses, which a memory block cannot do'
      : 'has no block to go in';
    throw memoryError(
      netlist,
      index,
      `${why}, and its ${formatCount(bits)} bits are too many for flip-flops`,
    );
  });
}
