// A port whose far end is a simulation with a capture controller in it. It drives and reads the real UART pins.
import { bitLength } from '../../../shared/literal.ts';
import { signalNode } from '../netlist/names.ts';
import { Observer, type ObserverRegister } from '../netlist/observer.ts';
import type { Simulation } from '../sim/simulation.ts';
import { BITS_IN_A_BYTE, type Port } from './port.ts';

export interface VirtualWiring {
  /** The input that the controller listens to, which no stimulus may drive, and the signal that it talks on. */
  rx: string;
  tx: string;
  /** Of the first clock. */
  clocksPerBit: number;
  lastCycle: number;
}

const SLICE_MILLISECONDS = 20;
/** A reply starts within a byte's time. */
const SILENT_BYTES = 3;
/** Of one wait. It doubles each time, so that an early trigger is read soon, and a late one is seldom asked after. */
const FIRST_WAIT_CYCLES = 1024;

/** A UART receiver that pauses the run in the middle of each stop bit. */
function receiver(observer: Observer, { tx, clocksPerBit }: VirtualWiring): ObserverRegister {
  const line = signalNode(observer.netlist, observer, tx);
  const middleOf = (bit: number): number => bit * clocksPerBit + Math.floor(clocksPerBit / 2);
  const end = middleOf(BITS_IN_A_BYTE - 1);
  const width = bitLength(BigInt(end));
  const [elapsed, byte] = [observer.register(width), observer.register(8)];
  const isAt = (cycle: number): number => observer.equals(elapsed.stored, cycle);
  const isIdle = observer.and(isAt(0), line);
  observer.pause = isAt(end);
  elapsed.next = observer.mux(
    observer.or(isIdle, observer.pause),
    observer.constant(width, 0),
    observer.add(elapsed.stored, observer.constant(width, 1)),
  );
  const bits = Array.from({ length: 8 }, (_, bit) =>
    observer.mux(isAt(middleOf(bit + 1)), line, observer.slice(byte.stored, bit, 1)),
  );
  byte.next = observer.mux(isIdle, byte.stored, observer.concat(bits));
  return byte;
}

/** It takes the simulation's observer. The simulation must not end: the board has to run to be read. */
export function virtualBoard(simulation: Simulation, wiring: VirtualWiring): Port {
  const { rx, clocksPerBit, lastCycle } = wiring;
  const observer = new Observer(simulation.netlist);
  const byte = receiver(observer, wiring);
  const byteCycles = BITS_IN_A_BYTE * clocksPerBit;
  simulation.set(rx, 1);
  const state = simulation.attach(observer);
  const arrived: number[] = [];
  let waitCycles = FIRST_WAIT_CYCLES;

  /** Returns early at the deadline, and after each byte. */
  const advance = (cycle: number, deadline?: number): void => {
    simulation.advance(cycle, deadline);
    if (simulation.paused) arrived.push(Number(state.get(byte)));
    if (simulation.ended) throw new Error(`the virtual board has stopped: ${simulation.ending?.message}`);
  };
  const hold = (level: number, cycles: number): void => {
    simulation.set(rx, level);
    for (const until = simulation.cycle + cycles; simulation.cycle < until;) advance(until);
  };

  return {
    name: 'the virtual board',
    lastCycle,
    write(bytes) {
      for (const value of bytes) {
        const frame = (1 << (BITS_IN_A_BYTE - 1)) | (value << 1);
        for (let bit = 0; bit < BITS_IN_A_BYTE; bit++) hold((frame >> bit) & 1, clocksPerBit);
      }
      return Promise.resolve();
    },
    read() {
      const deadline = performance.now() + SLICE_MILLISECONDS;
      for (let before = -1; arrived.length > before && (before < 0 || performance.now() < deadline);) {
        before = arrived.length;
        advance(simulation.cycle + SILENT_BYTES * byteCycles);
      }
      return Promise.resolve(Uint8Array.from(arrived.splice(0)));
    },
    idle() {
      // The request that follows takes longer than any sample does to reach the RAM.
      const [start, until] = [simulation.cycle, Math.min(lastCycle, simulation.cycle + waitCycles)];
      if (until > start) advance(until, performance.now() + 5 * SLICE_MILLISECONDS);
      waitCycles = Math.max(FIRST_WAIT_CYCLES, 2 * (simulation.cycle - start));
      return Promise.resolve(Math.min(1, simulation.cycle / Math.max(1, lastCycle)));
    },
    close: () => Promise.resolve(simulation.detach()),
  };
}
