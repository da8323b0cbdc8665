// What the commands for overlays are given.
import type { GenericSettings } from '../../shared/generic-overlay.ts';
import type { OverlaySettings, TriggerMethod } from '../../shared/overlay.ts';
import type { CaptureOptions, DesignOptions, OutputOptions } from './options.ts';

export interface OverlayBuildOptions
  extends DesignOptions, Partial<Omit<OverlaySettings, 'device'>>, GenericSettings {
  device: OverlaySettings['device'] | 'generic';
  output: string;
}

/** What `overlay select` and `capture --overlay` take besides a capture's options. */
export interface TurnOptions extends CaptureOptions {
  priority?: [string, number][];
  method?: TriggerMethod;
  baud?: number;
  port?: string;
  wait?: number;
  again?: boolean;
}

export interface OverlayReportOptions extends OutputOptions {
  trials: number;
}
