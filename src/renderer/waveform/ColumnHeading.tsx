// The heading of the names or the values, with the handle that resizes its column.
import type { ReactNode } from 'react';
import { setPreferences, usePreferences } from '../store/preferences.ts';
import { handleKeys } from '../widgets/shortcuts.ts';

const NARROWEST = 56;
const WIDEST = 520;
const STEP = 16;

function bounded(width: number): number {
  return Math.max(NARROWEST, Math.min(WIDEST, width));
}

export function ColumnHeading({
  title,
  column,
}: {
  title: string;
  column: 'nameWidth' | 'valueWidth';
}): ReactNode {
  const width = usePreferences((preferences) => preferences[column]);
  return (
    <div className={`wave-heading ${column}`} style={{ width }}>
      {title}
      <div
        role="separator"
        aria-orientation="vertical"
        aria-label={`Resize the ${title} column`}
        aria-valuenow={width}
        aria-valuemin={NARROWEST}
        aria-valuemax={WIDEST}
        tabIndex={0}
        onKeyDown={(event) =>
          handleKeys(event, [
            { keys: ['Left'], run: () => setPreferences({ [column]: bounded(width - STEP) }) },
            { keys: ['Right'], run: () => setPreferences({ [column]: bounded(width + STEP) }) },
          ])
        }
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={({ currentTarget: handle, pointerId, clientX }) => {
          if (!handle.hasPointerCapture(pointerId) || !handle.parentElement) return;
          const wanted = Math.round(clientX - handle.parentElement.getBoundingClientRect().left);
          usePreferences.setState({ [column]: bounded(wanted) });
        }}
        onLostPointerCapture={() => setPreferences({ [column]: width })}
      />
    </div>
  );
}
