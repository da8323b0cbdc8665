// Compiles the text of a lone expression to observer logic.
import { problemsOf, type Problem } from '../../../shared/problem.ts';
import { parseExpression } from '../../../shared/trigger/expression-parser.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';
import { Observer } from '../netlist/observer.ts';
import { ExpressionCompiler } from './expression.ts';
import { History } from './history.ts';
import { alone } from './operand.ts';

/** One bit: whether the expression is not zero. `past` and the edges count the observer's samples. */
export function compileCondition(observer: Observer, text: string): NodeId {
  return new ExpressionCompiler(observer, { history: new History(observer) }).condition(
    parseExpression(text),
  );
}

/** The value of an expression at its own width, from the present values of signals alone. */
export function compileDerived(observer: Observer, text: string): { node: NodeId; signed: boolean } {
  const operand = new ExpressionCompiler(observer).value(parseExpression(text));
  return { node: alone(operand), signed: operand.signed };
}

/** What is wrong with a condition. Empty when it compiles. */
export function checkCondition(netlist: Netlist, text: string): Problem[] {
  return problemsOf(() => compileCondition(new Observer(netlist), text));
}
