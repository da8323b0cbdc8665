// A signal's path, with its scope dimmed, and shortened first when there is no room.
import type { ReactNode } from 'react';

export function SignalName({ path, range }: { path: string; range?: string }): ReactNode {
  const split = path.lastIndexOf('.') + 1;
  return (
    <span className="signal-name">
      <span className="signal-scope">
        <bdi dir="ltr">{path.slice(0, split)}</bdi>
      </span>
      <span className="signal-leaf">
        {path.slice(split)}
        {range && <span className="signal-range">{range}</span>}
      </span>
    </span>
  );
}
