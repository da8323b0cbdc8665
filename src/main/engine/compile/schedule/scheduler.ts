// Turns a graph back into the `if`s and `case`s that it came from, so that a cycle does only the work it needs.
//
// It works backwards from the results. A term is placed once all its users are, in the innermost block that
// holds them all, so whatever one arm alone needs sinks into that arm. Choices on the same subject share a
// branch, and an arm in which a register keeps its value costs nothing.
import FlatQueue from 'flatqueue';
import { branchCost, shareBranch, worthBranching } from './cases.ts';
import { copyOf, named, operation, type Expression, type Statement } from './statements.ts';
import type { Term } from './terms.ts';

export interface Job {
  /** A `variable` or a `temporary`. */
  target: Expression;
  term: Term;
}

/** Keep our own recursion, and V8's, shallow. */
const DEEPEST_BLOCK = 60;
const DEEPEST_EXPRESSION = 40;
/** One branch on a reset that spanned a large design would part every value from its users. */
const BATCH = 256;

/** Each job counts as one use of its term. */
export function schedule(jobs: Job[]): Statement[] {
  const size = jobs.reduce((most, { term }) => Math.max(most, term.order), 0);
  // Jobs that share logic go together, so that its results are short-lived.
  return new Block(0, branchCost(size)).run(
    [...jobs].sort((first, second) => second.term.locality - first.term.locality),
  );
}

function keepsValue({ target, term }: Job): boolean {
  return term.op === 'variable' && target.op === 'variable' && term.index === target.index;
}

function mayKeepValue({ target, term }: Job): boolean {
  return term.operands.slice(1).some((arm) => keepsValue({ target, term: arm }));
}

class Block {
  /** Uses, in this block, of terms that have users elsewhere too. */
  private readonly seen = new Map<Term, number>();
  /** Terms whose users are all placed. */
  private readonly ready: Term[] = [];
  /** Choices by subject, waiting for others that could share their branch. */
  private readonly waiting = new Map<Term, Job[]>();
  private readonly latestWaiting = new FlatQueue<Job>();
  private readonly pending = new Set<Job>();
  /** Last first. */
  private readonly statements: Statement[] = [];
  private readonly depth: number;
  private readonly branchCost: number;

  constructor(depth: number, cost: number) {
    this.depth = depth;
    this.branchCost = cost;
  }

  run(jobs: Job[]): Statement[] {
    const needed = jobs.filter((job) => !keepsValue(job));
    for (let start = 0; start < needed.length; start += BATCH) this.place(needed.slice(start, start + BATCH));
    return this.statements.reverse();
  }

  private place(jobs: Job[]): void {
    const choices = new Set(jobs.filter(({ term }) => term.op === 'choice' && term.uses === 1));
    for (const job of choices) this.wait(job);
    for (const job of jobs) {
      if (choices.has(job)) this.decide(job);
      else this.set(job, this.expression(job.term, 0));
      this.drain();
    }
    for (let job = this.latestWaiting.pop(); job; job = this.latestWaiting.pop()) {
      this.decide(job);
      this.drain();
    }
  }

  private set({ target }: Job, value: Expression): void {
    this.statements.push({ kind: 'set', target: copyOf(target), value });
  }

  private use(term: Term, count: number): void {
    const total = (this.seen.get(term) ?? 0) + count;
    if (total < term.uses) {
      this.seen.set(term, total);
    } else {
      this.seen.delete(term);
      this.ready.push(term);
    }
  }

  private drain(): void {
    for (let term = this.ready.pop(); term; term = this.ready.pop()) {
      const job = { target: temporaryFor(term), term };
      if (term.op !== 'choice') this.set(job, this.computation(term, 0));
      else if (this.wait(job) === term.operands[0].choices) this.decide(job);
      else this.latestWaiting.push(job, -term.order);
    }
  }

  /** Returns how many choices now wait on the same subject. */
  private wait(job: Job): number {
    const [subject] = job.term.operands;
    const others = this.waiting.get(subject) ?? [];
    this.waiting.set(subject, others);
    this.pending.add(job);
    return others.push(job);
  }

  private decide(job: Job): void {
    if (!this.pending.has(job)) return;
    const [subject] = job.term.operands;
    const others = (this.waiting.get(subject) ?? []).filter((other) => other !== job);
    const candidates = [job, ...others];
    const branching =
      this.depth < DEEPEST_BLOCK &&
      worthBranching(
        this.branchCost,
        candidates.map(({ term }) => term),
        candidates.filter(mayKeepValue).length,
      );
    const { members, cases } = branching ? shareBranch(candidates) : { members: [job], cases: undefined };
    for (const member of members) this.pending.delete(member);
    this.waiting.set(
      subject,
      others.filter((other) => this.pending.has(other)),
    );
    if (!cases) return this.set(job, this.selection(job.term, 0));

    subject.choices -= members.length;
    subject.uses -= members.length - 1;
    members.forEach(({ term }, position) => {
      for (const arm of term.operands.slice(1)) arm.uses--;
      for (const { arms } of cases) arms[position].uses++;
    });
    const bodies = cases.map(({ arms }) => {
      const block = new Block(this.depth + 1, this.branchCost);
      const body = block.run(members.map(({ target }, position) => ({ target, term: arms[position] })));
      for (const [term, count] of block.seen) this.use(term, count);
      return body;
    });
    const keys = cases.slice(0, -1).map((each) => each.keys);
    this.statements.push({ kind: 'branch', subject: this.expression(subject, 0), keys, bodies });
  }

  private expression(term: Term, depth: number): Expression {
    if (term.free) return this.computation(term, depth);
    if (term.uses === 1 && depth < DEEPEST_EXPRESSION) {
      if (term.op !== 'choice') return this.computation(term, depth);
      if (term.operands[0].choices === 1 && !worthBranching(this.branchCost, [term]))
        return this.selection(term, depth);
    }
    this.use(term, 1);
    return temporaryFor(term);
  }

  private computation({ op, width, operands, index, value }: Term, depth: number): Expression {
    const parts = operands.map((operand) => this.expression(operand, depth + 1));
    return operation(op as Expression['op'], width, parts, index, value);
  }

  /** A choice without a branch: all arms are worked out, and one is picked. */
  private selection({ width, operands, keys }: Term, depth: number): Expression {
    const [subject, otherwise, ...arms] = operands;
    subject.choices--;
    subject.uses += keys.flat().length - 1;
    const matches = (key: number): Expression => {
      const tested = this.expression(subject, depth + 1);
      const constant = operation('constant', subject.width, [], 0, BigInt(key));
      return subject.width === 1 ? tested : operation('equal', 1, [tested, constant]);
    };
    return arms.reduce(
      (rest, arm, position) => {
        const condition = keys[position].map(matches).reduce((any, each) => operation('or', 1, [any, each]));
        return operation('mux', width, [condition, this.expression(arm, depth + 1), rest]);
      },
      this.expression(otherwise, depth + 1),
    );
  }
}

function temporaryFor(term: Term): Expression {
  return named((term.temporary ??= { width: term.width }));
}
