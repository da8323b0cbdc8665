// The iCE40s that overlays are built for.
import type { Ice40Part } from '../../../../shared/overlay.ts';

export interface Part {
  /** nextpnr's option for it, and its name for the die. */
  flag: string;
  die: '1k' | '8k' | '5k';
  /** That of the most common board. */
  package: string;
  /** Whether the faster of the database's two delays are its. */
  isFast: boolean;
}

export const PARTS: Record<Ice40Part, Part> = {
  'ice40-hx1k': { flag: '--hx1k', die: '1k', package: 'tq144', isFast: true },
  'ice40-hx8k': { flag: '--hx8k', die: '8k', package: 'ct256', isFast: true },
  'ice40-up5k': { flag: '--up5k', die: '5k', package: 'sg48', isFast: false },
};
