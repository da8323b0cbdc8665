// The context menu of the selected rows.
import { Ban } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { COMMANDS, RADIXES, type Command, type CommandId } from '../../shared/commands.ts';
import { colourSchema, type Radix, type SignalRow } from '../../shared/project.ts';
import { isEnabled, runCommand } from '../store/commands.ts';
import { canSlice, type Line } from '../store/lines.ts';
import {
  foldRows,
  removeSelectedRows,
  restyleSelectedRows,
  selectedLine,
  selectedLines,
  setSelectedPlot,
  setSelectedRadix,
} from '../store/rows.ts';
import { attempt } from '../store/toasts.ts';
import { copyText } from '../widgets/clipboard.ts';
import { Menu, MenuItem, type Point } from '../widgets/Menu.tsx';
import { addSlice, editSelectedRow } from './editing.ts';

const PLOTS = [
  ['Digital', undefined],
  ['Analog Steps', 'step'],
  ['Analog Line', 'line'],
] as const;

/** `shortcut` is the panel's own key for it. */
function CommandItem({ id, shortcut }: { id: CommandId; shortcut?: string }): ReactNode {
  const command: Command = COMMANDS[id];
  return (
    <MenuItem
      label={command.label}
      shortcut={shortcut ?? command.shortcut}
      disabled={!isEnabled(id)}
      onChoose={() => runCommand(id)}
    />
  );
}

function Swatches({ row }: { row: SignalRow | undefined }): ReactNode {
  return (
    <div role="group" aria-label="Colour" className="swatches">
      {[undefined, ...colourSchema.options].map((colour) => (
        <button
          key={colour ?? ''}
          type="button"
          role="menuitemradio"
          aria-checked={row?.colour === colour}
          aria-label={colour ?? 'No colour'}
          title={colour ?? 'No colour'}
          onClick={() => restyleSelectedRows(() => ({ colour }))}
          onPointerMove={(event) => event.currentTarget.focus()}
        >
          {colour ? <span style={{ background: `var(--wave-${colour})` }} /> : <Ban aria-hidden />}
        </button>
      ))}
    </div>
  );
}

function BusItems({ line: { signal = '', info, isOpen } }: { line: Line }): ReactNode {
  if (!canSlice(signal, info)) return null;
  const fold = (opens: boolean, into?: 'bits' | 'fields') => (): void =>
    foldRows(selectedLines(), opens, into);
  return (
    <>
      {info.fields && <MenuItem label="Expand into Fields" onChoose={fold(true, 'fields')} />}
      {(info.fields ?? !isOpen) && <MenuItem label="Expand into Bits" onChoose={fold(true, 'bits')} />}
      {isOpen && <MenuItem label="Collapse" shortcut="Enter" onChoose={fold(false)} />}
      <MenuItem label="Add a Slice…" onChoose={() => attempt(addSlice())} />
    </>
  );
}

export function RowMenu({ at, onClose }: { at: Point; onClose: () => void }): ReactNode {
  const [showsRadixes, setShowsRadixes] = useState(false);
  const line = selectedLine();
  const row = line && 'signal' in line.row ? line.row : undefined;
  const canRestyle = selectedLines().some((each) => !('divider' in each.row));
  const names = selectedLines().map(({ signal, label }) => signal ?? label);

  /** The menu keeps the focus while its items are replaced, or else it would close. */
  function turn(item: Element, toRadixes: boolean): void {
    item.closest<HTMLElement>('[role=menu]')?.focus();
    setShowsRadixes(toRadixes);
  }

  if (showsRadixes) {
    const bindings = [{ keys: ['Left'], run: () => turn(document.activeElement!, false) }];
    return (
      <Menu label="Radix" at={at} onClose={onClose} bindings={bindings}>
        {Object.entries(RADIXES).map(([radix, { label, key }]) => (
          <MenuItem
            key={radix}
            label={label}
            shortcut={key}
            checked={row?.radix === radix}
            onChoose={() => setSelectedRadix(radix as Radix)}
          />
        ))}
      </Menu>
    );
  }
  return (
    <Menu label={line?.label ?? 'Rows'} at={at} onClose={onClose}>
      {row && (
        <>
          <CommandItem id="explainValue" />
          <CommandItem id="goToDriver" />
          <CommandItem id="goToDeclaration" />
          <CommandItem id="triggerOnThis" />
          <CommandItem id="injectFault" />
          <hr />
        </>
      )}
      {canRestyle && (
        <>
          <button
            type="button"
            role="menuitem"
            aria-haspopup="menu"
            onPointerMove={(event) => event.currentTarget.focus()}
            onKeyDown={({ key, currentTarget }) => key === 'ArrowRight' && turn(currentTarget, true)}
            onClick={(event) => {
              event.stopPropagation();
              turn(event.currentTarget, true);
            }}
          >
            <span>Radix</span>
            <span className="muted">{row && RADIXES[row.radix].label} ›</span>
          </button>
          {PLOTS.map(([label, plot]) => (
            <MenuItem
              key={label}
              label={label}
              checked={row !== undefined && row.plot === plot}
              onChoose={() => setSelectedPlot(plot)}
            />
          ))}
          <Swatches row={row} />
          <hr />
        </>
      )}
      {line && <BusItems line={line} />}
      <CommandItem id="addDerivedSignal" shortcut="E" />
      <CommandItem id="addDivider" shortcut="D" />
      <CommandItem id="addGroup" shortcut="G" />
      {line && 'group' in line.row && <CommandItem id="ungroup" shortcut="Shift+G" />}
      {line && (
        <>
          <hr />
          <MenuItem
            label={row ? 'Edit…' : 'Rename…'}
            shortcut="F2"
            onChoose={() => attempt(editSelectedRow())}
          />
          <MenuItem
            label={names.length > 1 ? 'Copy Names' : 'Copy Name'}
            onChoose={() => copyText(names.join('\n'))}
          />
          <MenuItem
            label="Remove"
            shortcut="Delete"
            disabled={selectedLines().every(({ isPart }) => isPart)}
            onChoose={removeSelectedRows}
          />
        </>
      )}
    </Menu>
  );
}
