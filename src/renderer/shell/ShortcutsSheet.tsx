// Lists every key, with a search.
import { useState, type ReactNode } from 'react';
import { COMMANDS, shortcutsOf, type CommandId } from '../../shared/commands.ts';
import { menuOf } from '../palette/query.ts';
import { openDialog } from '../store/dialogs.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { shortcutLabel } from '../widgets/shortcuts.ts';
import { PANEL_KEYS, type ListedKeys } from './panelKeys.ts';

function commandKeys(): Record<string, ListedKeys[]> {
  const byMenu: Record<string, ListedKeys[]> = {};
  for (const id of Object.keys(COMMANDS) as CommandId[]) {
    const label = COMMANDS[id].label.replace(/ \(.*\)|…/g, '');
    (byMenu[menuOf(id) ?? 'Anywhere'] ??= []).push({ label, keys: shortcutsOf(COMMANDS[id]) });
  }
  return byMenu;
}

/** Every word must be in an entry's section, its label or its keys. */
function sectionsMatching(text: string): [string, ListedKeys[]][] {
  const words = text.toLowerCase().split(/\s+/);
  return [...Object.entries(commandKeys()), ...Object.entries(PANEL_KEYS)]
    .map(([title, entries]): [string, ListedKeys[]] => [
      title,
      entries.filter(({ label, keys }) => {
        const all = [title, label, ...keys, ...keys.map(shortcutLabel)].join(' ').toLowerCase();
        return label && keys.length > 0 && words.every((word) => all.includes(word));
      }),
    ])
    .filter(([, entries]) => entries.length > 0);
}

function ShortcutsSheet({ close }: { close: () => void }): ReactNode {
  const [text, setText] = useState('');
  const sections = sectionsMatching(text);
  return (
    <Dialog title="Keyboard shortcuts" className="shortcuts" onDismiss={close}>
      <input
        data-main
        aria-label="Search the shortcuts"
        placeholder="Search by what it does, or by key"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <div className="shortcut-scroller" role="group" aria-label="Shortcuts" tabIndex={0}>
        {sections.length === 0 && (
          <p className="muted">
            No shortcut matches. The command palette also has the commands without keys.
          </p>
        )}
        <div className="shortcut-columns">
          {sections.map(([title, entries]) => (
            <section key={title}>
              <h3>{title}</h3>
              {entries.map(({ keys, label }) => (
                <div key={label} className="row">
                  <span className="grow">{label}</span>
                  {keys.map((key) => (
                    <kbd key={key}>{shortcutLabel(key)}</kbd>
                  ))}
                </div>
              ))}
            </section>
          ))}
        </div>
      </div>
    </Dialog>
  );
}

export function showShortcuts(): Promise<undefined> {
  return openDialog((close) => <ShortcutsSheet close={close} />);
}
