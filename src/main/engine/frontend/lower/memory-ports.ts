// Gathers the ports of each memory, whether Yosys gave one cell for each port or one for the whole.
import { InputError, type Place } from '../../../../shared/problem.ts';
import {
  isGenerated,
  ONE,
  parameterBits,
  parameterNumber,
  PLAIN,
  splitName,
  ZERO,
  type ArrayDeclaration,
  type Bit,
} from '../module.ts';
import { chunk } from './draft.ts';
import { arrayKey, place, type FlatCell, type FlatDesign, type Placed } from './flatten.ts';

/** A port may be several words wide. Its address is then that of its first word. */
export interface Port {
  address: Bit[];
  data: Bit[];
  enable: Bit[];
  clock?: { bits: Bit[]; rising: boolean };
  source?: Place;
}

/** The fields after `seesWrite` matter only with a clock. */
export interface ReadPort extends Port {
  /** Whether it returns what the write port with this `order` writes on the same edge. */
  seesWrite: (order: number) => boolean;
  syncReset: Bit[];
  syncValue: Bit[];
  asyncReset: Bit[];
  asyncValue: Bit[];
  resetNeedsEnable: boolean;
  initial: Bit[];
}

/** Of two that touch one bit, the one with the higher `order` wins. */
export interface OrderedPort extends Port {
  order: number;
}

export interface MemoryPorts {
  array: Placed<ArrayDeclaration>;
  reads: ReadPort[];
  writes: OrderedPort[];
  /** Without an address, the data starts at the first word. Without an enable, it all counts. */
  contents: OrderedPort[];
}

export const isMemoryCell = ({ type }: FlatCell): boolean => /^\$mem(rd|wr|init)?(_v2)?$/.test(type);

/** One port of a cell. In a whole memory, `prefix` starts its names, and `index` picks it out of `count`. */
function portReader(
  cell: FlatCell,
  prefix = '',
  index = 0,
  count = 1,
): { port: Port; readPort: (writeCount: number) => ReadPort } {
  const signal = (name: string): Bit[] => {
    const bits = cell.ports[prefix + name] ?? [];
    return chunk(bits, bits.length / count, index);
  };
  const field = (name: string, width: number): Bit[] =>
    chunk(parameterBits(cell, prefix + name), width, index);
  const flag = (name: string): boolean => field(name, 1)[0] === ONE;
  const port: Port = {
    address: signal('ADDR'),
    data: signal('DATA'),
    enable: signal('EN'),
    clock: flag('CLK_ENABLE') ? { bits: signal('CLK'), rising: flag('CLK_POLARITY') } : undefined,
    source: cell.source,
  };
  const readPort = (writeCount: number): ReadPort => ({
    ...port,
    seesWrite: (order) => flag('TRANSPARENT') || field('TRANSPARENCY_MASK', writeCount)[order] === ONE,
    syncReset: signal('SRST').concat(ZERO).slice(0, 1),
    syncValue: field('SRST_VALUE', port.data.length),
    asyncReset: signal('ARST').concat(ZERO).slice(0, 1),
    asyncValue: field('ARST_VALUE', port.data.length),
    resetNeedsEnable: flag('CE_OVER_SRST'),
    initial: field('INIT_VALUE', port.data.length),
  });
  return { port, readPort };
}

function wholeMemory(flat: FlatDesign, cell: FlatCell): MemoryPorts {
  const name = String(cell.parameters.MEMID).replace(/^\\/, '');
  const hidden = isGenerated(name);
  const path = hidden ? [name] : (cell.path ?? splitName(name));
  const [width, first, count, reads, writes] = ['WIDTH', 'OFFSET', 'SIZE', 'RD_PORTS', 'WR_PORTS'].map(
    (each) => parameterNumber(cell, each),
  );
  return {
    array: {
      ...PLAIN,
      path,
      width,
      first,
      count,
      hidden,
      source: cell.source,
      ...place(flat, cell.instance, path),
    },
    reads: Array.from({ length: reads }, (_, index) =>
      portReader(cell, 'RD_', index, reads).readPort(writes),
    ),
    writes: Array.from({ length: writes }, (_, order) => ({
      ...portReader(cell, 'WR_', order, writes).port,
      order,
    })),
    contents: [{ address: [], data: parameterBits(cell, 'INIT'), enable: [], order: 0 }],
  };
}

export function gatherMemories(flat: FlatDesign, cells: FlatCell[]): MemoryPorts[] {
  const memories = new Map<string, MemoryPorts>();
  for (const [key, array] of flat.arrays) memories.set(key, { array, reads: [], writes: [], contents: [] });
  for (const cell of cells) {
    const key = arrayKey(cell.instance, String(cell.parameters.MEMID));
    if ('RD_DATA' in cell.ports) {
      memories.set(key, wholeMemory(flat, cell));
      continue;
    }
    const memory = memories.get(key);
    if (!memory) throw new InputError(`cell "${cell.name}" is a port of an undeclared memory`, cell.source);
    const { port, readPort } = portReader(cell);
    const order = parameterNumber(cell, 'PORTID' in cell.parameters ? 'PORTID' : 'PRIORITY');
    if (cell.type.startsWith('$memrd'))
      memory.reads.push(readPort(parameterBits(cell, 'TRANSPARENCY_MASK').length));
    else (cell.type.startsWith('$memwr') ? memory.writes : memory.contents).push({ ...port, order });
  }
  for (const { writes, contents } of memories.values()) {
    for (const ports of [writes, contents]) ports.sort((one, other) => one.order - other.order);
  }
  return [...memories.values()];
}
