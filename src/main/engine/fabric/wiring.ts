// Reads back from a configuration which node drives which.
import type { Bits } from './bits.ts';
import type { Device } from './device.ts';
import { NONE } from './graph.ts';

export interface Wiring {
  /** The switches that are on. */
  switches: number[];
  /** Nodes with more than one driver. */
  contended: number[];
  /** The node that it has its value from: a block's output, unless nothing drives it. */
  sourceOf(node: number): number;
}

export function readWiring(device: Device, bits: Bits): Wiring {
  const { kind, source, target } = device.graph;
  const switches = device.switchesOn(bits);
  const driver = new Int32Array(kind.length).fill(NONE);
  const contended: number[] = [];
  for (const id of switches) {
    if (driver[target[id]] !== NONE) contended.push(target[id]);
    driver[target[id]] = source[id];
  }
  return {
    switches,
    contended,
    sourceOf(start) {
      let node = start;
      for (let steps = 0; driver[node] !== NONE && steps <= switches.length; steps++) node = driver[node];
      return node;
    },
  };
}
