// What happens within one tick. Clocks move first, and each register that they change may be a clock in turn.
import type { Edge, Node, NodeId, Register } from '../netlist/netlist.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { Moment, type State } from './moment.ts';
import type { Store, Write } from './writes.ts';

/** Each is a clock made from the one before, or a latch that another opens. */
const MOST_ROUNDS = 64;

/** Edges are found between the levels of two rounds, and what they write is taken from `data`. */
interface Round {
  last: Moment;
  levels: Moment;
  data: Moment;
}

const fires = (edges: Edge[], { last, levels }: Round): boolean =>
  edges.some(
    ({ node, rising }) => levels.value(node) === BigInt(rising) && last.value(node) !== BigInt(rising),
  );

export class Instant {
  readonly before: Moment;
  readonly after: Moment;
  private readonly rounds: Round[];
  private readonly design: CompiledDesign;
  private readonly nodes: readonly Node[];
  private readonly registers: Map<NodeId, Register>;

  constructor(
    design: CompiledDesign,
    nodes: readonly Node[],
    registers: Map<NodeId, Register>,
    before: Moment,
    after: Moment,
  ) {
    this.design = design;
    this.nodes = nodes;
    this.registers = registers;
    this.before = before;
    this.after = after;

    const { netlist, clocks, code } = design;
    const clockBits = new Map((code.loggedClocks ?? []).map((input) => [netlist.inputs[input].node, -1n]));
    for (const { pin } of clocks) {
      const node = pin && netlist.inputs[pin.input].node;
      if (pin && node !== undefined)
        clockBits.set(node, (clockBits.get(node) ?? 0n) | (1n << BigInt(pin.bit)));
    }
    const variable = (node: NodeId): bigint => {
      const bits = clockBits.get(node) ?? 0n;
      return (before.value(node) & ~bits) | (after.value(node) & bits);
    };
    this.rounds = [{ last: before, levels: new Moment(nodes, { ...before.state, variable }), data: before }];
  }

  /** The last write in this tick to any of the bits, or else a level that was being written as it began. */
  lastWrite({ value, writers }: Store, wanted: bigint): Write | undefined {
    const writeIn = (moment: Moment, acts: (edges: Edge[]) => boolean): Write | undefined => {
      let untaken = wanted;
      for (const writer of writers) {
        const mask = acts(writer.edges) ? moment.value(writer.written) & untaken : 0n;
        if (mask !== 0n && ((moment.value(writer.data) ^ this.after.value(value)) & mask) === 0n)
          return { writer, mask, moment };
        untaken &= ~mask;
      }
      return undefined;
    };
    const isLevel = (edges: Edge[]): boolean => edges.length === 0;
    for (let number = 0; number < MOST_ROUNDS; number++) {
      const round = (this.rounds[number] ??= this.following(this.rounds[number - 1]));
      const write =
        writeIn(round.data, (edges) => fires(edges, round)) ??
        writeIn(round.data, isLevel) ??
        writeIn(round.levels, isLevel);
      if (write) return write;
    }
    return undefined;
  }

  private following(round: Round): Round {
    const { levels, data } = round;
    const state: State = {
      variable: (node) => {
        const register = this.registers.get(node);
        if (!register || register.loop) return this.after.value(node);
        if (fires(register.edges, round)) return data.value(register.next);
        return (register.edges.length > 0 ? data : levels).value(register.level);
      },
      word: (memory, address) =>
        this.design.netlist.memories[memory].writes.reduce(
          (word, port) => {
            if (!fires(port.edges, round) || Number(data.value(port.address)) !== address) return word;
            return (word & ~data.value(port.mask)) | (data.value(port.data) & data.value(port.mask));
          },
          data.state.word(memory, address),
        ),
    };
    const moment = new Moment(this.nodes, state);
    return { last: levels, levels: moment, data: moment };
  }
}
