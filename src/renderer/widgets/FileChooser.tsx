// A chooser for the files of the machine that runs the workbench, which a browser's own cannot see.
import { ArrowUp, File, Folder } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type MouseEvent, type ReactNode } from 'react';
import type { Responses } from '../../shared/api.ts';
import { fileName, folderOf } from '../../shared/format.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { Field } from './Field.tsx';
import { askQuestion } from './Question.tsx';
import { listBindings, VirtualList } from './VirtualList.tsx';
import { handleKeys } from './shortcuts.ts';

type Listing = Responses['listDirectory'];

export interface ChooserOptions {
  title: string;
  mode: 'open' | 'save' | 'folder';
  /** A folder with its final separator, a file's name, or both. */
  suggested?: string;
  /** Added to a name that is saved without it. */
  extension?: string;
  note?: string;
}

const CONFIRM_LABELS = { open: 'Open', save: 'Save', folder: 'Choose' };
let lastFolder: string | undefined;

function resolve(folder: string, name: string): string {
  if (/^([\\/]|[a-z]:[\\/])/i.test(name)) return name;
  return /[\\/]$/.test(folder) ? folder + name : `${folder}${folder.includes('\\') ? '\\' : '/'}${name}`;
}

export function FileChooser(props: ChooserOptions & { close: (paths?: string[]) => void }): ReactNode {
  const { title, mode, suggested = '', extension = '', note, close } = props;
  const [listing, setListing] = useState<Listing>();
  const [active, setActive] = useState(-1);
  const [picked, setPicked] = useState<string[]>([]);
  const [name, setName] = useState(fileName(suggested));
  const [error, setError] = useState<string>();
  const entries = listing?.entries.filter(({ folder }) => folder || mode !== 'folder') ?? [];

  function report(work: Promise<void>): void {
    work.catch((cause: unknown) => setError(problemsOf(cause)[0].message));
  }

  async function enter(path: string | undefined): Promise<void> {
    const next = await call('listDirectory', { path });
    lastFolder = next.path;
    setListing(next);
    setActive(-1);
    setPicked([]);
    setError(undefined);
  }

  const start = useEffectEvent(() =>
    report(enter(folderOf(suggested) || lastFolder).catch(() => enter(undefined))),
  );
  useEffect(() => start(), []);

  function pick(index: number, keys?: MouseEvent): void {
    const entry = entries.at(index);
    if (!entry) return;
    const files = (some: typeof entries): string[] =>
      some.filter(({ folder }) => !folder).map(({ path }) => path);
    let next = files([entry]);
    if (mode === 'open' && keys?.shiftKey && active >= 0) {
      next = files(entries.slice(Math.min(active, index), Math.max(active, index) + 1));
    } else if (mode === 'open' && (keys?.ctrlKey || keys?.metaKey)) {
      next = picked.includes(entry.path)
        ? picked.filter((path) => path !== entry.path)
        : [...picked, ...next];
    }
    setActive(index);
    setPicked(next);
    if (mode === 'open' || next.length > 0) setName(next.map(fileName).join(', '));
  }

  async function confirmName(folder: string): Promise<void> {
    const typed = resolve(folder, name.trim());
    if (fileName(typed) === '') return enter(typed).then(() => setName(''));
    const siblings = (await call('listDirectory', { path: folderOf(typed) })).entries;
    const find = (path: string): Listing['entries'][number] | undefined =>
      siblings.find((entry) => entry.name === fileName(path));
    if (find(typed)?.folder || fileName(typed) === '..') return enter(typed).then(() => setName(''));
    if (mode === 'open')
      return find(typed) ? close([typed]) : setError(`There is no file named ${fileName(typed)}.`);
    const path = typed.endsWith(extension) ? typed : typed + extension;
    const question = { title: `Replace ${fileName(path)}?`, message: 'A file of that name already exists.' };
    if (!find(path) || (await askQuestion({ ...question, answers: ['Replace'] }))) close([path]);
  }

  function confirm(): void {
    if (!listing) return;
    if (mode === 'folder') close([entries[active]?.path ?? listing.path]);
    else if (mode === 'open' && picked.length > 0) close(picked);
    else if (name.trim() !== '') report(confirmName(listing.path));
    else if (entries[active]?.folder) report(enter(entries[active].path));
  }

  function activate(): void {
    if (entries[active]?.folder) report(enter(entries[active].path));
    else confirm();
  }

  const goUp = (): void => void (listing?.parent && report(enter(listing.parent)));

  return (
    <Dialog
      title={title}
      className="chooser"
      onDismiss={close}
      onSubmit={confirm}
      buttons={
        <Button
          type="submit"
          tone="primary"
          disabled={!listing || (mode !== 'folder' && !name && active < 0)}
        >
          {CONFIRM_LABELS[mode]}
        </Button>
      }
    >
      {note && <p className="note">{note}</p>}
      <div className="row">
        <Button icon={ArrowUp} label="Parent folder" disabled={!listing?.parent} onClick={goUp} />
        <Field
          aria-label="Folder"
          className="grow"
          value={listing?.path ?? ''}
          onCommit={(path) => report(enter(path || undefined))}
        />
      </div>
      <VirtualList
        key={listing?.path}
        aria-label="Files"
        aria-multiselectable={mode === 'open'}
        count={entries.length}
        active={active}
        onActiveChange={pick}
        bindings={[
          { keys: ['Enter'], run: activate },
          { keys: ['Backspace', 'Alt+Up'], run: goUp },
        ]}
        item={(index) => ({
          'aria-selected': entries[index].folder ? index === active : picked.includes(entries[index].path),
          onPointerDown: (event) => pick(index, event),
          onDoubleClick: activate,
          children: (
            <>
              {entries[index].folder ? <Folder aria-hidden /> : <File aria-hidden />}
              <span className="clip">{entries[index].name}</span>
            </>
          ),
        })}
      />
      {mode !== 'folder' && (
        <label className="row">
          File name
          <input
            data-main
            className="grow"
            spellCheck={false}
            placeholder={mode === 'open' ? 'Type a path, or choose several files with Ctrl or Shift' : ''}
            value={name}
            onFocus={({ target }) => target.setSelectionRange(0, name.replace(/\.\w+$/, '').length)}
            onKeyDown={(event) => handleKeys(event, listBindings(entries.length, active, pick))}
            onChange={(event) => {
              setName(event.target.value);
              setPicked([]);
              setActive(-1);
              setError(undefined);
            }}
          />
        </label>
      )}
      {error && (
        <p role="alert" className="error">
          {error}
        </p>
      )}
    </Dialog>
  );
}
