// Reads signals out of a sample, and works out those that are not in it from those that are.
import { coneOf } from '../fabric/synthesis/circuit.ts';
import type { Probes } from '../link/rows.ts';
import type { GateId, Gates } from '../netlist/gates.ts';

/** `places` has each traced gate's bit of a sample, and `signals` the gates of each signal. */
export function recomputer(
  gates: Pick<Gates, 'list'>,
  places: ReadonlyMap<GateId, number>,
  signals: Map<string, GateId[]>,
): Probes {
  const order = coneOf(gates, [...signals.values()].flat(), (gate) => places.has(gate));
  const values = new Uint8Array(gates.list.length);
  return {
    widths: new Map([...signals].map(([name, { length }]) => [name, length])),
    valuesOf(word) {
      for (const gate of order) {
        const [{ op, operands }, place] = [gates.list[gate], places.get(gate)];
        const [first, second, third] = operands.map((operand) => values[operand]);
        const logic = {
          constant: gate,
          leaf: 0,
          not: 1 - first,
          and: first & second,
          or: first | second,
          xor: first ^ second,
          mux: first ? second : third,
        };
        values[gate] = place === undefined ? logic[op] : Number((word >> BigInt(place)) & 1n);
      }
      return [...signals.values()].map((own) =>
        own.reduceRight((value, gate) => (value << 1n) | BigInt(values[gate]), 0n),
      );
    },
  };
}
