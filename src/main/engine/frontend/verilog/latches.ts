// slang makes a latch for each bit, and enables it by one bit of a mask. Neighbours whose bits of the mask are
// always equal become one latch again, which is as many times quicker to simulate.
import type { Bit, Cell, Module } from '../module.ts';

/** Returns a test of whether two bits are picked by the same multiplexers from the same bits. */
function equality({ assignments, cells }: Module): (one: Bit, other: Bit) => boolean {
  const copied = new Map<Bit, Bit>();
  for (const { target, value } of assignments) target.forEach((bit, index) => copied.set(bit, value[index]));
  const multiplexers = new Map<Bit, { cell: Cell; index: number }>();
  for (const cell of cells) {
    if (cell.type === '$mux' || cell.type === '$pmux')
      cell.ports.Y.forEach((bit, index) => multiplexers.set(bit, { cell, index }));
  }

  return (first, second) => {
    const pairs = new Map([[`${first} ${second}`, [first, second]]]);
    const demand = (one: Bit, other: Bit): void => void pairs.set(`${one} ${other}`, [one, other]);
    for (const [one, other] of pairs.values()) {
      if (one === other) continue;
      if (copied.has(one) || copied.has(other)) {
        demand(copied.get(one) ?? one, copied.get(other) ?? other);
        continue;
      }
      const [left, right] = [multiplexers.get(one), multiplexers.get(other)];
      if (!left || left.cell !== right?.cell) return false;
      const { A, B } = left.cell.ports;
      demand(A[left.index], A[right.index]);
      for (let arm = 0; arm < B.length; arm += A.length) demand(B[arm + left.index], B[arm + right.index]);
    }
    return true;
  };
}

export function mergeLatches(module: Module): void {
  if (!module.cells.some(({ type }) => type === '$dlatch')) return;
  const areEqual = equality(module);
  let word: Cell | undefined;
  module.cells = module.cells.filter((cell) => {
    if (cell.type !== '$dlatch') return true;
    const { EN, D, Q } = cell.ports;
    if (
      word?.ports.Q.at(-1) !== Q[0] - 1 ||
      word.parameters.EN_POLARITY !== cell.parameters.EN_POLARITY ||
      !areEqual(word.ports.EN[0], EN[0])
    ) {
      word = cell;
      return true;
    }
    word.ports = { EN: word.ports.EN, D: word.ports.D.concat(D), Q: word.ports.Q.concat(Q) };
    word.parameters.WIDTH = word.ports.Q.length;
    return false;
  });
}
