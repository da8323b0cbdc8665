// One simultaneous update of registers, memories and effects.
//
// Registers are stored in place. Writes and effects are first noted in variables, beside the logic that
// enables them, and carried out afterwards in order, so that no read sees a write of the same moment.
import { ones } from '../../../shared/literal.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Slot } from './layout.ts';
import { assign, when, type Assignment, type MemoryPlace, type Program, type Step } from './program.ts';

/** Beyond this, conditions are taken whole rather than as nested branches. */
const DEEPEST_GUARD = 32;
/** Deferred steps share one flag in groups of this size, so that a quiet cycle tests few flags. */
const DEFERRED_GROUP = 16;

export class Update {
  private readonly program: Program;
  private readonly assignments: Assignment[] = [];
  private readonly deferred: { flag: NodeId; step: Step }[] = [];

  constructor(program: Program) {
    this.program = program;
  }

  set(target: NodeId, value: NodeId, enable?: NodeId): void {
    const guarded = enable === undefined ? value : this.guarded(enable, value, target, 0);
    if (guarded !== target) this.assignments.push({ target, value: guarded });
  }

  write(memory: MemoryPlace, enable: NodeId, address: NodeId, data: NodeId, mask?: NodeId): void {
    const { program } = this;
    const { graph } = program;
    const bits = mask === undefined ? undefined : this.splitMask(mask, 0);
    const active = this.both(enable, this.both(bits?.enable ?? enable, program.inRange(memory, address)));
    const word = program.word(memory, this.noted(active, graph.resize(address, 32)));
    const kept = this.noted(active, bits?.mask ?? graph.constant(memory.width, ones(memory.width)));
    const value = graph.or(graph.and(this.noted(active, data), kept), graph.and(word, graph.not(kept)));
    this.defer(active, { kind: 'write', word, value });
  }

  /** Returns where the host finds the values when it is called with `code`. */
  notify(code: number, enable: NodeId, values: NodeId[]): Slot[] {
    const { program } = this;
    const targets = values.map((value) => program.variable(program.graph.width(value)));
    targets.forEach((target, position) => this.set(target, values[position], enable));
    this.defer(enable, { kind: 'notify', code });
    return targets.map((target) => program.slotOf(target));
  }

  /** `first && second`, in the shape of nested branches. */
  both(first: NodeId, second: NodeId): NodeId {
    return first === second ? first : this.guarded(first, second, this.program.graph.constant(1, 0), 0);
  }

  steps(): Step[] {
    const { graph } = this.program;
    const steps: Step[] = [{ kind: 'assign', assignments: this.assignments }];
    for (let start = 0; start < this.deferred.length; start += DEFERRED_GROUP) {
      const group = this.deferred.slice(start, start + DEFERRED_GROUP);
      const any = group.map(({ flag }) => flag).reduce((sum, flag) => graph.or(sum, flag));
      const each = group.map(({ flag, step }) => when(flag, assign([flag, graph.constant(1, 0)]), step));
      steps.push(...(group.length > 2 ? [when(any, ...each)] : each));
    }
    return steps;
  }

  private noted(enable: NodeId, value: NodeId): NodeId {
    const { program } = this;
    if (program.graph.constantValue(value) !== undefined) return value;
    const variable = program.variable(program.graph.width(value));
    this.set(variable, value, enable);
    return variable;
  }

  private defer(enable: NodeId, step: Step): void {
    const { graph } = this.program;
    if (graph.constantValue(enable) === 0n) return;
    const flag = this.program.variable(1);
    this.set(flag, graph.constant(1, 1), enable);
    this.deferred.push({ flag, step });
  }

  /** `enable ? value : otherwise`, following the enable's own `if`s so that it joins their branches. */
  private guarded(enable: NodeId, value: NodeId, otherwise: NodeId, depth: number): NodeId {
    const { graph } = this.program;
    const { op, operands } = graph.nodes[enable];
    if (op === 'mux' && depth < DEEPEST_GUARD) {
      const [condition, whenTrue, whenFalse] = operands;
      const inner = (arm: NodeId): NodeId => this.guarded(arm, value, otherwise, depth + 1);
      if (graph.constantValue(whenFalse) === 0n) return graph.mux(condition, inner(whenTrue), otherwise);
      if (graph.constantValue(whenTrue) === 0n) return graph.mux(condition, otherwise, inner(whenFalse));
    }
    return graph.mux(enable, value, otherwise);
  }

  /** A write mask is mostly a choice between nothing and one constant, which makes it a one-bit enable. */
  private splitMask(mask: NodeId, depth: number): { enable: NodeId; mask: NodeId } {
    const { graph } = this.program;
    const { op, operands, width } = graph.nodes[mask];
    const never = graph.constant(1, 0);
    const isZero = (node: NodeId): boolean => graph.constantValue(node) === 0n;
    if (op === 'signExtend' && graph.width(operands[0]) === 1) {
      return { enable: operands[0], mask: graph.constant(width, -1) };
    }
    if (op === 'mux' && depth < DEEPEST_GUARD && (isZero(operands[1]) || isZero(operands[2]))) {
      const [condition, whenTrue, whenFalse] = operands;
      const inner = this.splitMask(isZero(whenFalse) ? whenTrue : whenFalse, depth + 1);
      const arms: [NodeId, NodeId] = isZero(whenFalse) ? [inner.enable, never] : [never, inner.enable];
      return { enable: graph.mux(condition, ...arms), mask: inner.mask };
    }
    const live = op === 'concat' ? operands.filter((part) => !isZero(part)) : [];
    if (live.length === 1) {
      const inner = this.splitMask(live[0], depth + 1);
      return {
        enable: inner.enable,
        mask: graph.concat(operands.map((part) => (isZero(part) ? part : inner.mask))),
      };
    }
    return width === 1 ? { enable: mask, mask: graph.constant(1, 1) } : { enable: graph.any(mask), mask };
  }
}
