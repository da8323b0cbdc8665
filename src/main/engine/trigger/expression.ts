// Compiles the tree of an expression to observer logic.
import { InputError } from '../../../shared/problem.ts';
import { unquoted } from '../../../shared/trigger/lexer.ts';
import { lazily } from '../compile/optimise/walk.ts';
import { findSignal } from '../netlist/names.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import type { History } from './history.ts';
import { labelled } from './labels.ts';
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
import { compareProbe } from './probes.ts';
import { reference, selectAll, type CompiledStep } from './references.ts';
import { followedBy, heldFor, notFollowedBy, occurrence } from './shorthands.ts';
import {
  placeOf,
  type Expression,
  type ExpressionOf,
  type Span,
  type Step,
} from '../../../shared/trigger/syntax.ts';

const FUNCTIONS = ['rose', 'fell', 'changed', 'past', 'triggered', '$signed', '$unsigned'];

const MAX_HISTORY_MEBIBYTES = 128;

/** What an expression can use besides the present values of the design's signals. */
export interface Scope {
  /** Absent where an expression has no samples to look back on. */
  history?: History;
  /** A trigger's own counters, timers, flags and variables. They hide signals of the same name. */
  own?: (name: string, span: Span) => Operand | undefined;
  /** Their names, to suggest in place of a misspelt one. */
  ownNames?: string[];
  /** One bit: another analyser has triggered since the last sample. */
  triggered?: (name: string, span: Span) => NodeId;
  /** A sampling clock sees the design as it was, when the trigger's own values cannot pick a word any more. */
  isClocked?: boolean;
}

export class ExpressionCompiler {
  private readonly observer: Observer;
  private readonly netlist: Netlist;
  private readonly builder: Folder;
  private readonly scope: Scope;
  private readonly compiled = new Map<Expression, Operand>();
  private historyBytes = 0;

  constructor(observer: Observer, scope: Scope = {}) {
    this.observer = observer;
    this.netlist = observer.netlist;
    this.builder = new Folder(observer.nodes);
    this.scope = scope;
  }

  /** One bit: whether it is not zero. Asking again for it, or for a part of it, adds no registers. */
  condition(expression: Expression): NodeId {
    return truth(this.builder, this.value(expression));
  }

  constant(expression: Expression, what: string, least: number): number {
    const constant = constantOf(this.amount(expression), what, least);
    if (Number.isSafeInteger(constant)) return constant;
    throw new InputError(`${what} must be below 2^53`, placeOf(expression.span));
  }

  /** A bare name may be a label of what it stands `beside`, such as the name of a state. */
  value(expression: Expression, beside?: Operand): Operand {
    const operand = this.pattern(expression, beside);
    if (!operand.ignored) return operand;
    const cause = "don't-care digits (x, z and ?) can only be compared, with == or !=";
    throw new InputError(cause, placeOf(operand.ignored.span));
  }

  private amount(expression: Expression): Amount {
    return amountOf(this.builder, this.value(expression), expression.span);
  }

  /** A value that may have don't-care bits. */
  private pattern(expression: Expression, beside?: Operand): Operand {
    const operand = this.compiled.get(expression) ?? this.compile(expression, beside);
    this.compiled.set(expression, operand);
    return operand;
  }

