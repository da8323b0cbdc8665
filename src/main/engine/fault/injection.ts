// What every fault comes down to: bits of state to invert, and the inputs of taps to set, each as a cycle starts.
import { appendChanges, appendFlip, emptyLog, type InputLog } from '../stimulus/input-log.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { addressOfBit, type StateBit } from './bits.ts';

/** `input` is an index into `Netlist.inputs`. */
export type Injection = { cycle: number } & ({ flip: StateBit } | { input: number; value: number });

/** They must be in the order of their cycles. A log that is given is emptied and used again. */
export function logOf(
  { netlist, placement, code }: CompiledDesign,
  injections: readonly Injection[],
  log = emptyLog(),
): InputLog {
  log.length = 0;
  for (const injection of injections) {
    const time = injection.cycle * code.ticksPerCycle;
    if ('flip' in injection) appendFlip(log, time, addressOfBit(netlist, placement, injection.flip));
    else {
      const { input, value } = injection;
      appendChanges(log, time, [{ input, width: code.inputs[input].width, value: BigInt(value) }]);
    }
  }
  return log;
}
