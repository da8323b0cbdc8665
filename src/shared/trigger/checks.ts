// What can be wrong with a trigger that parses, whatever the design.
import type { Problem } from '../problem.ts';
import { didYouMean } from '../suggest.ts';
import {
  branchesOf,
  placeOf,
  termsOf,
  type Action,
  type Branch,
  type Expression,
  type ExpressionOf,
  type Name,
  type Span,
  type StorageKind,
  type TriggerProgram,
} from './syntax.ts';
import { isCounterTest } from './vivado-parser.ts';

/** Far above what is written by hand, and low enough to compile at once. */
const MOST = { states: 1024, branches: 4096, declarations: 256 };
const VIVADO_MOST = { states: 16, branches: 3 };

const ACTS_ON: Partial<Record<Action['kind'], StorageKind[]>> = {
  start: ['timer'],
  stop: ['timer'],
  set: ['flag'],
  clear: ['flag', 'counter', 'timer', 'variable'],
  increment: ['counter', 'variable'],
  decrement: ['counter', 'variable'],
  assign: ['flag', 'counter', 'variable'],
};

const HOW_TO_CHANGE: Record<StorageKind, string> = {
  timer: 'start, stop or clear it',
  flag: 'set, clear or assign it',
  counter: 'use ++, --, = or clear',
  variable: 'use =, ++, -- or clear',
};

const error = (message: string, { span }: { span: Span }): Problem => ({
  ...placeOf(span),
  severity: 'error',
  message,
});
const warning = (message: string, at: { span: Span }): Problem => ({
  ...error(message, at),
  severity: 'warning',
});

function* repeats(names: Name[], what: string): Generator<Problem> {
  const lines = new Map<string, number>();
  for (const name of names) {
    const line = lines.get(name.text);
    if (line) yield error(`there is already a ${what} "${name.text}", on line ${line}`, name);
    else lines.set(name.text, name.span.line);
  }
}

function* mistakesInActions(program: TriggerProgram): Generator<Problem> {
  const states = new Set(program.states.map(({ name }) => name.text));
  const kinds = new Map(program.declarations.map(({ name, kind }) => [name.text, kind]));
  for (const { actions } of branchesOf(program)) {
    const changed = new Set<string>();
    for (const action of actions) {
      if (!('name' in action)) continue;
      const { name } = action;
      const target = action.kind === 'goto' ? 'the state' : `"${name.text}"`;
      if (changed.has(target)) yield error(`this branch changes ${target} twice`, action);
      changed.add(target);
      const kind = kinds.get(name.text);
      if (action.kind === 'goto') {
        if (!states.has(name.text))
          yield error(`unknown state "${name.text}"${didYouMean(name.text, states)}`, name);
      } else if (!kind) {
        const wanted = action.kind === 'assign' ? 'variable' : ACTS_ON[action.kind]?.[0];
        const hint = didYouMean(name.text, kinds.keys()) || `; add the line: ${wanted} ${name.text}`;
        yield error(`"${name.text}" is not declared${hint}`, name);
      } else if (!ACTS_ON[action.kind]?.includes(kind)) {
        yield error(`"${name.text}" is a ${kind}: ${HOW_TO_CHANGE[kind]}`, action);
      }
    }
  }
}

function* unreachable({ states, always }: TriggerProgram): Generator<Problem> {
  const targets = (blocks: TriggerProgram['always']): string[] =>
    blocks
      .flatMap(({ branches }) => branches.flatMap(({ actions }) => actions))
      .flatMap((action) => (action.kind === 'goto' ? action.name.text : []));
  const byName = new Map(states.map((state) => [state.name.text, state]));
  const reached = new Set([...[...byName.keys()].slice(0, 1), ...targets(always)]);
  for (const name of reached) {
    const state = byName.get(name);
    for (const target of state ? targets([state]) : []) reached.add(target);
  }
  for (const { name } of states)
    if (!reached.has(name.text)) yield warning(`nothing leads to the state "${name.text}"`, name);
}

const isOrdering = (expression: Expression): expression is ExpressionOf<'binary'> =>
  expression.kind === 'binary' && /^[<>]=?$/.test(expression.operator);

/** `1 < a < 5` is good Verilog, but does not mean what it seems to. */
function* chainedComparisons(branches: Branch[]): Generator<Problem> {
  for (const term of branches.flatMap(({ condition }) => (condition ? termsOf(condition) : []))) {
    if (isOrdering(term) && isOrdering(term.left)) {
      yield warning(
        'this compares the 0 or 1 of the first comparison; for a range, write: a inside {[1:5]}',
        term,
      );
    }
  }
}

/** These run here, but an ILA core has no room for them. */
function* beyondVivado({ states }: TriggerProgram): Generator<Problem> {
  const beyond = (what: string, at: { span: Span }): Problem =>
    warning(`this runs here, but Vivado allows ${what}`, at);
  if (states.length > VIVADO_MOST.states)
    yield beyond(`${VIVADO_MOST.states} states`, states[VIVADO_MOST.states].name);
  for (const { branches } of states) {
    if (branches.length > VIVADO_MOST.branches)
      yield beyond('one "elseif" in a state', branches[VIVADO_MOST.branches - 1]);
    const counters = branches
      .flatMap(({ condition }) => (condition ? termsOf(condition) : []))
      .flatMap((test) => (test.kind === 'probe' && isCounterTest(test) ? test.probe : []));
    const other = counters.find(({ text }) => text !== counters[0].text);
    if (other) yield beyond('a state to test one counter', other);
  }
}

export function* checkProgram(program: TriggerProgram): Generator<Problem> {
  const { states, always, declarations, language } = program;
  const branches = branchesOf(program);
  for (const [what, list] of Object.entries({ states, branches, declarations })) {
    const most = MOST[what as keyof typeof MOST];
    if (list.length > most) return yield error(`a trigger may have at most ${most} ${what}`, list[most]);
  }
  yield* repeats(
    states.map(({ name }) => name),
    'state',
  );
  yield* repeats(
    declarations.map(({ name }) => name),
    'declaration of',
  );
  yield* mistakesInActions(program);
  yield* unreachable(program);
  yield* chainedComparisons(branches);
  if (language === 'vivado') yield* beyondVivado(program);

  const first = states.at(0)?.name ?? always.at(0) ?? declarations[0];
  if (branches.some(({ actions }) => actions.some(({ kind }) => kind === 'trigger' || kind === 'pause')))
    return;
  yield (language === 'vivado' ? error : warning)('no branch says "trigger", so this can never fire', first);
}
