// Turns the names that users type into signals: paths with indices and slices, globs, and searches.
import type { Range, SignalInfo } from '../../../shared/design.ts';
import { InputError, type Place } from '../../../shared/problem.ts';
import { globMatcher, isGlob } from '../system/glob.ts';
import { didYouMean, suggest } from '../../../shared/suggest.ts';
import type { Builder } from './builder.ts';
import type { MemorySignal, Netlist, NodeId, Signal } from './netlist.ts';

/** A signal or a part of one. Indices are those declared. */
export interface Selection {
  signal: Signal | MemorySignal;
  word?: number;
  bits?: Range;
}

const LAST_SELECT = /\[\s*(-?\d+)\s*(?::\s*(-?\d+)\s*)?\]$/;

export const rangeWidth = ({ left, right }: Range): number => Math.abs(left - right) + 1;

export const rangeText = ({ left, right }: Range): string =>
  left === right ? `[${left}]` : `[${left}:${right}]`;

export const wordRange = ({ words }: MemorySignal): Range => ({
  left: words.first,
  right: words.first + words.count - 1,
});

/** How far a declared index is from the least significant bit. */
export const bitOffset = ({ left, right }: Range, index: number): number =>
  left >= right ? index - right : right - index;

const contains = ({ left, right }: Range, index: number): boolean =>
  index >= Math.min(left, right) && index <= Math.max(left, right);

function belowTop(netlist: Netlist, name: string): string {
  return name.startsWith(`${netlist.top}.`) ? name.slice(netlist.top.length + 1) : name;
}

/** The signal with exactly this path, which may start with the top module's name. */
export function findSignal(netlist: Netlist, path: string): Signal | MemorySignal | undefined {
  return netlist.signals.get(path) ?? netlist.signals.get(belowTop(netlist, path));
}

export function unknownSignal(netlist: Netlist, name: string, place?: Place): InputError {
  const path = belowTop(netlist, name);
  if (netlist.scopes.some((scope) => scope.path === path && path !== '')) {
    const inside = [...netlist.signals.values()].find((signal) => signal.scope === path);
    const example = inside ? `; name a signal in it, such as "${inside.path}"` : '';
    return new InputError(`"${name}" is a scope, not a signal${example}`, place);
  }
  return new InputError(`unknown signal "${name}"${didYouMean(path, netlist.signals.keys())}`, place);
}

export function wholeMemory({ path, words }: MemorySignal, place?: Place): InputError {
  return new InputError(`"${path}" is a memory; name one word, such as "${path}[${words.first}]"`, place);
}

/** Why `selected` cannot be taken from the bits, or the words, that are `declared`. */
export function selectFault(name: string, declared: Range, selected: Range): string | undefined {
  const declaration = `"${name}", which is declared [${declared.left}:${declared.right}]`;
  if (!contains(declared, selected.left) || !contains(declared, selected.right)) {
    return `${rangeText(selected)} is outside ${declaration}`;
  }
  if (bitOffset(declared, selected.left) < bitOffset(declared, selected.right)) {
    const turned = rangeText({ left: selected.right, right: selected.left });
    return `${rangeText(selected)} runs against ${declaration}; write ${turned}`;
  }
  return undefined;
}

function suffix({ word, bits }: Selection): string {
  return (word === undefined ? '' : `[${word}]`) + (bits ? rangeText(bits) : '');
}

/** The narrower selection, or why there is none. */
function narrow(selection: Selection, selected: Range): Selection | string {
  const { signal, word, bits } = selection;
  const name = signal.path + suffix(selection);
  if (signal.kind !== 'memory' || word !== undefined) {
    return selectFault(name, bits ?? signal.range, selected) ?? { signal, word, bits: selected };
  }
  if (selected.left !== selected.right) return wholeMemory(signal).problems[0].message;
  return selectFault(name, wordRange(signal), selected) ?? { signal, word: selected.left };
}

