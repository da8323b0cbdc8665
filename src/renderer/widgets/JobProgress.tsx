// Fills a panel while its long job runs.
import type { ReactNode } from 'react';
import { useSession } from '../store/session.ts';
import { CommandButton } from './Button.tsx';
import { Empty } from './Empty.tsx';

interface Props {
  /** Names the bar. */
  label: string;
  cancelLabel: string;
  stageAt: (fraction: number) => string;
}

export function JobProgress({ label, cancelLabel, stageAt }: Props): ReactNode {
  const fraction = useSession(({ progress }) => progress?.fraction ?? 0);
  return (
    <Empty title={stageAt(fraction)}>
      <div className="row">
        <progress aria-label={label} value={fraction} />
        <CommandButton command="cancel" label={cancelLabel}>
          Cancel
        </CommandButton>
      </div>
    </Empty>
  );
}
