// The comparison with a reference: another run, or a waveform file.
import { create } from 'zustand';

export interface Compare {
  /** Whether `reference:` and `difference:` can be asked for. When their answers change, a `waves` event says so. */
  active: boolean;
}

export const useCompare = create<Compare>(() => ({ active: false }));

export function isComparing(): boolean {
  return useCompare.getState().active;
}
