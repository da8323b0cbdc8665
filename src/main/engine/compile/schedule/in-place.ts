// Storing registers in place, with no second copy of the state to swap in.
//
// Jobs are ordered so that a register's readers mostly run before its writer. Where one still runs after,
// the old value is first saved in a temporary.
import type { Job } from './scheduler.ts';
import {
  bodiesOf,
  named,
  operation,
  visitAll,
  type Expression,
  type Statement,
  type Temporary,
} from './statements.ts';
import type { Term } from './terms.ts';

/** Each job comes after the jobs whose targets it reads, as far as loops allow. */
export function writersFirst(jobs: Job[]): Job[] {
  const writers = new Map(jobs.map((job) => [job.target.index, job]));
  const ordered: Job[] = [];
  const visited = new Set<Term | Job>();
  const stack: (Term | Job | { finished: Job })[] = [...jobs].reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    if ('finished' in next) {
      ordered.push(next.finished);
    } else if (!visited.has(next)) {
      visited.add(next);
      const writer = 'op' in next && next.op === 'variable' && writers.get(next.index);
      if (writer) stack.push(writer);
      else if ('op' in next) for (const operand of next.operands) stack.push(operand);
      else stack.push({ finished: next }, next.term);
    }
  }
  return ordered;
}

/** Rewrites `block` so that every read of a variable sees its value from before the block. */
export function keepOldValues(block: Statement[]): void {
  const firstStore = new Map<number, number>();
  const saved = new Map<number, Temporary>();
  const saves = block.map((): Statement[] => []);
  block.forEach((statement, position) => {
    visitAll(statement, (part: Expression, stored) => {
      if (part.op !== 'variable') return;
      const { index, width } = part;
      const first = firstStore.get(index);
      if (stored && first === undefined) firstStore.set(index, position);
      if (stored || first === undefined || first === position) return;
      let temporary = saved.get(index);
      if (!temporary) {
        saved.set(index, (temporary = { width }));
        saves[first].push({
          kind: 'set',
          target: named(temporary),
          value: operation('variable', width, [], index),
        });
      }
      Object.assign(part, named(temporary));
    });
    bodiesOf(statement).forEach(keepOldValues);
  });
  if (saved.size === 0) return;
  const statements = block.splice(0);
  statements.forEach((statement, position) => {
    for (const save of saves[position]) block.push(save);
    block.push(statement);
  });
}
