// Above the waveform: zoom, what can be done to the selected rows, and where the cursor is.
import { Crosshair, Maximize2, Trash2, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, formatTime } from '../../shared/format.ts';
import type { Radix, WaveRow } from '../../shared/project.ts';
import { removeSelectedRows, setSelectedRadix, useRowSelection } from '../store/rows.ts';
import { useSession } from '../store/session.ts';
import { cycleToTime, sampleTime, timeToCycle, useView } from '../store/view.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { RunToCursor } from './RunToCursor.tsx';
import { RADIXES } from './keys.ts';

function CursorReadout(): ReactNode {
  const cursor = useView((view) => view.cursor);
  const timebase = useSession(({ design }) => design?.timebase);
  const trigger = useSession(({ run }) => run.capture?.window?.trigger);
  if (!timebase) return null;
  const cycle = timeToCycle(cursor);
  // A cursor on a cycle's last tick stands for the cycle, whose time is that of its clock edge.
  const time = cursor === sampleTime(cycle) ? cycleToTime(cycle) : cursor;
  return (
    <span className="cursor-readout clip" role="group" aria-label="Cursor">
      Cursor at cycle <strong>{formatCount(cycle)}</strong>
      <span>{formatTime(time, timebase.exponent)}</span>
      {trigger !== undefined && (
        <span>
          {cycle === trigger
            ? 'on the trigger'
            : `${formatCount(Math.abs(cycle - trigger))} ${cycle < trigger ? 'before' : 'after'} the trigger`}
        </span>
      )}
    </span>
  );
}

export function WaveformToolbar({ rows }: { rows: WaveRow[] }): ReactNode {
  const { selected } = useRowSelection();
  const radixes = new Set(selected.map((index) => rows.at(index)?.radix));
  return (
    <div className="panel-toolbar">
      <CommandButton command="zoomIn" icon={ZoomIn} />
      <CommandButton command="zoomOut" icon={ZoomOut} />
      <CommandButton command="zoomFit" icon={Maximize2} />
      <CommandButton command="goToTrigger" icon={Crosshair} />
      <span className="divider" />
      <select
        aria-label="Radix"
        title="The radix of the selected rows"
        disabled={selected.length === 0}
        value={radixes.size === 1 ? [...radixes][0] : ''}
        onChange={(event) => setSelectedRadix(event.target.value as Radix)}
      >
        <option value="" hidden>
          Radix
        </option>
        {Object.entries(RADIXES).map(([radix, { label }]) => (
          <option key={radix} value={radix}>
            {label}
          </option>
        ))}
      </select>
      <Button
        icon={Trash2}
        label="Remove the selected rows"
        disabled={selected.length === 0}
        onClick={removeSelectedRows}
      />
      <span className="grow" />
      <RunToCursor place="here" />
      <CursorReadout />
    </div>
  );
}
