import { expect, it } from 'vitest';
import { matchCommands, parseMoment } from '../../../src/renderer/palette/query.ts';
import { COMMANDS, shortcutsOf } from '../../../src/shared/commands.ts';

const ids = (text, recent = [], isEnabled = () => true) =>
  matchCommands(text, recent, isEnabled).map(({ id }) => id);

it('lists every command, the recent first and the disabled last', () => {
  const listed = ids('', ['zoomFit', 'open', 'step'], (id) => id !== 'open');
  expect(listed.toSorted()).toEqual(Object.keys(COMMANDS).sort());
  expect([listed[0], listed[1], listed.at(-1)]).toEqual(['zoomFit', 'step', 'open']);
});

it.each([
  ['zf', 'zoomFit'],
  ['fit zoom', 'zoomFit'],
  ['gtkw', 'importSignalList'],
  ['svg', 'exportPicture'],
  ['STEP', 'step'],
])('finds %j', (text, id) => expect(ids(text)[0]).toBe(id));

it('gives no two commands the same keys', () => {
  const keys = Object.values(COMMANDS).flatMap(shortcutsOf);
  expect(keys.filter((one, index) => keys.indexOf(one) !== index)).toEqual([]);
});

const RUN = { exponent: -12, ticksPerCycle: 10_000 };
const FILE = { exponent: -9, ticksPerCycle: 1, clockless: true };

it.each([
  ['1,500', RUN, { cycle: 1500 }],
  ['cycle 1.5M', RUN, { cycle: 1_500_000 }],
  ['1.5 ms', RUN, { time: 1_500_000_000n }],
  ['2500ps', FILE, { time: 2n }],
  ['9007199254740993', FILE, { time: 9007199254740993n }],
  ['488ns', { ...FILE, factor: 244 }, { time: 2n }],
  ['1.5', RUN, undefined],
  ['ns', RUN, undefined],
])('reads %j', (text, timebase, moment) => expect(parseMoment(text, timebase)).toEqual(moment));

it('puts a panel before the commands in the menu of the same name', () => {
  expect(ids('Overlay')[0]).toBe('showOverlay');
});
