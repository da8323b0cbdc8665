// Branch coverage as the overlay's monitors measure it.
import { Split } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatShare, missesOf, totalsOf } from '../../shared/coverage.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { Misses } from '../coverage/Misses.tsx';
import { runCommand } from '../store/commands.ts';
import { setOverlaySettings, useOverlay } from '../store/overlay.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { CountField } from '../widgets/Field.tsx';

function buildWithCoverage(): void {
  setOverlaySettings({ coverage: true });
  runCommand('buildOverlay');
}

export function OverlayCoverage(): ReactNode {
  const { open, coverage, coverageCycles } = useOverlay();
  if (!open?.plan || open.summary.settings.device !== 'island')
    return <Empty icon={Split} title="Coverage through an overlay needs the island device" />;
  if (open.summary.conditions === undefined) {
    return (
      <Empty icon={Split} title="This overlay was built without coverage">
        <p>With it, the condition of every branch keeps a wire, for monitors on the device to watch.</p>
        <Button onClick={buildWithCoverage}>Build again with coverage</Button>
      </Empty>
    );
  }
  const measured = { branches: coverage?.branches ?? [], toggles: [] };
  const [{ arms }, misses] = [totalsOf(measured), missesOf(measured)];
  return (
    <>
      <div className="panel-toolbar spaced">
        <CommandButton data-main command="coverThroughOverlay" tone="primary" icon={Split}>
          Measure
        </CommandButton>
        <label className="row">
          <CountField
            aria-label="Cycles of each run on the board"
            min={1}
            value={coverageCycles}
            onCommit={(cycles) => useOverlay.setState({ coverageCycles: cycles })}
          />
          cycles
        </label>
        {coverage && (
          <span role="status" aria-label="Coverage through the overlay" className="clip">
            <strong>
              {formatCount(arms.covered)} of {formatQuantity(arms.total, 'arm')} taken ({formatShare(arms)})
            </strong>
            , in {formatQuantity(coverage.runs, 'run')} of {formatQuantity(coverage.cycles, 'cycle')}
          </span>
        )}
      </div>
      {misses.length > 0 ? (
        <Misses misses={misses} warnings={[]} byInstance={false} />
      ) : coverage ? (
        <Empty title="Every arm was taken" />
      ) : (
        <Empty icon={Split} title="See which arms the board takes">
          <p>
            Only a few dozen monitors fit at a time, so the board runs the stimulus once for each set of them.
          </p>
        </Empty>
      )}
    </>
  );
}
