// Maps onto the triangular overlay: in level order from the output, each element is placed and routed at once.
import { NONE } from '../../fabric/graph.ts';
import type { Embedding } from './embedding.ts';

/** A cell should be left a way through: so many elements, and so many nets to wait for on its six links from below. */
const MOST_HELD = 4;
const MOST_AWAITED = 3;
const CROWDING_COST = 8;

/** The bank first, and then each element after all that read it. A loop is entered at one of its flip-flops. */
function levelOrder({ elements, isBanked, dependencies: { drivers, readers } }: Embedding): number[] {
  const stored = [...elements.keys()].filter((element) => elements[element].storage);
  const waiting = readers.map((own, element) => own.filter((reader) => reader !== element).length);
  const order = new Set([
    ...(isBanked ? stored : []),
    ...[...waiting.keys()].filter((element) => waiting[element] === 0),
  ]);
  for (const queue = [...order]; queue.length > 0 || order.size < elements.length;) {
    const element = queue.shift() ?? (stored.find((each) => !order.has(each)) as number);
    order.add(element);
    for (const driver of drivers[element]) {
      if (order.has(driver) || --waiting[driver] > 0) continue;
      order.add(driver);
      queue.push(driver);
    }
  }
  return [...order];
}

export function placeInLevelOrder(embedding: Embedding): void {
  const { drivers, readers } = embedding.dependencies;
  const awaited = embedding.overlay.cells.map(() => new Set<number>());
  const held = new Int32Array(awaited.length);
  const levelOf = (cell: number): number => Math.floor(Math.log2(cell + 1));
  for (const element of levelOrder(embedding)) {
    const others = drivers[element].filter((driver) => driver !== element);
    const isAlone = [...others, ...readers[element]].every((other) => embedding.cellOf(other) === NONE);
    embedding.settle(element, (cell) => {
      const fresh = others.filter(
        (driver) => !awaited[cell].has(driver) && embedding.cellOf(driver) !== cell,
      ).length;
      const excess = awaited[cell].size - Number(awaited[cell].has(element)) + fresh - MOST_AWAITED;
      const crowding = Math.max(0, Math.min(fresh, excess)) + Number(held[cell] >= MOST_HELD);
      // With nothing to be near, it starts at the top, which has the most below it.
      return CROWDING_COST * crowding + (isAlone ? levelOf(cell) : 0);
    });
    const cell = embedding.cellOf(element);
    held[cell]++;
    awaited[cell].delete(element);
    for (const driver of others) if (embedding.cellOf(driver) !== cell) awaited[cell].add(driver);
  }
}
