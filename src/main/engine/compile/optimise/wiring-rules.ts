// Rewrites of slices and concatenations. A concatenation is kept flat, with neighbours joined.
import type { Builder } from '../../netlist/builder.ts';
import type { Node, NodeId } from '../../netlist/netlist.ts';

/** The parts of a concatenation that cover some of its bits. */
export function sliceParts(graph: Builder, parts: readonly NodeId[], offset: number, width: number): NodeId {
  const covered: NodeId[] = [];
  let start = 0;
  for (const part of parts) {
    const end = start + graph.width(part);
    const from = Math.max(offset, start);
    const to = Math.min(offset + width, end);
    if (from < to) covered.push(graph.slice(part, from - start, to - from));
    if (end >= offset + width) break;
    start = end;
  }
  return graph.concat(covered);
}

export function simplifySlice(
  graph: Builder,
  operand: NodeId,
  offset: number,
  width: number,
): NodeId | undefined {
  const { op, operands, index } = graph.nodes[operand];
  const slice = (node: NodeId): NodeId => graph.slice(node, offset, width);
  const isConstant = (node: NodeId): boolean => graph.nodes[node].op === 'constant';
  switch (op) {
    case 'slice':
      return graph.slice(operands[0], index + offset, width);
    case 'concat':
      return sliceParts(graph, operands, offset, width);
    case 'signExtend': {
      const inner = graph.width(operands[0]);
      const from = Math.min(offset, inner - 1);
      return graph.resize(graph.slice(operands[0], from, Math.min(width, inner - from)), width, true);
    }
    case 'mux':
      if (!isConstant(operands[1]) || !isConstant(operands[2])) return undefined;
      return graph.mux(operands[0], slice(operands[1]), slice(operands[2]));
    default:
      return undefined;
  }
}

export function simplifyConcat(
  graph: Builder & { share(node: Node): NodeId },
  operands: readonly NodeId[],
  width: number,
): NodeId {
  const parts: NodeId[] = [];
  const append = (part: NodeId): void => {
    const joined = parts.length > 0 ? join(graph, parts[parts.length - 1], part) : undefined;
    if (joined === undefined) parts.push(part);
    else parts[parts.length - 1] = joined;
  };
  for (const operand of operands) {
    const node = graph.nodes[operand];
    if (node.op === 'concat') node.operands.forEach(append);
    else append(operand);
  }
  return parts.length === 1
    ? parts[0]
    : graph.share({ op: 'concat', width, operands: parts, index: 0, value: 0n });
}

function join(graph: Builder, lowId: NodeId, highId: NodeId): NodeId | undefined {
  const low = graph.nodes[lowId];
  const high = graph.nodes[highId];
  const width = low.width + high.width;
  if (low.op === 'constant' && high.op === 'constant') {
    return graph.constant(width, low.value | (high.value << BigInt(low.width)));
  }
  if (low.op === 'slice' && high.op === 'slice' && low.operands[0] === high.operands[0]) {
    if (low.index + low.width === high.index) return graph.slice(low.operands[0], low.index, width);
  }
  const repeated = high.op === 'signExtend' ? high.operands[0] : highId;
  if (graph.width(repeated) === 1 && isTopBit(graph, lowId, repeated))
    return graph.resize(lowId, width, true);
  return undefined;
}

function isTopBit(graph: Builder, word: NodeId, bit: NodeId): boolean {
  const { op, operands } = graph.nodes[word];
  if (op === 'signExtend') return isTopBit(graph, operands[0], bit);
  const origin = (id: NodeId): [NodeId, number] => {
    const node = graph.nodes[id];
    return node.op === 'slice' ? [node.operands[0], node.index + node.width] : [id, node.width];
  };
  const [wordSource, wordEnd] = origin(word);
  const [bitSource, bitEnd] = origin(bit);
  return wordSource === bitSource && wordEnd === bitEnd;
}
