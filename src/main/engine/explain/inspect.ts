// Looks into a design for the source and memory panels: the instances of a file's modules, and a memory's words.
import type { SignalInfo } from '../../../shared/design.ts';
import { MOST_MEMORY_BYTES, type MemoryWords, type SourceModule } from '../../../shared/explain.ts';
import { InputError } from '../../../shared/problem.ts';
import { wordsFor } from '../../../shared/wave.ts';
import { selectSignal, signalInfo } from '../netlist/names.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { placeAt } from '../netlist/origins.ts';
import type { Simulation } from '../sim/simulation.ts';
import { namingOf } from './naming.ts';
import { Past } from './past.ts';

export function modulesIn(netlist: Netlist, file: string): SourceModule[] {
  const naming = namingOf(netlist);
  return [...(netlist.outlines ?? [])]
    .filter(([, outline]) => outline.file === file)
    .map(([name, outline]) => ({
      name,
      firstLine: placeAt(file, outline.from).line,
      lastLine: placeAt(file, outline.to).line,
      scopes: netlist.scopes.map(({ path }) => path).filter((path) => naming.outlineOf(path) === outline),
    }))
    .filter(({ scopes }) => scopes.length > 0);
}

/** What plain names mean in a scope: its own signals, and those of the blocks around it. Inner ones come last. */
export function signalsSeenFrom(netlist: Netlist, path: string): SignalInfo[] {
  const naming = namingOf(netlist);
  const instance = naming.instanceOf(path);
  return [...netlist.signals.values()]
    .filter(
      ({ scope }) =>
        scope === instance || (`${path}.`.startsWith(`${scope}.`) && naming.instanceOf(scope) === instance),
    )
    .sort((one, other) => one.scope.length - other.scope.length)
    .map(signalInfo);
}

export const memoriesOf = (netlist: Netlist): SignalInfo[] =>
  [...namingOf(netlist).memories.values()].map(signalInfo);

/** `first` counts from 0. Words past the end are left out. */
export function readMemory(
  simulation: Simulation,
  name: string,
  time: number,
  first: number,
  count: number,
): MemoryWords {
  const { signal } = selectSignal(simulation.netlist, name);
  if (signal.kind !== 'memory') throw new InputError(`"${name}" is not a memory`);
  const length = Math.max(0, Math.min(count, signal.words.count - first));
  const limbs = wordsFor(signal.width);
  if (4 * limbs * length > MOST_MEMORY_BYTES)
    throw new InputError(`${length} words of "${name}" are too many to read at once`);

  const past = new Past(simulation);
  const now = past.stateAt(time);
  const cycleStart = past.cycleOf(time) * simulation.timebase.ticksPerCycle;
  const before = cycleStart > 0 ? past.stateAt(cycleStart - 1) : now;
  const [values, changed] = [new Uint32Array(length * limbs), new Uint8Array(length)];
  for (let word = 0; word < length; word++) {
    let value = now.word(signal.memory, first + word);
    changed[word] = Number(value !== before.word(signal.memory, first + word));
    for (let limb = 0; limb < limbs; limb++, value >>= 32n)
      values[word * limbs + limb] = Number(value & 0xffffffffn);
  }
  return { values, changed };
}
