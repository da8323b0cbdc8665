import { expect, it } from 'vitest';
import { lineCoverage } from '../../../src/renderer/source/lineCoverage.ts';

const span = { line: 3, column: 5, endLine: 3, endColumn: 12 };
const coverage = {
  branches: [
    {
      kind: 'if',
      text: 'if (a)',
      source: { file: 'part.v', line: 2, column: 3 },
      arms: [
        { label: 'true', span, lines: [3] },
        { label: 'false', lines: [] },
      ],
      hits: [4, 6],
      reached: 10,
      instances: [
        { instance: 'one', hits: [4, 1], reached: 5 },
        { instance: 'one_more', hits: [0, 5], reached: 5 },
      ],
    },
  ],
  toggles: [
    {
      signal: 'one.q',
      name: 'q',
      width: 8,
      instance: 'one',
      source: { file: 'part.v', line: 1 },
      bits: [7, 6, 5, 4, 3],
      neverRose: [7, 6, 4],
      neverFell: [7, 6, 4, 3],
    },
  ],
};
const notesOf = ({ notes }) => [...notes].map(([line, all]) => [line, ...all.map(({ text }) => text)]);

it('sums the instances', () => {
  const summed = lineCoverage(coverage, 'part.v');
  expect([[...summed.counts], summed.missed]).toEqual([
    [
      [2, 10],
      [3, 4],
    ],
    [],
  ]);
  expect(notesOf(summed)).toEqual([[1, 'q[7:6, 4] never changed', 'q[3] never fell']]);
  expect(lineCoverage(coverage, 'other.v')).toBeUndefined();
});

it('shows the instance around a generate block alone', () => {
  const alone = lineCoverage(coverage, 'part.v', 'one_more.lane[0]');
  expect([[...alone.counts], alone.missed]).toEqual([
    [
      [2, 5],
      [3, 0],
    ],
    [span],
  ]);
  expect(notesOf(alone)).toEqual([[2, 'never true']]);
});