function lastSelect(name: string): { rest: string; selected: Range } | undefined {
  const match = LAST_SELECT.exec(name);
  if (!match) return undefined;
  const [, left, right = left] = match;
  return { rest: name.slice(0, match.index).trimEnd(), selected: { left: +left, right: +right } };
}

/** Names may contain brackets themselves, so the longest path that exists wins. Verilog's `\a+b ` is `a+b`. */
export function selectSignal(netlist: Netlist, name: string): Selection {
  const exact = findSignal(netlist, name);
  if (exact) return { signal: exact };

  let path = name.trim().replace(/(^|\.)\\(\S+)\s*/g, '$1$2');
  const selects: Range[] = [];
  let signal = findSignal(netlist, path);
  while (!signal) {
    const last = lastSelect(path);
    if (!last) throw unknownSignal(netlist, path);
    selects.unshift(last.selected);
    path = last.rest;
    signal = findSignal(netlist, path);
  }
  return selects.reduce<Selection>(
    (selection, selected) => {
      const narrower = narrow(selection, selected);
      if (typeof narrower === 'string') throw new InputError(narrower);
      return narrower;
    },
    { signal },
  );
}

/** Without the fields that only mean something beside the netlist. */
export function signalInfo(signal: Signal | MemorySignal): SignalInfo {
  const { path, scope, name, width, range, signed, kind, direction, words, source, type } = signal;
  const { labels, fields } = signal;
  return {
    ...{ path, scope, name, width, range, signed, kind },
    ...(direction && { direction }),
    ...(words && { words }),
    ...(source && { source }),
    ...(labels && { labels }),
    ...(fields && { fields }),
    ...(type && { type }),
  };
}

/** A memory word is described as a register. The path is canonical: without the top module's name. */
export function describeSignal(netlist: Netlist, name: string): SignalInfo {
  const selection = selectSignal(netlist, name);
  const info = signalInfo(selection.signal);
  info.path += suffix(selection);
  info.name += suffix(selection);
  if (selection.word !== undefined) {
    info.kind = 'register';
    delete info.words;
  }
  const { bits } = selection;
  if (!bits) return info;
  const { labels, fields, ...plain } = info;
  return { ...plain, range: bits, width: rangeWidth(bits), signed: false };
}

/** `builder` must be over a copy of `netlist.nodes`. */
export function signalNode(netlist: Netlist, builder: Builder, name: string): NodeId {
  const { signal, word, bits } = selectSignal(netlist, name);
  let node: NodeId;
  if (signal.kind !== 'memory') node = signal.node;
  else if (word === undefined) throw wholeMemory(signal);
  else node = builder.read(signal.memory, signal.width, builder.constant(32, word - signal.words.first));
  return bits ? builder.slice(node, bitOffset(signal.range, bits.right), rangeWidth(bits)) : node;
}

/** The words of a memory, or the bits of anything else, whose index passes a test. */
function elements(signal: Signal | MemorySignal, accepts: (index: string) => boolean): string[] {
  const range = signal.kind === 'memory' ? wordRange(signal) : signal.range;
  const lowest = Math.min(range.left, range.right);
  return Array.from({ length: rangeWidth(range) }, (_, offset) => String(lowest + offset))
    .filter(accepts)
    .map((index) => `${signal.path}[${index}]`);
}

function signalsMatching(netlist: Netlist, glob: string): (Signal | MemorySignal)[] {
  const matches = globMatcher(glob);
  return [...netlist.signals.values()].filter((signal) => matches(signal.path));
}

