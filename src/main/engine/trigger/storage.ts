// A trigger's own counters, timers, flags and variables: their registers, and what actions do to them.
import { bitLength } from '../../../shared/literal.ts';
import { InputError } from '../../../shared/problem.ts';
import {
  branchesOf,
  placeOf,
  type Action,
  type Declaration,
  type Expression,
  type Span,
  type TriggerProgram,
} from '../../../shared/trigger/syntax.ts';
import type { NodeId } from '../netlist/netlist.ts';
import { Observer, type ObserverRegister } from '../netlist/observer.ts';
import { ExpressionCompiler, type Scope } from './expression.ts';
import { History } from './history.ts';
import { Folder, settled, type Operand } from './operand.ts';
import { truth } from './operators.ts';

const COUNT_WIDTH = 32;

export interface Shape extends Pick<Operand, 'width' | 'signed' | 'labels'> {
  declaration: Declaration;
}

export interface Stored extends Shape {
  register: ObserverRegister;
  /** One bit, for a timer. */
  running?: ObserverRegister;
}

export const operandOf = (
  observer: Observer,
  { declaration, width, signed, labels }: Shape,
  node: NodeId,
): Operand => ({
  ...settled(observer, node, signed),
  declared: { name: declaration.name.text, range: { left: width - 1, right: 0 } },
  labels,
});

/** The bare names anywhere in a tree. The first word of a dotted path is a scope's. */
function namesIn(tree: unknown): string[] {
  if (typeof tree !== 'object' || tree === null) return [];
  const part = tree as Expression;
  if (part.kind === 'name') return [part.name];
  const isDotted = part.kind === 'path' && part.steps[0].kind === 'member';
  return Object.values(isDotted ? part.steps : tree).flatMap(namesIn);
}

/** A variable without a width takes that of the widest value it is given, and the sign and labels that they share. */
function shapesOf({ netlist }: Observer, program: TriggerProgram): Shape[] {
  const shapes = new Map<Declaration, Shape | undefined>();
  const byName = new Map(program.declarations.map((declaration) => [declaration.name.text, declaration]));
  const actions = branchesOf(program).flatMap((branch) => branch.actions);
  let scratch: Observer | undefined;

  const infer = (declaration: Declaration): Shape => {
    const { name, initial } = declaration;
    const observer = (scratch ??= new Observer(netlist));
    const own = (text: string, span: Span): Operand | undefined => {
      const other = byName.get(text);
      const shape = other && shapeOf(other, span);
      return shape && operandOf(observer, shape, observer.variable(shape.width));
    };
    const scope: Scope = { own, history: new History(observer), triggered: () => observer.variable(1) };
    const compiler = new ExpressionCompiler(observer, scope);
    const given = actions
      .flatMap((action) => (action.kind === 'assign' && action.name.text === name.text ? action.value : []))
      .concat(initial ?? []);
    // Found from deep inside an expression instead, a long chain of widths would overflow the stack.
    for (const other of namesIn(given).flatMap((text) => byName.get(text) ?? []))
      if (!shapes.has(other)) shapeOf(other, other.span);
    const values = given.map((value) => ({ value, operand: compiler.value(value) }));
    // The 32 bits of a plain number, as in `tag = 0`, say nothing of what the variable is for.
    const telling = values.filter(({ value }) => value.kind !== 'literal' || value.literal.sized);
    const operands = (telling.length > 0 ? telling : values).map(({ operand }) => operand);
    if (operands.length === 0) throw needsWidth(declaration, 'is never given a value', name.span);
    const signed = declaration.signed || operands.every((operand) => operand.signed);
    const numbers = values.map(({ value }) =>
      value.kind === 'literal' && !value.literal.sized ? bitLength(value.literal.value) + Number(signed) : 0,
    );
    return {
      declaration,
      width: Math.max(...operands.map(({ width }) => width), ...numbers),
      signed,
      labels: operands.find(({ labels }) => labels)?.labels,
    };
  };

  const shapeOf = (declaration: Declaration, span: Span): Shape => {
    const { kind, width, signed } = declaration;
    if (kind !== 'variable' || width)
      return { declaration, width: width ?? (kind === 'flag' ? 1 : COUNT_WIDTH), signed };
    if (!shapes.has(declaration)) shapes.set(declaration, undefined).set(declaration, infer(declaration));
    const shape = shapes.get(declaration);
    if (!shape) throw needsWidth(declaration, 'depends on itself', span);
    return shape;
  };
  return program.declarations.map((declaration) => shapeOf(declaration, declaration.span));
}

function needsWidth({ name }: Declaration, reason: string, span: Span): InputError {
  return new InputError(
    `"${name.text}" ${reason}, so it needs a width, as in: variable [7:0] ${name.text}`,
    placeOf(span),
  );
}

/** As Verilog assigns: in a context as wide as the wider side, and then cut to fit. A flag takes its truth. */
function assigned(observer: Observer, value: Operand, { declaration, width }: Shape): NodeId {
  const builder = new Folder(observer.nodes);
  if (declaration.kind === 'flag') return truth(builder, value);
  return builder.slice(value.build(Math.max(width, value.width), value.signed), 0, width);
}

export function declareStorage(observer: Observer, program: TriggerProgram): Map<string, Stored> {
  const declare = (shape: Shape): [string, Stored] => {
    const { kind, name, initial } = shape.declaration;
    const node = initial && assigned(observer, new ExpressionCompiler(observer).value(initial), shape);
    const value = node === undefined ? 0n : observer.constantValue(node);
    if (value === undefined)
      throw new InputError('a first value must be a constant', placeOf((initial ?? name).span));
    const register = observer.register(shape.width, value, name.text);
    const running = kind === 'timer' ? observer.register(1, 0n, `${name.text}_running`) : undefined;
    return [name.text, { ...shape, register, running }];
  };
  return new Map(shapesOf(observer, program).map(declare));
}

/** Its next value if no action changes it. A timer stops at its greatest value. */
export function idleValue(observer: Observer, { register: { stored }, running, width }: Stored): NodeId {
  if (!running) return stored;
  const ticks = observer.and(running.stored, observer.not(observer.all(stored)));
  return observer.add(stored, observer.resize(ticks, width));
}

export function valueAfter(
  observer: Observer,
  compiler: ExpressionCompiler,
  target: Stored,
  action: Action,
): NodeId {
  const { register, width } = target;
  const constant = (value: number): NodeId => observer.constant(width, value);
  switch (action.kind) {
    case 'assign':
      return assigned(
        observer,
        compiler.value(action.value, operandOf(observer, target, register.stored)),
        target,
      );
    case 'increment':
      return observer.add(register.stored, constant(1));
    case 'decrement':
      return observer.subtract(register.stored, constant(1));
    case 'stop':
      return register.stored;
    default:
      return constant(action.kind === 'clear' ? 0 : 1);
  }
}
