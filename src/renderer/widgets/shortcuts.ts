// Shortcuts in Electron's accelerator syntax: matching key presses to them, and showing them.

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

const IS_MAC = typeof navigator !== 'undefined' && navigator.userAgent.includes('Macintosh');

const KEY_NAMES: Record<string, string> = {
  Left: 'ArrowLeft',
  Right: 'ArrowRight',
  Up: 'ArrowUp',
  Down: 'ArrowDown',
  Plus: '+',
  Space: ' ',
};

const KEY_LABELS: Record<string, string> = {
  CmdOrCtrl: IS_MAC ? '⌘' : 'Ctrl',
  Alt: IS_MAC ? '⌥' : 'Alt',
  Left: '←',
  Right: '→',
  Up: '↑',
  Down: '↓',
  Plus: '+',
};

export function matchesShortcut(press: KeyPress, shortcut: string, isMac = IS_MAC): boolean {
  const parts = shortcut.split('+');
  const name = parts[parts.length - 1];
  const key = KEY_NAMES[name] ?? name;
  const [command, other] = isMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  // Which symbols need Shift depends on the keyboard's layout.
  const isSymbol = /^[^a-z ]$/i.test(key);
  return (
    (press.key.toLowerCase() === key.toLowerCase() || press.code === `Digit${key}`) &&
    !other &&
    command === parts.includes('CmdOrCtrl') &&
    press.altKey === parts.includes('Alt') &&
    (isSymbol || press.shiftKey === parts.includes('Shift'))
  );
}

export function shortcutLabel(shortcut: string): string {
  return shortcut
    .split('+')
    .map((part) => KEY_LABELS[part] ?? part)
    .join('+');
}

/** A key that works within one panel. The shortcuts sheet lists those that have a label. */
export interface Binding {
  keys: string[];
  label?: string;
  run: () => void;
}

export function handleKeys(
  event: KeyPress & Pick<Event, 'preventDefault' | 'stopPropagation'>,
  bindings: Binding[],
): void {
  const binding = bindings.find(({ keys }) => keys.some((shortcut) => matchesShortcut(event, shortcut)));
  if (!binding) return;
  event.preventDefault();
  event.stopPropagation();
  binding.run();
}