  private compile(expression: Expression, beside?: Operand): Operand {
    const { netlist, builder } = this;
    switch (expression.kind) {
      case 'literal':
        return this.literal(expression);
      case 'name':
        return (
          this.scope.own?.(expression.name, expression.span) ??
          labelled(netlist, builder, expression, beside, this.scope.ownNames) ??
          reference(netlist, builder, expression, [])
        );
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
        // A label needs the other side first.
        const mayBeLabel = left.kind === 'name' && !findSignal(netlist, left.name);
        const first = this[side](left, mayBeLabel ? this[side](right) : undefined);
        return BINARY[operator](builder, first, this[side](right, first), span);
      }
      case 'inside':
        return this.inside(expression);
      case 'for':
      case 'occurs':
      case 'then':
        return settled(builder, this.shorthand(expression));
      case 'probe': {
        const { probe, span } = expression;
        const counter = this.scope.own?.(probe.text, probe.span);
        return settled(
          builder,
          compareProbe(this.observer, this.history('a test', span), expression, counter),
        );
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

  private path({ head, steps, span }: ExpressionOf<'path'>): Operand {
    const compiled = steps.map((step) => this.step(step));
    const isOwn =
      head.kind === 'name' && steps[0].kind !== 'member' && this.scope.own?.(head.name, head.span);
    if (head.kind !== 'name' || isOwn) return selectAll(this.builder, this.value(head), compiled);
    const firstNew = this.observer.nodes.length;
    const operand = reference(this.netlist, this.builder, head, compiled);
    const read = this.observer.nodes.slice(firstNew).find(({ op }) => op === 'read');
    if (!read || !this.scope.isClocked || !this.usesOwnState(read.operands[0])) return operand;
    const cause = "with a sampling clock, only the design's own signals can index one of its memories";
    throw new InputError(cause, placeOf(span));
  }

  private usesOwnState(node: NodeId): boolean {
    const { nodes } = this.observer;
    const isAdded = (id: NodeId): boolean => id >= this.netlist.nodes.length;
    return lazily<boolean>(
      (id) => (isAdded(id) ? nodes[id].operands : []),
      (id, operands) => (isAdded(id) && nodes[id].op === 'variable') || operands.includes(true),
    )(node);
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

  private inside({ operand, members, span }: ExpressionOf<'inside'>): Operand {
    const { builder } = this;
    const subject = this.value(operand);
    const compare = (operator: '==' | '>=' | '<=', other: Operand): Operand =>
      BINARY[operator](builder, subject, other, span);
    return members
      .map(({ low, high }) =>
        high
          ? BINARY['&&'](
              builder,
              compare('>=', this.value(low, subject)),
              compare('<=', this.value(high, subject)),
              span,
            )
          : compare('==', this.pattern(low, subject)),
      )
      .reduce((any, member) => BINARY['||'](builder, any, member, span));
  }

  private history(what: string, span: Span): History {
    if (this.scope.history) return this.scope.history;
    const cause = `${what} looks back over cycles, so it works in a trigger but not in a derived signal`;
    throw new InputError(cause, placeOf(span));
  }

  private shorthand(shorthand: ExpressionOf<'for' | 'occurs' | 'then'>): NodeId {
    const { observer } = this;
    this.history(`"${shorthand.kind}"`, shorthand.span);
    if (shorthand.kind !== 'then') {
      const build = shorthand.kind === 'for' ? heldFor : occurrence;
      return build(
        observer,
        this.condition(shorthand.operand),
        this.constant(shorthand.count, 'the count', 1),
      );
    }
    const [first, second] = [this.condition(shorthand.first), this.condition(shorthand.second)];
    const within = shorthand.within && this.constant(shorthand.within, 'the number of cycles', 1);
    return shorthand.absent
      ? notFollowedBy(observer, first, second, within as number)
      : followedBy(observer, first, second, within);
  }

  private triggered({ operands, span }: ExpressionOf<'call'>): Operand {
    const [named] = operands;
    const isString = operands.length === 1 && named.kind === 'literal' && named.text.startsWith('"');
    if (!isString)
      throw new InputError('triggered takes the name of another trigger, in quotes', placeOf(span));
    if (!this.scope.triggered) throw new InputError('there are no other triggers here', placeOf(span));
    return settled(this.builder, this.scope.triggered(unquoted(named.text), named.span));
  }

  private call(call: ExpressionOf<'call'>): Operand {
    const { builder } = this;
    // SystemVerilog's spellings, such as $rose, work too.
    const name = [call.name, call.name.replace(/^\$/, '')].find((spelling) => FUNCTIONS.includes(spelling));
    if (!name) {
      const hint = didYouMean(call.name, FUNCTIONS) || `; the functions are ${FUNCTIONS.join(', ')}`;
      const place = { ...placeOf(call.span), length: call.name.length };
      throw new InputError(`unknown function "${call.name}"${hint}`, place);
    }
    if (name === 'triggered') return this.triggered(call);
    if (call.operands.length === 0 || call.operands.length > (name === 'past' ? 2 : 1)) {
      const usage = name === 'past' ? 'a value and a number of cycles' : 'one value';
      throw new InputError(`${call.name} takes ${usage}`, placeOf(call.span));
    }

    const operand = this.value(call.operands[0]);
    const now = alone(operand);
    if (name === '$signed' || name === '$unsigned') return settled(builder, now, name === '$signed');
    const history = this.history(call.name, { ...call.span, length: call.name.length });
    if (name === 'past') {
      const earlier = history.past(now, this.delay(call, operand.width));
      return {
        ...settled(builder, earlier, operand.signed),
        declared: operand.declared,
        labels: operand.labels,
      };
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
