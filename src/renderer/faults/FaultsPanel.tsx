// The project's faults, to tick and inject, beside how the error of the injected ones spreads.
import { Crosshair, Pencil, Trash2, Zap, ZapOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SignalDifference } from '../../shared/compare.ts';
import { formatCount } from '../../shared/format.ts';
import { runCommand } from '../store/commands.ts';
import { useCompare } from '../store/compare.ts';
import { earliestDifference, earliestWrongOutput, showDifference } from '../store/comparing.ts';
import { useProject } from '../store/document.ts';
import { injectedTexts, listedFaults, saveFault, useFaultChoice } from '../store/faults.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { timeToCycle } from '../store/view.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { ItemLink } from '../widgets/ItemLink.tsx';
import type { Binding } from '../widgets/shortcuts.ts';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { SpreadList } from './SpreadList.tsx';
import './faults.css';

export const FAULT_KEYS: Binding[] = [
  { keys: ['Space'], label: 'Inject it, or stop', run: () => runCommand('toggleFault') },
  { keys: ['Enter'], label: 'Show it in the waveform', run: () => runCommand('goToFault') },
  { keys: ['F2'], label: 'Edit', run: () => runCommand('editFault') },
  { keys: ['S'], label: 'Save a replayed fault', run: () => runCommand('saveFault') },
  { keys: ['Delete'], label: 'Delete', run: () => runCommand('deleteFault') },
];

const placeOf = ({ signal, time }: SignalDifference): string =>
  `${signal.path}, cycle ${formatCount(timeToCycle(time))}`;

function Verdict(): ReactNode {
  const { reference, outcome } = useCompare();
  const [first, output] = [earliestDifference(), earliestWrongOutput()];
  if (!reference?.isFaultFree || !first || outcome === 'cancelled') return null;
  const isComplete = outcome?.differing.items.length === outcome?.differing.total;
  return (
    <span role="status" aria-label="Effect" className="row fault-effect">
      <CommandButton command="firstDifference" tone="quiet" icon={Crosshair}>
        <span className="clip">
          <span className="muted">First difference:</span> {placeOf(first)}
        </span>
      </CommandButton>
      {output ? (
        <Button
          tone="quiet"
          label="Show the first wrong output"
          onClick={() => attempt(showDifference(output))}
        >
          <span className="clip">
            <span className="error">Wrong output:</span> {placeOf(output)}
          </span>
        </Button>
      ) : (
        isComplete && <span className="muted clip">No output differs</span>
      )}
    </span>
  );
}

export function FaultsPanel(): ReactNode {
  const saved = useProject(({ faults }) => faults);
  const injected = useSession(injectedTexts);
  const chosen = useFaultChoice(({ index }) => index);
  const faults = listedFaults(saved, injected);
  if (faults.length === 0) {
    return (
      <Empty title="See what a fault does">
        <p>
          Right-click a row of the waveform to flip, hold or bridge it at the cursor. The faulty run is then
          shown against the good one.
        </p>
        <div className="row">
          <CommandButton data-main command="injectFault" icon={Zap}>
            Inject a fault…
          </CommandButton>
          <CommandButton command="setUpCampaign">Try thousands in a campaign</CommandButton>
        </div>
      </Empty>
    );
  }
  return (
    <>
      <div className="panel-toolbar">
        <CommandButton command="injectFault" tone="quiet" icon={Zap}>
          Inject…
        </CommandButton>
        <CommandButton command="removeFaults" tone="quiet" icon={ZapOff}>
          Run without
        </CommandButton>
        <CommandButton command="editFault" icon={Pencil} />
        <CommandButton command="deleteFault" icon={Trash2} />
        <span className="grow" />
        <Verdict />
      </div>
      <div className="faults">
        <VirtualList
          data-main
          aria-label="Faults"
          count={faults.length}
          active={Math.min(chosen, faults.length - 1)}
          onActiveChange={(index) => useFaultChoice.setState({ index })}
          bindings={FAULT_KEYS}
          item={(index) => {
            const text = faults[index];
            return {
              title: text,
              'aria-checked': injected.includes(text),
              children: (
                <>
                  <input
                    type="checkbox"
                    tabIndex={-1}
                    aria-label={`Inject ${text}`}
                    checked={injected.includes(text)}
                    onChange={() => runCommand('toggleFault')}
                  />
                  <code className="clip grow" onClick={() => runCommand('goToFault')}>
                    {text}
                  </code>
                  {!saved.includes(text) && (
                    <ItemLink label="Keep it in the project (S)" onClick={() => saveFault(text)}>
                      Save
                    </ItemLink>
                  )}
                </>
              ),
            };
          }}
        />
        <div className="spread">
          <SpreadList />
        </div>
      </div>
    </>
  );
}
