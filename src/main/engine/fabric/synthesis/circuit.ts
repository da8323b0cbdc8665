// A circuit of one-bit gates, flip-flops and memory blocks. Every gate's number is also a net's.
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { Gates, LOW, type GateId } from '../../netlist/gates.ts';
import type { Clocking } from '../device.ts';
import { NONE } from '../graph.ts';
import type { Block, FlipFlop } from '../logic.ts';
import { constantWord, equal, type Word } from './operators.ts';

const MOST_GATES = 2_000_000;

/** A pin that is always 0 needs no net. */
export const pinNet = (gate: GateId): number => (gate === LOW ? NONE : gate);

export interface WordWrite {
  address: Word;
  data: Word;
  mask: Word;
}

export class GateCircuit {
  readonly gates = new Gates((count) => {
    if (count > MOST_GATES)
      throw new InputError(
        `an overlay is limited to ${formatCount(MOST_GATES)} gates, and this would take more`,
      );
  });
  readonly flipFlops: FlipFlop[] = [];
  readonly blocks: Block[] = [];
  /** The gate on each clock line. */
  readonly clocks: GateId[] = [];
  private leafCount = 0;

  leaves(width: number): Word {
    return Array.from({ length: width }, () => this.gates.leaf(this.leafCount++));
  }

  /** An inverted clock is the other edge of the same line. */
  clocking(gate: GateId, rising: boolean): Clocking {
    const { op, operands } = this.gates.list[gate];
    if (op === 'not') return this.clocking(operands[0], !rising);
    if (!this.clocks.includes(gate)) this.clocks.push(gate);
    return { line: this.clocks.indexOf(gate), rising };
  }

  /** `stored` are leaves. */
  store(stored: Word, next: Word, initial: bigint, clock?: Clocking, set: Word = [], clear: Word = []): void {
    const initials = constantWord(stored.length, initial);
    stored.forEach((output, bit) => {
      const [data, sets, clears] = [clock ? next[bit] : LOW, set[bit] ?? LOW, clear[bit] ?? LOW].map(pinNet);
      this.flipFlops.push({
        output,
        next: data,
        clock,
        initial: initials[bit] === 1,
        set: sets,
        clear: clears,
      });
    });
  }

  /** What a word of a memory holds after some writes, of which the last wins. */
  written(word: Word, address: number, writes: WordWrite[]): Word {
    const { gates } = this;
    return writes.reduce((before, write) => {
      if (address >= 2 ** write.address.length) return before;
      const isChosen = equal(gates, write.address, constantWord(write.address.length, address));
      return before.map((bit, position) =>
        gates.mux(gates.and(isChosen, write.mask[position]), write.data[position], bit),
      );
    }, word);
  }
}

/** The gates behind some roots, operands first. It goes no further back than a leaf, or a gate that `stopsAt`. */
export function coneOf(
  { list }: Pick<Gates, 'list'>,
  roots: Iterable<GateId>,
  stopsAt?: (gate: GateId) => boolean,
): GateId[] {
  const cone = new Set(roots);
  for (const gate of cone) {
    const { op, operands } = list[gate];
    if (op !== 'leaf' && op !== 'constant' && !stopsAt?.(gate))
      for (const operand of operands) cone.add(operand);
  }
  return Array.from(Int32Array.from(cone).sort());
}

/** A gate of the same kind as another, on other operands. */
export function copyGate(
  gates: Gates,
  op: 'not' | 'and' | 'or' | 'xor' | 'mux',
  [first, second, third]: GateId[],
): GateId {
  return op === 'not'
    ? gates.not(first)
    : op === 'mux'
      ? gates.mux(first, second, third)
      : gates[op](first, second);
}
