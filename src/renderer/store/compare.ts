// The comparison with a reference: another run, or a waveform file. `comparing.ts` moves it along.
import { create } from 'zustand';
import type { Responses } from '../../shared/api.ts';
import type { Alignment, MatchReport, ReferenceSummary } from '../../shared/compare.ts';

export interface Compare {
  /** Whether `reference:` and `difference:` can be asked for. When their answers change, a `waves` event says so. */
  active: boolean;
  reference?: ReferenceSummary;
  /** What the user has set. */
  alignment: Alignment;
  match?: MatchReport;
  /** The last one stays while the next is worked out. */
  outcome?: Responses['differences'];
  isScanning: boolean;
}

export const useCompare = create<Compare>(() => ({ active: false, alignment: {}, isScanning: false }));

export function isComparing(): boolean {
  return useCompare.getState().active;
}
