// Spells a netlist's logic as synthesizable Verilog-2001.
//
// Operands are as wide as their results and only a concatenation widens, so no context ever resizes an expression.
import { isName } from '../frontend/verilog/tokens.ts';
import type { Node, NodeId, Op } from './netlist.ts';

/** A longer expression gets a wire of its own. */
const LONGEST_INLINE = 72;

const SYMBOLS: Partial<Record<Op, string>> = {
  and: '&',
  or: '|',
  xor: '^',
  add: '+',
  subtract: '-',
  multiply: '*',
  equal: '==',
  less: '<',
  shiftLeft: '<<',
  shiftRight: '>>',
};

export const rangeOf = (width: number): string => (width > 1 ? `[${width - 1}:0] ` : '');

export function numberOf(width: number, value: bigint): string {
  return width === 1 ? `1'b${value}` : value < 10n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`;
}

/** Gives out identifiers, each like the text that it is asked for and unlike any before. */
export class Identifiers {
  private readonly taken = new Set<string>();

  from(text: string): string {
    const plain = text.replace(/\W+/g, '_').replace(/^_+|_+$/g, '');
    const stem = isName(plain) ? plain : /^[a-z]/i.test(plain) ? `${plain}_` : `_${plain}`;
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return name;
  }
}

export interface LogicNames {
  identifiers: Identifiers;
  /** Of every `variable` node, and of any other that is declared already. */
  nodes: Map<NodeId, string>;
  /** Nodes that get a wire of their own, and what to name it after. */
  wanted?: Map<NodeId, string>;
  /** The word of a memory at an address. */
  word(memory: number, address: string): string;
}

function spell(
  { op, width, index, value }: Node,
  operands: string[],
  widths: number[],
  names: LogicNames,
): string {
  const [left, right, third] = operands;
  const signed = (symbol: string): string => `$unsigned($signed(${left}) ${symbol} $signed(${right}))`;
  const unlessByZero = (result: string): string => `(|${right} ? ${result} : ${numberOf(width, 0n)})`;
  switch (op) {
    case 'constant':
      return numberOf(width, value);
    case 'not':
      return `(~${left})`;
    case 'parity':
      return `(^${left})`;
    case 'slice':
      return `${left}[${width > 1 ? `${index + width - 1}:` : ''}${index}]`;
    case 'concat':
      return `{${[...operands].reverse().join(', ')}}`;
    case 'signExtend':
      return widths[0] === 1
        ? `{${width}{${left}}}`
        : `{{${width - widths[0]}{${left}[${widths[0] - 1}]}}, ${left}}`;
    case 'mux':
      return `(${left} ? ${right} : ${third})`;
    case 'read':
      return names.word(index, left);
    case 'lessSigned':
      return `($signed(${left}) < $signed(${right}))`;
    case 'shiftRightSigned':
      return `$unsigned($signed(${left}) >>> ${right})`;
    case 'divide':
    case 'remainder':
      return unlessByZero(`${left} ${op === 'divide' ? '/' : '%'} ${right}`);
    case 'divideSigned':
    case 'remainderSigned':
      return unlessByZero(signed(op === 'divideSigned' ? '/' : '%'));
    default:
      return `(${left} ${SYMBOLS[op]} ${right})`;
  }
}

const bare = (text: string): string => (text.startsWith('(') ? text.slice(1, -1) : text);

/** An expression for each root, and the declarations of the wires that they share. */
export function spellLogic(
  nodes: Node[],
  roots: NodeId[],
  names: LogicNames,
): { wires: string[]; values: string[] } {
  const uses = new Map<NodeId, number>();
  const use = (node: NodeId, times = 1): void => void uses.set(node, (uses.get(node) ?? 0) + times);
  roots.forEach((root) => use(root));
  for (const node of uses.keys()) {
    const { op, operands } = nodes[node];
    // Only a name can be indexed, and an address or a divisor is spelt twice.
    const needsName = /^(slice|signExtend|read|divide|remainder)/.test(op);
    if (!names.nodes.has(node)) for (const operand of operands) use(operand, needsName ? 2 : 1);
  }

  const texts = new Map(names.nodes);
  const textOf = (node: NodeId): string => texts.get(node) as string;
  const wires: string[] = [];
  for (const id of [...uses.keys()].filter((node) => !texts.has(node)).sort((one, other) => one - other)) {
    const node = nodes[id];
    const text = spell(
      node,
      node.operands.map(textOf),
      node.operands.map((operand) => nodes[operand].width),
      names,
    );
    const wanted = names.wanted?.get(id);
    const isInline =
      node.op === 'constant' || (!wanted && uses.get(id) === 1 && text.length <= LONGEST_INLINE);
    texts.set(id, isInline ? text : names.identifiers.from(wanted ?? `term_${wires.length + 1}`));
    if (!isInline) wires.push(`wire ${rangeOf(node.width)}${textOf(id)} = ${bare(text)};`);
  }
  return { wires, values: roots.map((root) => bare(textOf(root))) };
}
