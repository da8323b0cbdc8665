// A simulated board behind a pseudo-terminal, which stands in for a serial port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { missing } from './tools.ts';

/** For `skipIf`. */
export const missingTerminal = () => process.platform === 'win32' || missing('python3');

/** The board runs freely until it is unplugged, or the test ends. */
export async function onTerminal(board) {
  const terminal = spawn('python3', [join(import.meta.dirname, 'terminal.py')]);
  const [name] = await once(terminal.stderr, 'data');
  let isOn = true;
  const running = (async () => {
    while (isOn) {
      await board.write(terminal.stdout.read() ?? []);
      for (let bytes; (bytes = await board.read()).length > 0;) terminal.stdin.write(bytes);
      await sleep(1);
    }
  })();
  const unplug = async () => {
    isOn = false;
    await running;
    terminal.stdin.end();
  };
  onTestFinished(unplug);
  return { port: String(name).trim(), unplug };
}
