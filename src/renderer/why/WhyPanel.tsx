// "Why this value?": the tree of what decided a value, beside the source of the chosen entry.
import { ChevronDown, ChevronRight, CircleHelp, FileCode, ListPlus, LoaderCircle } from 'lucide-react';
import { useMemo, type ComponentProps, type ReactNode } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import { nameText, originText, valueText, type Reason } from '../../shared/explain.ts';
import { AnnotatedSource } from '../source/AnnotatedSource.tsx';
import { closeEntry, decidedAt, openEntry, useWhy, type Entry } from '../store/explaining.ts';
import { showSignals } from '../store/jumps.ts';
import { focusPanel, showSource, useSourceMark, type SourceMark } from '../store/layout.ts';
import { attempt, shortPlace } from '../store/toasts.ts';
import { goToTime } from '../store/view.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { SourceLink } from '../widgets/ItemLink.tsx';
import { shortcutLabel, type Binding } from '../widgets/shortcuts.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import './why.css';

const INDENT = 14;
/** Deeper than this, the tree slides left to keep the chosen entry readable. */
const DEEPEST_SHOWN = 8;

const markOf = ({ source, scope }: Reason): SourceMark | undefined =>
  source?.file ? { ...source, scope } : undefined;

function chosen(): Entry {
  const { entries, active } = useWhy.getState();
  return entries[active];
}

function choose(active: number): void {
  useWhy.setState({ active });
  const { reason } = chosen();
  goToTime(decidedAt(reason));
  if (reason.source?.file) useSourceMark.setState({ mark: markOf(reason) });
}

async function open(): Promise<void> {
  const { active } = useWhy.getState();
  await openEntry(chosen());
  // Only now may it be known when the value was written.
  if (useWhy.getState().active === active && chosen()) choose(active);
}

function goInto(): void {
  if (chosen().state === 'open') choose(useWhy.getState().active + 1);
  else attempt(open());
}

function goOut(): void {
  const { entries, active } = useWhy.getState();
  const { state, depth } = chosen();
  if (state === 'open') closeEntry(chosen());
  else if (depth > 0) choose(entries.findLastIndex((entry, index) => index < active && entry.depth < depth));
}

function openSource(): void {
  const mark = markOf(chosen().reason);
  if (!mark) return;
  showSource(mark);
  focusPanel('source');
}

function addToWaveform(): void {
  const { signal } = chosen().reason;
  if (signal) attempt(showSignals([signal]));
}

export const WHY_KEYS: Binding[] = [
  { keys: ['Right'], label: 'Ask why, or go to the first cause', run: goInto },
  { keys: ['Left'], label: 'Fold, or go back to the effect', run: goOut },
  { keys: ['Enter'], label: 'Open the source', run: openSource },
  { keys: ['A'], label: 'Add to the waveform', run: addToWaveform },
];

/** Only where the reader's name is not plain from the driver's, as `queue_empty` is from `queue.empty`. */
function aliasText({ signal = '', alias }: Reason): string {
  const local = alias?.slice(alias.lastIndexOf('.') + 1) ?? '';
  return local === '' || `_${signal.replaceAll('.', '_')}`.endsWith(`_${local}`) ? '' : `as ${local}`;
}

const TWISTIES = { leaf: undefined, closed: ChevronRight, opening: LoaderCircle, open: ChevronDown };

function itemOf(entry: Entry, hiddenDepth: number): ComponentProps<'div'> {
  const { reason, depth, state } = entry;
  const Twisty = TWISTIES[state];
  return {
    className: 'why-entry',
    style: { paddingLeft: 4 + INDENT * Math.max(0, depth - hiddenDepth) },
    'aria-label': `${nameText(reason)} = ${valueText(reason)}, ${originText(reason)}${reason.fault ? `, under ${reason.fault}` : ''}`,
    'aria-level': depth + 1,
    'aria-expanded': state === 'leaf' ? undefined : state === 'open',
    onClick: () => attempt(open()),
    onDoubleClick: openSource,
    children: (
      <>
        <span
          className="twisty"
          onClick={(event) => {
            if (state !== 'open') return;
            event.stopPropagation();
            closeEntry(entry);
          }}
        >
          {Twisty && <Twisty aria-hidden />}
        </span>
        <SignalName path={nameText(reason)} />
        <code className="why-value clip" title={valueText(reason)}>
          {valueText(reason)}
        </code>
        <span className="muted clip grow" title={reason.alias}>
          {aliasText(reason)}
        </span>
        {reason.fault && (
          <span className="why-origin error" title={reason.fault}>
            injected fault
          </span>
        )}
        <span className={`why-origin ${typeof reason.written === 'object' ? 'written' : 'muted'}`}>
          {originText(reason).replace(' cycle ', ' ')}
        </span>
        <span className="why-place" onClick={(event) => event.stopPropagation()}>
          <SourceLink mark={markOf(reason)} />
        </span>
      </>
    ),
  };
}

export function WhyPanel(): ReactNode {
  const { entries, active } = useWhy();
  const entry = entries.at(active);
  const reason = entry?.reason;
  const mark = useMemo(() => reason && markOf(reason), [reason]);
  if (!entry || !reason) {
    return (
      <Empty title="Trace a value back to its cause">
        <p>
          Select a row of the waveform, put the cursor on the value that puzzles you, and press{' '}
          <kbd>{shortcutLabel(COMMANDS.explainValue.shortcut)}</kbd>.
        </p>
        <CommandButton command="explainValue" icon={CircleHelp} data-main>
          Why this value?
        </CommandButton>
      </Empty>
    );
  }
  return (
    <div className="why">
      <VirtualList
        data-main
        role="tree"
        aria-label="Why this value?"
        count={entries.length}
        active={active}
        onActiveChange={choose}
        bindings={WHY_KEYS}
        item={(index) => itemOf(entries[index], Math.max(0, entry.depth - DEEPEST_SHOWN))}
      />
      <section className="why-source" aria-label="Source of the chosen entry">
        <div className="panel-toolbar">
          <span className="clip grow" title={mark?.file}>
            {shortPlace({ file: mark?.file, line: mark?.line })}
          </span>
          <Button
            tone="quiet"
            icon={ListPlus}
            label="Add this signal to the waveform (A)"
            disabled={!reason.signal}
            onClick={addToWaveform}
          >
            Add to waveform
          </Button>
          <Button icon={FileCode} label="Open the source (Enter)" disabled={!mark} onClick={openSource} />
          <CommandButton command="explainValue" icon={CircleHelp} label="Ask about the selected row" />
        </div>
        {mark ? (
          <AnnotatedSource mark={mark} time={decidedAt(reason)} wraps />
        ) : (
          <Empty title="This logic has no place in the source" />
        )}
      </section>
    </div>
  );
}
