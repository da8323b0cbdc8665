// Puts the synthesised design and controller side by side in one netlist for nextpnr. They share only the clock.
import { UART_PORTS } from '../../link/controller.ts';
import { PROBES, type Bit, type JsonCell, type JsonModule } from './synthesis.ts';

/** Names of cells and nets, by which they are found again once they are placed. */
export const CONTROLLER_PREFIX = 'overscope_controller.';
export const netName = (bit: Bit): string => `overscope_net${bit}`;
export const portCellName = (port: string, bit: number): string => `overscope_${port}_${bit}`;

const wiresOf = ({ ports, cells }: JsonModule): number[] =>
  [
    ...Object.values(ports).map(({ bits }) => bits),
    ...Object.values(cells).flatMap(({ connections }) => Object.values(connections)),
  ]
    .flat()
    .filter((bit) => typeof bit === 'number');

/** A whole logic cell, so that nextpnr merges nothing into it. It passes on its input, or is 0 if it has none. */
function logicCell(port: 'I0' | 'O', bit: Bit): JsonCell {
  const parameters = { LUT_INIT: (port === 'I0' ? '10' : '00').repeat(8) };
  return {
    type: 'ICESTORM_LC',
    parameters,
    port_directions: { [port]: port === 'O' ? 'output' : 'input' },
    connections: { [port]: [bit] },
  };
}

export function assemble(circuit: JsonModule, controller: JsonModule, clock: Bit): string {
  const own = new Set(wiresOf(circuit));
  const offset = [...own].reduce((most, bit) => Math.max(most, bit), 0);
  const moved = (bits: Bit[]): Bit[] =>
    bits.map((bit) =>
      bit === controller.ports.clk.bits[0] ? clock : typeof bit === 'number' ? bit + offset : bit,
    );
  const { [PROBES]: probes, ...ports } = circuit.ports;
  const cells = Object.fromEntries(
    Object.entries(circuit.cells).filter(([, { type }]) => type !== '$scopeinfo'),
  );

  // An input that nothing reads would have its buffer turned off, and could not be traced.
  const read = new Set([clock, ...wiresOf({ ...circuit, ports: {} })]);
  for (const { direction, bits } of Object.values(ports))
    for (const bit of bits)
      if (direction === 'input' && !read.has(bit))
        cells[portCellName('reader', bit as number)] = logicCell('I0', bit);

  for (const [name, cell] of Object.entries(controller.cells)) {
    const connections = Object.fromEntries(
      Object.entries(cell.connections).map(([port, bits]) => [port, moved(bits)]),
    );
    if (cell.type !== '$scopeinfo') cells[CONTROLLER_PREFIX + name] = { ...cell, connections };
  }
  for (const [name, { direction, bits }] of Object.entries(controller.ports)) {
    if (name === 'rx' || name === 'tx') ports[UART_PORTS[name]] = { direction, bits: moved(bits) };
    else if (name !== 'clk')
      moved(bits).forEach(
        (bit, index) =>
          (cells[portCellName(name, index)] = logicCell(direction === 'input' ? 'O' : 'I0', bit)),
      );
  }
  const netnames = {
    ...Object.fromEntries([...own].map((bit) => [netName(bit), { bits: [bit] }])),
    ...ports,
  };
  return JSON.stringify({ modules: { top: { attributes: { top: '1' }, ports, cells, netnames } } });
}
