// The menu bar of the page, for a browser. The desktop has the system's.
import { useRef, useState, type ReactNode } from 'react';
import { COMMANDS, MENUS, type Command, type CommandId } from '../../shared/commands.ts';
import { runCommand, useIsEnabled } from '../store/commands.ts';
import { Menu, MenuItem, type Point } from '../widgets/Menu.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';

const wrapped = (index: number): number => (index + MENUS.length) % MENUS.length;

function CommandItem({ id }: { id: CommandId }): ReactNode {
  const command: Command = COMMANDS[id];
  return <MenuItem {...command} disabled={!useIsEnabled(id)} onChoose={() => runCommand(id)} />;
}

export function MenuBar(): ReactNode {
  const bar = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState<{ index: number; at: Point }>();

  const title = (index: number): HTMLElement | undefined =>
    bar.current?.querySelectorAll('button')[wrapped(index)];

  function show(index: number): void {
    const box = title(index)?.getBoundingClientRect();
    if (box) setOpen({ index: wrapped(index), at: { x: box.left, y: box.bottom + 2 } });
  }

  return (
    <div ref={bar} role="menubar" className="menu-bar">
      {MENUS.map(({ label }, index) => (
        <button
          key={label}
          type="button"
          role="menuitem"
          className="button quiet"
          tabIndex={index === 0 ? 0 : -1}
          aria-haspopup="menu"
          aria-expanded={open?.index === index}
          // Taking the focus would close the menu that this click is to toggle.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => (open?.index === index ? setOpen(undefined) : show(index))}
          onKeyDown={(event) =>
            handleKeys(event, [
              { keys: ['Left'], run: () => title(index - 1)?.focus() },
              { keys: ['Right'], run: () => title(index + 1)?.focus() },
              { keys: ['Down'], run: () => show(index) },
            ])
          }
          onPointerEnter={() => open && show(index)}
        >
          {label}
        </button>
      ))}
      {open && (
        <Menu
          key={open.index}
          label={MENUS[open.index].label}
          at={open.at}
          onClose={() => setOpen((now) => (now === open ? undefined : now))}
          bindings={[
            { keys: ['Left'], run: () => show(open.index - 1) },
            { keys: ['Right'], run: () => show(open.index + 1) },
          ]}
        >
          {MENUS[open.index].items.map((item, index) =>
            item === 'separator' ? <hr key={index} /> : <CommandItem key={item} id={item} />,
          )}
        </Menu>
      )}
    </div>
  );
}
