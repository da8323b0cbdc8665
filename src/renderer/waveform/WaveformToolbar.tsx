// Above the waveform: zoom, moving in time, what can be done to the rows, and where the cursor is.
import {
  ChartLine,
  ChevronFirst,
  ChevronLast,
  Crosshair,
  Ellipsis,
  Flag,
  Maximize2,
  Search,
  SquareFunction,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { firstWhere } from '../../shared/bisect.ts';
import { formatCount, formatMoment } from '../../shared/format.ts';
import type { Time } from '../../shared/wave.ts';
import { useCaptures } from '../store/captures.ts';
import type { Line } from '../store/lines.ts';
import { setSelectedRadix, useRowSelection } from '../store/rows.ts';
import { useSession } from '../store/session.ts';
import { shownTime, timeToCycle, useView } from '../store/view.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import type { Point } from '../widgets/Menu.tsx';
import { RadixSelect } from './RadixSelect.tsx';
import { RunToCursor } from './RunToCursor.tsx';

function nearestOf(times: Time[], time: Time): Time | undefined {
  const later = firstWhere(0, times.length, (at) => times[at] > time);
  if (later === 0 || later === times.length) return times.at(later === 0 ? 0 : -1);
  return timeToCycle(time - times[later - 1]) <= timeToCycle(times[later] - time)
    ? times[later - 1]
    : times[later];
}

function CursorReadout(): ReactNode {
  const cursor = useView((view) => view.cursor);
  const timebase = useSession(({ design }) => design?.timebase);
  const first = useSession(({ run }) => run.capture?.window?.trigger);
  const nearest = useCaptures(({ layouts }) => nearestOf(layouts.at(0)?.triggers ?? [], cursor));
  const trigger = nearest === undefined ? first : timeToCycle(nearest);
  if (!timebase) return null;
  const time = formatMoment(shownTime(cursor), timebase);
  const cycle = timeToCycle(cursor);
  return (
    <span className="cursor-readout clip" role="group" aria-label="Cursor">
      {timebase.clockless ? 'Cursor at' : 'Cycle'}{' '}
      <strong>{timebase.clockless ? time : formatCount(cycle)}</strong>
      {!timebase.clockless && <span>{time}</span>}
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

export function WaveformToolbar({
  lines,
  onMenu,
}: {
  lines: Line[];
  onMenu: (at: Point) => void;
}): ReactNode {
  const rows = useRowSelection().selected.flatMap((line) => lines.at(line)?.row ?? []);
  const radixes = new Set(rows.flatMap((row) => ('signal' in row ? [row.radix] : [])));
  const isFile = useSession(({ design }) => design?.waveform !== undefined);
  const canRestyle = rows.some((row) => !('divider' in row));
  return (
    <div className="panel-toolbar wave-toolbar">
      <CommandButton command="zoomIn" icon={ZoomIn} />
      <CommandButton command="zoomOut" icon={ZoomOut} />
      <CommandButton command="zoomFit" icon={Maximize2} />
      {!isFile && <CommandButton command="goToTrigger" icon={Crosshair} />}
      <span className="divider" />
      <CommandButton command="previousEdge" icon={ChevronFirst} />
      <CommandButton command="nextEdge" icon={ChevronLast} />
      <CommandButton command="findValue" icon={Search} />
      <CommandButton command="toggleMarker" icon={Flag} />
      <span className="divider" />
      <RadixSelect
        aria-label="Radix"
        title="The radix of the selected rows"
        disabled={!canRestyle}
        value={radixes.size === 1 ? [...radixes][0] : undefined}
        onChoose={setSelectedRadix}
      />
      <CommandButton
        command="cyclePlot"
        icon={ChartLine}
        className="spare"
        label="Plot as steps, as a line, or not (P)"
      />
      <CommandButton command="addDerivedSignal" className="spare" icon={SquareFunction} />
      <Button
        icon={Ellipsis}
        label="More for the selected rows"
        aria-haspopup="menu"
        onClick={({ currentTarget }) => {
          const { left, bottom } = currentTarget.getBoundingClientRect();
          onMenu({ x: left, y: bottom });
        }}
      />
      <span className="grow" />
      {!isFile && <RunToCursor place="here" />}
      <CursorReadout />
    </div>
  );
}
