// Reads signals by name from a machine's present state.
import { readSlot } from '../compile/layout.ts';
import { signalNode } from '../netlist/names.ts';
import { Observer } from '../netlist/observer.ts';
import type { Machine } from './machine.ts';
import type { CompiledDesign } from './program/design.ts';
import { compileProbe } from './program/observer.ts';

/** Each name is compiled once, so that a testbench can read it every cycle. */
export function prober(design: CompiledDesign, machine: Machine): (name: string) => bigint {
  const readers = new Map<string, () => bigint>();
  const compile = (name: string): (() => bigint) => {
    const observer = new Observer(design.netlist);
    const probe = compileProbe(design, observer, [signalNode(design.netlist, observer, name)]);
    const { sample } = machine.instantiate(probe);
    return () => {
      sample();
      return readSlot(machine.view, probe.results[0]);
    };
  };
  return (name) => {
    const read = readers.get(name) ?? compile(name);
    readers.set(name, read);
    return read();
  };
}
