// What is wrong in a generate block matters only if the parameters choose that block. Such a block is given a
// wire, and whether the wire is in the elaborated design tells.
import type { Problem } from '../../../../shared/problem.ts';
import type { Modules } from '../module.ts';
import { replace, spelling } from './tokens.ts';
import type { Block } from './walk.ts';

const PREFIX = 'overscope_branch$';

const marks = new WeakMap<Problem, string>();

export const isInBranch = (problem: Problem): boolean => marks.has(problem);

/** `blocks` are those around the problem. */
export function markBranch(problem: Problem, blocks: Block[]): void {
  const opening = blocks.flatMap((block) => block.opening ?? []).at(-1);
  if (!opening || problem.severity !== 'error') return;
  const name = `${PREFIX}${opening.start}_${opening.file.text.length}`;
  replace(opening, `${spelling([opening])} wire ${name};`);
  marks.set(problem, name);
}

/** Removes the wires, and returns a test of whether a problem is in the design. */
export function takeBranchMarks(modules: Modules): (problem: Problem) => boolean {
  const found = new Set<string | undefined>();
  for (const module of modules.values()) {
    module.wires = module.wires.filter(({ path }) => {
      const name = path[path.length - 1];
      if (name.startsWith(PREFIX)) found.add(name);
      return !found.has(name);
    });
  }
  return (problem) => !isInBranch(problem) || found.has(marks.get(problem));
}
