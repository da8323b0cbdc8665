// Lists every key, from the tables that handle them.
import type { ReactNode } from 'react';
import { COMMANDS, MENUS, type Command } from '../../shared/commands.ts';
import { openDialog } from '../store/dialogs.ts';
import { POINTER_GESTURES } from '../waveform/gestures.ts';
import { ROW_KEYS, TIME_KEYS } from '../waveform/keys.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { shortcutLabel, type Binding } from '../widgets/shortcuts.ts';

function Section({
  title,
  entries,
}: {
  title: string;
  entries: Pick<Binding, 'keys' | 'label'>[];
}): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      {entries
        .filter(({ keys, label }) => label && keys.length > 0)
        .map(({ keys, label }) => (
          <div key={label} className="row">
            <span className="grow">{label?.replace('…', '')}</span>
            <kbd>{shortcutLabel(keys[0])}</kbd>
          </div>
        ))}
    </section>
  );
}

export function showShortcuts(): Promise<undefined> {
  return openDialog((close) => (
    <Dialog title="Keyboard shortcuts" className="shortcuts" onDismiss={close}>
      {MENUS.map(({ label, items }) => (
        <Section
          key={label}
          title={label}
          entries={items
            .flatMap((item): Command[] => (item === 'separator' ? [] : [COMMANDS[item]]))
            .map((command) => ({ label: command.label, keys: command.shortcut ? [command.shortcut] : [] }))}
        />
      ))}
      <Section title="Waveform: time" entries={TIME_KEYS} />
      <Section title="Waveform: rows" entries={ROW_KEYS} />
      <Section title="Waveform: pointer" entries={POINTER_GESTURES} />
    </Dialog>
  ));
}
