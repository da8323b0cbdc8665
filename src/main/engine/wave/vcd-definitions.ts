// Reads the declarations that open a VCD file: its time scale, scopes and variables.
import type { Range } from '../../../shared/design.ts';

export interface DumpScope {
  name: string;
  /** Dotted, from the root, whose own is empty. */
  path: string;
  kind: string;
  /** A scope that a file opens twice is listed once. */
  scopes: Map<string, DumpScope>;
  variables: DumpVariable[];
}

export interface DumpVariable {
  /** Without a backslash, and without its last index or range. */
  name: string;
  /** One bit of a bit-blasted vector has equal ends. */
  range?: Range;
  kind: string;
  width: number;
  /** An index into `Definitions.codes`. Aliases share one. */
  signal: number;
}

export interface Definitions {
  /** One unit of the file's time is `count` times 10^exponent seconds. */
  timescale: { count: number; exponent: number };
  root: DumpScope;
  /** The identifier code of each signal. */
  codes: string[];
}

const EXPONENTS: Record<string, number> = { s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15, as: -18 };
const REFERENCE = /^\\?(.+?)\s*(?:\[\s*(-?\d+)\s*(?::\s*(-?\d+)\s*)?\])?$/s;

export class DefinitionReader {
  readonly definitions: Definitions = {
    timescale: { count: 1, exponent: EXPONENTS.ns },
    root: { name: '', path: '', kind: 'root', scopes: new Map(), variables: [] },
    codes: [],
  };

  private readonly open = [this.definitions.root];
  private readonly signals = new Map<string, number>();

  /** Takes the words between a keyword and its `$end`, and returns what is wrong with them. */
  command(keyword: string, words: string[]): string | undefined {
    if (keyword === '$var') return this.variable(words);
    if (keyword === '$timescale') return this.timescale(words.join(' '));
    if (keyword === '$scope') this.enter(words);
    if (keyword === '$upscope' && this.open.length > 1) this.open.pop();
    return undefined;
  }

  private enter([kind = '', ...words]: string[]): void {
    const parent = this.open[this.open.length - 1];
    const name = words.join(' ').replace(/^\\/, '');
    const path = parent.path === '' ? name : `${parent.path}.${name}`;
    const scope = parent.scopes.get(name) ?? { name, path, kind, scopes: new Map(), variables: [] };
    parent.scopes.set(name, scope);
    this.open.push(scope);
  }

  private timescale(text: string): string | undefined {
    const match = /^(\d+(?:\.\d+)?) ?([munpfa]?s)(?:ec)?$/.exec(text.toLowerCase());
    if (!match || Number(match[1]) === 0) return `"${text}" is not a time scale such as 1 ns`;
    this.definitions.timescale = { count: Number(match[1]), exponent: EXPONENTS[match[2]] };
    return undefined;
  }

  private variable([kind, size, code, ...words]: string[]): string | undefined {
    const reference = REFERENCE.exec(words.join(' '));
    if (!reference) return 'a $var needs a type, a width, a code and a name';
    if (!/^\d+$/.test(size)) return `"${size}" is not a width`;
    const signal = this.signals.get(code) ?? this.definitions.codes.push(code) - 1;
    this.signals.set(code, signal);

    const [, name, left, right = left] = reference;
    const variable: DumpVariable = { name: name.replaceAll(' [', '['), kind, width: Number(size), signal };
    if (left !== undefined) {
      // An index on something wider than a bit picks a word of an array, and is part of the name.
      if (left === right && variable.width > 1) variable.name += `[${left}]`;
      else variable.range = { left: Number(left), right: Number(right) };
    }
    this.open[this.open.length - 1].variables.push(variable);
    return undefined;
  }
}
