// A built overlay: the user's circuit, frozen on a device, and the instruments laid in what it left over.
import type { Branch } from '../../../shared/coverage.ts';
import type { OverlaySummary } from '../../../shared/overlay.ts';
import type { Bits } from '../fabric/bits.ts';
import type { Pinout } from '../fabric/pinout.ts';
import type { Clocking } from '../fabric/device.ts';
import type { Ice40 } from '../fabric/ice40/device.ts';
import type { Island } from '../fabric/island/architecture.ts';
import type { Gate, GateId } from '../netlist/gates.ts';
import type { Frozen } from './frozen.ts';
import type { Identity } from './identity.ts';
import { openNames, type Names, type NameTable } from './names.ts';
import { openNetwork, reachOf, type Network, type Trees } from './network/network.ts';
import { nodesOf, type CellOverlay } from './trigger/cells.ts';

/** The signals of one clock, and the buffers that trace them. */
export interface DomainRecord {
  /** Empty for an implicit clock. */
  clock: string;
  line: number;
  signals: number[];
  /** Indices into `Device.memories`. */
  buffers: number[];
}

/** When one arm of a branch is taken. `clock` is absent in combinational logic. */
export interface KeptCondition {
  branch: number;
  arm: number;
  instance: string;
  gate: GateId;
  clock?: Clocking;
}

/** Plain data: all that is saved of an overlay. */
export interface OverlayRecord {
  design: Identity;
  /** The device: one of these two. */
  island?: Island;
  ice40?: Ice40;
  /** The user's circuit alone. */
  bits: Bits;
  pinout: Pinout;
  gates: Gate[];
  names: NameTable;
  /** By signal: the node that drives it, and its net. A net below `gates.length` is that gate. */
  sources: number[];
  nets: number[];
  domains: DomainRecord[];
  network: Network;
  cells?: CellOverlay;
  coverage?: { branches: (Branch & { instances: string[] })[]; conditions: KeptCondition[] };
  /** What only the build knows. */
  built: Pick<OverlaySummary, 'settings' | 'leastChannelWidth' | 'registers' | 'milliseconds'>;
}

export interface Domain extends DomainRecord {
  /** The nodes of the buffers' pins, one buffer after another. */
  pinNodes: number[];
  reach: ReturnType<typeof reachOf>;
}

export interface Overlay {
  record: OverlayRecord;
  frozen: Frozen;
  names: Names;
  signalOf: Map<GateId, number>;
  trees: Trees;
  domains: Domain[];
  /** By node: 1 if it is the circuit's, or is kept for the cells. */
  reserved: Uint8Array;
}

export function openRecord(record: OverlayRecord, frozen: Frozen): Overlay {
  const { graph, memories } = frozen.device;
  const trees = openNetwork(graph, record.network);
  const reserved = frozen.taken.slice();
  for (const node of nodesOf(frozen.device, record.cells)) reserved[node] = 1;
  return {
    reserved,
    record,
    frozen,
    names: openNames(record.pinout.top, record.names, record.gates),
    signalOf: new Map(record.nets.map((net, signal) => [net, signal])),
    trees,
    domains: record.domains.map((domain) => {
      const pinNodes = domain.buffers.flatMap((buffer) => memories[buffer].data);
      return { ...domain, pinNodes, reach: reachOf(graph, record.network, trees, pinNodes) };
    }),
  };
}
