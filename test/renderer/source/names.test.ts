import { expect, it } from 'vitest';
import { findNames } from '../../../src/renderer/source/names.ts';

it('finds signals, but not in comments, strings, numbers, ports or events', () => {
  const signals = new Map(['a', 'b1', 'clk'].map((name) => [name, { name }]));
  const text = `always @(posedge clk) a <= 1'b1 + b1; // a\npart p (.a(clk)); /* a\nb1 */ $display("a", aa, \`a);`;
  const uses = findNames(text, 100, signals);
  expect(uses.map(({ signal }) => signal.name)).toEqual(['a', 'b1', 'clk']);
  expect(uses.map(({ from, to }) => text.slice(from - 101, to - 99))).toEqual([' a ', ' b1;', '(clk)']);
});
