// The heading of the names or the values, with the handle that resizes its column.
import type { ReactNode } from 'react';
import { setPreferences, usePreferences } from '../store/preferences.ts';

const NARROWEST = 56;
const WIDEST = 520;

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
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={({ currentTarget: handle, pointerId, clientX }) => {
          if (!handle.hasPointerCapture(pointerId) || !handle.parentElement) return;
          const wanted = Math.round(clientX - handle.parentElement.getBoundingClientRect().left);
          usePreferences.setState({ [column]: Math.max(NARROWEST, Math.min(WIDEST, wanted)) });
        }}
        onLostPointerCapture={() => setPreferences({ [column]: width })}
      />
    </div>
  );
}
