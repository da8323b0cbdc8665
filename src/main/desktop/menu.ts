// The native menu: the window's commands, among the entries that the system expects.
import { Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS, MENUS, type Command, type CommandId } from '../../shared/commands.ts';

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

const SYSTEM_ITEMS: Record<string, Item[] | undefined> = {
  File: [SEPARATOR, { role: isMac ? 'close' : 'quit' }],
  Edit: [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
  View: [SEPARATOR, { role: 'togglefullscreen' }],
};

export function installMenu(choose: (id: CommandId) => void): void {
  const commandItem = (id: CommandId): Item => {
    const { label, shortcut }: Command = COMMANDS[id];
    return {
      id,
      label,
      accelerator: shortcut,
      // The window handles the keys. macOS registers them regardless, so those clicks are dropped.
      registerAccelerator: false,
      click: (_item, _window, event) => {
        if (!event.triggeredByAccelerator) choose(id);
      },
    };
  };
  const menus = MENUS.map(({ label, items }): Item => ({
    label,
    submenu: [
      ...items.map((item) => (item === 'separator' ? SEPARATOR : commandItem(item))),
      ...(SYSTEM_ITEMS[label] ?? []),
    ],
  }));
  if (isMac) {
    menus.unshift({ role: 'appMenu' });
    menus.splice(-1, 0, { role: 'windowMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
