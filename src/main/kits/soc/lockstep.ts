/**
 * Runs the example's processor beside the instruction-set model, and compares the two after every
 * instruction. Only what a device answers is taken from the simulation. The model makes each DMA copy at
 * once, which is right for firmware that waits for a copy before it reads it.
 */
import { DMA_DESTINATION, DMA_SOURCE, DMA_SUBMIT, RAM_WORDS } from './machine.ts';
import { createHart, execute, type AccessBytes, type Hart, type Memory } from './model.ts';
import { waitFor, type SteppedSim } from './sim.ts';

export interface LockstepResult {
  /** The number of instructions on which the two agree. */
  readonly retired: number;
  /** The names of those instructions. */
  readonly executed: ReadonlySet<string>;
  /** Whether the run ended because both stopped at the same trap. */
  readonly halted: boolean;
  readonly mismatch?: string;
}

const WORD_BYTES = 4;
/** Longer than any instruction takes, even straight after reset. */
const PATIENCE_CYCLES = 32;

function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

function describeStore(address: number, bytes: readonly number[]): string {
  return `${bytes.map(hex).join(' ')} at ${hex(address)}`;
}

function toBytes(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (value >>> (8 * index)) & 0xff);
}

/** The store that the processor has on the bus, if any. */
function observeStore(sim: SteppedSim): string | undefined {
  const enables = Number(sim.get('cpu.byte_enable'));
  if (enables === 0) return undefined;
  const lanes = toBytes(Number(sim.get('cpu.write_data')), WORD_BYTES);
  const enabled = lanes.filter((_, lane) => (enables >> lane) & 1);
  return describeStore(Number(sim.get('cpu.address')), enabled);
}

/** The model's view of the computer, starting from the simulated RAM. It reports each store. */
function createMemory(sim: SteppedSim, onStore: (store: string) => void): Memory {
  const words = Array.from({ length: RAM_WORDS }, (_, index) => Number(sim.get(`ram.mem[${index}]`)));
  const ram = Uint8Array.from(words.flatMap((word) => toBytes(word, WORD_BYTES)));
  const dma = { source: 0, destination: 0 };

  function load(address: number, size: AccessBytes): number {
    const [bytes, start] =
      address < ram.length
        ? [ram, address]
        : [toBytes(Number(sim.get('cpu.read_data')), WORD_BYTES), address % WORD_BYTES];
    return [...bytes.slice(start, start + size)].reduceRight((value, byte) => value * 256 + byte, 0);
  }

  function store(address: number, size: AccessBytes, value: number): void {
    const bytes = toBytes(value, size);
    onStore(describeStore(address, bytes));
    if (address < ram.length) ram.set(bytes, address);
    else if (address === DMA_SOURCE) dma.source = value;
    else if (address === DMA_DESTINATION) dma.destination = value;
    else if (address === DMA_SUBMIT)
      ram.copyWithin(dma.destination, dma.source, dma.source + value * WORD_BYTES);
  }

  return { load, store };
}

function compareState(sim: SteppedSim, hart: Hart): string | undefined {
  const expected: [string, number][] = [['cpu.pc', hart.pc]];
  hart.registers.forEach((value, index) => expected.push([`cpu.registers.x[${index}]`, value]));
  for (const [path, value] of expected) {
    const actual = sim.get(path);
    if (actual !== BigInt(value)) return `${path} is ${hex(actual)}, and the model has ${hex(value)}`;
  }
  return undefined;
}

/** Compares up to `instructions` instructions of a simulation that is at cycle 0. */
export function runLockstep(sim: SteppedSim, instructions: number): LockstepResult {
  const hart = createHart();
  const executed = new Set<string>();
  const stores: string[] = [];
  const memory = createMemory(sim, (store) => stores.push(store));

  for (let retired = 0; retired < instructions; retired++) {
    const pc = hart.pc;
    const stop = (problem: string | undefined): LockstepResult =>
      problem === undefined
        ? { retired, executed, halted: true }
        : { retired, executed, halted: false, mismatch: `cycle ${sim.cycle}, pc ${hex(pc)}: ${problem}` };

    const retires = waitFor(sim, 'cpu.retire', 1n, PATIENCE_CYCLES);
    const name = execute(hart, memory);
    if (name === undefined) {
      const halted = !retires && sim.get('halted') === 1n;
      return stop(halted ? compareState(sim, hart) : 'the model traps, and the processor does not halt');
    }
    if (!retires) return stop(`the processor does not finish ${name}`);

    const [stored, expected] = [observeStore(sim), stores.pop()];
    if (stored !== expected) {
      return stop(`${name} stores ${stored ?? 'nothing'}, and the model stores ${expected ?? 'nothing'}`);
    }

    sim.step();
    const difference = compareState(sim, hart);
    if (difference !== undefined) return stop(`after ${name}, ${difference}`);
    executed.add(name);
  }
  return { retired: instructions, executed, halted: false };
}
