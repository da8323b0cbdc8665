// Where each die's bits lie in its .bin file, against IceStorm's icepack.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bitAt, bitsOfBytes } from '../../../../src/main/engine/fabric/bits.ts';
import { bitFinder, fileOf, layoutOf } from '../../../../src/main/engine/fabric/ice40/bitstream.ts';
import { Database } from '../../../../src/main/engine/fabric/ice40/database.ts';
import { Die } from '../../../../src/main/engine/fabric/ice40/die.ts';
import { PARTS } from '../../../../src/main/engine/fabric/ice40/parts.ts';
import { randomSource } from '../../../../src/main/engine/system/random.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';

// A stored overlay holds nodes, switches and sites by number. If these change, as they may with another nextpnr, it
// would write wrong bitstreams: the format then needs a new version, and a way to open the old one.
const NUMBERINGS = {
  'ice40-hx1k': '33b06e6babe23144',
  'ice40-hx8k': 'd9422c05fe921046',
  'ice40-up5k': 'ee02a545816d1603',
};

function numberingOf({ routing: { graph }, elements, memories, pads, globals }) {
  const sites = [
    elements.map(({ output }) => output),
    memories.map(({ data }) => data),
    pads.map(({ toOutside }) => toOutside),
    globals.map(({ line }) => line),
  ];
  return createHash('sha256')
    .update(graph.source)
    .update(graph.target)
    .update(JSON.stringify(sites))
    .digest('hex')
    .slice(0, 16);
}

test('a package has as many pins as IceStorm lists for it', () => {
  expect(Object.values(PARTS).map((part) => new Database(part).pinCount(part.package))).toEqual([
    96, 206, 39,
  ]);
});

describe.skipIf(missing('icepack', 'iceunpack'))('a bitstream of random bits', () => {
  test.each(Object.keys(PARTS))('is read as it was packed: %s', (name) => {
    const [database, random] = [new Database(PARTS[name]), randomSource(1)];
    const folder = scratch({ 'blank.asc': `.device ${PARTS[name].die}\n.io_tile 1 0\n` });
    runTool('icepack', ['blank.asc', 'blank.bin'], folder);
    runTool('iceunpack', ['blank.bin', 'blank.asc'], folder);
    const digit = (base) => Math.floor(random() * base).toString(base);
    const tiles = readFileSync(join(folder, 'blank.asc'), 'utf8').matchAll(
      /^(\.\w+_tile (\d+) (\d+))\n((?:[01]+\n)+)/gm,
    );
    const filled = Array.from(tiles, ([, head, x, y, rows]) => ({
      head,
      x: +x,
      y: +y,
      rows: rows
        .replace(/0/g, () => digit(2))
        .trim()
        .split('\n'),
    }));
    const rams = filled
      .filter(({ head }) => head.startsWith('.ramb'))
      .map(({ x, y }) => ({
        head: `.ram_data ${x} ${y}`,
        x,
        y,
        rows: Array.from({ length: 16 }, () => '0'.repeat(64).replace(/0/g, () => digit(16))),
      }));
    writeFileSync(
      join(folder, 'random.asc'),
      [
        '.comment',
        `.device ${PARTS[name].die}`,
        ...[...filled, ...rams].flatMap(({ head, rows }) => [head, ...rows]),
        '',
      ].join('\n'),
    );
    runTool('icepack', ['random.asc', 'random.bin'], folder);

    const file = readFileSync(join(folder, 'random.bin'));
    const bits = bitsOfBytes(file);
    const finder = bitFinder(database, layoutOf(bits));
    const read = filled.map(({ x, y, rows }) =>
      rows.map((text, row) =>
        text.replace(/./g, (_, column) => bitAt(bits, finder.ofTile({ x, y, row, column }))),
      ),
    );
    expect(read).toEqual(filled.map(({ rows }) => rows));
    for (const { x, y, rows } of rams) {
      const digits = Array.from({ length: 4096 }, (_, index) =>
        bitAt(bits, finder.ofRam(x, y, index >> 4, index & 15)),
      );
      expect(BigInt(`0b${digits.reverse().join('')}`)).toBe(BigInt(`0x${rows.toReversed().join('')}`));
    }
    expect(rams.length).toBeGreaterThan(15);
    expect(numberingOf(new Die(PARTS[name], bits))).toBe(NUMBERINGS[name]);
    const damaged = Buffer.from(file);
    damaged.writeUInt16BE(0, layoutOf(bits).checkedEnd);
    expect(fileOf(bitsOfBytes(damaged)).equals(file)).toBe(true);
  });
});
