// Covers a little logic with LUTs in a few milliseconds, where starting ABC takes a second. Each gate keeps its
// few best cuts, judged by area flow as in Mishchenko and others' priority cuts.
import { ones } from '../../../../shared/literal.ts';
import { HIGH, type GateId, type Gates } from '../../netlist/gates.ts';
import type { Lut } from '../logic.ts';
import { coneOf } from './circuit.ts';

interface Cut {
  /** In ascending order. */
  leaves: GateId[];
  /** The LUTs behind it, each shared among its readers. */
  flow: number;
  depth: number;
}

const CUTS_KEPT = 6;
const ROUNDS = 2;

function union(one: GateId[], other: GateId[], most: number): GateId[] | undefined {
  const merged: GateId[] = [];
  for (let first = 0, second = 0; first < one.length || second < other.length;) {
    if (merged.length === most) return undefined;
    const next = second === other.length || one[first] <= other[second] ? one[first] : other[second];
    if (one[first] === next) first++;
    if (other[second] === next) second++;
    merged.push(next);
  }
  return merged;
}

function tableOf(gates: Gates, root: GateId, leaves: GateId[]): bigint {
  const all = ones(2 ** leaves.length);
  const values = new Map(
    leaves.map((leaf, input) => [leaf, all ^ (all / ((1n << BigInt(2 ** input)) + 1n))]),
  );
  for (const gate of coneOf(gates, [root], (each) => values.has(each))) {
    if (values.has(gate)) continue;
    const { op, operands } = gates.list[gate];
    const [first, second, third] = operands.map((operand) => values.get(operand) as bigint);
    if (op === 'mux') values.set(gate, (first & second) | (~first & third));
    else if (op === 'not') values.set(gate, all ^ first);
    else values.set(gate, op === 'and' ? first & second : op === 'or' ? first | second : first ^ second);
  }
  return values.get(root) as bigint;
}

/** Each root that is not a leaf becomes the output of a LUT. */
export function coverByCuts(gates: Gates, roots: GateId[], lutSize: number): Lut[] {
  const { list } = gates;
  const isLogic = (gate: GateId): boolean => gate > HIGH && list[gate].op !== 'leaf';
  const plain = (gate: GateId): GateId => (list[gate].op === 'not' ? list[gate].operands[0] : gate);
  const order = coneOf(gates, roots).filter(isLogic);
  let readers = new Float64Array(list.length);
  for (const gate of order)
    if (list[gate].op !== 'not') for (const operand of list[gate].operands) readers[plain(operand)]++;
  for (const root of roots) readers[plain(root)]++;

  const cuts = new Array<Cut[]>(list.length);
  let chosen = new Set<GateId>();
  for (let round = 0; round < ROUNDS; round++) {
    const [flows, depths] = [new Float64Array(list.length), new Int32Array(list.length)];
    const choicesOf = (gate: GateId): GateId[][] => [
      [plain(gate)],
      ...(cuts[plain(gate)] ?? []).map(({ leaves }) => leaves),
    ];
    for (const gate of order) {
      let choices: GateId[][] = [[]];
      for (const own of list[gate].operands.map(choicesOf)) {
        const merged: GateId[][] = [];
        for (const one of choices) {
          for (const other of own) {
            const leaves = union(one, other, lutSize);
            if (leaves) merged.push(leaves);
          }
        }
        choices = merged;
      }
      const ranked = choices.map((leaves): Cut => {
        let [flow, depth] = [1, 0];
        for (const leaf of leaves) [flow, depth] = [flow + flows[leaf], Math.max(depth, depths[leaf])];
        return { leaves, flow, depth: depth + 1 };
      });
      ranked.sort(
        (one, other) =>
          one.flow - other.flow || one.depth - other.depth || one.leaves.length - other.leaves.length,
      );
      const kept: Cut[] = [];
      for (const cut of ranked) {
        if (!kept.some(({ leaves }) => leaves.every((leaf) => cut.leaves.includes(leaf)))) kept.push(cut);
        if (kept.length === CUTS_KEPT) break;
      }
      cuts[gate] = kept;
      flows[gate] = kept[0].flow / Math.max(1, readers[gate]);
      depths[gate] = kept[0].depth;
    }

    chosen = new Set(roots.filter(isLogic));
    const actual = new Float64Array(list.length);
    for (const root of roots) actual[root]++;
    for (const gate of chosen) {
      for (const leaf of cuts[gate][0].leaves.filter(isLogic)) {
        actual[leaf]++;
        chosen.add(leaf);
      }
    }
    readers = readers.map((estimate, gate) => (estimate + 2 * Math.max(1, actual[gate])) / 3);
  }
  const luts = [...chosen].map((output) => ({
    inputs: cuts[output][0].leaves,
    table: tableOf(gates, output, cuts[output][0].leaves),
    output,
  }));
  return roots.includes(HIGH) ? [...luts, { inputs: [], table: 1n, output: HIGH }] : luts;
}
