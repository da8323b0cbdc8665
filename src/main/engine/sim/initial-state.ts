// A design's state at time 0.
import { ones } from '../../../shared/literal.ts';
import { bytesFor, writeSlot, type Slot } from '../compile/layout.ts';
import type { CompiledDesign } from './program/design.ts';

/** Gives the bits that the source leaves without an initial value. Registers and memories are by index. */
export type PowerUp = (
  part: { register: number } | { memory: number; address: number },
  width: number,
) => bigint;

export function writeInitialState(
  { netlist, placement }: CompiledDesign,
  view: DataView,
  powerUp?: PowerUp,
): void {
  netlist.registers.forEach(({ stored, initial, initialised }, register) => {
    const slot = placement.variables.get(stored) as Slot;
    const unknown = powerUp ? powerUp({ register }, slot.width) & ones(slot.width) & ~initialised : 0n;
    writeSlot(view, slot, initial | unknown);
  });
  netlist.memories.forEach(({ width, depth, initial }, memory) => {
    const write = (address: number, value: bigint): void =>
      writeSlot(
        view,
        { address: placement.memories[memory].address + address * bytesFor(width), width },
        value,
      );
    for (let address = 0; powerUp && address < depth; address++)
      write(address, powerUp({ memory, address }, width) & ones(width));
    for (const [address, value] of initial) write(address, value);
  });
}
