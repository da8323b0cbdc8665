// What stands between a user and a stale overlay, a lost file, or a bitstream that drives the wrong pins.
import { expect, test } from 'vitest';
import { prepareFolder } from '../../../../src/main/engine/overlay/folder.ts';
import { requirePins, unpinned } from '../../../../src/main/engine/overlay/ice40/pins.ts';
import { requireSameDesign } from '../../../../src/main/engine/overlay/identity.ts';
import { scratch } from '../../../support/tools.ts';

const design = (digests, parameters = {}) => ({
  top: 'top',
  defines: {},
  parameters,
  files: Object.entries(digests).map(([path, digest]) => ({ path, digest })),
});

test('files may move or be renamed, but not trade their texts', () => {
  const built = design({ '/old/a/rom.hex': '1', '/old/b/rom.hex': '2', '/old/top.v': '3' });
  const against = (digests) => () => requireSameDesign(built, design(digests));
  expect(against({ '/new/cpu.v': '3', '/new/b/rom.hex': '2', '/new/a/rom.hex': '1' })).not.toThrow();
  expect(against({ '/new/a/rom.hex': '2', '/new/b/rom.hex': '1', '/new/top.v': '3' })).toThrow(
    'rom.hex is not as it was',
  );
});

test('a parameter is the same however its number is spelt', () => {
  const against = (parameters) => () =>
    requireSameDesign(design({}, { K: `32'sb${'11'.padStart(32, '0')}` }), design({}, parameters));
  expect(against({ K: '3' })).not.toThrow();
  for (const K of ['2', "2'd3", "32'd3"]) expect(against({ K })).toThrow(`and is "${K}"`);
  expect(against({})).toThrow('and is not given');
});

test("a file that only has a configuration's name is not replaced", () => {
  expect(() => prepareFolder(scratch({ 'configuration.bin': 'mine' }))).toThrow('choose another folder');
  expect(() => prepareFolder(scratch({ 'configuration.bin': '', 'overlay.json.gz': '' }))).not.toThrow();
});

test('ports must fit the package, and only the port of a set_io line has a pin', () => {
  const names = ['clk', 'A1', 'yes', 'key', 'led'];
  const netlist = {
    ports: names.map((path) => ({ path })),
    signals: new Map(names.map((path) => [path, { range: { left: 0, right: 0 } }])),
  };
  expect(() => requirePins(netlist, 'tiny', 7)).not.toThrow();
  expect(() => requirePins(netlist, 'tiny', 6)).toThrow('need 7 pins, and the tiny package has 6');
  const text = [
    'set_frequency clk 12',
    'set_io -nowarn -pullup yes -pullup_resistor 10K key A1 # set_io clk J3',
    '\tset_io --warn-no-port led B5',
    'set_io overscope_rx B10',
    'set_io overscope_tx B12',
  ].join('\r\n');
  expect(unpinned(netlist, { file: 'board.pcf', text })).toMatchObject([
    { message: expect.stringMatching(/^clk, A1(,| and) yes may be on any pin/) },
  ]);
});
