// What `read_verilog` may get wrong and no insertion can repair. Such a design is left to slang, if slang can read it.
import type { Modules } from '../module.ts';
import type { Outcome } from '../yosys/protocol.ts';
import { parametersOf, type Unit } from './outline.ts';
import { assignmentAt, declarations } from './syntax.ts';
import { afterGroup, findOutside, isName, splitList, textAt, type Token } from './tokens.ts';

/** It writes a part of a word like `[0:31]` at the wrong end. */
function writesAscendingPart({ tokens }: Unit): boolean {
  const writesPart = (name: string): boolean =>
    tokens.some(
      ({ text }, index) =>
        text === name && textAt(tokens, afterGroup(tokens, index + 1)) === '[' && assignmentAt(tokens, index),
    );
  return [...declarations(tokens)].some(
    ({ name, isArray, ascending }) => isArray && ascending && writesPart(name),
  );
}

/** Where it makes registers of an array, it reads a part of a word as if the word's range ended in 0. */
function hasShiftedWords(modules: Modules): boolean {
  return [...modules.values()].some(({ wires }) =>
    wires.some(
      ({ path, offset, ascending }) => (offset !== 0 || ascending) && path[path.length - 1].endsWith(']'),
    ),
  );
}

/** It widens a sum for a port only after computing it, and loses the carry. */
function widensExpression(log: string, units: Unit[]): boolean {
  const widened = Array.from(log.matchAll(/Resizing cell port \S+\.(\S+) from (\d+) bits to (\d+) bits/g))
    .filter(([, , from, to]) => Number(from) < Number(to))
    .map(([, port]) => port);
  const isSuspect = (connection: Token[]): boolean => {
    const isNamed = textAt(connection, 0) === '.';
    const value = (isNamed ? connection.slice(3) : connection).map(({ text }) => text).join('');
    return (
      (!isNamed || widened.includes(textAt(connection, 1))) &&
      /[-+*/~^`]|<<|>>/.test(value.replace(/\[.*?\]/g, ''))
    );
  };
  return (widened.length > 0 ? units : []).some(({ tokens, instances }) =>
    instances.some((type) => {
      const start = tokens.indexOf(type);
      const statement = tokens.slice(start, findOutside(tokens, start, ';'));
      return splitList(statement).some((instance) => {
        const name = textAt(instance, 1) === '#' ? afterGroup(instance, 2) : 0;
        return splitList(instance.slice(findOutside(instance, name, '(') + 1, -1)).some(isSuspect);
      });
    }),
  );
}

/** It runs a function of constants in an evaluator of its own, which errs on wildcards, selects and signs. */
function foldsFunction(unit: Unit): boolean {
  const { tokens } = unit;
  const intricate = tokens.flatMap(({ text }, start) => {
    if (text !== 'function') return [];
    const body = tokens.slice(start, findOutside(tokens, start, 'endfunction'));
    const isIntricate = body.some(
      (token, index) =>
        /^(case[xz]|signed)$/.test(token.text) || (isName(token.text) && textAt(body, index + 1) === '['),
    );
    return isIntricate
      ? textAt(body, Math.min(findOutside(body, 0, '('), findOutside(body, 0, ';')) - 1)
      : [];
  });
  if (intricate.length === 0) return false;
  const constants = new Set([...parametersOf(unit).keys(), ...intricate]);
  return tokens.some(
    ({ text }, index) =>
      intricate.includes(text) &&
      textAt(tokens, index + 1) === '(' &&
      tokens
        .slice(index, afterGroup(tokens, index + 1))
        .every((each) => !isName(each.text) || constants.has(each.text)),
  );
}

/** Names the construct, if there is one. */
export function doubtfulConstruct(
  units: Unit[],
  modules: Modules,
  { log, output }: Outcome,
): string | undefined {
  // Writing to an array that it has made registers of, it wraps an address that is out of range, and loses signs.
  if (output.includes('$mem2reg_wr$')) return 'a write at a varying index to an array that is not a memory';
  if (units.some(writesAscendingPart) || hasShiftedWords(modules)) {
    return "a part of an array's word whose range does not end in 0";
  }
  if (units.some(foldsFunction)) return 'a call of a function with constant arguments';
  return widensExpression(log, units) ? 'an expression connected to a wider port' : undefined;
}
