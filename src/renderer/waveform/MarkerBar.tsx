// The markers and the cursor in the order of time, with the interval and its frequency between each two.
import { X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import {
  formatCount,
  formatFrequency,
  formatMoment,
  formatQuantity,
  formatTicks,
} from '../../shared/format.ts';
import type { Marker } from '../../shared/project.ts';
import type { Time, Timebase } from '../../shared/wave.ts';
import { removeMarker } from '../store/markers.ts';
import { attempt } from '../store/toasts.ts';
import { goToTime, shownTime, timeToCycle, useView } from '../store/view.ts';
import { Button } from '../widgets/Button.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { renameMarker } from './NameDialog.tsx';

function Interval({ from, to, timebase }: { from: Time; to: Time; timebase: Timebase }): ReactNode {
  const ticks = shownTime(to) - shownTime(from);
  const size = ticks < 0n ? -ticks : ticks;
  const parts = [formatTicks(size, timebase)];
  if (!timebase.clockless) parts.unshift(formatQuantity(timeToCycle(to) - timeToCycle(from), 'cycle'));
  if (size > 0n) parts.push(formatFrequency(size, timebase));
  return <span className="wave-interval">{parts.join(' · ')}</span>;
}

function Chip({
  name,
  time,
  index,
  timebase,
}: {
  name: string;
  time: Time;
  index: number;
  timebase: Timebase;
}): ReactNode {
  const rename = (): void => attempt(renameMarker(index));
  const remove = (): void => removeMarker(index);
  return (
    <span className="wave-marker">
      <Button
        tone="quiet"
        label="Go there. Double-click or F2 renames it"
        onClick={() => goToTime(time)}
        onDoubleClick={rename}
        onKeyDown={(event) =>
          handleKeys(event, [
            { keys: ['F2'], run: rename },
            { keys: ['Delete'], run: remove },
          ])
        }
      >
        <strong>{name}</strong>
        {timebase.clockless ? formatMoment(time, timebase) : formatCount(timeToCycle(time))}
      </Button>
      <Button icon={X} label={`Remove marker ${name}`} tabIndex={-1} onClick={remove} />
    </span>
  );
}

export function MarkerBar({ markers, timebase }: { markers: Marker[]; timebase: Timebase }): ReactNode {
  const cursor = useView((view) => view.cursor);
  const stops = markers.map(({ name, time }, index) => ({ name, time: BigInt(time), index }));
  if (stops.every(({ time }) => time !== cursor)) stops.push({ name: 'Cursor', time: cursor, index: -1 });
  stops.sort((one, other) => Number(one.time - other.time));
  return (
    <div role="group" aria-label="Markers" className="wave-markers">
      {stops.map((stop, place) => (
        <Fragment key={stop.index}>
          {place > 0 && <Interval from={stops[place - 1].time} to={stop.time} timebase={timebase} />}
          {stop.index < 0 ? (
            <strong className="info">{stop.name}</strong>
          ) : (
            <Chip {...stop} timebase={timebase} />
          )}
        </Fragment>
      ))}
    </div>
  );
}
