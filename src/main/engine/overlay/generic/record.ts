// A built overlay for any FPGA: all that a host must know of the instrumented Verilog.
import type { GenericSummary } from '../../../../shared/generic-overlay.ts';
import { UART_PORTS } from '../../link/controller.ts';
import type { Gate, GateId } from '../../netlist/gates.ts';
import type { Identity } from '../identity.ts';
import { openNames, type Names, type NameTable } from '../names.ts';

/** Plain data. */
export interface GenericRecord {
  design: Identity;
  summary: GenericSummary;
  /** What the instrument answers to. */
  identity: number;
  gates: Gate[];
  names: NameTable;
  /** By input of the instrument, its gate. */
  probes: GateId[];
}

export interface GenericOverlay {
  record: GenericRecord;
  names: Names;
  /** By gate, its probe. */
  signalOf: Map<GateId, number>;
}

/** The ports that the top module gains. It gains the clock only if it has none. */
export const PORTS = { clock: 'overscope_clk', ...UART_PORTS };
export const INSTANCE = 'overscope';

export const openGeneric = (record: GenericRecord): GenericOverlay => ({
  record,
  names: openNames(record.summary.top, record.names, record.gates),
  signalOf: new Map(record.probes.map((gate, probe) => [gate, probe])),
});
