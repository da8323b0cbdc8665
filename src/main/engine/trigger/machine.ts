// Compiles a trigger's states and branches to observer logic.
import { bitLength } from '../../../shared/literal.ts';
import {
  branchesOf,
  type Action,
  type Block,
  type Branch,
  type Expression,
  type TriggerProgram,
} from '../../../shared/trigger/syntax.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverRegister } from '../netlist/observer.ts';
import { ExpressionCompiler, type Scope } from './expression.ts';
import { History } from './history.ts';
import { declareStorage, idleValue, operandOf, valueAfter, type Stored } from './storage.ts';

export type Signal = 'trigger' | 'mark' | 'pause' | 'startStoring' | 'stopStoring';

export interface TriggerLogic {
  program: TriggerProgram;
  /** One bit each: a branch with this action is taken in this sample. Absent if no branch has it. */
  signals: Partial<Record<Signal, NodeId>>;
  /** An index into `program.states`. Absent if there are none. */
  state?: ObserverRegister;
  storage: Map<string, Stored>;
  /** One bit, for any expression: it may use the trigger's own names, and a part of the trigger adds no state. */
  holds(expression: Expression): NodeId;
  /** One bit for each branch, in the order of `branchesOf`. */
  taken(): NodeId[];
}

export interface MachineOptions extends Pick<Scope, 'triggered' | 'isClocked'> {
  /** One bit: the trace buffer is waiting for a trigger. Only then does a .tsm file run, as in an ILA core. */
  armed?: NodeId;
}

const SIGNALS: Signal[] = ['trigger', 'mark', 'pause', 'startStoring', 'stopStoring'];

export function compileTrigger(
  observer: Observer,
  program: TriggerProgram,
  { armed, ...scope }: MachineOptions = {},
): TriggerLogic {
  const { states, always } = program;
  const storage = declareStorage(observer, program);
  const own = (name: string): ReturnType<NonNullable<Scope['own']>> => {
    const stored = storage.get(name);
    return stored && operandOf(observer, stored, stored.register.stored);
  };
  const compiler = new ExpressionCompiler(observer, {
    ...scope,
    own,
    ownNames: [...storage.keys()],
    history: new History(observer),
  });
  const branches = branchesOf(program);
  const conditions = new Map(
    branches.map((branch) => [branch, branch.condition && compiler.condition(branch.condition)]),
  );
  const stateWidth = Math.max(1, bitLength(BigInt(Math.max(0, states.length - 1))));
  const state = states.length > 0 ? observer.register(stateWidth, 0n, 'state') : undefined;
  const isIn = states.map((_, index) => observer.equals(state?.stored as NodeId, index));
  const awake = program.language === 'vivado' ? armed : undefined;

  /** What the branches that are taken make of one value. An `always` overrides a state, and an earlier `always`. */
  const outcome = (valueIn: (branch: Branch) => NodeId | undefined, otherwise: NodeId): NodeId => {
    const within = (block: Block, unchanged: NodeId): NodeId =>
      block.branches.reduceRight((later, branch) => {
        const [condition, value] = [conditions.get(branch), valueIn(branch) ?? unchanged];
        return condition === undefined || value === later ? value : observer.mux(condition, value, later);
      }, unchanged);
    const byState = states.reduceRight((later, block, index) => {
      const value = within(block, otherwise);
      return value === otherwise ? later : observer.mux(isIn[index], value, later);
    }, otherwise);
    const result = always.reduce((earlier, block) => within(block, earlier), byState);
    return awake === undefined ? result : observer.mux(awake, result, otherwise);
  };
  const [no, yes] = [observer.constant(1, 0), observer.constant(1, 1)];
  const whether = (test: (branch: Branch) => boolean): NodeId =>
    outcome((branch) => (test(branch) ? yes : undefined), no);
  const has = ({ actions }: Branch, kind: Action['kind']): boolean =>
    actions.some((action) => action.kind === kind);

  if (state) {
    const numbers = new Map(states.map(({ name }, index) => [name.text, index]));
    state.next = outcome((branch) => {
      const [target] = branch.actions.flatMap((action) => (action.kind === 'goto' ? action.name.text : []));
      const number = numbers.get(target) ?? (has(branch, 'trigger') ? 0 : undefined);
      return number === undefined ? undefined : observer.constant(stateWidth, number);
    }, state.stored);
  }
  for (const [name, stored] of storage) {
    const after = (valueOf: (action: Action) => NodeId, otherwise: NodeId): NodeId =>
      outcome(({ actions }) => {
        const action = actions.find(
          (each) => each.kind !== 'goto' && 'name' in each && each.name.text === name,
        );
        return action && valueOf(action);
      }, otherwise);
    const { register, running } = stored;
    register.next = after(
      (action) => valueAfter(observer, compiler, stored, action),
      idleValue(observer, stored),
    );
    if (running) running.next = after(({ kind }) => (kind === 'start' ? yes : no), running.stored);
  }

  const takenIn = (block: Block, isActive: NodeId): NodeId[] => {
    let isReached = observer.and(isActive, awake ?? yes);
    return block.branches.map((branch) => {
      const condition = conditions.get(branch) ?? yes;
      const isTaken = observer.and(isReached, condition);
      isReached = observer.and(isReached, observer.not(condition));
      return isTaken;
    });
  };

  const used = SIGNALS.filter((kind) => branches.some((branch) => has(branch, kind)));
  return {
    program,
    signals: Object.fromEntries(used.map((kind) => [kind, whether((branch) => has(branch, kind))])),
    state,
    storage,
    holds: (expression) => compiler.condition(expression),
    taken: () => [...states, ...always].flatMap((block, index) => takenIn(block, isIn[index] ?? yes)),
  };
}
