// Logic that watches a design without changing it: triggers, trace buffers and waveform recorders.
// It is compiled apart from the design, so changing it costs milliseconds however large the design is.
import { Builder } from './builder.ts';
import type { Netlist, NodeId } from './netlist.ts';

export interface ObserverRegister {
  stored: NodeId;
  next: NodeId;
  initial: bigint;
  /** What exported Verilog calls it. */
  name?: string;
}

export interface ObserverMemory {
  width: number;
  depth: number;
  writes: { enable: NodeId; address: NodeId; data: NodeId }[];
}

/** Builds on the design's nodes. Its registers and memories all update together, once for each sample. */
export class Observer extends Builder {
  readonly netlist: Netlist;
  readonly registers: ObserverRegister[] = [];
  /** They start at 0, and are numbered after the design's own. */
  readonly memories: ObserverMemory[] = [];
  /** The number of the cycle being sampled, and the time in ticks: 64 bits each. */
  readonly cycle: NodeId;
  readonly time: NodeId;
  /** If set, it is also updated after every clock edge and every change of inputs, with `between` at 1. */
  watchesEdges = false;
  readonly between: NodeId;
  /** In samples of the past. Beyond this, a ring in memory is less work for each cycle than a row of registers. */
  longestRow = 3;
  /** One bit. The run pauses after a sample for which it is 1. */
  pause: NodeId;

  constructor(netlist: Netlist) {
    super(netlist.nodes.slice());
    this.netlist = netlist;
    this.cycle = this.variable(64);
    this.time = this.variable(64);
    this.between = this.variable(1);
    this.pause = this.constant(1, 0);
  }

  /** It holds its value until `next` is assigned. */
  register(width: number, initial = 0n, name?: string): ObserverRegister {
    const stored = this.variable(width);
    const register = { stored, next: stored, initial, name };
    this.registers.push(register);
    return register;
  }

  /** Returns the index for `read` and `write`. */
  memory(width: number, depth: number): number {
    return this.netlist.memories.length + this.memories.push({ width, depth, writes: [] }) - 1;
  }

  write(memory: number, enable: NodeId, address: NodeId, data: NodeId): void {
    this.memories[memory - this.netlist.memories.length].writes.push({ enable, address, data });
  }
}

/** An observer's state in a simulation. */
export interface ObserverState {
  get(register: ObserverRegister): bigint;
  word(memory: number, address: number): bigint;
}
