// The reference simulator: slow, and plain enough to be read as the definition of how a netlist behaves.
// It exists to test the compiled code. docs/simulation.md gives the same rules in words.
import type { ClockSettings } from '../../../shared/project.ts';
import { Builder } from '../netlist/builder.ts';
import { evaluate } from '../netlist/evaluate.ts';
import { findInput } from '../netlist/inputs.ts';
import { signalNode } from '../netlist/names.ts';
import type { Edge, Effect, Netlist, Node, NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverState } from '../netlist/observer.ts';
import { resolveClocks, type Clocking } from './clocks.ts';
import { formatText } from './format.ts';

const MOST_ROUNDS = 10_000;

export class Interpreter {
  cycle = 0;
  /** What the design has printed. */
  text = '';
  ending?: Effect;

  private time = 0;
  private endTime?: number;
  private readonly netlist: Netlist;
  private readonly clocking: Clocking;
  private readonly variables = new Map<NodeId, bigint>();
  private readonly memories: Map<number, bigint>[];
  private values: bigint[] = [];
  /** The values against which edges are found, and those at which `change` effects last looked. */
  private lastSeen: bigint[];
  private lastSettled: bigint[] = [];
  private sample?: () => void;

  constructor(netlist: Netlist, clocks: ClockSettings[] = [], inputs: Record<string, bigint> = {}) {
    this.netlist = netlist;
    this.clocking = resolveClocks(netlist, clocks);
    this.memories = netlist.memories.map(({ initial }) => new Map(initial));
    for (const { stored, initial } of netlist.registers) this.variables.set(stored, initial);
    this.drive(inputs);
    this.settle();
    this.lastSeen = this.values;
    for (const effect of netlist.effects) if (effect.when === 'initial') this.perform(effect, this.values);
    this.performChanges();
    this.finishCycle({});
  }

  get(name: string): bigint {
    const signal = this.netlist.signals.get(name);
    if (signal && signal.kind !== 'memory') return this.values[signal.node];
    const builder = new Builder(this.netlist.nodes.slice());
    const node = signalNode(this.netlist, builder, name);
    return this.evaluateFrom(this.values, builder.nodes)[node];
  }

  /** Changes an input between clock edges. */
  set(input: string, value: bigint): void {
    this.drive({ [input]: value });
    this.comeToRest();
  }

  /** Goes to the end of the next cycle. `inputs` change with its rising edge, as a register would. */
  step(inputs: Record<string, bigint> = {}): void {
    this.cycle++;
    this.finishCycle(inputs);
  }

  private finishCycle(inputs: Record<string, bigint>): void {
    const { clocks, timebase } = this.clocking;
    const end = (this.cycle + 1) * timebase.ticksPerCycle;
    const nextEdge = (half: number): number => Math.max(2, Math.floor(this.time / half) + 1) * half;
    for (;;) {
      const time = Math.min(...clocks.map(({ halfPeriod }) => nextEdge(halfPeriod)));
      if (time >= end) break;
      this.time = time;
      this.clockEdges(time === this.cycle * timebase.ticksPerCycle ? inputs : {});
    }
    this.sample?.();
  }

  /** The observer samples this cycle and every later one. */
  attach(observer: Observer): ObserverState & { paused: boolean } {
    const first = this.netlist.memories.length;
    this.memories.splice(first, Infinity, ...observer.memories.map(() => new Map<number, bigint>()));
    for (const { stored, initial } of observer.registers) this.variables.set(stored, initial);
    const state: ObserverState & { paused: boolean } = {
      paused: false,
      get: ({ stored }) => this.variables.get(stored) ?? 0n,
      word: (memory, address) => this.memories[memory].get(address) ?? 0n,
    };
    this.sample = (): void => {
      this.variables.set(observer.cycle, BigInt(this.cycle)).set(observer.time, BigInt(this.time));
      const values = this.evaluateFrom(this.values, observer.nodes);
      for (const { stored, next } of observer.registers) this.variables.set(stored, values[next]);
      observer.memories.forEach(({ writes, depth }, memory) => {
        for (const { enable, address, data } of writes) {
          if (!values[enable] || values[address] >= depth) continue;
          this.memories[first + memory].set(Number(values[address]), values[data]);
        }
      });
      state.paused = values[observer.pause] === 1n;
    };
    this.sample();
    return state;
  }

  private drive(inputs: Record<string, bigint>): void {
    for (const [name, value] of Object.entries(inputs)) {
      const { node } = this.netlist.inputs[findInput(this.netlist, name)];
      this.variables.set(node, BigInt.asUintN(this.netlist.nodes[node].width, value));
    }
    this.driveClocks();
  }

