// Reads the declarations that open a VCD file: its time scale, scopes and variables.
import type { Range, SignalInfo } from '../../../../shared/design.ts';

export interface DumpScope {
  name: string;
  /** Dotted, from the root, whose own is empty. */
  path: string;
  kind: string;
  /** The name as the file spells it. */
  declaredAs: string;
  /** A scope that a file opens twice is listed once. */
  scopes: Map<string, DumpScope>;
  variables: DumpVariable[];
}

export interface DumpVariable {
  /** Without a backslash, and without its last index or range. */
  name: string;
  /** One bit of a bit-blasted vector has equal ends. */
  range?: Range;
  /** The name and the range as the file spells them. */
  declaredAs: string;
  kind: string;
  width: number;
  /** Only FST records this. */
  direction?: SignalInfo['direction'];
  /** An index into `Definitions.codes`. Aliases share one. */
  signal: number;
}

export interface Definitions {
  /** One unit of the file's time is `count` times 10^exponent seconds. */
  timescale: { count: number; exponent: number };
  /** What other viewers add to each time that they show. Listeners are given times without it. */
  timeZero?: bigint;
  root: DumpScope;
  /** The identifier code of each signal. */
  codes: string[];
}

/** Whoever reads a dump sets memory aside by its widths, so a damaged one must not get through. */
export const WIDEST_VARIABLE = 2 ** 24;
/** Each is a thousandth of the one before. */
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs', 'as', 'zs'];
const NANO = -9;
const REFERENCE = /^\\?(.+?)\s*(?:\[\s*(-?\d+)\s*(?::\s*(-?\d+)\s*)?\])?$/s;

export class DefinitionReader {
  readonly definitions: Definitions = {
    timescale: { count: 1, exponent: NANO },
    root: { name: '', path: '', kind: 'root', declaredAs: '', scopes: new Map(), variables: [] },
    codes: [],
  };

  private readonly open = [this.definitions.root];
  private readonly signals = new Map<string, number>();

  /** Takes the words between a keyword and its `$end`, and returns what is wrong with them. */
  command(keyword: string, words: string[]): string | undefined {
    if (keyword === '$var') return this.variable(words);
    if (keyword === '$timescale') return this.timescale(words.join(' '));
    if (keyword === '$timezero' && /^-?\d+$/.test(words[0])) this.definitions.timeZero = BigInt(words[0]);
    if (keyword === '$scope') this.enter(words);
    if (keyword === '$upscope' && this.open.length > 1) this.open.pop();
    return undefined;
  }

  private enter([kind = '', ...words]: string[]): void {
    const parent = this.open[this.open.length - 1];
    const declaredAs = words.join(' ');
    const name = declaredAs.replace(/^\\/, '');
    const path = parent.path === '' ? name : `${parent.path}.${name}`;
    const scope = parent.scopes.get(name) ?? {
      name,
      path,
      kind,
      declaredAs,
      scopes: new Map(),
      variables: [],
    };
    parent.scopes.set(name, scope);
    this.open.push(scope);
  }

  private timescale(text: string): string | undefined {
    const match = /^(\d+(?:\.\d+)?) ?([munpfaz]?s)(?:ec)?$/.exec(text.toLowerCase());
    if (!match || Number(match[1]) === 0) return `"${text}" is not a time scale such as 1 ns`;
    this.definitions.timescale = { count: Number(match[1]), exponent: 0 - 3 * TIME_UNITS.indexOf(match[2]) };
    return undefined;
  }

  /** Takes the words of a `$var`, and returns what is wrong with them. */
  variable([kind, size, code, ...words]: string[], direction?: SignalInfo['direction']): string | undefined {
    const declaredAs = words.join(' ');
    const reference = REFERENCE.exec(declaredAs);
    if (!reference) return 'a $var needs a type, a width, a code and a name';
    if (!/^\d+$/.test(size) || Number(size) > WIDEST_VARIABLE) return `"${size}" is not a width`;
    const signal = this.signals.get(code) ?? this.definitions.codes.push(code) - 1;
    this.signals.set(code, signal);

    const [, name, left, right = left] = reference;
    const variable: DumpVariable = {
      name: name.replaceAll(' [', '['),
      declaredAs,
      kind,
      width: Number(size),
      signal,
    };
    if (direction) variable.direction = direction;
    if (left !== undefined) {
      // An index on something wider than a bit picks a word of an array, and is part of the name.
      if (left === right && variable.width > 1) variable.name += `[${left}]`;
      else variable.range = { left: Number(left), right: Number(right) };
    }
    this.open[this.open.length - 1].variables.push(variable);
    return undefined;
  }
}
