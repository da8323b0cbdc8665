// Where the session's thread is started: in this process, or in another.
import { fork } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { entryPoint } from '../engine/system/locations.ts';
import type { SessionMessage } from './protocol.ts';

export interface StartedSession {
  send(request: object): void;
  stop(): Promise<unknown>;
}

export type Placement = (
  program: string,
  onMessage: (message: SessionMessage) => void,
  onEnd: (cause: string) => void,
) => StartedSession;

/** The last one has the `cause` of the thread's end. */
export type RelayMessage = SessionMessage | { cause: string };

export const inThisProcess: Placement = (program, onMessage, onEnd) => {
  let cause: string | undefined;
  const worker = new Worker(program)
    .on('message', onMessage)
    .on('error', (error: unknown) => {
      console.error(error);
      cause = error instanceof Error ? error.message : String(error);
    })
    .on('exit', (code) => onEnd(cause ?? `exit code ${code}`));
  return { send: (request) => worker.postMessage(request), stop: () => worker.terminate() };
};

/**
 * In Electron's main process V8 has no trap handler, so WebAssembly checks the bounds of every access and runs at half
 * its speed or less. The same binary has one when it runs as Node.
 */
export const inOwnProcess: Placement = (program, onMessage, onEnd) => {
  let cause: string | undefined;
  const child = fork(entryPoint('relay'), [program], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    execArgv: [],
    serialization: 'advanced',
  })
    .on('message', (message: RelayMessage) => {
      if ('cause' in message) cause = message.cause;
      else onMessage(message);
    })
    .on('error', (error) => (cause ??= error.message))
    .on('close', (code, signal) => onEnd(cause ?? signal ?? `exit code ${code}`));
  return { send: (request) => child.send(request), stop: () => Promise.resolve(child.kill('SIGKILL')) };
};
