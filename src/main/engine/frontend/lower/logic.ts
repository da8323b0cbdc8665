// Yosys's bitwise cells, reductions, multiplexers, tables and gates.
import type { NodeId } from '../../netlist/netlist.ts';
import { ONE, parameterBits, parameterNumber, UNKNOWN, ZERO, type Bit, type Cell } from '../module.ts';
import { ARITHMETIC, binary, firstOperand, inverted, type Rule } from './arithmetic.ts';
import { chunk, chunks, extend, type Draft } from './draft.ts';

type Gate = 'and' | 'or' | 'xor';

function combine(draft: Draft, gate: Gate, nodes: NodeId[]): NodeId {
  if (nodes.length === 0) return draft.constant(1, gate === 'and' ? 1 : 0);
  return nodes.reduce((left, right) => draft.binary(gate, left, right));
}

/** Reduces each run of bits by itself, which spares gathering them into one wide word. */
function reduce(draft: Draft, gate: Gate, bits: Bit[]): NodeId {
  const neutral = gate === 'and' ? ONE : ZERO;
  const reduced = draft.runs(bits.filter((bit) => bit !== neutral)).map((run) => {
    if (draft.width(run) === 1) return run;
    return gate === 'and' ? draft.all(run) : gate === 'or' ? draft.any(run) : draft.parity(run);
  });
  return combine(draft, gate, reduced);
}

const reduction =
  (gate: Gate): Rule =>
  (draft, cell) =>
    reduce(draft, gate, cell.ports.A);

const logical =
  (gate: Gate): Rule =>
  (draft, { ports: { A, B } }) =>
    draft.binary(gate, reduce(draft, 'or', A), reduce(draft, 'or', B));

const logicalNot: Rule = (draft, { ports: { A } }) =>
  A.length === 1 ? draft.not(draft.word(A)) : draft.equals(draft.word(A), 0);

/** A priority chain, with the first case outermost. With `skipUnknown`, an arm of x yields to the others. */
export function multiplex(draft: Draft, { ports: { A, B, S } }: Cell, skipUnknown = false): NodeId {
  const isSkipped = (bits: Bit[]): boolean => skipUnknown && bits.every((bit) => bit === UNKNOWN);
  let result = isSkipped(A) ? undefined : draft.word(A);
  for (let index = S.length - 1; index >= 0; index--) {
    const arm = chunk(B, A.length, index);
    if (isSkipped(arm)) continue;
    result =
      result === undefined ? draft.word(arm) : draft.choose(draft.word([S[index]]), draft.word(arm), result);
  }
  return result ?? draft.word(A);
}

/** The word that `select` numbers. */
function selectWord(draft: Draft, words: Bit[][], select: Bit[]): NodeId {
  let level = words.map((bits) => draft.word(bits));
  for (const bit of select) {
    const [condition, choices] = [draft.word([bit]), level];
    level = [];
    for (let index = 0; index < choices.length; index += 2) {
      level.push(draft.choose(condition, choices[index + 1], choices[index]));
    }
  }
  return level[0];
}

/** Splits on one input after another, and makes a plain gate wherever a half is constant. */
function truthTable(draft: Draft, inputs: NodeId[], table: string, known: Map<string, NodeId>): NodeId {
  if (!table.includes('0') || !table.includes('1')) return draft.constant(1, Number(table[0]));
  const [low, high] = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  const half = (part: string): NodeId => truthTable(draft, inputs, part, known);
  const input = inputs[Math.log2(low.length)];
  const make = (): NodeId => {
    if (low === high) return half(low);
    if (!low.includes('1')) return high.includes('0') ? draft.and(input, half(high)) : input;
    if (!high.includes('1') && !low.includes('0')) return draft.not(input);
    if (!high.includes('1')) return draft.and(draft.not(input), half(low));
    if (!high.includes('0')) return draft.or(input, half(low));
    if (!low.includes('0')) return draft.or(draft.not(input), half(high));
    if ([...low].every((digit, index) => digit !== high[index])) return draft.xor(input, half(low));
    return draft.mux(input, half(high), half(low));
  };
  const node = known.get(table) ?? make();
  known.set(table, node);
  return node;
}

const lookUp: Rule = (draft, cell) => {
  const inputs = cell.ports.A.map((bit) => draft.word([bit]));
  const table = extend(parameterBits(cell, 'LUT'), 2 ** inputs.length, false);
  return truthTable(draft, inputs, table.map((bit) => (bit === ONE ? '1' : '0')).join(''), new Map());
};

