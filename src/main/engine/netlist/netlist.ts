// The one representation of hardware: a flat, word-level, two-state graph.
//
// `nodes` is acyclic and in dependency order. Whatever remembers or loops is a `Register` or a `Memory`.
// A netlist stays true to its source, so that every name can be probed; the code generator optimises a copy.
import type { Range, ScopeInfo, SignalInfo } from '../../../shared/design.ts';
import type { Place } from '../../../shared/problem.ts';
import type { NodePlaces, Outline } from './origins.ts';

/** An index into `Netlist.nodes`. */
export type NodeId = number;

/** Both operands and the result have one width. Dividing by zero gives 0, and so does the remainder. */
export type ArithmeticOp =
  | 'and'
  | 'or'
  | 'xor'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'divideSigned'
  | 'remainder'
  | 'remainderSigned';

/** The result is as wide as the first operand. The second is an unsigned count of any width and size. */
export type ShiftOp = 'shiftLeft' | 'shiftRight' | 'shiftRightSigned';

/** Both operands have one width, and the result is one bit. */
export type CompareOp = 'equal' | 'less' | 'lessSigned';

export type Op =
  | ArithmeticOp
  | ShiftOp
  | CompareOp
  /** `value`. */
  | 'constant'
  /** What an input or a register holds. `index` only tells one from another. */
  | 'variable'
  | 'not'
  /** One bit: the XOR of the operand's bits. */
  | 'parity'
  /** `width` bits of the operand, from bit `index` up. */
  | 'slice'
  /** The operands side by side, least significant first. */
  | 'concat'
  | 'signExtend'
  /** Operands: a one-bit condition, the value when it is 1, the value when it is 0. */
  | 'mux'
  /** The word of memory `index` at the operand, which counts from 0 at any width. Past the end it is 0. */
  | 'read';

/** Values are unsigned and at least one bit wide. Fields that an op does not use are 0. */
export interface Node {
  readonly op: Op;
  readonly width: number;
  readonly operands: readonly NodeId[];
  readonly index: number;
  readonly value: bigint;
}

export interface Edge {
  /** One bit. */
  node: NodeId;
  rising: boolean;
}

/**
 * A flip-flop, a latch, or the place where a combinational loop is cut.
 *
 * On any of its `edges` it stores `next`. Whenever the design settles it stores `level`, which is how an
 * asynchronous reset (`reset ? value : stored`) and a latch (`enable ? data : stored`) are written. Other
 * logic reads `level`, unless that would close a loop; then it reads `stored`.
 */
export interface Register {
  /** A `variable` node. */
  stored: NodeId;
  /** Equal to `stored` for a plain flip-flop. */
  level: NodeId;
  /** The clock first, then any asynchronous load. Empty for a latch or a loop. */
  edges: Edge[];
  next: NodeId;
  initial: bigint;
  /** The bits that the source gives an initial value. The others are 0 in `initial`. */
  initialised: bigint;
  /** Set for a cut loop, to the signals on it. Loops come to rest before any other `level` is stored. */
  loop?: string[];
  source?: Place;
}

export interface WritePort {
  edges: Edge[];
  /** Counts from 0, at any width. A write past the end does nothing. */
  address: NodeId;
  data: NodeId;
  /** As wide as a word: the bits to write. */
  mask: NodeId;
  source?: Place;
}

export interface Memory {
  width: number;
  depth: number;
  /** The words that the source initialises, by address. The others start at 0. */
  initial: Map<number, bigint>;
  /** Of ports that write one bit on one edge, the last wins. */
  writes: WritePort[];
  /** Bits that every read sees through a tap. `control` is the node of an input. */
  taps?: { word: number; bit: number; control: NodeId }[];
}

/** The bits of the input that controls a tap, for a fault: one makes the tapped bit 0, and the other then inverts it. */
export const TAP = { hold: 1, invert: 2 } as const;

/** One field of a `$display` format. It consumes one of the effect's `values`, unless it shows the time. */
export interface Field {
  style: 'binary' | 'octal' | 'decimal' | 'hex' | 'upperHex' | 'string' | 'time';
  signed: boolean;
  /** The least number of characters. */
  width: number;
  padding: ' ' | '0';
  justify: 'left' | 'right';
}

/** Something that the design does to the world outside it. Effects of one moment happen in list order. */
export interface Effect {
  /** A `failure` is a false assertion or a `$fatal`. Like `finish`, it ends the run. */
  kind: 'print' | 'finish' | 'failure';
  /** Once at the start; on edges; or, once settled, whenever `enable` rises or `values` change under it. */
  when: 'initial' | 'change' | Edge[];
  enable: NodeId;
  format: (string | Field)[];
  values: NodeId[];
  source?: Place;
}

/** A named wire or register. Aliases share a node. */
export interface Signal extends SignalInfo {
  kind: 'wire' | 'register';
  node: NodeId;
}

/** A named array. `range` and `width` describe one word. */
export interface MemorySignal extends SignalInfo {
  kind: 'memory';
  words: { first: number; count: number };
  /** An index into `Netlist.memories`. */
  memory: number;
}

/** An input of the top module, or the value that the outside puts on an inout while the design does not. */
export interface Input {
  name: string;
  range: Range;
  /** A `variable` node. */
  node: NodeId;
}

/** Logic and state without names: what the code generator needs. */
export interface Circuit {
  nodes: Node[];
  registers: Register[];
  memories: Memory[];
}

/** Plain data throughout, so that it can be cached and sent between threads. */
export interface Netlist extends Circuit {
  top: string;
  inputs: Input[];
  /** Of the top module, in their order. Absent if the netlist was not read from a design. */
  ports?: { path: string; isTriState: boolean }[];
  effects: Effect[];
  /** Parents before children. */
  scopes: ScopeInfo[];
  /** By path. */
  signals: Map<string, Signal | MemorySignal>;
  /** Where the logic is in the source, and each module's outline by its name. Only explanations use them. */
  places?: NodePlaces;
  outlines?: Map<string, Outline>;
}
