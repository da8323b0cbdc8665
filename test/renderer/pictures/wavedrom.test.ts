import { expect, it } from 'vitest';
import { toWaveDrom } from '../../../src/renderer/pictures/wavedrom.ts';

const signal = (name, width, values, more) => ({ name, width, values, depth: 0, format: String, ...more });

it('writes levels, cells, unknowns, groups and markers', () => {
  const rows = [
    signal('clk', 1, [0n, 0n, 0n, 0n], { isClock: true }),
    { group: 'Bus', depth: 0 },
    signal('valid', 1, [0n, 1n, 1n, 'z'], { depth: 1 }),
    signal('data "a"', 4, ['xxxx', 5n, 5n, '10x1'], { depth: 1 }),
    { divider: '', depth: 0 },
  ];
  const markers = [{ name: 'A', step: 2 }];
  expect(JSON.parse(toWaveDrom({ rows, steps: 7, markers, caption: 'top', isDark: true }))).toEqual({
    signal: [
      { name: 'clk', wave: 'p...' },
      ['Bus', { name: 'valid', wave: '01.z' }, { name: 'data "a"', wave: 'x=.=', data: ['5', '10x1'] }],
      {},
      { name: 'Markers', wave: 'z.3z', data: ['A'] },
    ],
    head: { tock: 7 },
    foot: { text: 'top' },
    config: { hscale: 1, skin: 'dark' },
  });
});
