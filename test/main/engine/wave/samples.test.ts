import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertWaveform } from '../../../../src/main/engine/wave/convert.ts';
import { missing, missingData, runTool, scratch } from '../../../support/tools.ts';
import { readByGtkwave, readFile, sampleFolder, samples, wavesOf } from './support.ts';

const declarations = ({ variables }) =>
  variables.map(({ scope, declaredAs, kind, width, signal }) => ({
    scope,
    declaredAs,
    kind,
    width,
    firstAlias: variables.findIndex((other) => other.signal === signal),
  }));

describe.skipIf(missingData() || missing('vcd2fst', 'fst2vcd'))('dumps from other tools', () => {
  it.each(samples)('%s reads as it does in GTKWave, which reads our copies of it', async (name) => {
    const sample = join(sampleFolder, name);
    // vcd2fst reads one statement a line, and sigrok writes several.
    const text = readFileSync(sample, 'utf8').replace(/^#\d+ .*/gm, (line) => line.replaceAll(' ', '\n'));
    const folder = scratch({ 'a.vcd': text });
    const theirs = readByGtkwave(join(folder, 'a.vcd'));
    const expected = wavesOf(theirs);
    expect(Object.values(expected).some((changes) => changes.length > 1)).toBe(true);
    const agrees = (dump, label) => {
      // A comparison of text is far quicker, and the slow one then explains a failure.
      const waves = wavesOf(dump);
      const differing = Object.keys(expected).filter(
        (path) => String(waves[path]) !== String(expected[path]),
      );
      for (const path of differing) expect(waves[path], `${label}: ${path}`).toEqual(expected[path]);
      expect([dump.variables.length, dump.end, dump.warnings ?? []], label).toEqual([
        theirs.variables.length,
        theirs.end,
        [],
      ]);
    };

    const original = await readFile(sample);
    agrees(original, 'VCD');
    for (const packing of ['--fourpack', '--fastpack', '--zlibpack', '--compress']) {
      runTool('vcd2fst', [packing, 'a.vcd', 'packed.fst'], folder);
      agrees(await readFile(join(folder, 'packed.fst')), packing);
    }
    for (const copy of ['ours.vcd', 'ours.vcd.gz', 'ours.fst'].map((file) => join(folder, file))) {
      await convertWaveform(sample, copy);
      agrees(readByGtkwave(copy), `GTKWave on ${copy}`);
      const again = await readFile(copy);
      agrees(again, copy);
      // FST gives every real 64 bits and every string none, and knows fewer types.
      const shape = (dump) =>
        declarations(dump).map((each) =>
          copy.endsWith('.fst') && /real|string/.test(each.kind) ? { ...each, width: 0 } : each,
        );
      expect(shape(again), copy).toEqual(shape(original));
      expect(again.definitions.timescale).toEqual(original.definitions.timescale);
      expect(again.blackouts).toEqual(original.blackouts);
    }
  });
});
