import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { VcdParser } from '../../../../src/main/engine/wave/vcd-parser.ts';
import { readVcd } from '../../../../src/main/engine/wave/vcd-reader.ts';
import { InputError } from '../../../../src/shared/problem.ts';
import { missing, missingData, runTool, scratch, sharedData } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';

/** Gathers every change as text, by variable. */
function collector() {
  const result = { variables: [], definitions: undefined };
  const begin = (definitions) => {
    const changes = definitions.codes.map(() => []);
    const visit = (scope) => {
      for (const variable of scope.variables)
        result.variables.push({ ...variable, scope: scope.path, changes: changes[variable.signal] });
      scope.scopes.forEach(visit);
    };
    visit((result.definitions = definitions).root);
    let now = 0;
    return {
      time: (time) => (now = time),
      change: (signal, kind, bytes, start, end) =>
        changes[signal].push([now, bytes.toString('utf8', start, end), kind]),
    };
  };
  return { result, begin };
}

async function readFile(file) {
  const { result, begin } = collector();
  const warnings = await readVcd(file, begin);
  return { ...result, warnings };
}

const read = (content) => readFile(join(scratch({ 'a.vcd': content }), 'a.vcd'));

/** The last value of each time, in full width, where it differs from the one before. */
function settled({ changes, width }) {
  const list = [];
  for (const [time, text, kind] of changes) {
    // GTKWave pads a port with room for its strengths.
    const digits = text.toLowerCase().slice(-width);
    const bits = digits.padStart(width, digits[0] === '1' ? '0' : digits[0]);
    const value = { bits, real: String(Number(text)), string: text }[kind];
    if (list.at(-1)?.[0] === time) list.pop();
    if (list.at(-1)?.[1] !== value) list.push([time, value]);
  }
  return list;
}

const folder = join(sharedData, 'vcd');
const samples = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.vcd')) : [];

