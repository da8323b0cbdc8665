// The capture controller in resources/instruments: its sources, its shape, and the values of its settings.
import { join } from 'node:path';
import { formatCount } from '../../../shared/format.ts';
import { InputError } from '../../../shared/problem.ts';
import { packageRoot } from '../system/locations.ts';

/** The parameters of `overscope_capture` that a host must know. */
export interface ControllerShape {
  width: number;
  addressBits: number;
  stampBits: number;
}

export interface Window {
  depth: number;
  pre: number;
  segments: number;
}

export type ControllerPort = 'last_slot' | 'post' | 'last_base' | 'last_tick' | 'identity';

/** The ports that an instrumented design gains. */
export const UART_PORTS = { rx: 'overscope_rx', tx: 'overscope_tx' };

export const IDENTITY_BITS = 16;
/** The defaults of the parameters of these names. */
export const STAMP_BITS = 48;
export const TICK_BITS = 12;
export const LEAST_CLOCKS_PER_BIT = 4;
export const DEFAULT_BAUD = 115_200;

/** A receiver samples the stop bit 9.5 bits late, and both ends err. */
const MOST_RATE_ERROR = 0.025;

export const instrumentSource = (module: string): string =>
  join(packageRoot(), 'resources', 'instruments', `overscope_${module}.v`);

export const controllerSources = (): string[] =>
  ['capture', 'recorder', 'link', 'uart'].map(instrumentSource);

export function clocksPerBitAt(hertz: number, baud: number): number {
  const clocks = Math.round(hertz / baud);
  const refuse = (cause: string): never => {
    throw new InputError(`a clock of ${hertz / 1e6} MHz cannot make ${formatCount(baud)} baud: ${cause}`);
  };
  if (clocks < LEAST_CLOCKS_PER_BIT)
    refuse(`a bit must last ${LEAST_CLOCKS_PER_BIT} cycles; choose a lower rate`);
  if (clocks > 2 ** TICK_BITS)
    refuse(`a bit can last ${formatCount(2 ** TICK_BITS)} cycles; choose a higher rate`);
  if (Math.abs(hertz / clocks / baud - 1) > MOST_RATE_ERROR)
    refuse(`the nearest rate is ${formatCount(Math.round(hertz / clocks))}`);
  return clocks;
}

/** By input port of the controller. Segments lie back to back, so `depth` times `segments` rows are used. */
export function controllerInputs(
  { depth, pre, segments, clocksPerBit, identity }: Window & { clocksPerBit: number; identity: number },
  addressBits: number,
): Record<ControllerPort, { width: number; value: number }> {
  if (depth * segments > 2 ** addressBits) {
    const parts = segments > 1 ? ` for ${segments} segments of ${formatCount(depth)}` : '';
    throw new InputError(
      `the trace RAM holds ${formatCount(2 ** addressBits)} samples, and this needs ${formatCount(depth * segments)}${parts}`,
    );
  }
  return {
    last_slot: { width: addressBits, value: depth - 1 },
    post: { width: addressBits, value: depth - pre - 1 },
    last_base: { width: addressBits, value: depth * (segments - 1) },
    last_tick: { width: TICK_BITS, value: clocksPerBit - 1 },
    identity: { width: IDENTITY_BITS, value: identity },
  };
}
