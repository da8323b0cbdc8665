// The user's circuit as it lies on the device. Instruments may read its wires, and must leave it as it is.
import type { Bits } from '../fabric/bits.ts';
import { memoryInputs, type Device } from '../fabric/device.ts';
import { KIND } from '../fabric/graph.ts';
import type { Paths } from '../fabric/paths.ts';
import { analyseTiming } from '../fabric/timing.ts';
import { readWiring } from '../fabric/wiring.ts';

export interface Frozen {
  device: Device;
  bits: Bits;
  /** By signal: the node that drives it, and all that carry it as far as a block's inputs. */
  sources: number[];
  carriers: number[][];
  /** By node: 1 if it is the circuit's. */
  taken: Uint8Array;
  spareMemories: number[];
  timing: Paths;
}

export function freeze(device: Device, bits: Bits, sources: number[]): Frozen {
  const { graph } = device;
  const { switches, sourceOf } = readWiring(device, bits);
  const taken = new Uint8Array(graph.kind.length);
  const take = (nodes: number[]): void => nodes.forEach((node) => (taken[node] = 1));
  const carriers = new Map(sources.map((node) => [node, [node]]));
  take(sources);
  for (const id of switches) {
    const node = graph.target[id];
    taken[node] = taken[graph.source[id]] = 1;
    if (graph.kind[node] !== KIND.pin) carriers.get(sourceOf(node))?.push(node);
  }
  device.elements.forEach(({ inputs, set, clear, output }, element) => {
    if (!taken[output] && !inputs.some((pin) => taken[pin]) && !device.hasElement(bits, element)) return;
    take([...inputs, set, clear, output]);
  });
  const { trigger, store } = device.traceControls([...device.memories.keys()]);
  for (const node of [...trigger, ...store].flat()) taken[node] = 0;
  take([...device.clocks, ...device.pads.map(({ toOutside }) => toOutside)]);
  const spareMemories = device.memories.flatMap((site, memory) => {
    if (!device.hasMemory(bits, memory)) return memory;
    take([...memoryInputs(site), ...site.outputs]);
    return [];
  });
  return {
    device,
    bits,
    sources,
    carriers: [...carriers.values()],
    taken,
    spareMemories,
    timing: analyseTiming(device, bits),
  };
}

/** Whether a change of bits touches the circuit's wires, elements or memories. */
export function disturbs({ device, taken, spareMemories }: Frozen, change: Bits): boolean {
  return (
    device.switchesOn(change).some((id) => taken[device.graph.target[id]]) ||
    device.elements.some(({ output }, element) => taken[output] && device.hasElement(change, element)) ||
    device.memories.some((_, memory) => !spareMemories.includes(memory) && device.hasMemory(change, memory))
  );
}
