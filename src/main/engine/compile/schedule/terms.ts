// The narrow graph as the scheduler needs it: counted uses, and chains of muxes folded back into `case`s.
import type { Node, NodeId, Op } from '../../netlist/netlist.ts';
import { lazily } from '../optimise/walk.ts';
import type { Temporary } from './statements.ts';

export interface Term {
  op: Op | 'choice';
  width: number;
  /** For a choice: the subject, the value for any other key, then one value for each list of `keys`. */
  operands: Term[];
  index: number;
  value: bigint;
  keys: number[][];
  /** Operands come before their users in this order. */
  order: number;
  /** The `order` of the latest term behind it that others need too, or -1. */
  locality: number;
  /** How many places need it. */
  uses: number;
  /** How many choices that have yet to be scheduled depend on it as their subject. */
  choices: number;
  /** So cheap that each user works it out again. */
  free: boolean;
  temporary?: Temporary;
}

/** Lays out constants of one width, and gives the address of the first. */
export type TableAllocator = (width: number, values: bigint[]) => number;

interface Test {
  subject: NodeId;
  keys: number[];
}

const NO_KEYS: number[][] = [];
const WIDEST_SUBJECT = 32;
/** A subject is switched on, rather than compared, once it is tested against this many values. */
const LEAST_SWITCH_KEYS = 3;
const LEAST_TABLE_KEYS = 4;
const WIDEST_TABLE_INDEX = 12;

/** Each root counts as one use. */
export function termsFor(nodes: Node[], roots: NodeId[], table?: TableAllocator): Term[] {
  const { uses, testOf } = survey(nodes, roots);
  let order = 0;
  const term = (fields: Pick<Term, 'op' | 'width' | 'operands'> & Partial<Term>): Term => {
    const { op, width, operands, index = 0, value = 0n, keys = NO_KEYS } = fields;
    const free = isFree(op, operands);
    return {
      op,
      width,
      operands,
      index,
      value,
      keys,
      order: order++,
      locality: -1,
      uses: 0,
      choices: 0,
      free,
    };
  };

  const chains = new Map<NodeId, { operands: NodeId[]; keys: number[][] }>();
  const chainAt = (id: NodeId): { operands: NodeId[]; keys: number[][] } => {
    const known = chains.get(id);
    if (known) return known;
    const { subject } = testOf(nodes[id].operands[0]);
    const arms = new Map<NodeId, number[]>();
    const taken = new Set<number>();
    let rest = id;
    do {
      const [condition, whenTrue, whenFalse] = nodes[rest].operands;
      const fresh = testOf(condition).keys.filter((key) => !taken.has(key) && taken.add(key));
      if (fresh.length > 0) arms.set(whenTrue, [...(arms.get(whenTrue) ?? []), ...fresh]);
      rest = whenFalse;
    } while (
      nodes[rest].op === 'mux' &&
      uses.get(rest) === 1 &&
      testOf(nodes[rest].operands[0]).subject === subject
    );
    // With every value listed, the last arm serves as the default.
    if (taken.size === 2 ** nodes[subject].width) rest = [...arms.keys()][arms.size - 1];
    if (arms.size > 1) arms.delete(rest);
    const chain = { operands: [subject, rest, ...arms.keys()], keys: [...arms.values()] };
    chains.set(id, chain);
    return chain;
  };

  const lookUp = (operands: Term[], keys: number[][]): Term | undefined => {
    const [subject, otherwise, ...arms] = operands;
    const worthwhile = subject.width <= WIDEST_TABLE_INDEX && keys.flat().length >= LEAST_TABLE_KEYS;
    if (!table || !worthwhile || [otherwise, ...arms].some(({ op }) => op !== 'constant')) return undefined;
    const values = new Array<bigint>(2 ** subject.width).fill(otherwise.value);
    keys.forEach((list, arm) => list.forEach((key) => (values[key] = arms[arm].value)));
    const places = Math.max(0, Math.ceil(Math.log2(otherwise.width / 8)));
    const zeros = term({ op: 'constant', width: places, operands: [] });
    const offset = places
      ? term({ op: 'concat', width: subject.width + places, operands: [zeros, subject] })
      : subject;
    return term({
      op: 'read',
      width: otherwise.width,
      operands: [offset],
      index: table(otherwise.width, values),
    });
  };

  const located = (made: Term, id: NodeId): Term => {
    const shared = !made.free && uses.get(id) !== 1;
    made.locality = shared
      ? made.order
      : made.operands.reduce((latest, each) => Math.max(latest, each.locality), -1);
    return made;
  };

  const termOf = lazily<Term>(
    (id) => (nodes[id].op === 'mux' ? chainAt(id) : nodes[id]).operands,
    (id, operands) => {
      const { op, width, index, value } = nodes[id];
      if (op !== 'mux') return located(term({ op, width, operands, index, value }), id);
      const { keys } = chainAt(id);
      return located(lookUp(operands, keys) ?? term({ op: 'choice', width, operands, keys }), id);
    },
  );
  const terms = roots.map(termOf);
  const stack = [...terms];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (next.uses++ > 0) continue;
    if (next.op === 'choice') next.operands[0].choices++;
    for (const operand of next.operands) stack.push(operand);
  }
  return terms;
}

function isFree(op: Term['op'], operands: Term[]): boolean {
  if (op === 'constant' || op === 'variable') return true;
  return (op === 'slice' || op === 'not') && operands[0].op === 'variable';
}

/** Counts uses, and finds what each mux condition tests: a subject that is switched on, or else itself. */
function survey(nodes: Node[], roots: NodeId[]): { uses: Map<NodeId, number>; testOf: (id: NodeId) => Test } {
  const uses = new Map<NodeId, number>();
  const tests = new Map<NodeId, Test>();
  const keysTested = new Map<NodeId, Set<number>>();
  const stack = [...roots];
  for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
    const count = uses.get(id) ?? 0;
    uses.set(id, count + 1);
    if (count > 0) continue;
    const { op, operands } = nodes[id];
    for (const operand of operands) stack.push(operand);
    const test = op === 'mux' && !tests.has(operands[0]) ? keysOf(nodes, operands[0]) : undefined;
    if (!test) continue;
    tests.set(operands[0], test);
    const keys = keysTested.get(test.subject) ?? new Set();
    for (const key of test.keys) keys.add(key);
    keysTested.set(test.subject, keys);
  }
  const testOf = (condition: NodeId): Test => {
    const test = tests.get(condition);
    const switched = test && (keysTested.get(test.subject)?.size ?? 0) >= LEAST_SWITCH_KEYS;
    return switched ? test : { subject: condition, keys: [1] };
  };
  return { uses, testOf };
}

/** Reads a condition of the form `subject == a || subject == b || ...`. */
function keysOf(nodes: Node[], condition: NodeId): Test | undefined {
  let subject: NodeId | undefined;
  const keys: number[] = [];
  const parts = new Set([condition]);
  for (const part of parts) {
    const { op, operands } = nodes[part];
    if (op === 'or') {
      parts.add(operands[0]).add(operands[1]);
      continue;
    }
    if (op !== 'equal' || nodes[operands[1]].op !== 'constant') return undefined;
    subject ??= operands[0];
    if (subject !== operands[0] || nodes[subject].width > WIDEST_SUBJECT) return undefined;
    keys.push(Number(nodes[operands[1]].value));
  }
  return subject === undefined ? undefined : { subject, keys };
}
