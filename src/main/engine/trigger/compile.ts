// Compiles a trigger expression to observer logic.
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';
import { Observer } from '../netlist/observer.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { History } from './history.ts';
import {
  Folder,
  alone,
  amountOf,
  checkWidth,
  constantOf,
  settled,
  type Amount,
  type Operand,
} from './operand.ts';
import { BINARY, EQUALITIES, UNARY, choose, truth } from './operators.ts';
import { parseExpression } from '../../../shared/trigger/expression-parser.ts';
import { reference, selectAll, type CompiledStep } from './references.ts';
import { placeOf, type Expression, type ExpressionOf, type Step } from '../../../shared/trigger/syntax.ts';

const FUNCTIONS = ['rose', 'fell', 'changed', 'past', '$signed', '$unsigned'];

const MAX_HISTORY_MEBIBYTES = 128;

class Compiler {
  private readonly netlist: Netlist;
  private readonly builder: Folder;
  /** Absent where an expression has no samples to look back on. */
  private readonly history?: History;
  private historyBytes = 0;

  constructor(observer: Observer, history?: History) {
    this.netlist = observer.netlist;
    this.builder = new Folder(observer.nodes);
    this.history = history;
  }

  condition(expression: Expression): NodeId {
    return truth(this.builder, this.value(expression));
  }

  value(expression: Expression): Operand {
    const operand = this.pattern(expression);
    if (!operand.ignored) return operand;
    const cause = "don't-care digits (x, z and ?) can only be compared, with == or !=";
    throw new InputError(cause, placeOf(operand.ignored.span));
  }

  private amount(expression: Expression): Amount {
    return amountOf(this.builder, this.value(expression), expression.span);
  }

  /** A value that may have don't-care bits. */
  private pattern(expression: Expression): Operand {
    const { netlist, builder } = this;
    switch (expression.kind) {
      case 'literal':
        return this.literal(expression);
      case 'name':
        return reference(netlist, builder, expression, []);
      case 'path':
        return this.path(expression);
      case 'call':
        return this.call(expression);
      case 'concatenation':
        return this.concatenation(expression);
      case 'unary':
        return UNARY[expression.operator](builder, this.value(expression.operand));
      case 'binary': {
        const { operator, left, right, span } = expression;
        const side = operator in EQUALITIES ? 'pattern' : 'value';
        return BINARY[operator](builder, this[side](left), this[side](right), span);
      }
      case 'conditional': {
        const { condition, whenTrue, whenFalse } = expression;
        return choose(builder, this.value(condition), this.value(whenTrue), this.value(whenFalse));
      }
    }
  }

  private literal({ literal, span }: ExpressionOf<'literal'>): Operand {
    const { builder } = this;
    const constant = (value: bigint): Operand => ({
      width: literal.width,
      signed: literal.signed,
      build: (width, signed) =>
        builder.constant(width, signed || literal.fills ? BigInt.asIntN(literal.width, value) : value),
    });
    const operand = constant(literal.value);
    return literal.ignored ? { ...operand, ignored: { bits: constant(literal.ignored), span } } : operand;
  }

  private step(step: Step): CompiledStep {
    if (step.kind === 'member') return step;
    const first = this.amount(step.first);
    return step.kind === 'index' ? { ...step, first } : { ...step, first, second: this.amount(step.second) };
  }

  private path({ head, steps }: ExpressionOf<'path'>): Operand {
    const compiled = steps.map((step) => this.step(step));
    return head.kind === 'name'
      ? reference(this.netlist, this.builder, head, compiled)
      : selectAll(this.builder, this.value(head), compiled);
  }

  private concatenation({ parts, count, span }: ExpressionOf<'concatenation'>): Operand {
    const { builder } = this;
    const unsized = parts.find((part) => part.kind === 'literal' && !part.literal.sized);
    if (unsized) {
      throw new InputError("a number in a concatenation needs a size, as in 4'd9", placeOf(unsized.span));
    }
    const copies = count ? constantOf(this.amount(count), 'the count of a replication', 1) : 1;
    const operands = parts.map((part) => this.pattern(part)).reverse();
    checkWidth(copies * operands.reduce((sum, { width }) => sum + width, 0), span);

    const joined = (nodes: NodeId[]): Operand =>
      settled(builder, builder.concat(new Array<NodeId>(copies).fill(builder.concat(nodes))));
    const whole = joined(operands.map(alone));
    const ignored = operands.findLast((operand) => operand.ignored)?.ignored;
    if (!ignored) return whole;
    const masks = operands.map((part) =>
      part.ignored ? alone(part.ignored.bits) : builder.constant(part.width, 0),
    );
    return { ...whole, ignored: { bits: joined(masks), span: ignored.span } };
  }

  private call(call: ExpressionOf<'call'>): Operand {
    const { builder, history } = this;
    // SystemVerilog's spellings, such as $rose, work too.
    const name = [call.name, call.name.replace(/^\$/, '')].find((spelling) => FUNCTIONS.includes(spelling));
    if (!name) {
      const hint = didYouMean(call.name, FUNCTIONS) || `; the functions are ${FUNCTIONS.join(', ')}`;
      const place = { ...placeOf(call.span), length: call.name.length };
      throw new InputError(`unknown function "${call.name}"${hint}`, place);
    }
    if (call.operands.length === 0 || call.operands.length > (name === 'past' ? 2 : 1)) {
      const usage = name === 'past' ? 'a value and a number of cycles' : 'one value';
      throw new InputError(`${call.name} takes ${usage}`, placeOf(call.span));
    }

    const operand = this.value(call.operands[0]);
    const now = alone(operand);
    if (name === '$signed' || name === '$unsigned') return settled(builder, now, name === '$signed');
    if (!history) {
      const cause = `${call.name} looks back over cycles, so it works in a trigger but not in a derived signal`;
      throw new InputError(cause, { ...placeOf(call.span), length: call.name.length });
    }
    if (name === 'past') {
      const earlier = history.past(now, this.delay(call, operand.width));
      return { ...settled(builder, earlier, operand.signed), declared: operand.declared };
    }
    if (name === 'changed') return settled(builder, builder.not(builder.equal(now, history.past(now, 1))));
    const bit = builder.slice(now, 0, 1);
    const before = history.past(bit, 1);
    const [high, low] = name === 'rose' ? [bit, before] : [before, bit];
    return settled(builder, builder.and(high, builder.not(low)));
  }

  private delay({ operands, span }: ExpressionOf<'call'>, width: number): number {
    const cycles = operands.length > 1 ? constantOf(this.amount(operands[1]), 'the number of cycles', 0) : 1;
    this.historyBytes += cycles * Math.ceil(width / 64) * 8;
    if (this.historyBytes <= MAX_HISTORY_MEBIBYTES * 2 ** 20) return cycles;
    throw new InputError(`looking this far back needs more than ${MAX_HISTORY_MEBIBYTES} MiB`, placeOf(span));
  }
}

/** One bit: whether the expression is not zero. `past` and the edges count the observer's samples. */
export function compileCondition(observer: Observer, text: string): NodeId {
  return new Compiler(observer, new History(observer)).condition(parseExpression(text));
}

/** The value of an expression at its own width, from the present values of signals alone. */
export function compileDerived(observer: Observer, text: string): { node: NodeId; signed: boolean } {
  const operand = new Compiler(observer).value(parseExpression(text));
  return { node: alone(operand), signed: operand.signed };
}

/** What is wrong with a condition. Empty when it compiles. */
export function checkCondition(netlist: Netlist, text: string): Problem[] {
  try {
    compileCondition(new Observer(netlist), text);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}
