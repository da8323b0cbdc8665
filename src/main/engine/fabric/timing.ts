// Static timing of whatever a configuration describes, in picoseconds. All clocks are taken to be one.
import type { Bits } from './bits.ts';
import type { Device } from './device.ts';
import { DelayGraph, type Paths } from './paths.ts';

/** With `base`, the bits are an addition to a circuit that has been timed already. */
export function analyseTiming(device: Device, bits: Bits, base?: Paths): Paths {
  const { source, target, kind } = device.graph;
  const paths = new DelayGraph(kind.length);
  if (base) paths.launch.set(base.arrival);
  if (base) paths.setup.set(base.remaining);
  const isDriven = new Uint8Array(kind.length);
  for (const id of device.switchesOn(bits)) {
    paths.arc(source[id], target[id], device.switchDelay(id));
    isDriven[target[id]] = 1;
  }
  device.timeBlocks(bits, isDriven, paths);
  const own = paths.analyse();
  return { ...own, period: Math.max(own.period, base?.period ?? 0) };
}