/** For each product and input, the table has a bit that demands a 0 and a bit that demands a 1. */
const sumOfProducts: Rule = (draft, cell) => {
  const inputs = cell.ports.A.map((bit) => draft.word([bit]));
  const literals = inputs.flatMap((input) => [draft.not(input), input]);
  const table = parameterBits(cell, 'TABLE');
  const products = Array.from({ length: parameterNumber(cell, 'DEPTH') }, (_, product) => {
    const demanded = literals.filter((_, index) => table[product * literals.length + index] === ONE);
    return combine(draft, 'and', demanded);
  });
  return combine(draft, 'or', products);
};

const demultiplex: Rule = (draft, { ports: { A, S } }) => {
  const [value, select, zero] = [draft.word(A), draft.word(S), draft.constant(A.length, 0)];
  const outputs = Array.from({ length: 2 ** S.length }, (_, index) => draft.equals(select, index));
  return draft.concat(outputs.map((chosen) => draft.mux(chosen, value, zero)));
};

const triState: Rule = (draft, { ports: { A, EN, E = EN } }) =>
  draft.choose(draft.word(E), draft.word(A), draft.constant(A.length, 0));

const withInvertedB =
  (gate: Gate): Rule =>
  (draft, { ports: { A, B } }) =>
    draft.binary(gate, draft.word(A), draft.not(draft.word(B)));

/** `inner` joins A with B and C with any D; `outer` joins the two. */
const twoLevel = (inner: Gate, outer: Gate): Rule =>
  inverted((draft, { ports: { A, B, C, D = [] } }) =>
    draft.binary(outer, gates(draft, inner, [...A, ...B]), gates(draft, inner, [...C, ...D])),
  );

function gates(draft: Draft, gate: Gate, bits: Bit[]): NodeId {
  const inputs = bits.map((bit) => draft.word([bit]));
  return combine(draft, gate, inputs);
}

const wideMux =
  (selects: string): Rule =>
  (draft, { ports }) => {
    const words = [...'ABCDEFGHIJKLMNOP'.slice(0, 2 ** selects.length)].map((port) => ports[port]);
    return selectWord(
      draft,
      words,
      [...selects].flatMap((port) => ports[port]),
    );
  };

export const LOGIC: Record<string, Rule | undefined> = {
  ...ARITHMETIC,
  $pos: firstOperand,
  $equiv: firstOperand,
  $not: inverted(firstOperand),
  $and: binary('and'),
  $or: binary('or'),
  $xor: binary('xor'),
  $xnor: inverted(binary('xor')),
  $bweqx: inverted(binary('xor')),
  $reduce_and: reduction('and'),
  $reduce_or: reduction('or'),
  $reduce_bool: reduction('or'),
  $reduce_xor: reduction('xor'),
  $reduce_xnor: inverted(reduction('xor')),
  $logic_not: logicalNot,
  $logic_and: logical('and'),
  $logic_or: logical('or'),
  $slice: (draft, cell) => draft.word(cell.ports.A.slice(parameterNumber(cell, 'OFFSET'))),
  $concat: (draft, { ports: { A, B } }) => draft.word(A.concat(B)),
  $mux: multiplex,
  $pmux: multiplex,
  $bmux: (draft, { ports: { A, S, Y } }) => selectWord(draft, chunks(A, Y.length), S),
  $bwmux: (draft, { ports: { A, B, S } }) => draft.blend(draft.word(S), draft.word(B), draft.word(A)),
  $demux: demultiplex,
  $lut: lookUp,
  $sop: sumOfProducts,
  $tribuf: triState,
  $_TBUF_: triState,
  $_NOT_: inverted(firstOperand),
  $_AND_: binary('and'),
  $_OR_: binary('or'),
  $_XOR_: binary('xor'),
  $_NAND_: inverted(binary('and')),
  $_NOR_: inverted(binary('or')),
  $_XNOR_: inverted(binary('xor')),
  $_ANDNOT_: withInvertedB('and'),
  $_ORNOT_: withInvertedB('or'),
  $_AOI3_: twoLevel('and', 'or'),
  $_AOI4_: twoLevel('and', 'or'),
  $_OAI3_: twoLevel('or', 'and'),
  $_OAI4_: twoLevel('or', 'and'),
  $_MUX_: multiplex,
  $_NMUX_: inverted(multiplex),
  $_MUX4_: wideMux('ST'),
  $_MUX8_: wideMux('STU'),
  $_MUX16_: wideMux('STUV'),
};
