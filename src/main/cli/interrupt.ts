// Ctrl-C, and the other signals that ask a command to stop.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** After this long, work that has not stopped by itself is abandoned. */
const GRACE_MILLISECONDS = 3000;

let exitCode: number | undefined;

/** The shell's exit code for the signal that arrived, if one has. */
export const interruption = (): number | undefined => exitCode;

/** From now on a signal does not end the process, but aborts the result. */
export function catchInterrupts(): AbortSignal {
  const controller = new AbortController();
  for (const signal of SIGNALS) {
    // One Ctrl-C may arrive twice, from the terminal and from the launcher, so a second is not special.
    process.on(signal, () => {
      exitCode ??= 128 + constants.signals[signal];
      controller.abort();
      setTimeout(() => process.exit(exitCode), GRACE_MILLISECONDS).unref();
    });
  }
  return controller.signal;
}
