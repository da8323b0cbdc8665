// Slices of a file's signals, and expressions over them.
import type { Time, WaveValue } from '../../../../shared/wave.ts';
import { evaluate } from '../../netlist/evaluate.ts';
import type { Node, NodeId } from '../../netlist/netlist.ts';
import { merged } from './merge.ts';
import { digitsOf, Series, valueOfDigits } from './series.ts';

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

export function derive(
  nodes: Node[],
  root: NodeId,
  span: { start: Time; end: Time },
  seriesOf: (variable: NodeId) => Series,
): Series {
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
  let now = span.start;
  const settle = (): void => {
    for (const { id, node, widths } of logic)
      values.set(id, fourState(node, node.operands.map(valueOf), widths));
    series.add(now, valueOf(root));
  };
  for (const { time, signal, value } of merged(variables.map(seriesOf), span.start, span.end)) {
    if (time > now) settle();
    now = time;
    values.set(variables[signal], value);
  }
  settle();
  return series.trim();
}
