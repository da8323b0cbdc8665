/** Receives text from the example's `uart_tx` pin, as a terminal would. */
import { UART_CLOCKS_PER_BIT } from './machine.ts';
import { waitFor, type SteppedSim } from './sim.ts';

const PIN = 'uart_tx';
const DATA_BITS = 8;
/** A line that is quiet for this long has nothing more to say. */
const SILENCE_CYCLES = 100 * UART_CLOCKS_PER_BIT;

/** Samples the middle of each bit. Gives `undefined` after silence or a missing stop bit. */
function receiveByte(sim: SteppedSim): number | undefined {
  if (!waitFor(sim, PIN, 0n, SILENCE_CYCLES)) return undefined;
  sim.step(UART_CLOCKS_PER_BIT / 2);
  let byte = 0;
  for (let bit = 0; bit < DATA_BITS; bit++) {
    sim.step(UART_CLOCKS_PER_BIT);
    byte |= Number(sim.get(PIN)) << bit;
  }
  sim.step(UART_CLOCKS_PER_BIT);
  return sim.get(PIN) === 1n ? byte : undefined;
}

/** Receives `length` characters, or fewer if the line goes quiet or breaks a frame. */
export function receiveText(sim: SteppedSim, length: number): string {
  let text = '';
  while (text.length < length) {
    const byte = receiveByte(sim);
    if (byte === undefined) break;
    text += String.fromCharCode(byte);
  }
  return text;
}