function expandGlob(netlist: Netlist, glob: string): string[] {
  const whole = signalsMatching(netlist, glob).filter((signal) => signal.kind !== 'memory');
  const paths = whole.map((signal) => signal.path);
  const indexed = /^(.+)\[([-\d*?:]+)\]$/.exec(glob);
  if (!indexed) return paths;

  const [, stem, index] = indexed;
  const literal = lastSelect(glob)?.selected;
  const parts = (signal: Signal | MemorySignal): string[] => {
    if (!literal) return elements(signal, globMatcher(index));
    const part = narrow({ signal }, literal);
    return typeof part === 'string' ? [] : [signal.path + suffix(part)];
  };
  const stems = signalsMatching(netlist, stem);
  const found = paths.concat(stems.filter((signal) => signal.kind === 'memory').flatMap(parts));
  // Brackets mean bits only when they can mean nothing else, so `*[*]` does not shatter every bus.
  return found.length > 0 ? found : stems.flatMap(parts);
}

function noMatch(netlist: Netlist, glob: string): InputError {
  const memory = signalsMatching(netlist, glob).at(0);
  if (memory) return new InputError(`"${glob}" matches only memories; for words, write "${memory.path}[*]"`);
  const [, before, stem, after] = /^([*?.]*)(.*?)([*?.]*|\[[^[]*\])$/s.exec(glob) ?? [];
  const stems = after.startsWith('.') ? netlist.scopes.map((scope) => scope.path) : netlist.signals.keys();
  const near = suggest(belowTop(netlist, stem), stems);
  const repaired = near && before + (before ? near.slice(near.lastIndexOf('.') + 1) : near) + after;
  const hint = repaired && expandGlob(netlist, repaired).length > 0 ? `; did you mean "${repaired}"?` : '';
  return new InputError(`no signal matches "${glob}"${hint}`);
}

function expand(netlist: Netlist, glob: string): string[] {
  if (isGlob(glob) && !findSignal(netlist, glob)) {
    for (const spelling of new Set([glob, belowTop(netlist, glob)])) {
      const paths = expandGlob(netlist, spelling);
      if (paths.length > 0) return paths;
    }
    throw noMatch(netlist, glob);
  }
  const selection = selectSignal(netlist, glob);
  const { signal, word } = selection;
  const isWholeMemory = signal.kind === 'memory' && word === undefined;
  return isWholeMemory ? elements(signal, () => true) : [signal.path + suffix(selection)];
}

/** Canonical names, each once, in the order of the globs. A memory gives its words only when asked for them. */
export function matchSignals(netlist: Netlist, globs: readonly string[]): string[] {
  return [...new Set(globs.flatMap((glob) => expand(netlist, glob.trim())))];
}

/** From 0 for a signal called exactly this, to 3 for one that has it only in the name of a scope. */
function termRank(term: string, path: string, name: string): number {
  if (name === term || path === term) return 0;
  if (name.startsWith(term)) return 1;
  return name.includes(term) || path.endsWith(term) ? 2 : 3;
}

/** Every term, a piece of text or a glob, must match. Close names come first, then short paths. */
export function searchSignals(
  netlist: Netlist,
  text: string,
  limit: number,
): { signals: SignalInfo[]; total: number } {
  const top = `${netlist.top.toLowerCase()}.`;
  const terms = text.toLowerCase().match(/\S+/g) ?? [];
  const tests = terms.map((term): ((path: string, name: string) => boolean) => {
    const below = term.startsWith(top) ? term.slice(top.length) : undefined;
    if (!isGlob(term))
      return (path) => path.includes(term) || (below !== undefined && path.startsWith(below));
    const matches = globMatcher(below ?? term);
    return (path, name) => matches(path) || matches(name);
  });

  const found: { signal: Signal | MemorySignal; rank: number }[] = [];
  for (const signal of netlist.signals.values()) {
    const path = signal.path.toLowerCase();
    const name = path.slice(-signal.name.length);
    if (!tests.every((test) => test(path, name))) continue;
    found.push({ signal, rank: terms.reduce((sum, term) => sum + termRank(term, path, name), 0) });
  }
  found.sort((one, other) => one.rank - other.rank || one.signal.path.length - other.signal.path.length);
  return { signals: found.slice(0, limit).map(({ signal }) => signalInfo(signal)), total: found.length };
}
