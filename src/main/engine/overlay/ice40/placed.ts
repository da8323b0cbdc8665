// Finds in nextpnr's result where the ports, the controller and the design's own nets have gone.
import type { Range } from '../../../../shared/design.ts';
import type { Ice40 } from '../../fabric/ice40/device.ts';
import type { Die } from '../../fabric/ice40/die.ts';
import { UART_PORTS } from '../../link/controller.ts';
import { rangeWidth } from '../../netlist/names.ts';
import { CONTROLLER_PREFIX, netName, portCellName } from './assemble.ts';
import type { Bit, JsonModule } from './synthesis.ts';

export interface Placed {
  /** From the least significant bit. */
  padsOf(port: string, range: Range): number[];
  /** The node of a net of the synthesised design, if a cell's output drives it. */
  sourceOf(bit: Bit): number | undefined;
  controller: Ice40['controller'];
}

/** nextpnr gives no index to a port that is one bit, counted from 0. */
export const padNames = (port: string, range: Range): string[] =>
  Array.from({ length: rangeWidth(range) }, (_, bit) => {
    const index = range.right + Math.sign(range.left - range.right) * bit;
    return range.left === 0 && range.right === 0 ? port : `${port}[${index}]`;
  });

export function readPlaced(text: string, die: Die, { ports }: JsonModule): Placed {
  const [{ cells, netnames }] = Object.values(
    (JSON.parse(text) as { modules: Record<string, JsonModule> }).modules,
  );
  const sites = new Map([
    ...die.elements.map(({ cluster, z }, site): [string, number] => [
      `X${die.clusters[cluster].x}/Y${die.clusters[cluster].y}/lc${z}`,
      site,
    ]),
    ...die.memories.map(({ x, y }, site): [string, number] => [`X${x}/Y${y}/ram`, site]),
    ...die.pads.map(({ x, y, z }, site): [string, number] => [`X${x}/Y${y}/io${z}`, site]),
  ]);
  const siteOf = (name: string): number => sites.get(cells[name].attributes?.NEXTPNR_BEL as string) as number;
  const sources = new Map<Bit, number>();
  for (const [name, { type, connections }] of Object.entries(cells)) {
    if (type === 'ICESTORM_LC') sources.set(connections.O?.[0], die.elements[siteOf(name)].output);
    if (type === 'ICESTORM_RAM')
      die.memories[siteOf(name)].outputs.forEach((node, bit) =>
        sources.set(connections[`RDATA_${bit}`]?.[0], node),
      );
  }
  const cellsOf = (port: string): number[] =>
    ports[port].bits.map((_, bit) => siteOf(portCellName(port, bit)));
  const settings = Object.keys(ports).filter((port) => ports[port].bits.length > 1);
  const bufferName = (index: number): string => `${CONTROLLER_PREFIX}buffer[${index}].ram_RAM`;
  const buffers: number[] = [];
  while (bufferName(buffers.length) in cells) buffers.push(siteOf(bufferName(buffers.length)));
  const [[trigger], [store], [armed]] = ['trigger', 'store', 'armed'].map(cellsOf);
  const [rx, tx] = [UART_PORTS.rx, UART_PORTS.tx].map((port) => siteOf(`${port}$sb_io`));
  return {
    padsOf: (port, range) => padNames(port, range).map((name) => siteOf(`${name}$sb_io`)),
    sourceOf: (bit) => (netName(bit) in netnames ? sources.get(netnames[netName(bit)].bits[0]) : undefined),
    controller: {
      buffers,
      trigger,
      store,
      armed,
      rx,
      tx,
      settings: Object.fromEntries(settings.map((port) => [port, cellsOf(port)])),
    },
  };
}
