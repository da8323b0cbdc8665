// What the window shows while no project is open.
import { useLiveQuery } from 'dexie-react-hooks';
import { Activity, Cpu, FileClock, FileText, FolderOpen, X, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Responses } from '../../shared/api.ts';
import { isWaveformFile } from '../../shared/wave-formats.ts';
import logo from '../styles/logo.svg?no-inline';
import { database, type Draft } from '../store/database.ts';
import { discardDraft } from '../store/persistence.ts';
import { attempt } from '../store/toasts.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { askQuestion } from '../widgets/Question.tsx';
import './start.css';

export const useWelcome = create<Partial<Responses['welcome']>>(() => ({}));

const MOST_RECENTS = 7;
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface EntryProps {
  icon: LucideIcon;
  name: string;
  detail: string;
  open: () => Promise<void>;
  remove?: { label: string; run: () => Promise<void> };
}

function Entry({ icon: Icon, name, detail, open, remove }: EntryProps): ReactNode {
  return (
    <li>
      <button type="button" className="start-entry" title={detail} onClick={() => attempt(open())}>
        <Icon aria-hidden />
        <strong>{name}</strong>
        <span className="muted">{detail}</span>
      </button>
      {remove && <Button icon={X} label={remove.label} onClick={() => attempt(remove.run())} />}
    </li>
  );
}

async function confirmDiscard({ id, name }: Draft): Promise<void> {
  const title = `Discard the unsaved changes to ${name}?`;
  if (await askQuestion({ title, message: 'They cannot be recovered afterwards.', answers: ['Discard'] })) {
    await discardDraft(id);
  }
}

interface StartPageProps {
  openExample: (name: string) => Promise<void>;
  openPaths: (paths: string[]) => Promise<void>;
  recoverDraft: (draft: Draft) => Promise<void>;
}

export function StartPage({ openExample, openPaths, recoverDraft }: StartPageProps): ReactNode {
  const { version, examples = [] } = useWelcome();
  const drafts = useLiveQuery(() => database.drafts.orderBy('editedAt').reverse().toArray()) ?? [];
  const recents = useLiveQuery(() =>
    database.recents.orderBy('openedAt').reverse().limit(MOST_RECENTS).toArray(),
  );
  return (
    <main className="start">
      <div className="start-sheet">
        <header>
          <img src={logo} alt="" />
          <div>
            <h1>
              Overscope <small>{version}</small>
            </h1>
            <p className="muted">
              Run your Verilog, trigger on the rare event, and see any signal at any cycle.
            </p>
          </div>
        </header>
        <div className="start-open">
          <CommandButton command="open" tone="primary" icon={FolderOpen}>
            Open…
          </CommandButton>
          <span className="muted">
            A project, Verilog sources, or a VCD or FST file.
            {window.overscope && ' Or drop them on this window.'}
          </span>
        </div>
        {drafts.length > 0 && (
          <section aria-label="Recovered drafts" className="start-drafts">
            <h3>Recovered drafts</h3>
            <ul>
              {drafts.map((draft) => (
                <Entry
                  key={draft.id}
                  icon={FileClock}
                  name={draft.name}
                  detail={`Unsaved changes from ${moment.format(draft.editedAt)}`}
                  open={() => recoverDraft(draft)}
                  remove={{ label: 'Discard this draft', run: () => confirmDiscard(draft) }}
                />
              ))}
            </ul>
          </section>
        )}
        <section aria-label="Recent projects">
          <h3>Recent projects</h3>
          {recents?.length === 0 && (
            <p className="muted">Projects and waveform files that you open will be listed here.</p>
          )}
          <ul className="start-recents">
            {recents?.map(({ path, name }) => (
              <Entry
                key={path}
                icon={isWaveformFile(path) ? Activity : FileText}
                name={name}
                detail={path}
                open={() => openPaths([path])}
                remove={{ label: 'Remove from this list', run: () => database.recents.delete(path) }}
              />
            ))}
          </ul>
        </section>
        <section aria-label="Examples">
          <h3>Examples</h3>
          <ul>
            {examples.map(({ name, summary }) => (
              <Entry key={name} icon={Cpu} name={name} detail={summary} open={() => openExample(name)} />
            ))}
          </ul>
        </section>
      </div>
    </main>
  );
}
