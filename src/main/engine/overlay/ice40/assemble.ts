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

/**
 * Probes that need one more reader to be seen. An input that nothing reads has its buffer turned off, and a LUT that
 * feeds only a flip-flop shares a cell with it.
 */
function hiddenProbes({ cells, ports: { [PROBES]: probes, ...ports } }: JsonModule, clock: Bit): Set<number> {
  const readers = new Map<Bit, string[]>([[clock, ['controller']]]);
  const read = (bits: Bit[], reader: string): void =>
    bits.forEach((bit) => readers.set(bit, [reader, ...(readers.get(bit) ?? []).slice(0, 1)]));
  for (const { direction, bits } of Object.values(ports)) if (direction === 'output') read(bits, 'pad');
  for (const { type, connections, port_directions: directions } of Object.values(cells))
    for (const port in connections)
      if (directions[port] === 'input') read(connections[port], type.startsWith('SB_DFF') ? port : type);
  const inputs = Object.values(ports).flatMap(({ direction, bits }) => (direction === 'input' ? bits : []));
  const fromLuts = new Set(
    Object.values(cells).flatMap(({ type, connections }) => (type === 'SB_LUT4' ? connections.O : [])),
  );
  const packed = probes.bits.filter((bit) => fromLuts.has(bit) && readers.get(bit)?.join() === 'D');
  return new Set([...inputs.filter((bit) => !readers.has(bit)), ...packed] as number[]);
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

  for (const bit of hiddenProbes(circuit, clock)) cells[portCellName('reader', bit)] = logicCell('I0', bit);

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
