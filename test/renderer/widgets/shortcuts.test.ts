import { expect, it } from 'vitest';
import { matchesShortcut } from '../../../src/renderer/widgets/shortcuts.ts';

const press = (key, ...held) => ({
  key,
  code: '',
  ...Object.fromEntries(['ctrl', 'meta', 'shift', 'alt'].map((name) => [`${name}Key`, held.includes(name)])),
});

it('takes Ctrl, or Command on a Mac', () => {
  const matches = (held, isMac) => matchesShortcut(press('s', held), 'CmdOrCtrl+S', isMac);
  expect([matches('ctrl', false), matches('meta', true)]).toEqual([true, true]);
  expect([matches('meta', false), matches('ctrl', true)]).toEqual([false, false]);
});

it('tells a shifted shortcut from the plain one', () => {
  expect(matchesShortcut(press('S', 'ctrl', 'shift'), 'CmdOrCtrl+S', false)).toBe(false);
  expect(matchesShortcut(press('S', 'ctrl', 'shift'), 'CmdOrCtrl+Shift+S', false)).toBe(true);
  expect(matchesShortcut(press('F10', 'shift'), 'F10', false)).toBe(false);
});

it('works on layouts that put symbols or digits behind Shift', () => {
  expect(matchesShortcut(press('=', 'ctrl', 'shift'), 'CmdOrCtrl+=', false)).toBe(true);
  expect(matchesShortcut({ ...press('&', 'ctrl'), code: 'Digit1' }, 'CmdOrCtrl+1', false)).toBe(true);
});
