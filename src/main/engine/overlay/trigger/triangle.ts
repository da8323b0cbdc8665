// Maps onto the triangular overlay: in level order from the output, each element is placed and routed at once.
import type { Embedding } from './embedding.ts';

/** How many of the trigger's own nets a cell should be left to wait for. It has six links from its children. */
const MOST_AWAITED = 3;
const CROWDING_COST = 8;

/** Flip-flops first, and then each LUT after all that read it. */
function levelOrder({ elements, dependencies: { drivers, readers } }: Embedding): number[] {
  const isStored = (element: number): boolean => elements[element].storage !== undefined;
  const waiting = readers.map((own) => own.length);
  const order = [...elements.keys()].filter((element) => isStored(element) || waiting[element] === 0);
  for (const element of order)
    for (const driver of drivers[element])
      if (!isStored(driver) && --waiting[driver] === 0) order.push(driver);
  return order;
}

export function placeInLevelOrder(embedding: Embedding): void {
  const { drivers, readers } = embedding.dependencies;
  const awaited = embedding.overlay.cells.map(() => new Set<number>());
  const levelOf = (cell: number): number => Math.floor(Math.log2(cell + 1));
  for (const element of levelOrder(embedding)) {
    const isAlone = [...drivers[element], ...readers[element]].every((other) => embedding.cellOf(other) < 0);
    embedding.settle(element, (cell) => {
      const fresh = drivers[element].filter(
        (driver) => !awaited[cell].has(driver) && embedding.cellOf(driver) !== cell,
      ).length;
      const excess = awaited[cell].size - Number(awaited[cell].has(element)) + fresh - MOST_AWAITED;
      // With nothing to be near, it starts at the top, which has the most below it.
      return CROWDING_COST * Math.max(0, Math.min(fresh, excess)) + (isAlone ? levelOf(cell) : 0);
    });
    const cell = embedding.cellOf(element);
    awaited[cell].delete(element);
    for (const driver of drivers[element]) if (embedding.cellOf(driver) !== cell) awaited[cell].add(driver);
  }
}
