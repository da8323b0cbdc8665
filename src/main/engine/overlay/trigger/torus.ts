// Maps onto the torus overlay: anneals the elements over its slots, minding what its links can carry.
import { anneal } from '../../fabric/anneal.ts';
import { NONE } from '../../fabric/graph.ts';
import type { Net } from '../../fabric/logic.ts';
import { shuffled } from '../../system/random.ts';
import { finished } from '../../system/steps.ts';
import type { Embedding } from './embedding.ts';

/** Eq. 4.1 of the thesis. */
const INDIRECT_SINK = 5;
const BLOCKED_OUTPUT = 20;
const UNAVAILABLE_INPUT = 20;
const MOVES_AN_ELEMENT = 10;
const LEAST_MOVES = 40;

export function placeByAnnealing(embedding: Embedding, random: () => number): void {
  const { overlay, slotsOf, feeders, dependencies } = embedding;
  const { cells, slots } = overlay;
  const { drivers, readers, taps } = dependencies;
  const [side, count] = [Math.sqrt(cells.length), drivers.length];
  const slotOf = shuffled([...slots.keys()], random, count);
  const holder = new Int32Array(slots.length).fill(NONE);
  slotOf.forEach((slot, element) => (holder[slot] = element));
  const cellOf = (element: number): number => slots[slotOf[element]].cell;
  const around = (apart: number): number => Math.min(Math.abs(apart), side - Math.abs(apart));

  /** The two factors of the cost. */
  let [hops, trouble] = [1, 1];
  const tallyNet = (driver: number, sign: number): void => {
    const { cell, links } = slots[slotOf[driver]];
    let [across, along, indirect] = [0, 0, 0];
    for (const reader of readers[driver]) {
      const goal = cellOf(reader);
      across = Math.max(across, around((goal % side) - (cell % side)));
      along = Math.max(along, around(Math.floor(goal / side) - Math.floor(cell / side)));
      if (goal !== cell && !links.some((link) => link.cell === goal)) indirect++;
    }
    hops += sign * (across + along);
    trouble += sign * (INDIRECT_SINK * indirect + (indirect > 0 && links.length === 0 ? BLOCKED_OUTPUT : 0));
  };
  const tallyCell = (cell: number, sign: number): void => {
    const [linked, tapped]: [number[], Net[]] = [[], []];
    for (const slot of slotsOf[cell]) {
      if (holder[slot] === NONE) continue;
      for (const driver of drivers[holder[slot]])
        if (cellOf(driver) !== cell && !linked.includes(driver)) linked.push(driver);
      for (const net of taps[holder[slot]]) if (!tapped.includes(net)) tapped.push(net);
    }
    trouble +=
      sign *
      UNAVAILABLE_INPUT *
      (Math.max(0, linked.length - feeders[cell].length) + Math.max(0, tapped.length - cells[cell].room));
  };
  const exchange = (one: number, other: number): void => {
    [holder[one], holder[other]] = [holder[other], holder[one]];
    for (const slot of [one, other]) if (holder[slot] !== NONE) slotOf[holder[slot]] = slot;
  };
  for (const driver of drivers.keys()) tallyNet(driver, 1);
  for (const cell of cells.keys()) tallyCell(cell, 1);

  // The logarithm of the product has the same minimum, and changes on one scale however far it falls.
  const cost = (): number => Math.log(hops * trouble);
  let last = { from: 0, to: 0, hops, trouble };
  const move = (range: number): number | undefined => {
    const from = slotOf[Math.floor(random() * count)];
    const near = (position: number): number =>
      (position + Math.round((2 * random() - 1) * range) + side) % side;
    const cell = near(slots[from].cell % side) + side * near(Math.floor(slots[from].cell / side));
    const to = slotsOf[cell][Math.floor(random() * slotsOf[cell].length)];
    if (to === from) return undefined;
    const nets = new Set([
      holder[from],
      ...drivers[holder[from]],
      ...(holder[to] === NONE ? [] : [holder[to], ...drivers[holder[to]]]),
    ]);
    const tally = (sign: number): void => {
      for (const driver of nets) tallyNet(driver, sign);
      if (cell !== slots[from].cell) for (const each of [cell, slots[from].cell]) tallyCell(each, sign);
    };
    const before = cost();
    last = { from, to, hops, trouble };
    tally(-1);
    exchange(from, to);
    tally(1);
    return cost() - before;
  };
  const undo = (): void => {
    exchange(last.from, last.to);
    ({ hops, trouble } = last);
  };
  const moves = Math.max(LEAST_MOVES, MOVES_AN_ELEMENT * count);
  finished(anneal({ random, moves, span: side / 2, terms: count, cost, move, undo }));
  slotOf.forEach((slot, element) => embedding.put(element, slot));
}
