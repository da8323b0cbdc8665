// The in-process LUT mapper, the comparators and the longest paths, each against brute force.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DelayGraph } from '../../../../src/main/engine/fabric/paths.ts';
import { coverByCuts } from '../../../../src/main/engine/fabric/synthesis/cuts.ts';
import { constantWord, operate } from '../../../../src/main/engine/fabric/synthesis/operators.ts';
import { Gates } from '../../../../src/main/engine/netlist/gates.ts';

const check = (property) => fc.assert(property, { seed: 7, numRuns: 150 });

function evaluate({ list }, leafValue) {
  const values = [];
  for (const { op, operands } of list) {
    const [a, b, c] = operands.map((operand) => values[operand]);
    values.push(
      op === 'leaf'
        ? leafValue(operands[0])
        : { constant: operands[0], not: 1 - a, and: a & b, or: a | b, xor: a ^ b, mux: a ? b : c }[op],
    );
  }
  return values;
}

test('LUTs from cuts compute what the gates do, within their size', () => {
  const step = fc.tuple(fc.constantFrom('not', 'and', 'or', 'xor', 'mux'), fc.nat(), fc.nat(), fc.nat());
  check(
    fc.property(
      fc.array(step, { minLength: 10, maxLength: 60 }),
      fc.integer({ min: 3, max: 6 }),
      (steps, size) => {
        const gates = new Gates();
        const made = Array.from({ length: 7 }, (_, leaf) => gates.leaf(leaf));
        for (const [op, ...picks] of steps)
          made.push(gates[op](...picks.map((pick) => made[pick % made.length])));
        const roots = made.slice(-4).filter((gate) => gate > 0);
        const luts = new Map(coverByCuts(gates, roots, size).map((lut) => [lut.output, lut]));
        for (const { inputs } of luts.values()) expect(inputs.length).toBeLessThanOrEqual(size);
        for (let pattern = 0; pattern < 128; pattern += 3) {
          const values = evaluate(gates, (leaf) => (pattern >> leaf) & 1);
          const valueOf = (net) => {
            if (gates.list[net].op === 'leaf') return values[net];
            const { inputs, table } = luts.get(net);
            return Number(
              (table >> BigInt(inputs.reduce((row, input, pin) => row | (valueOf(input) << pin), 0))) & 1n,
            );
          };
          expect(roots.map(valueOf)).toEqual(roots.map((root) => values[root]));
        }
      },
    ),
  );
});

test('comparisons agree with BigInt across the stretches in which they ripple, with a constant on either side', () => {
  check(
    fc.property(
      fc.integer({ min: 1, max: 130 }),
      fc.bigInt(0n, 2n ** 130n),
      fc.nat(130),
      fc.nat(2),
      (width, seed, flipped, constant) => {
        const numbers = [seed, seed ^ (1n << BigInt(flipped)) ^ BigInt(flipped % 2)].map((value) =>
          BigInt.asUintN(width, value),
        );
        const gates = new Gates();
        const bits = numbers.flatMap((value) => constantWord(width, value));
        const operands = numbers.map((value, side) =>
          constantWord(width, value).map((bit, index) =>
            side === constant ? bit : gates.leaf(side * width + index),
          ),
        );
        const results = ['equal', 'less', 'lessSigned'].map(
          (op) => operate(gates, { op, width: 1 }, operands)[0],
        );
        const values = evaluate(gates, (leaf) => bits[leaf]);
        const [left, right] = numbers;
        expect(results.map((gate) => values[gate] === 1)).toEqual([
          left === right,
          left < right,
          BigInt.asIntN(width, left) < BigInt.asIntN(width, right),
        ]);
      },
    ),
  );
});

test('the critical path is the longest of all paths', () => {
  const arc = fc.tuple(fc.nat(6), fc.integer({ min: 1, max: 7 }), fc.nat(50));
  check(
    fc.property(fc.array(arc, { minLength: 1, maxLength: 14 }), (given) => {
      const arcs = given.map(([from, step, delay]) => [from, Math.min(7, from + step), delay]);
      const graph = new DelayGraph(8);
      for (const each of arcs) graph.arc(...each);
      graph.setup[7] = 5;
      const pathsFrom = (node) =>
        node === 7
          ? [5]
          : arcs
              .filter(([from]) => from === node)
              .flatMap(([, to, delay]) => pathsFrom(to).map((rest) => rest + delay));
      expect(graph.analyse().period).toBe(Math.max(0, ...arcs.flatMap(([from]) => pathsFrom(from))));
    }),
  );
});
