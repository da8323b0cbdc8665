// Bringing latches, asynchronous resets and combinational loops to rest.
import { assign, when, type Program, type Step } from '../../compile/program.ts';
import type { NodeId, Register } from '../../netlist/netlist.ts';
import { usesBehind, type View } from './views.ts';

export const MOST_ROUNDS = 10_000;
/** The host hears of each of the last rounds, to see what is still moving. */
export const WATCHED_ROUNDS = 64;
export const UNSETTLED = -1;

/** Repeats `steps` while `moving` is 1, but not for ever. */
export function untilRest(program: Program, steps: Step[], moving: NodeId): Step[] {
  const { graph } = program;
  const rounds = program.variable(32);
  const below = (bound: number): NodeId => graph.compare('less', rounds, graph.constant(32, bound));
  const counted: Step[] = [
    assign([rounds, graph.add(rounds, graph.constant(32, 1))]),
    when(graph.not(below(MOST_ROUNDS - WATCHED_ROUNDS)), { kind: 'notify', code: UNSETTLED }),
  ];
  return [
    assign([rounds, graph.constant(32, 0)]),
    { kind: 'repeat', steps: [...steps, ...counted], condition: graph.and(moving, below(MOST_ROUNDS)) },
  ];
}

export function settleSteps(program: Program, registers: Register[], view: View): Step[] {
  const { graph } = program;
  const levels = registers
    .map(({ stored, level, loop }) => ({ target: view(stored), value: view(level), loop }))
    .filter(({ target, value }) => target !== value);

  // One pass is enough when each stored value is read only to hold itself.
  const uses = usesBehind(
    graph.nodes,
    levels.map(({ value }) => value),
  );
  const onlyHolds = ({ target, value }: (typeof levels)[number]): boolean => {
    let holds = 0;
    for (
      let node = value;
      graph.nodes[node].op === 'mux' && holds === 0;
      node = graph.nodes[node].operands[2]
    ) {
      if (node !== value && uses.get(node) !== 1) break;
      holds = Number(graph.nodes[node].operands.slice(1).includes(target));
    }
    return (uses.get(target) ?? 0) === holds;
  };
  if (levels.every(onlyHolds)) return [{ kind: 'assign', assignments: levels }];

  const anyMoving = (list: typeof levels): NodeId =>
    list.reduce(
      (any, { target, value }) => graph.or(any, graph.not(graph.equal(target, value))),
      graph.constant(1, 0),
    );
  const loopsMoving = anyMoving(levels.filter(({ loop }) => loop));
  const moving = program.variable(1);
  const assignments = levels.map(({ target, value, loop }) => ({
    target,
    value: loop ? value : graph.mux(loopsMoving, target, value),
  }));
  assignments.push({ target: moving, value: anyMoving(levels) });
  return untilRest(program, [{ kind: 'assign', assignments }], moving);
}
