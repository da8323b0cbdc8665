// Verilog sizes an expression in two passes: widths and signs rise from the leaves, and then the context's
// width and sign sink back to them. An `Operand` is the result of the first pass, and `build` is the second.
import type { Range, SignalInfo } from '../../../shared/design.ts';
import { InputError } from '../../../shared/problem.ts';
import { Builder } from '../netlist/builder.ts';
import { evaluate } from '../netlist/evaluate.ts';
import { MAX_WIDTH } from '../../../shared/literal.ts';
import type { NodeId, Op } from '../netlist/netlist.ts';
import { placeOf, type Span } from '../../../shared/trigger/syntax.ts';

export interface Operand {
  width: number;
  signed: boolean;
  /** Appends the logic, for a context at least as wide. */
  build(width: number, signed: boolean): NodeId;
  /** For a signal, how selects count its bits and what errors call it. */
  declared?: { name: string; range: Range };
  /** For a signal, the names of its values and its fields, as in `SignalInfo`. */
  labels?: Record<string, string>;
  fields?: SignalInfo['fields'];
  /** For a pattern, its don't-care bits and where they are written. */
  ignored?: { bits: Operand; span: Span };
}

/** Computes what is constant, so that an index or a count may be any constant expression. */
export class Folder extends Builder {
  override make(op: Op, width: number, operands: readonly NodeId[], index = 0, value = 0n): NodeId {
    const inputs = operands.map((operand) => this.nodes[operand]);
    if (op === 'read' || inputs.length === 0 || inputs.some((input) => input.op !== 'constant')) {
      return super.make(op, width, operands, index, value);
    }
    const [values, widths] = [inputs.map((input) => input.value), inputs.map((input) => input.width)];
    return this.constant(width, evaluate({ op, width, operands, index, value }, values, widths));
  }
}

/** An operand whose value is settled, and which a context can only extend. */
export function settled(builder: Builder, node: NodeId, signed = false): Operand {
  return {
    width: builder.width(node),
    signed,
    build: (width, extend) => builder.resize(node, width, extend),
  };
}

/** Builds an operand with no context: self-determined, in the standard's words. */
export const alone = (operand: Operand): NodeId => operand.build(operand.width, operand.signed);

/** A number that is known before the run, or else logic that computes it. */
export interface Amount {
  node: NodeId;
  signed: boolean;
  constant?: number;
  span: Span;
}

export function amountOf(builder: Builder, operand: Operand, span: Span): Amount {
  const { width, signed } = operand;
  const node = alone(operand);
  const value = builder.constantValue(node);
  if (value === undefined) return { node, signed, span };
  return { node, signed, span, constant: Number(signed ? BigInt.asIntN(width, value) : value) };
}

export function constantOf({ constant, span }: Amount, what: string, least = -Infinity): number {
  if (constant === undefined) throw new InputError(`${what} must be a constant`, placeOf(span));
  if (constant < least) throw new InputError(`${what} must be at least ${least}`, placeOf(span));
  return constant;
}

export function checkWidth(width: number, span: Span): void {
  if (width > MAX_WIDTH) throw new InputError(`this is wider than ${MAX_WIDTH} bits`, placeOf(span));
}
