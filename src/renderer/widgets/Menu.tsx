// A pop-up menu, for the menu bar and for context menus.
import { Check } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { handleKeys, shortcutLabel, type Binding } from './shortcuts.ts';

export interface Point {
  x: number;
  y: number;
}

interface MenuProps {
  label: string;
  at: Point;
  onClose: () => void;
  bindings?: Binding[];
  children: ReactNode;
}

export function Menu({ label, at, onClose, bindings = [], children }: MenuProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const menu = ref.current;
    if (!menu) return;
    const opener = document.activeElement;
    menu.style.left = `${Math.max(0, Math.min(at.x, innerWidth - menu.offsetWidth - 4))}px`;
    menu.style.top = `${Math.max(0, Math.min(at.y, innerHeight - menu.offsetHeight - 4))}px`;
    menu.focus();
    return () => {
      if (menu.contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
    };
  }, [at.x, at.y]);

  function moveFocus(direction: number): void {
    const items = [...(ref.current?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
    const index = items.findIndex((item) => item === document.activeElement);
    items.at((index < 0 && direction < 0 ? -1 : index + direction) % items.length)?.focus();
  }

  return createPortal(
    <div
      ref={ref}
      role="menu"
      aria-label={label}
      className="menu"
      tabIndex={-1}
      onClick={onClose}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={(event) => {
        if (!event.currentTarget.contains(event.relatedTarget)) onClose();
      }}
      onKeyDown={(event) => {
        // React would pass the keys on to whatever opened the menu.
        event.stopPropagation();
        handleKeys(event, [
          { keys: ['Down'], run: () => moveFocus(1) },
          { keys: ['Up'], run: () => moveFocus(-1) },
          { keys: ['Escape', 'Tab'], run: onClose },
          ...bindings,
        ]);
      }}
    >
      {children}
    </div>,
    document.body,
  );
}

interface MenuItemProps {
  label: string;
  shortcut?: string;
  checked?: boolean;
  disabled?: boolean;
  onChoose: () => void;
}

export function MenuItem({ label, shortcut, checked, disabled, onChoose }: MenuItemProps): ReactNode {
  return (
    <button
      type="button"
      role={checked === undefined ? 'menuitem' : 'menuitemradio'}
      aria-checked={checked}
      aria-label={label}
      disabled={disabled}
      onClick={onChoose}
      onPointerMove={(event) => event.currentTarget.focus()}
    >
      {checked && <Check aria-hidden />}
      <span>{label}</span>
      {shortcut && <span className="muted">{shortcutLabel(shortcut)}</span>}
    </button>
  );
}
