// A design as some device's own flow has compiled it, ready to be frozen.
import type { Problem } from '../../../shared/problem.ts';
import type { Device } from '../fabric/device.ts';
import { paced, type Steps } from '../system/steps.ts';
import type { OverlayRecord } from './overlay.ts';

export interface Compiled extends Omit<OverlayRecord, 'design' | 'network' | 'cells' | 'built'> {
  device: Device;
  built: Omit<OverlayRecord['built'], 'settings' | 'milliseconds'> & {
    milliseconds: { compile: number; widthSearch: number };
  };
  warnings: Problem[];
}

export interface BuildOptions {
  signal?: AbortSignal;
  /** `fraction` is of that stage, if it is known. */
  onProgress?: (stage: string, fraction?: number) => void;
}

export function stage<Result>(
  { signal, onProgress }: BuildOptions,
  name: string,
  work: Steps<Result>,
): Promise<Result> {
  onProgress?.(name, 0);
  return paced(work, signal, (fraction) => onProgress?.(name, fraction));
}
