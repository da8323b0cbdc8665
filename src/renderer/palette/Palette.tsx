// The command palette: one field that runs a command, adds a signal, or goes to a cycle or a time.
import { Activity, ChevronRight, Crosshair, History, type LucideIcon } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { COMMANDS, type Command, type CommandId } from '../../shared/commands.ts';
import { formatCount, formatMoment, formatRange } from '../../shared/format.ts';
import { useMatches } from '../signals/useItems.ts';
import { isEnabled, runCommand } from '../store/commands.ts';
import { openDialog } from '../store/dialogs.ts';
import { showCycle, showSignals } from '../store/jumps.ts';
import { showPanel } from '../store/layout.ts';
import { setPreferences, usePreferences } from '../store/preferences.ts';
import { isReady, useSession } from '../store/session.ts';
import { goToTime, timeToCycle } from '../store/view.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { handleKeys, shortcutLabel } from '../widgets/shortcuts.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { ITEM_HEIGHT, listBindings, VirtualList } from '../widgets/VirtualList.tsx';
import { matchCommands, parseMoment } from './query.ts';
import './palette.css';

const MOST_RECENT = 6;
const MOST_LINES = 15;
const NOTHING_EXPANDED = new Set<string>();

type Choice = () => Promise<unknown> | void;

interface Entry {
  icon: LucideIcon;
  name: string;
  content: ReactNode;
  /** Absent for a command that does not apply now. */
  choose?: Choice;
}

function runAndRemember(id: CommandId): void {
  const others = usePreferences.getState().recentCommands.filter((other) => other !== id);
  setPreferences({ recentCommands: [id, ...others].slice(0, MOST_RECENT) });
  runCommand(id);
}

function commandEntries(text: string, recent: string[]): Entry[] {
  return matchCommands(text, recent, isEnabled)
    .filter(({ id }) => id !== 'showPalette')
    .map(({ id, menu, marked }) => {
      const { label, shortcut }: Command = COMMANDS[id];
      return {
        icon: recent.includes(id) ? History : ChevronRight,
        name: label,
        choose: isEnabled(id) ? () => runAndRemember(id) : undefined,
        content: (
          <>
            <span className="clip">
              {[...label].map((letter, at) =>
                marked.includes(at) ? <mark key={at}>{letter}</mark> : letter,
              )}
            </span>
            <span className="grow muted">{menu}</span>
            {!isEnabled(id) && <span className="muted">Not available now</span>}
            {shortcut && <kbd>{shortcutLabel(shortcut)}</kbd>}
          </>
        ),
      };
    });
}

function momentEntries(text: string): Entry[] {
  const session = useSession.getState();
  const timebase = isReady(session) ? session.design?.timebase : undefined;
  const moment = timebase && parseMoment(text, timebase);
  if (!moment) return [];
  const name =
    'cycle' in moment
      ? `Go to cycle ${formatCount(moment.cycle)}`
      : `Go to ${formatMoment(moment.time, timebase)}`;
  const choose = async (): Promise<void> => {
    if (timebase.clockless) showPanel('waveform');
    else await showCycle('cycle' in moment ? moment.cycle : timeToCycle(moment.time));
    if ('time' in moment) goToTime(moment.time);
  };
  return [{ icon: Crosshair, name, content: name, choose }];
}

function useSignalEntries(text: string): { entries: Entry[]; isCurrent: boolean } {
  const asked = useSession(isReady) ? text : '';
  const { items, isCurrent } = useMatches(asked, NOTHING_EXPANDED);
  const signals = asked ? items.flatMap(({ signal }) => signal ?? []) : [];
  return {
    isCurrent: isCurrent || !asked,
    entries: signals.map((signal) => ({
      icon: Activity,
      name: signal.path,
      choose: () => showSignals([signal.path]),
      content: (
        <>
          <SignalName path={signal.path} range={signal.path.endsWith(']') ? '' : formatRange(signal)} />
          <span className="muted">Add to the waveform</span>
        </>
      ),
    })),
  };
}

function Palette({ close }: { close: (choice?: Choice) => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [wanted, setWanted] = useState(0);
  const [isEnterWaiting, setIsEnterWaiting] = useState(false);
  const recent = usePreferences(({ recentCommands }) => recentCommands);
  const text = typed.replace(/^\s*>/, '').trim();
  const signals = useSignalEntries(typed.trim().startsWith('>') ? '' : text);
  const commands = commandEntries(text, recent);
  // What has the text in one piece beats a command that merely has its letters.
  const words = text.toLowerCase().split(/\s+/);
  const isSpelled = ({ name }: Entry): boolean => words.every((word) => name.toLowerCase().includes(word));
  const isNamed = ({ name }: Entry): boolean => name === text || name.endsWith(`.${text}`);
  const entries = [
    ...momentEntries(text),
    ...signals.entries.filter(isNamed),
    ...commands.filter((entry) => entry.choose && isSpelled(entry)),
    ...signals.entries.filter((entry) => !isNamed(entry)),
    ...commands.filter((entry) => !entry.choose && isSpelled(entry)),
    ...commands.filter((entry) => !isSpelled(entry)),
  ];
  const active = Math.min(wanted, entries.length - 1);

  // Enter may come before the signals do, and must not choose from the list of an earlier text.
  const chosen = entries.at(active)?.choose;
  useEffect(() => {
    if (!isEnterWaiting || !signals.isCurrent) return;
    setIsEnterWaiting(false);
    if (chosen) close(chosen);
  }, [isEnterWaiting, signals.isCurrent, chosen, close]);

  return (
    <Dialog
      title="Command palette"
      className="palette"
      onDismiss={close}
      onSubmit={() => setIsEnterWaiting(true)}
    >
      <input
        data-main
        role="combobox"
        aria-label="Command, signal, cycle or time"
        aria-expanded
        aria-controls="palette-entries"
        placeholder="A command, a signal, a cycle such as 20k, or a time such as 1.5us"
        spellCheck={false}
        autoComplete="off"
        value={typed}
        onChange={(event) => {
          setTyped(event.target.value);
          setWanted(0);
        }}
        onKeyDown={(event) => handleKeys(event, listBindings(entries.length, active, setWanted))}
      />
      <VirtualList
        id="palette-entries"
        aria-label="Matches"
        tabIndex={-1}
        style={{ height: Math.min(entries.length, MOST_LINES) * ITEM_HEIGHT }}
        count={entries.length}
        active={active}
        onActiveChange={setWanted}
        onMouseDown={(event) => event.preventDefault()}
        item={(index) => {
          const { icon: Icon, name, content, choose } = entries[index];
          return {
            'aria-label': name,
            'aria-disabled': !choose,
            onClick: () => choose && close(choose),
            children: (
              <>
                <Icon className="muted" aria-hidden />
                {content}
              </>
            ),
          };
        }}
      />
      <p role="status" className="palette-hint muted">
        {entries.length > 0 || !signals.isCurrent
          ? '↑ ↓ to choose, Enter to run, Escape to close. Start with > for commands alone.'
          : `No command or signal matches “${text}”.`}
      </p>
    </Dialog>
  );
}

/** The choice runs once the palette has gone and given the focus back. */
export async function showPalette(): Promise<void> {
  const choice = await openDialog<Choice>((close) => <Palette close={close} />);
  await choice?.();
}
