// Which pad each bit of a circuit's ports is on, and the ports of a netlist that is decoded from a configuration.
import type { Range } from '../../../shared/design.ts';
import type { Builder } from '../netlist/builder.ts';
import type { Circuit, Input, Netlist, NodeId, Signal } from '../netlist/netlist.ts';
import type { Device } from './device.ts';
import type { Tracer } from './tracer.ts';

/** `pads` start from the least significant bit. */
export interface Port {
  name: string;
  range: Range;
  pads: number[];
}

export interface Pinout {
  top: string;
  inputs: Port[];
  outputs: Port[];
}

export interface Decoded {
  /** Its only signals are its ports and the clock lines. */
  netlist: Netlist;
  /** By probed node. */
  values: Map<number, NodeId>;
}

export const clockLineName = (line: number): string => `$clock${line}`;

/** A variable for each input, and by node the value that each of its pads is given. */
export function padValues(
  device: Device,
  builder: Builder,
  pinout: Pinout,
): { inputs: Input[]; given: Map<number, NodeId> } {
  const inputs = pinout.inputs.map(({ name, range, pads }) => ({
    name,
    range,
    node: builder.variable(pads.length),
  }));
  const given = pinout.inputs.flatMap(({ pads }, input) =>
    pads.map((pad, bit): [number, NodeId] => [
      device.pads[pad].fromOutside,
      builder.slice(inputs[input].node, bit, 1),
    ]),
  );
  return { inputs, given: new Map(given) };
}

/** Traces the outputs, the clock lines and the probes. The circuit's state may still grow afterwards. */
export function decodedNetlist(
  device: Device,
  tracer: Tracer,
  { top, outputs }: Pinout,
  probes: Iterable<number>,
  circuit: Circuit & { inputs: Input[] },
): Decoded {
  const signals = new Map<string, Signal>();
  const add = ({ name, range, node }: Input, direction?: Signal['direction']): unknown =>
    signals.set(name, {
      path: name,
      scope: '',
      name,
      width: circuit.nodes[node].width,
      range,
      signed: false,
      kind: 'wire',
      direction,
      node,
    });
  for (const input of circuit.inputs) add(input, 'input');
  for (const port of outputs)
    add({ ...port, node: tracer.word(port.pads.map((pad) => device.pads[pad].toOutside)) }, 'output');
  device.clocks.forEach((node, line) =>
    add({ name: clockLineName(line), range: { left: 0, right: 0 }, node: tracer.value(node) }),
  );
  return {
    netlist: { ...circuit, top, effects: [], scopes: [{ path: '', name: top }], signals },
    values: new Map([...probes].map((node) => [node, tracer.value(node)])),
  };
}
