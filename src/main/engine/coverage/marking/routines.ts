// Finds functions and tasks. Markers would stop a function from being a constant, and Yosys evaluates a call even
// in the arm of a `?:` that is not chosen. So a function stays as it is, and shadows call a marked copy of it. A task,
// or a function that does more than return a value, cannot be run twice and is marked itself.
import { findOutside, isName, textAt, type Token } from '../../frontend/verilog/tokens.ts';
import { findIn } from './expressions.ts';
import { afterLabel, isCase, parseStatements, statementsIn, type Statement } from './syntax.ts';
import type { Range } from './text.ts';

export interface Routine extends Range {
  name: string;
  /** The index of its name. */
  named: number;
  body: Statement[];
  hasEffects: boolean;
}

export const copyName = (name: string): string => `${name}$arms`;

/** Whether it is, or for a macro whether it holds, the start of a branch. */
export const isBranching = ({ text, body }: Token): boolean =>
  body ? body.some(isBranching) : text === 'if' || text === '?' || isCase(text);

function assignsOutside(tokens: Token[], header: Range, body: Statement[]): boolean {
  const statements = body.flatMap(statementsIn);
  const declaring = [header, ...statements.filter(({ kind }) => kind === 'declaration')];
  const locals = new Set(declaring.flatMap(({ from, to }) => tokens.slice(from, to).map(({ text }) => text)));
  if (['void', 'output', 'inout', 'ref'].some((word) => locals.has(word))) return true;
  return statements.some(({ kind, from }) => {
    const target = textAt(tokens, tokens[from]?.text === '{' ? from + 1 : from);
    return kind === 'simple' && isName(target) && !locals.has(target);
  });
}

/** `from` is the index of `function` or `task`. Nothing if it has no body. */
export function parseRoutine(tokens: Token[], from: number): Routine | undefined {
  const { text: keyword } = tokens[from];
  if (
    !/^(function|task)$/.test(keyword) ||
    /^("|(context|pure|extern|import|export)$)/.test(textAt(tokens, from - 1))
  )
    return undefined;
  const header = { from, to: findOutside(tokens, from, ';') + 1 };
  const named = findIn(tokens, header, /^[(;]$/) - 1;
  const body = parseStatements(tokens, header.to, `end${keyword}`);
  const to = afterLabel(tokens, (body.at(-1) ?? header).to);
  const hasEffects = keyword === 'task' || assignsOutside(tokens, header, body);
  return { from, to, name: tokens[named].text, named, body, hasEffects };
}

/** A routine as its callers see it. `prefix` names its package. */
export interface Callee {
  prefix: string;
  hasEffects: boolean;
  /** Also through the routines that it calls. */
  branches: boolean;
}

/** Finds what the name at an index stands for, if that is a function or a task. */
export type Resolver = (index: number) => Callee | undefined;

/** Of modules and packages, in the order given. */
export function resolveRoutines(units: { name: string; kind: string; tokens: Token[] }[]): Resolver[] {
  const declared = units.map(({ name, kind, tokens }) => {
    const routines = tokens.flatMap((_, index) => parseRoutine(tokens, index) ?? []);
    const prefix = kind === 'package' ? `${name}::` : '';
    const callees = new Map(
      routines.map((routine): [string, Callee] => [
        routine.name,
        { prefix, hasEffects: false, branches: false },
      ]),
    );
    return { tokens, prefix, routines, callees };
  });
  const packages = declared.filter(({ prefix }) => prefix);

  const resolvers = declared.map(({ tokens, callees }): Resolver => {
    const mentioned = new Set(tokens.map(({ text }) => `${text}::`));
    return (index) => {
      const [name, before] = [textAt(tokens, index), textAt(tokens, index - 1)];
      if (before === '.' || !/^[(;]$/.test(textAt(tokens, index + 1))) return undefined;
      if (before !== '::' && callees.has(name)) return callees.get(name);
      const offered = packages.flatMap((each) => each.callees.get(name) ?? []);
      if (before === '::') return offered.find(({ prefix }) => prefix === `${textAt(tokens, index - 2)}::`);
      return offered.find(({ prefix }) => mentioned.has(prefix)) ?? offered.at(0);
    };
  });

  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    declared.forEach(({ tokens, routines, callees }, unit) => {
      for (const routine of routines) {
        const callee = callees.get(routine.name) as Callee;
        const own = tokens.slice(routine.from, routine.to);
        const called = own.flatMap((_, offset) => resolvers[unit](routine.from + offset) ?? []);
        const found = {
          branches: own.some(isBranching) || called.some(({ branches }) => branches),
          hasEffects: routine.hasEffects || called.some(({ hasEffects }) => hasEffects),
        };
        for (const fact of ['branches', 'hasEffects'] as const)
          if (found[fact] && !callee[fact]) hasGrown = callee[fact] = true;
      }
    });
  }
  return resolvers;
}
