// How the end of a run is named and listed.
import type { Ending } from '../../shared/api.ts';
import { formatCount } from '../../shared/format.ts';
import type { Session } from '../store/session.ts';

export function endingTitle({ kind, mismatch }: Ending): string {
  if (kind === 'finish') return 'Finished';
  return mismatch ? 'Mismatch' : 'Failed';
}

/** A failure's message names its own cycle. */
export function endingText({ kind, message, cycle }: Ending): string {
  return kind === 'finish' ? `${message} in cycle ${formatCount(cycle)}` : message;
}

/** An ending stays through a rebuild, but not once that has come to nothing. */
export function standingEnding({ build, run }: Session): Ending | undefined {
  return build.state === 'ready' || build.state === 'building' ? run.ending : undefined;
}