  private driveClocks(): void {
    for (const { pin, halfPeriod } of this.clocking.clocks) {
      if (!pin) continue;
      const halves = Math.floor(this.time / halfPeriod);
      const { node } = this.netlist.inputs[pin.input];
      const bit = 1n << BigInt(pin.bit);
      const others = (this.variables.get(node) ?? 0n) & ~bit;
      this.variables.set(node, halves >= 2 && halves % 2 === 0 ? others | bit : others);
    }
  }

  /** Whatever the clocks trigger, even through gates, takes its data from before they moved. */
  private clockEdges(inputs: Record<string, bigint>): void {
    const before = this.values;
    this.driveClocks();
    const levels = this.evaluateFrom([], this.netlist.nodes);
    if (this.update(before, levels)) {
      // A latch follows the clocks before any register can close it.
      for (const { edges, loop, stored, level } of this.netlist.registers) {
        if (edges.length === 0 && !loop) this.variables.set(stored, levels[level]);
      }
    }
    this.drive(inputs);
    this.comeToRest();
  }

  /** New values can make further edges, as when a register is a clock. */
  private comeToRest(): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.settle();
      if (!this.update(this.values, this.values)) return this.performChanges();
    }
    throw new Error(`the clocks do not come to rest in cycle ${this.cycle}`);
  }

  /** Returns whether any edge happened. */
  private update(data: bigint[], levels: bigint[]): boolean {
    let anyEdge = false;
    const fired = (edges: Edge[]): boolean => {
      const result = edges.some(
        ({ node, rising }) => levels[node] !== this.lastSeen[node] && levels[node] === BigInt(rising),
      );
      anyEdge ||= result;
      return result;
    };
    for (const { edges, stored, next } of this.netlist.registers) {
      if (fired(edges)) this.variables.set(stored, data[next]);
    }
    this.netlist.memories.forEach(({ writes, depth }, index) => {
      const words = this.memories[index];
      for (const port of writes) {
        if (!fired(port.edges) || data[port.address] >= depth) continue;
        const address = Number(data[port.address]);
        const mask = data[port.mask];
        words.set(address, ((words.get(address) ?? 0n) & ~mask) | (data[port.data] & mask));
      }
    });
    for (const effect of this.netlist.effects) {
      if (Array.isArray(effect.when) && fired(effect.when)) this.perform(effect, data);
    }
    this.lastSeen = levels;
    return anyEdge;
  }

  private settle(): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const values = (this.values = this.evaluateFrom([], this.netlist.nodes));
      const moving = this.netlist.registers.filter(({ stored, level }) => values[stored] !== values[level]);
      if (moving.length === 0) return;
      const loops = moving.filter(({ loop }) => loop);
      for (const { stored, level } of loops.length > 0 ? loops : moving) {
        this.variables.set(stored, values[level]);
      }
    }
    throw new Error(`a loop does not settle in cycle ${this.cycle}`);
  }

  private performChanges(): void {
    for (const effect of this.netlist.effects) {
      const changed = (node: NodeId): boolean => this.values[node] !== this.lastSettled[node];
      if (effect.when === 'change' && [effect.enable, ...effect.values].some(changed)) {
        this.perform(effect, this.values);
      }
    }
    this.lastSettled = this.values;
  }

  private perform(effect: Effect, values: bigint[]): void {
    if (!values[effect.enable] || this.time > (this.endTime ?? Infinity)) return;
    if (effect.kind !== 'print') {
      this.ending ??= effect;
      this.endTime = this.time;
      return;
    }
    const sized = effect.values.map((node) => ({
      value: values[node],
      width: this.netlist.nodes[node].width,
    }));
    this.text += formatText(effect.format, sized, this.time * 10 ** (this.clocking.timebase.exponent + 9));
  }

  /** Extends `known`, the values of the first nodes, to all of them. */
  private evaluateFrom(known: bigint[], nodes: Node[]): bigint[] {
    const values = known.slice();
    for (let id = values.length; id < nodes.length; id++) {
      const node = nodes[id];
      const { op, operands } = node;
      if (op === 'variable') values.push(this.variables.get(id) ?? 0n);
      else if (op === 'read') values.push(this.memories[node.index].get(Number(values[operands[0]])) ?? 0n);
      else if (id < this.values.length && operands.every((each) => values[each] === this.values[each])) {
        values.push(this.values[id]);
      } else {
        const widths = operands.map((each) => nodes[each].width);
        values.push(
          evaluate(
            node,
            operands.map((each) => values[each]),
            widths,
          ),
        );
      }
    }
    return values;
  }
}
