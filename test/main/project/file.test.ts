import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readProject, writeProject } from '../../../src/main/project/file.ts';
import { parseJson, printJson } from '../../../src/main/project/json.ts';
import { InputError } from '../../../src/shared/problem.ts';
import { openProjectSchema, projectSchema } from '../../../src/shared/project.ts';
import { scratch } from '../../support/tools.ts';

const samples = join(import.meta.dirname, 'samples');
const sample = readFileSync(join(samples, 'version-1.overscope'), 'utf8');

function problemsIn(text, file = join(scratch(), 'p.overscope')) {
  writeFileSync(file, text);
  try {
    readProject(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
  return [];
}

describe('a project file', () => {
  it('for a waveform file holds its triggers, and does not mention them if it has none', async () => {
    const folder = scratch();
    const file = join(folder, 'p.overscope');
    const triggers = [{ name: 'Start', condition: 'fell(rx)', depth: 8, pre: 4, sampleOn: 'clk' }];
    const project = openProjectSchema.parse({ waveform: join(folder, 'dump.vcd'), triggers });
    await writeProject(file, project);
    expect(readProject(file)).toEqual(project);
    await writeProject(file, { ...project, triggers: [] });
    expect(readFileSync(file, 'utf8')).not.toContain('triggers');
  });

  it('of version 1 is read, with absolute paths', () => {
    expect(readProject(join(samples, 'version-1.overscope'))).toEqual({
      design: {
        sources: [join(samples, 'rtl/top.v'), resolve(samples, '../common/fifo über.sv')],
        top: 'top',
        includeDirs: [samples],
        defines: { FAST: '1' },
        parameters: { IMAGE: '"boot.hex"' },
      },
      run: {
        clocks: [{ name: 'clk', period: 2.5 }],
        resets: [{ name: 'rst_n', activeLow: true, cycles: 4 }],
        stimulus: join(samples, 'inputs.csv'),
        seed: 7,
        cycles: 1000,
      },
      triggers: [{ name: 'Overflow', condition: 'fifo.full && push', depth: 64, pre: 16 }],
      faults: ['flip:fifo.count[1]@100'],
      waves: {
        rows: [
          { signal: 'push', radix: 'binary' },
          { signal: 'fifo.count', radix: 'unsigned' },
        ],
        view: { from: '0', to: '9007199254740993', cursor: '25' },
      },
    });
  });

  it('is saved byte for byte, whatever the order of its keys or its encoding', async () => {
    const utf16 = Buffer.from(`\ufeff${sample.replaceAll('\n', '\r\n')}`, 'utf16le');
    const folder = scratch({ 'p.overscope': utf16 });
    const file = join(folder, 'p.overscope');
    await writeProject(file, Object.fromEntries(Object.entries(readProject(file)).reverse()));
    expect(readFileSync(file, 'utf8')).toBe(sample);
    expect(readdirSync(folder)).toEqual(['p.overscope']);
  });

  it('moves with its sources, and tells a file called random from random inputs', async () => {
    const folder = scratch();
    const [before, after] = [join(folder, 'before'), join(folder, 'after')];
    mkdirSync(before);
    for (const [name, stimulus] of Object.entries({ file: join(before, 'random'), keyword: 'random' })) {
      const project = projectSchema.parse({ design: { sources: [join(before, 'a.v')] }, run: { stimulus } });
      await writeProject(join(before, name), project);
    }
    renameSync(before, after);
    expect(readProject(join(after, 'file')).design.sources).toEqual([join(after, 'a.v')]);
    expect(readProject(join(after, 'file')).run.stimulus).toBe(join(after, 'random'));
    expect(readProject(join(after, 'keyword')).run.stimulus).toBe('random');
  });

  it('says why it cannot be saved', async () => {
    const project = projectSchema.parse({ design: { sources: ['a.v'] } });
    await expect(writeProject(join(scratch(), 'absent/p.overscope'), project)).rejects.toThrow(
      'p.overscope: error: cannot write this file: no such file or folder',
    );
  });

  it('is called truncated wherever it is cut', () => {
    const file = join(scratch(), 'p.overscope');
    for (let length = 1; length < sample.trimEnd().length; length++) {
      expect(problemsIn(sample.slice(0, length), file), `cut at ${length}`).toEqual([
        expect.stringMatching(/^\d+:\d+ .*truncated$/),
      ]);
    }
  });

  it.each([
    ['"seed": 7,', '"seed": 7', '29:5 expected "," before this'],
    [
      '"cycles": 1000',
      '"cycles": 1000,',
      '30:3 expected a name in double quotes; is there a comma too many?',
    ],
    ['"seed": 7', '"seed": "7"', '28:13 "run.seed" must be a number'],
    ['"seed": 7', '"seed": 7.5', '28:13 "run.seed" must be a whole number'],
    ['"seed": 7', '"seed": -1', '28:13 "run.seed" must be at least 0'],
    ['"seed": 7', '"seed": 7, "seed": 8', '28:16 "seed" is given twice'],
    ['"seed": 7', '"sede": 7', '28:5 unknown setting "run.sede"; did you mean "seed"?'],
    ['"depth"', '"dept"', '32:61 unknown setting "triggers[0].dept"; did you mean "depth"?'],
    ['"signal": "push", ', '', '39:7 "waves.rows[0].signal" is missing'],
    ['"binary"', '"roman"', '39:36 "waves.rows[0].radix" must be one of "hex", "binary"'],
    ['rtl/top.v', 'rtl\\main.v', '6:7 unknown escape; write a path with "/"'],
    ['"top": "top",', '// top', '9:5 JSON has no comments'],
    ['    "top": "top",', '<<<<<<< HEAD', '9:1 the file holds an unresolved merge conflict'],
    ['"overscope-project"', '"other"', '2:13 this is not a project'],
    ['"version": 1', '"version": "1"', '3:14 "version" must be a whole number'],
    ['"signal": "push", "radix": "binary"', '"group": "", "colapsed": true', 'did you mean "collapsed"'],
    ['"version": 1', '"version": 2, "probes": []', '3:14 this project is of version 2'],
  ])('with %s turned into %s names the place and the cause', (right, wrong, problem) => {
    expect(problemsIn(sample.replace(right, wrong))).toEqual([expect.stringContaining(problem)]);
  });

  it.each([
    ['', 'the file is empty'],
    ['null', 'this is not a project'],
    ['module top; endmodule', 'this is not JSON'],
    [`${sample}x`, 'this is not JSON'],
    ['['.repeat(100_000), 'nested too deeply'],
  ])('that is something else is refused (%#)', (text, cause) => {
    expect(problemsIn(text)).toEqual([expect.stringContaining(cause)]);
  });
});

describe('JSON', () => {
  it('is printed as JSON.parse reads it', () => {
    const property = fc.property(fc.array(fc.jsonValue()), (value) => {
      expect(JSON.stringify(JSON.parse(printJson(value)))).toBe(JSON.stringify(value));
    });
    fc.assert(property, { seed: 1 });
  });

  it('is read or refused, however it is damaged', () => {
    const damage = fc.tuple(
      fc.nat(sample.length),
      fc.nat(5),
      fc.string({ unit: 'binary-ascii', maxLength: 3 }),
    );
    const property = fc.property(damage, ([at, removed, added]) => {
      const text = sample.slice(0, at) + added + sample.slice(at + removed);
      let value;
      try {
        value = parseJson(text, 'p').value;
      } catch (error) {
        return error instanceof InputError;
      }
      expect(value).toEqual(JSON.parse(text));
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
