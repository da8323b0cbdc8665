// A test in a .tsm file: one probe or counter against a value, whose digits may be edges.
import { InputError, relocated } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { placeOf, type ExpressionOf, type Name, type VivadoValue } from '../../../shared/trigger/syntax.ts';
import { describeSignal, findSignal, signalNode } from '../netlist/names.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import type { History } from './history.ts';
import { labelValue } from './labels.ts';
import { alone, type Operand } from './operand.ts';

interface Probe {
  node: NodeId;
  labels?: Record<string, string>;
}

/** Vivado separates scopes with `/`, and ignores case. */
function findProbe(observer: Observer, { text, span }: Name): Probe {
  const { netlist } = observer;
  let path = text.replaceAll('/', '.');
  const stem = path.replace(/(\[[^[]*\])*$/, '');
  if (!findSignal(netlist, stem)) {
    const spelt = [...netlist.signals.keys()].filter((each) =>
      [each, `${netlist.top}.${each}`].some((spelling) => spelling.toLowerCase() === stem.toLowerCase()),
    );
    if (spelt.length === 1) path = spelt[0] + path.slice(stem.length);
  }
  return relocated(
    () => ({ node: signalNode(netlist, observer, path), labels: describeSignal(netlist, path).labels }),
    (problem) => ({ ...problem, ...placeOf(span) }),
  );
}

/** One digit for each bit, most significant first. */
function bitsOf(
  { base, digits, span, ...value }: VivadoValue,
  name: string,
  width: number,
  { labels }: Probe,
): string {
  const fail = (cause: string): InputError => new InputError(cause, placeOf(span));
  if ((value.width ?? width) !== width)
    throw fail(`the width of "${name}" is ${width}, but this value's is ${value.width}`);
  let bits = digits;
  if (base !== 'bits') {
    const number = base === 'decimal' ? BigInt(digits) : labelValue(labels, digits);
    if (number === undefined) {
      throw fail(
        `"${name}" has no value called "${digits}"${didYouMean(digits, Object.values(labels ?? {}))}`,
      );
    }
    bits = number.toString(2);
  }
  if (/[^0x]/.test(bits.slice(0, -width)))
    throw fail(`this value does not fit "${name}", whose width is ${width}`);
  return bits.slice(-width).padStart(width, '0');
}

function matches(observer: Observer, history: History, now: NodeId, bits: string): NodeId {
  const where = (digits: string): bigint =>
    BigInt(`0b${bits.replace(/./g, (digit) => (digits.includes(digit) ? '1' : '0'))}`);
  /** Of the bits of `node`, those under the digits in `high` are 1, and those under `low` are 0. */
  const test = (node: () => NodeId, high: string, low: string): NodeId[] => {
    const mask = where(high + low);
    if (mask === 0n) return [];
    return [observer.equals(observer.and(node(), observer.constant(bits.length, mask)), where(high))];
  };
  const before = (): NodeId => history.past(now, 1);
  return [
    ...test(() => now, '1', '0'),
    ...test(() => observer.and(now, observer.not(before())), 'r', 'l'),
    ...test(() => observer.and(before(), observer.not(now)), 'f', 's'),
    ...test(() => observer.xor(before(), now), 'b', 'n'),
  ].reduce((all, each) => observer.and(all, each), observer.constant(1, 1));
}

/** Values are unsigned, whatever the source declares. */
export function compareProbe(
  observer: Observer,
  history: History,
  { probe: name, operator, value, span }: ExpressionOf<'probe'>,
  counter?: Operand,
): NodeId {
  const probe = counter ? { node: alone(counter) } : findProbe(observer, name);
  const { node } = probe;
  const bits = bitsOf(value, name.text, observer.width(node), probe);
  if (operator === '==') return matches(observer, history, node, bits);
  if (operator === '!=') return observer.not(matches(observer, history, node, bits));
  if (counter) throw new InputError('a counter is compared with "==" or "!="', placeOf(span));
  if (/[^01]/.test(bits)) {
    throw new InputError(`"${operator}" needs a plain number, with no X and no edge`, placeOf(value.span));
  }
  const number = observer.constant(bits.length, BigInt(`0b${bits}`));
  const less = operator === '<' || operator === '>=' ? [node, number] : [number, node];
  const strict = observer.compare('less', less[0], less[1]);
  return operator.endsWith('=') ? observer.not(strict) : strict;
}
