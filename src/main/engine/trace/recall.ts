// Fills a capture of consecutive cycles afterwards, by replay. A ring that took every cycle would spend nearly all
// of a long wait overwriting itself.
import { signalNode } from '../netlist/names.ts';
import { Observer } from '../netlist/observer.ts';
import type { History } from '../sim/history.ts';
import { Machine } from '../sim/machine.ts';
import { compileObserver, stateOf } from '../sim/program/observer.ts';
import { Columns, ringBits } from './columns.ts';

/** By signal, its values in at most `depth` cycles. Asking in the order of time is quickest. */
export type Recall = (first: number, count: number) => Map<string, bigint[]>;

export function recaller(history: History, signals: readonly string[], depth: number): Recall {
  const { design } = history;
  const observer = new Observer(design.netlist);
  const nodes = signals.map((signal) => signalNode(design.netlist, observer, signal));
  const ringSize = 2 ** ringBits(depth);
  const place = observer.slice(observer.cycle, 0, ringBits(depth));
  const columns = new Columns(observer, nodes, ringSize, observer.constant(1, 1), place);
  const code = compileObserver(design, observer, 'cycle');
  const machine = new Machine(design.code, history.logs);
  const state = stateOf(observer, code, machine);

  return (first, count) => {
    const snapshot = history.snapshotBefore((first + 1) * design.code.ticksPerCycle);
    if (!machine.observed || machine.cycle >= first || snapshot.time > machine.upcoming) {
      machine.restore(snapshot);
      machine.advance(first);
      machine.attach(code);
    }
    machine.advance(first + count - 1);
    const values = columns.read(
      state,
      Array.from({ length: count }, (_, sample) => (first + sample) % ringSize),
    );
    return new Map(signals.map((signal, position) => [signal, values.get(nodes[position]) ?? []]));
  };
}