describe.skipIf(missingData() || missing('vcd2fst', 'fst2vcd'))('against GTKWave', () => {
  it.each(samples)('%s', async (name) => {
    // vcd2fst reads one statement a line, and sigrok writes several.
    const text = readFileSync(join(folder, name), 'utf8');
    const work = scratch({ 'a.vcd': text.replace(/^#\d+ .*/gm, (line) => line.replaceAll(' ', '\n')) });
    runTool('vcd2fst', ['a.vcd', 'a.fst'], work);
    // GTKWave's output has one statement a line, so it is read without the reader under test.
    const [declared, byCode, scopes] = [[], new Map(), []];
    let time = 0;
    const [head, body] = runTool('fst2vcd', ['a.fst'], work).split('$enddefinitions $end');
    for (const line of head.split('\n')) {
      const [keyword, kind, width, code, ...reference] = line.split(' ');
      if (keyword === '$scope') scopes.push(width.replace(/^\\/, ''));
      if (keyword === '$upscope') scopes.pop();
      if (keyword !== '$var') continue;
      if (!byCode.has(code)) byCode.set(code, []);
      const path = `${scopes.join('.')}.${reference.slice(0, -1).join('').replace(/^\\/, '')}`;
      declared.push({ path, kind, width: Number(width), changes: byCode.get(code) });
    }
    for (const line of body.split('\n').filter((text) => /^[^$]/.test(text))) {
      const [value, code] = line.split(' ');
      const kind = { b: 'bits', p: 'bits', r: 'real', s: 'string' }[line[0]];
      if (line[0] === '#') time = Number(line.slice(1));
      else if (kind) byCode.get(code).push([time, value.slice(1), kind]);
      else byCode.get(line.slice(1)).push([time, line[0], 'bits']);
    }

    const { variables, warnings } = await readFile(join(folder, name));
    const pathOf = ({ scope, name, range }) =>
      `${scope}.${name}${!range ? '' : range.left === range.right ? `[${range.left}]` : `[${range.left}:${range.right}]`}`;
    const plain = (path) => path.replace(/\[(\d+):\1\]$/, '[$1]').replaceAll(' ', '');
    const ours = new Map(variables.map((variable) => [plain(pathOf(variable)), variable]));
    expect(warnings).toEqual([]);
    expect(variables).toHaveLength(declared.length);
    expect(declared.some(({ changes }) => changes.length > 1)).toBe(true);
    // GTKWave gives x to a variable that has no value yet.
    const known = (list) => (/^(x+|NaN)$/.test(list[0]?.[1]) ? list.slice(1) : list);
    for (const theirs of new Map(declared.map((each) => [each.path, each])).values()) {
      expect(ours.has(plain(theirs.path)), theirs.path).toBe(true);
      expect(known(settled(ours.get(plain(theirs.path)))), theirs.path).toEqual(known(settled(theirs)));
    }
  });
});

const HEAD = `$timescale 10 ps $end
$scope module top $end
$var wire 1 ! a $end
$var wire 4 !" b [0:3] $end
$var wire 1 ! \\odd+name [2] $end
$var real 64 a-very-long-code r $end
$upscope $end
$enddefinitions $end
`;
const BODY =
  '#0\n$dumpvars\n0!\nbx1 !"\n$end\n#15\n1!\nr1.5 a-very-long-code\n$comment 1? $end\n#20\nbHL-U !"\n';

describe('the VCD reader', () => {
  it('reads declarations, aliases and every kind of value', async () => {
    const { definitions, variables } = await read(`${HEAD}${BODY}#9007199254740993\nz !\n`);
    expect(definitions.timescale).toEqual({ count: 10, exponent: -12 });
    expect(variables.map(({ name, range, signal }) => [name, range, signal])).toEqual([
      ['a', undefined, 0],
      ['b', { left: 0, right: 3 }, 1],
      ['odd+name', { left: 2, right: 2 }, 0],
      ['r', undefined, 2],
    ]);
    expect(settled(variables[0]).at(-1)).toEqual([9007199254740993n, 'z']);
    expect(settled(variables[1])).toEqual([
      [0, 'xxx1'],
      [20, 'hl-u'],
    ]);
    expect(variables[3].changes).toEqual([[15, '1.5', 'real']]);
  });

  it('gives the same however the text is encoded or split into blocks', async () => {
    const text = HEAD + BODY;
    const { variables } = await read(text);
    for (const content of [
      `\ufeff${text}`,
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      text.replaceAll('\n', '\r\n'),
    ])
      expect((await read(content)).variables).toEqual(variables);
    for (let split = 0; split < text.length; split += 3) {
      const { result, begin } = collector();
      const parser = new VcdParser('a.vcd', begin);
      parser.parse(Buffer.from(text.slice(parser.parse(Buffer.from(text.slice(0, split))))));
      expect(result.variables).toEqual(variables);
    }
  });

  it('reads a value that is larger than a block', async () => {
    const text = `$scope module t $end $var wire 3000000 ! w $end $upscope $end $enddefinitions $end #1 b${'10'.repeat(1_500_000)} !\n#2 b1 !\n`;
    expect(settled((await read(text)).variables[0])).toEqual(parseVcd(text).get('t.w'));
  });

  it.each(['b10', 'b10 ', 'b10 !', '1!', '#2', '$comment unfinished', 'r1.5 a-very'])(
    'reads a file that is cut off at %j as far as it goes',
    async (tail) => {
      const { variables, warnings } = await read(HEAD + BODY + tail);
      expect(variables).toEqual((await read(HEAD + BODY)).variables);
      expect(warnings).toMatchObject([{ line: 20, message: expect.stringContaining('cut off') }]);
    },
  );

  it('takes a whole last statement that has no line end', async () => {
    const { variables, warnings } = await read(`${HEAD}#3\nb11 !"`);
    expect([settled(variables[1]), warnings]).toEqual([[[3, '0011']], []]);
  });

  it.each([
    [`${HEAD}#5\n1?\n`, 10, 'no $var declares the code "?"'],
    [`${HEAD}#5\n#4\n`, 10, 'time runs backwards'],
    [`${HEAD}b12 !"\n`, 9, '"b12" is not a time or a value'],
    [`${HEAD}#soon\n`, 9, '"#soon" is not a time'],
    [HEAD.replace('wire 4', 'wire four'), 4, '"four" is not a width'],
    [HEAD.replace('10 ps', 'quick'), 1, 'not a time scale'],
    [HEAD.slice(0, 80), 4, 'ends within its declarations'],
    ['a,b\n1,2\n', 1, 'expected a VCD keyword'],
    ['', 1, 'declares nothing'],
  ])('names the line of mistake %#', async (text, line, message) => {
    await expect(read(text)).rejects.toMatchObject({
      problems: [{ line, message: expect.stringContaining(message) }],
    });
  });

  it.skipIf(missingData())('either reads or refuses a damaged file', async () => {
    const sample = readFileSync(join(folder, 'gtkwave-analyzer-vcd_extensions.vcd'));
    const damage = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 6 });
    const property = fc.property(damage, fc.nat(sample.length), (edits, length) => {
      const bytes = Buffer.from(sample);
      for (const [position, byte] of edits) bytes[position] = byte;
      const [parser, cut] = [new VcdParser('a.vcd', collector().begin), bytes.subarray(0, length + 1500)];
      try {
        return parser.finish(cut.subarray(parser.parse(cut))).length <= 1;
      } catch (error) {
        return error instanceof InputError;
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
