import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readCsvStimulus } from '../../../../src/main/engine/stimulus/csv.ts';
import { declared, problemOf } from '../../../support/declared.ts';
import { scratch } from '../../../support/tools.ts';

const netlist = declared({ valid: 1, data: 8, key: 80, ready: { aliasOf: 'valid', direction: 'output' } });
const read = (content) => readCsvStimulus(join(scratch({ 'inputs.csv': content }), 'inputs.csv'), netlist);

const PLAIN = 'valid,data\n1,12\n1,\n,\n0,0x1f\n';

it.each([
  ['plain', PLAIN],
  ['sparse', 'data,cycle,valid\n12,0,1\n,,\n31,3,0\n31,900,\n'],
  ['a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le')],
  ['semicolons', PLAIN.replaceAll(',', ';')],
  ['a declared separator', `sep=:\n${PLAIN.replaceAll(',', ':')}`],
  ['quotes and spaces', '"Valid" , "DATA [7:0]"\n "1", 12 \n1\n"",""\n0,"0x1f"'],
  ['blank lines', `\n${PLAIN.replaceAll('\n', '\n\n')}`],
  ['a title', `"Test 4, with data",\ndata\n,\n${PLAIN}`],
  ['comments', '# valid,data,key "\nvalid,data // names\n1,12 # start\n####\n1,\n// idle\n,\n0,31\n'],
  ['a column of notes', 'valid,Notes,data\n1,go,12\n1\n,idle,\n0,"a, b",8’h1f'],
  ['unnamed empty columns', PLAIN.replaceAll('\n', ',,\n')],
  ["a spreadsheet's values", 'valid;data\nTRUE;12,00\ntrue;12.0\n;\nFALSE;+31\n'],
])('reads %s', (_, content) => {
  expect(read(content)).toMatchObject([
    { input: 'valid', cycles: [0, 3], values: [1n, 0n] },
    { input: 'data', cycles: [0, 3], values: [12n, 31n] },
  ]);
});

it.each([
  ['data\n1\n1\n1\n', 2],
  ['valid,data\n1,1\n,\n\n', 1],
  ['cycle,data\n0,1\n900,\n', 900],
])('knows the last row of %j, though it changes nothing', (content, lastCycle) => {
  expect(read(content)[0]).toMatchObject({ cycles: [0], lastCycle });
});

it('reads every notation at any width, and a blank line of a single column as a cycle', () => {
  const [{ cycles, values }] = read("key\n0\n-3\n\n0b101\n8'hff\n4'shf\n1208925819614629174706174\n");
  expect(cycles).toEqual([0, 1, 3, 4, 5, 6]);
  expect(values).toEqual([0n, 2n ** 80n - 3n, 5n, 255n, 2n ** 80n - 1n, 2n ** 80n - 2n]);
});

it.each([
  ['valid, dtaa\n', 1, 8, 'did you mean "data"?'],
  ['Title\nfoo;bar\n1;2', 2, 1, 'the inputs are valid, data, key'],
  ['valid,ready\n', 1, 7, 'an output'],
  ['data[3:0]\n1', 1, 1, 'not a whole input'],
  ['data,DATA\n', 1, 6, 'two columns'],
  ['cycle,data,cycle\n', 1, 12, 'two columns'],
  ['valid,data\n\n1,256', 3, 3, 'data: 256 does not fit in 8 bits'],
  ['valid,data\n1,-129', 2, 3, 'does not fit'],
  ['valid,data\n1,1,1', 2, 5, 'no name'],
  ['key\n1.000', 2, 1, 'ambiguous'],
  ['key\n"1,000"', 2, 2, 'ambiguous'],
  ['key\n1.2E+15', 2, 1, 'ambiguous'],
  ['key\n0101', 2, 1, 'write 0b0101 for binary or 101 for decimal'],
  ['key\n1.5', 2, 1, 'not a whole number'],
  ['key\n-', 2, 1, '"-" is not'],
  ['key\nff', 2, 1, 'write 0xff'],
  ["key\n4'b1x", 2, 1, 'x or z'],
  ['key,data\n#N/A,1', 2, 1, '#N/A'],
  ['key,data\n####,1', 2, 1, '####'],
  ['key,data\n1,####', 2, 3, '####'],
  ['cycle,data\n5,1\n4,2', 3, 1, '4 follows 5'],
  ['cycle,data\n-1,1', 2, 1, 'no cycle -1'],
  ['cycle,data\n,1', 2, 1, 'has no cycle'],
  ['data\n1\n"2\n3', 3, undefined, 'never closed'],
  ['1,2\n3,4', 1, undefined, 'no header'],
  ['', 1, undefined, 'no header'],
])('refuses %j', (content, line, column, cause) => {
  const problem = problemOf(() => read(content));
  expect(problem.message).toMatch(cause);
  expect([problem.line, problem.column]).toEqual([line, column]);
  expect(problem.file).toMatch(/inputs\.csv$/);
});
