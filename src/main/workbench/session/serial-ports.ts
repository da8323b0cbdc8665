// Which paths the window may open as a serial port. Merely opening some other devices sets them going.
import { realpathSync, statSync } from 'node:fs';
import { InputError } from '../../../shared/problem.ts';

/** Not the consoles, `tty` and `tty1` and so on. */
const TERMINAL = /^\/dev\/(tty[A-Za-z.][^/]*|cu[.a][^/]+|rfcomm\d+|pts\/\d+)$/;

/** Returns the port's own path, since `path` may be a link, as those in /dev/serial/by-id are. */
export function allowedPort(path: string): string {
  const refusal = (message: string): InputError => new InputError(message, { file: path });
  if (process.platform === 'win32') {
    if (/^COM\d+$/i.test(path)) return path;
    throw refusal('this is not a serial port, such as COM3');
  }
  let own: string;
  try {
    own = realpathSync(path);
  } catch {
    throw refusal('there is no such serial port; plug the board in, and refresh the list');
  }
  if (TERMINAL.test(own) && statSync(own).isCharacterDevice()) return own;
  throw refusal('this is not a serial port, such as /dev/ttyUSB1');
}
