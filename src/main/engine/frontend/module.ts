// What every format is read into: modules of Yosys's cells, connected bit by bit.
import type { SignalInfo } from '../../../shared/design.ts';
import type { Place, Problem } from '../../../shared/problem.ts';
import type { Outline } from '../netlist/origins.ts';

/** One of the four constants below, or a net, counting from `FIRST_NET`. */
export type Bit = number;

export const ZERO = 0;
export const ONE = 1;
export const UNKNOWN = 2;
export const FLOATING = 3;
export const FIRST_NET = 4;

export type Direction = 'input' | 'output' | 'inout';

/** A 32-bit number, text, or the digits `01xz` with the most significant first. */
export type Parameter = number | string;

/** Something that the user named. */
export interface Declaration extends Pick<SignalInfo, 'labels' | 'fields'> {
  /** The blocks around it, then its own name. */
  path: string[];
  /** The lowest declared index of a bit. */
  offset: number;
  /** Whether it is declared like `[0:7]`. */
  ascending: boolean;
  signed: boolean;
  source?: Place;
}

/** `[width - 1:0]`, unsigned. */
export const PLAIN = { offset: 0, ascending: false, signed: false };

export interface Wire extends Declaration {
  /** Least significant first, like every list of bits. */
  bits: Bit[];
  direction?: Direction;
  /** A clock that the format leaves unsaid. */
  implied?: boolean;
  /** Of a port, where the module's list of them is not in their order. */
  position?: number;
  /** What an input takes when an instance leaves it out. */
  defaultValue?: Bit[];
  /** Those of its attributes that are text. */
  attributes?: Record<string, string | undefined>;
}

export interface ArrayDeclaration extends Declaration {
  width: number;
  first: number;
  count: number;
  /** Temporaries and tables that Yosys made have no signal. */
  hidden: boolean;
}

export interface Cell {
  /** A Yosys cell such as `$add`, or the key of a module. */
  type: string;
  name: string;
  /** For an instance whose name alone does not tell its blocks. */
  path?: string[];
  parameters: Record<string, Parameter>;
  ports: Record<string, Bit[]>;
  source?: Place;
}

export interface Assignment {
  target: Bit[];
  value: Bit[];
}

export interface Module {
  /** As declared, whatever its parameters. */
  name: string;
  /** One more than its highest bit. */
  bitCount: number;
  ports: Map<string, Wire>;
  /** Those with a name that the user gave, ports too. */
  wires: Wire[];
  cells: Cell[];
  /** By the `MEMID` of their cells. */
  arrays: Map<string, ArrayDeclaration>;
  assignments: Assignment[];
  /** Pairs of nets that are one, whichever drives. */
  joins: Assignment[];
  initialValues: Assignment[];
  blackBox: boolean;
  markedTop: boolean;
  source?: Place;
}

export type Modules = Map<string, Module>;

export interface Elaborated {
  modules: Modules;
  top: Module;
  warnings: Problem[];
  outlines?: Map<string, Outline>;
}

export function emptyModule(name: string, source?: Place): Module {
  return {
    name,
    bitCount: FIRST_NET,
    ports: new Map(),
    wires: [],
    cells: [],
    arrays: new Map(),
    assignments: [],
    joins: [],
    initialValues: [],
    blackBox: false,
    markedTop: false,
    source,
  };
}

export function newBits(owner: { bitCount: number }, width: number): Bit[] {
  const bits: Bit[] = [];
  while (bits.length < width) bits.push(owner.bitCount++);
  return bits;
}

const CONSTANTS: Record<string, Bit | undefined> = { 0: ZERO, 1: ONE, z: FLOATING };

export const constantBit = (digit: string): Bit => CONSTANTS[digit] ?? UNKNOWN;

export function constantBits(parameter: Parameter): Bit[] {
  const digits = typeof parameter === 'string' ? parameter : (parameter >>> 0).toString(2).padStart(32, '0');
  return Array.from(digits, constantBit).reverse();
}

/** The number that has a 1 wherever `test` holds. */
export function maskOf(bits: readonly Bit[], test: (bit: Bit) => boolean): bigint {
  let digits = '0b0';
  for (let index = bits.length - 1; index >= 0; index--) digits += test(bits[index]) ? '1' : '0';
  return BigInt(digits);
}

export const isConstant = (bit: Bit): boolean => bit < FIRST_NET;
export const isDefined = (bit: Bit): boolean => bit <= ONE;

/** Unknown and floating bits count as 0. */
export const valueOf = (bits: readonly Bit[]): bigint => maskOf(bits, (bit) => bit === ONE);

export function parameterBits(cell: Cell, name: string): Bit[] {
  return constantBits(cell.parameters[name] ?? '');
}

/** A parameter that is a flag or a 32-bit integer. It is 0 when absent. */
export function parameterNumber(cell: Cell, name: string): number {
  const parameter = cell.parameters[name] ?? 0;
  return typeof parameter === 'number'
    ? parameter
    : Number(BigInt.asIntN(32, valueOf(constantBits(parameter))));
}

export const parameterFlag = (cell: Cell, name: string): boolean => parameterNumber(cell, name) !== 0;

/** Yosys joins the names of blocks with dots. `hdlName`, where it gives one, has spaces in their place. */
export function splitName(name: string, hdlName?: string): string[] {
  if (hdlName) return hdlName.split(' ');
  if (!name.includes('.')) return [name];
  const path = name.split('.');
  return path.includes('') ? [name] : path;
}

/** Whether Yosys made the name up. The locals of each function call have `$func$` in theirs. */
export const isGenerated = (name: string): boolean => name.startsWith('$') || name.includes('$func$');
