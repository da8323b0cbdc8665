// The process that holds the session's thread for the desktop host, and passes its messages on.
import { inThisProcess, type RelayMessage } from './placement.ts';

// What the session starts must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const send = (message: RelayMessage, then = (): void => undefined): void =>
  void process.send?.(message, then);
const session = inThisProcess(process.argv[2], send, (cause) => send({ cause }, () => process.exit(1)));

process.on('message', (request: object) => session.send(request));
process.on('disconnect', () => process.exit());
