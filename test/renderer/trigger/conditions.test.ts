import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import * as conditions from '../../../src/renderer/trigger/edits/conditions.ts';
import { conditionFrom } from '../../../src/renderer/trigger/edits/fromValues.ts';
import { parseExpression } from '../../../src/shared/trigger/expression-parser.ts';
import { expressions, shapeOf } from './texts.ts';

const { readGroup, readRow, readSteps, writeGroup, writeRow, writeSteps } = conditions;
const meaning = (text) => shapeOf(parseExpression(text));

it.each([
  ['cpu.pc[3]', { signal: 'cpu.pc[3]', test: 'true' }],
  ['!a', { signal: 'a', test: 'false' }],
  ['$fell(a)', { signal: 'a', test: 'fell' }],
  ['(past(a, 2) >= b + 1)', { signal: 'past(a, 2)', test: '>=', value: 'b + 1' }],
  ['a inside {[4:7]}', { signal: 'a', test: 'range', value: '4', high: '7' }],
  ["a == 4'b1?0x", { signal: 'a', test: 'pattern', value: "4'b1?0x" }],
  ['a + 1 == b', { signal: 'a + 1 == b', test: 'expression' }],
  ['a inside {1, 2}', { signal: 'a inside {1, 2}', test: 'expression' }],
])('reads the row %s', (text, row) => expect(readRow(text)).toEqual(row));

it('reads groups and steps', () => {
  expect(readGroup('!((a == 1) || b && c)')).toEqual({
    operator: '||',
    negated: true,
    rows: ['(a == 1)', 'b && c'],
  });
  expect(readGroup('(a && b) && !c').rows).toEqual(['(a && b)', '!c']);
  expect(readSteps('a for 8 then b occurs 2 times then no c || d within 20')).toEqual([
    { condition: 'a', repeat: { kind: 'for', count: '8' } },
    { condition: 'b', repeat: { kind: 'occurs', count: '2' }, absent: false },
    { condition: 'c || d', absent: true, within: '20' },
  ]);
});

it('loses nothing of any condition that is taken apart to its rows and put together again', () => {
  const again = (text) => {
    const group = readGroup(text);
    return writeGroup({ ...group, rows: group.rows.map((row) => writeRow(readRow(row))) });
  };
  fc.assert(
    fc.property(expressions, (text) => {
      const written = writeSteps(
        readSteps(text).map((step) => ({ ...step, condition: again(step.condition) })),
      );
      expect(meaning(written)).toEqual(meaning(text));
    }),
    { seed: 5, numRuns: 300 },
  );
});

it('keeps whatever is typed into a field together, as parentheses would', () => {
  fc.assert(
    fc.property(expressions, expressions, expressions, (a, b, c) => {
      const row = writeRow({ signal: a, test: '<', value: b });
      const condition = writeGroup({ operator: '||', negated: true, rows: [row, c] });
      const written = writeSteps([
        { condition },
        { condition: a, repeat: { kind: 'for', count: b }, within: c },
      ]);
      expect(meaning(written)).toEqual(
        meaning(`!(((${a}) < (${b})) || (${c})) then (${a}) for (${b}) within (${c})`),
      );
    }),
    { seed: 5, numRuns: 100 },
  );
});

it('writes a condition from values, with labels, edges and holes for unknown bits', () => {
  const seen = (signal, width, value, more) => ({
    signal,
    width,
    value,
    signed: false,
    radix: 'hex',
    ...more,
  });
  expect(
    conditionFrom([
      seen('valid', 1, 1n, { before: 0n }),
      seen('=a || b', 1, 0n, { before: 0n }),
      seen('state', 2, 3n, { labels: { 3: 'DONE' }, before: 2n }),
      seen('a+b', 8, 255n),
      seen('level', 8, 254n, { signed: true, radix: 'signed' }),
      seen('bus', 4, '1xz0'),
      seen('floating', 1, 'z'),
    ]),
  ).toBe(
    "rose(valid) && !(a || b) && state == DONE && changed(state) && \\a+b == 8'hff && level == -2 && bus == 4'b1??0",
  );
  expect(conditionFrom([seen('floating', 1, 'z')])).toBeUndefined();
});
