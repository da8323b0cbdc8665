// The two shapes of trigger overlay, each as large as the spare clusters allow: a torus, and a triangle.
import type { CellShape } from '../../../../shared/overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { Clocking } from '../../fabric/device.ts';
import { isWire, targetsOf } from '../../fabric/graph.ts';
import type { Steps } from '../../system/steps.ts';
import type { Frozen } from '../frozen.ts';
import { layCells, spareClusters, type CellOverlay, type CellPlan, type SpareCluster } from './cells.ts';

export interface ShapeOptions {
  shape: CellShape;
  /** Of the triangle's bank. */
  flipFlops: number;
  /** That its flip-flops must be able to have. */
  clock: Clocking;
  seed: number;
}

const TORUS = { elements: 4, inputs: 16, leastSide: 3, largestSide: 16 };
const TRIANGLE = {
  elements: 8,
  inputs: 20,
  lutSize: 4,
  leastLevels: 2,
  mostLevels: 8,
  fanOut: 32,
  childInputs: 6,
};
const FEW_WAYS = 4;
const DIRECTIONS = [
  [0, 1],
  [1, 0],
  [0, -1],
  [-1, 0],
];

/** Each output reaches one neighbour, and as secondary sinks the next neighbour round and the cell two steps on. */
export function torusPlan(side: number): CellPlan[] {
  return Array.from({ length: side * side }, (_, cell) => {
    const towards = (direction: number, steps: number): number => {
      const [right, up] = DIRECTIONS[direction % DIRECTIONS.length];
      return (
        (((cell % side) + steps * right + side) % side) +
        side * ((Math.floor(cell / side) + steps * up + side) % side)
      );
    };
    const outputs = DIRECTIONS.map((_, direction) => [
      { cell: towards(direction, 1), primary: true },
      { cell: towards(direction + 1, 1), primary: false },
      { cell: towards(direction, 2), primary: false },
    ]);
    return { outputs, grows: true };
  });
}

/**
 * Level i has 2^i cells, numbered as a heap. Three primary outputs go to the parent, and one to a neighbour. Two
 * auxiliary ones go to the neighbours, and two to the children or, from the last level, to the bank.
 */
export function trianglePlan(levels: number, flipFlops: number): CellPlan[] {
  const [count, leaves] = [2 ** levels - 1, 2 ** (levels - 1)];
  const firstLeaf = count - leaves;
  const cells = Array.from({ length: count }, (_, cell): CellPlan => {
    const width = 2 ** Math.floor(Math.log2(cell + 1));
    const beside = (step: number): number => width - 1 + ((cell + 1 + step + width) % width);
    const link = (other: number, primary: boolean): CellPlan['outputs'][number] =>
      other < 0 || other === cell ? [] : [{ cell: other, primary }];
    const toBank = (turn: number): number => {
      const index = turn * leaves + cell - firstLeaf;
      return index < Math.max(leaves, flipFlops) ? count + (index % flipFlops) : -1;
    };
    const below = [0, 1].map((turn) => (cell < firstLeaf ? 2 * cell + 1 + turn : toBank(turn)));
    const parent = (cell - 1) >> 1;
    const primaries = [parent, parent, parent, beside(1)].map((other) => link(other, true));
    return {
      outputs: [...primaries, ...[beside(1), beside(-1), ...below].map((other) => link(other, false))],
    };
  });
  const fanOut = Math.min(TRIANGLE.fanOut, leaves, Math.floor((TRIANGLE.childInputs * leaves) / flipFlops));
  const bank = Array.from({ length: flipFlops }, (_, index): CellPlan => {
    const links = Array.from({ length: fanOut }, (_, turn) => ({
      cell: firstLeaf + Math.floor(((turn + index / flipFlops) * leaves) / fanOut),
      primary: true,
    }));
    return { outputs: [links], isBank: true };
  });
  return [...cells, ...bank];
}

/** What is taken, and also the wires of any signal that has few by which to reach the trace network. */
function withLastWaysOut({ device: { graph }, taken, carriers }: Frozen): Uint8Array {
  const blocked = taken.slice();
  for (const nodes of carriers) {
    const ways = nodes.flatMap((node) => [
      ...targetsOf(graph, node).filter((next) => isWire(graph, next) && !taken[next]),
    ]);
    if (ways.length <= FEW_WAYS) for (const node of ways) blocked[node] = 1;
  }
  return blocked;
}

export function* buildCells(
  frozen: Frozen,
  { shape, flipFlops, clock, seed }: ShapeOptions,
): Steps<CellOverlay> {
  const [{ device }, blocked] = [frozen, withLastWaysOut(frozen)];
  const { elements, inputs } = shape === 'torus' ? TORUS : TRIANGLE;
  const sites = spareClusters(device, blocked).filter(
    (site) => device.canStore(site.cluster, clock) && site.open >= elements && site.inputs.length >= inputs,
  );
  const require = (count: number): void => {
    if (sites.length >= count) return;
    throw new InputError(
      `a ${shape} overlay needs ${count} clusters with ${elements} spare elements, and the device has ${sites.length}; give it more spare clusters`,
    );
  };
  /** Half as many again as are needed, so that the annealer has a choice. */
  const leastCongested = (count: number): SpareCluster[] =>
    sites.sort((one, other) => one.congestion - other.congestion).slice(0, Math.ceil(1.5 * count));

  if (shape === 'torus') {
    require(TORUS.leastSide ** 2);
    const plans = torusPlan(Math.min(TORUS.largestSide, Math.floor(Math.sqrt(sites.length))));
    return {
      shape,
      lutSize: device.lutSize,
      ...(yield* layCells(device, plans, leastCongested(plans.length), blocked, seed)),
    };
  }
  // The last level must have an output for each flip-flop.
  require(2 ** Math.max(TRIANGLE.leastLevels, Math.ceil(Math.log2(flipFlops))) - 1 + flipFlops);
  const plans = trianglePlan(
    Math.min(TRIANGLE.mostLevels, Math.floor(Math.log2(sites.length - flipFlops + 1))),
    flipFlops,
  );
  return {
    shape,
    lutSize: TRIANGLE.lutSize,
    ...(yield* layCells(device, plans, leastCongested(plans.length), blocked, seed)),
  };
}
