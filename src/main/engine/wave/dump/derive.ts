// Slices of a file's signals, and expressions over them.
import type { WaveValue } from '../../../../shared/wave.ts';
import { evaluate } from '../../netlist/evaluate.ts';
import type { Node, NodeId } from '../../netlist/netlist.ts';
import type { Change } from '../source.ts';
import { digitsOf, Series, valueOfDigits, type Span } from './series.ts';

const CHANGES_A_BREATH = 2048;

/** Wiring carries every digit. Logic is unknown unless the known bits decide it. */
function fourState(node: Node, values: WaveValue[], widths: number[]): WaveValue {
  if (values.every((value) => typeof value === 'bigint')) return evaluate(node, values, widths);
  const { op, width, index } = node;
  const digits = values.map((value, operand) => digitsOf(value, widths[operand]));
  const [left, right] = digits;
  if (op === 'slice') return valueOfDigits(left.slice(widths[0] - index - width, widths[0] - index));
  if (op === 'concat') return digits.reverse().join('');
  if (op === 'mux' && typeof values[0] === 'bigint') return values[values[0] ? 1 : 2];
  if (op === 'equal' && [...left].some((digit, bit) => /^(01|10)$/.test(digit + right[bit]))) return 0n;
  if (op !== 'and' && op !== 'or') return 'x'.repeat(width);
  const deciding = op === 'and' ? '0' : '1';
  const bitOf = (digit: string, bit: number): string =>
    digit === deciding || right[bit] === deciding
      ? deciding
      : /^(00|11)$/.test(digit + right[bit])
        ? digit
        : 'x';
  return valueOfDigits([...left].map(bitOf).join(''));
}

/** The same as `derive` for a slice of one variable, without a BigInt for each change. */
export function* slice(whole: Series, offset: number, width: number, span: Span): Generator<void, Series> {
  const series = new Series(width, span);
  const [first, last] = [whole.changeAt(span.start), whole.changeAt(span.end - 1n)];
  const [lowest, places] = [offset >>> 5, offset & 31];
  const { origin, times, values, words } = whole;
  const shift = Number(origin - span.start);
  for (let change = first; change <= last; change++) {
    if (change > first && whole.isNear && width <= 32 && whole.textOf(change) === undefined) {
      const word = change * words + lowest;
      const above = places + width > 32 ? values[word + 1] << (32 - places) : 0;
      const place = series.begin(origin, shift, times[change]);
      series.values[place] = ((values[word] >>> places) | above) & (-1 >>> -width);
      series.commit();
    } else {
      const digits = digitsOf(whole.valueOf(change), whole.width);
      const end = whole.width - offset;
      series.add(
        change > first ? whole.timeOf(change) : span.start,
        valueOfDigits(digits.slice(end - width, end)),
      );
    }
    if (change % (16 * CHANGES_A_BREATH) === 0) yield;
  }
  return series.trim();
}

/** `changesOf` gives those of some variables within the span. It yields now and then, so that the caller can pause. */
export function* derive(
  nodes: Node[],
  root: NodeId,
  span: Span,
  changesOf: (variables: NodeId[]) => Iterable<Change>,
): Generator<void, Series> {
  const needed = new Set([root]);
  for (const node of needed) for (const operand of nodes[node].operands) needed.add(operand);
  const order = [...needed].sort((one, other) => one - other);
  const variables = order.filter((node) => nodes[node].op === 'variable');
  const logic = order
    .filter((node) => nodes[node].op !== 'variable')
    .map((id) => ({
      id,
      node: nodes[id],
      widths: nodes[id].operands.map((operand) => nodes[operand].width),
    }));

  const values = new Map<NodeId, WaveValue>();
  const valueOf = (node: NodeId): WaveValue => values.get(node) as WaveValue;
  const series = new Series(nodes[root].width, span);
  let [now, count] = [span.start, 0];
  const settle = (): void => {
    for (const { id, node, widths } of logic)
      values.set(id, fourState(node, node.operands.map(valueOf), widths));
    series.add(now, valueOf(root));
  };
  for (const { time, signal, value } of changesOf(variables)) {
    if (time > now) settle();
    now = time;
    values.set(variables[signal], value);
    if (++count % CHANGES_A_BREATH === 0) yield;
  }
  settle();
  return series.trim();
}
