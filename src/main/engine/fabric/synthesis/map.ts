// From a design's gates to the logic that a device holds.
import { HIGH, type GateId } from '../../netlist/gates.ts';
import { formElements, isNet, readsOutside, type Logic } from '../logic.ts';
import { pinNet } from './circuit.ts';
import type { GateDesign } from './design.ts';
import { coverByYosys } from './yosys.ts';

export interface MapOptions {
  lutSize: number;
  /** No LUT reaches past these. */
  boundaries?: GateId[];
  /** These can be read from outside their elements. So can every flip-flop and port. */
  visible?: GateId[];
  signal?: AbortSignal;
}

export async function mapDesign(
  { circuit, ...design }: GateDesign,
  { lutSize, boundaries = [], visible = [], signal }: MapOptions,
): Promise<Logic> {
  const { gates, flipFlops, blocks } = circuit;
  const pins = {
    blocks,
    outputs: [...design.outputs.values()].flat().map(pinNet),
    clocks: circuit.clocks.map(pinNet),
  };
  const needed = [...readsOutside(pins), ...visible.filter((gate) => gate > HIGH)];
  const roots = [...needed, ...flipFlops.flatMap(({ next, set, clear }) => [next, set, clear]).filter(isNet)];
  const { luts, netCount } = await coverByYosys(gates, {
    roots,
    boundaries: new Set(boundaries.filter((gate) => gate > HIGH)),
    lutSize,
    signal,
  });
  return { ...pins, netCount, elements: formElements(luts, flipFlops, needed), inputs: design.inputs.flat() };
}
