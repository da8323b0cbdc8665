// From a program's steps to statements.
import type { NodeId } from '../../netlist/netlist.ts';
import { narrowing, type HostOperation } from '../optimise/narrow.ts';
import { Simplifier } from '../optimise/simplifier.ts';
import { specialise } from '../optimise/specialise.ts';
import type { Assignment, Program, Step } from '../program.ts';
import { storeInPlace } from './in-place.ts';
import { schedule } from './scheduler.ts';
import { copyOf, named, operation, visitAll, type Expression, type Statement } from './statements.ts';
import { termsFor, type TableAllocator } from './terms.ts';

/** In expression nodes. A call costs about as much as the work of a procedure this small. */
const LARGEST_INLINED = 300;

function isSmall(statements: Statement[]): boolean {
  let size = 0;
  return statements.every((statement) => {
    visitAll(statement, () => size++);
    return size <= LARGEST_INLINED;
  });
}

export function lower(
  program: Program,
  host: HostOperation[],
  table?: TableAllocator,
): Map<string, Statement[]> {
  const graph = new Simplifier();
  const limbsOf = narrowing(program.graph.nodes, graph, host);

  const assign = (assignments: Assignment[]): Statement[] => {
    const targets = assignments.flatMap(({ target }) => limbsOf(target)).map((limb) => graph.nodes[limb]);
    const terms = termsFor(
      graph.nodes,
      assignments.flatMap(({ value }) => limbsOf(value)),
      table,
    );
    const jobs = targets.map(({ width, index }, position) => ({
      target: operation('variable', width, [], index),
      term: terms[position],
    }));
    const statements = schedule(jobs);
    storeInPlace(statements);
    return statements;
  };

  const assignByState = (assignments: Assignment[]): Statement[] => {
    const specialised = specialise(program.graph, assignments);
    if (!specialised) return assign(assignments);
    const { state, copies } = specialised;
    const { width, index } = program.graph.nodes[state];
    const bodies = [...copies.map((copy) => assign(copy.assignments)), assign(assignments)];
    const keys = copies.map(({ value }) => [value]);
    return [{ kind: 'branch', subject: operation('variable', width, [], index), keys, bodies }];
  };

  const compute = (roots: readonly NodeId[]): { statements: Statement[]; values: Expression[] } => {
    const jobs = termsFor(graph.nodes, [...roots], table).map((term) => ({
      target: named({ width: term.width }),
      term,
    }));
    return { statements: schedule(jobs), values: jobs.map(({ target }) => target) };
  };

  const write = (word: NodeId, value: NodeId): Statement[] => {
    const places = limbsOf(word).map((limb) => graph.nodes[limb]);
    const { statements, values } = compute([places[0].operands[0], ...limbsOf(value)]);
    const [offset, ...limbs] = values;
    const stores = places.map(({ width, index }, position): Statement => {
      return {
        kind: 'set',
        target: operation('read', width, [copyOf(offset)], index),
        value: limbs[position],
      };
    });
    return [...statements, ...stores];
  };

  const lowerStep = (step: Step): Statement[] => {
    switch (step.kind) {
      case 'assign':
        return assignByState(step.assignments);
      case 'write':
        return write(step.word, step.value);
      case 'if':
      case 'repeat': {
        const known = program.graph.constantValue(step.condition);
        if (step.kind === 'if' && known === 0n) return [];
        const body = step.steps.flatMap(lowerStep);
        if (body.length === 0) return [];
        if (known === (step.kind === 'if' ? 1n : 0n)) return body;
        const {
          statements,
          values: [subject],
        } = compute(limbsOf(step.condition));
        if (step.kind === 'repeat') return [{ kind: 'repeat', subject, bodies: [[...body, ...statements]] }];
        return [...statements, { kind: 'branch', subject, keys: [[1]], bodies: [body, []] }];
      }
      case 'call': {
        const steps = program.procedures.get(step.procedure);
        return steps && isSmall(procedure(step.procedure, steps)) ? steps.flatMap(lowerStep) : [step];
      }
      case 'notify':
        return [step];
    }
  };

  const lowered = new Map<string, Statement[]>();
  const procedure = (name: string, steps: Step[]): Statement[] => {
    const statements = lowered.get(name) ?? steps.flatMap(lowerStep);
    lowered.set(name, statements);
    return statements;
  };
  program.procedures.forEach((steps, name) => procedure(name, steps));
  return lowered;
}
