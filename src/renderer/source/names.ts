// Finds the names in lines of Verilog, and what they stand for in one instance.
import type { SignalInfo } from '../../shared/design.ts';

export interface NameUse {
  /** Offsets in the text. */
  from: number;
  to: number;
  signal: SignalInfo;
}

/** Comments, strings, numbers, directives and what follows a dot come first, so that they hide what is in them. */
const PIECE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'[sS]?\w+|[.`$\d][\w$]*|([A-Za-z_][\w$]*)/g;

/** `offset` is where `text` starts. Clocks in event lists are left out, since their value says nothing there. */
export function findNames(text: string, offset: number, signals: Map<string, SignalInfo>): NameUse[] {
  return [...text.matchAll(PIECE)].flatMap(({ 1: name, index }) => {
    const signal = signals.get(name);
    if (!signal || /edge\s+$/.test(text.slice(Math.max(0, index - 12), index))) return [];
    return { from: offset + index, to: offset + index + name.length, signal };
  });
}
