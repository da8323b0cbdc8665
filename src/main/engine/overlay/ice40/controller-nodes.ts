// Tells the capture controller from the design that it was compiled with. It reads only the design's clock, so it is
// all that its own outputs follow from.
import { memoryInputs } from '../../fabric/device.ts';
import { NONE } from '../../fabric/graph.ts';
import type { Ice40, Ice40Device } from '../../fabric/ice40/device.ts';
import type { Frozen } from '../frozen.ts';

/** `drivers` is by node. A constant that both use counts as the controller's. */
export function controllerNodes(
  { device, bits }: Frozen,
  { tx, trigger, store, armed, settings }: Ice40['controller'],
  drivers: Int32Array,
): Set<number> {
  const { die } = device as Ice40Device;
  /** By the output of a block, what it follows from, but for its clock. */
  const feeds = new Map<number, number[]>(die.globals.map(({ line, feed }) => [line, [feed]]));
  die.elements.forEach(({ inputs, output, enable, set, carryIn, carryOut }, element) => {
    feeds.set(output, die.flag(bits, element, 'stores') ? [...inputs, enable, set] : inputs);
    if (die.flag(bits, element, 'carries')) feeds.set(carryOut, [output, carryIn]);
  });
  for (const memory of die.memories) {
    const inputs = [...memoryInputs(memory), ...['WE', 'WCLKE', 'RE', 'RCLKE'].map(memory.pin)];
    for (const output of memory.outputs) feeds.set(output, inputs);
  }
  const ports = [trigger, store, armed, ...Object.values(settings).flat()];
  const nodes = new Set([die.pads[tx].toOutside, ...ports.map((element) => die.elements[element].output)]);
  for (const node of nodes)
    for (const next of [drivers[node], ...(feeds.get(node) ?? [])]) if (next !== NONE) nodes.add(next);
  return nodes;
}
