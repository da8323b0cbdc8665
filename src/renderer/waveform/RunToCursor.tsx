// The button that moves the run to the cursor, shown while the two are apart.
import { ArrowLeftToLine, ArrowRightToLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../store/session.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { CommandButton } from '../widgets/Button.tsx';

/** `place` is what the button calls the cursor's cycle. */
export function RunToCursor({ place }: { place: string }): ReactNode {
  const cursor = timeToCycle(useView((view) => view.cursor));
  const cycle = useSession(({ run, design }) => (design && !run.running ? run.cycle : undefined));
  if (cycle === undefined || cycle === cursor) return null;
  const isBack = cursor < cycle;
  return (
    <CommandButton
      command="runToCursor"
      tone="quiet"
      className="link run-to-cursor"
      icon={isBack ? ArrowLeftToLine : ArrowRightToLine}
    >
      {isBack ? 'Go back to' : 'Run to'} {place}
    </CommandButton>
  );
}
