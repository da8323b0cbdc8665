// What the window knows of an elaborated design.
import type { Place } from './problem.ts';

/** Declared indices, as in `[left:right]`. */
export interface Range {
  left: number;
  right: number;
}

export interface SignalInfo {
  /** Dotted, below the top module. */
  path: string;
  /** The path of its scope; empty for the top module. */
  scope: string;
  name: string;
  width: number;
  range: Range;
  signed: boolean;
  kind: 'wire' | 'register' | 'memory';
  direction?: 'input' | 'output' | 'inout';
  /** For a memory, its lowest index and its number of words. A word is named `path[index]`. */
  words?: { first: number; count: number };
  source?: Place;
  /** Bits, unless given. Each entry of an event's track but the first is one occurrence. */
  type?: 'real' | 'string' | 'event';
  /** Enum members or state names from the source, by value in decimal digits. */
  labels?: Record<string, string>;
  /** The members of a packed struct, most significant first. `offset` counts from the least significant bit. */
  fields?: { name: string; offset: number; width: number }[];
}

export interface ScopeInfo {
  path: string;
  name: string;
  /** Absent for the top module, whose path is empty. */
  parent?: string;
  /** Absent for a generate block or a named block. */
  module?: string;
  source?: Place;
}

export interface ParameterInfo {
  name: string;
  /** As the source writes it. Empty if it has none. */
  defaultValue: string;
}
