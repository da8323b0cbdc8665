// Starts Icarus Verilog's programs, without a shell.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { InputError } from '../../../../shared/problem.ts';

/** Resolves to the exit code once every line that it wrote has been heard. Aborting kills it. */
export function runTool(
  tool: 'iverilog' | 'vvp',
  args: string[],
  { cwd, signal, onLine }: { cwd: string; signal?: AbortSignal; onLine: (line: string) => void },
): Promise<number | null> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const child = spawn(tool, args, {
      cwd,
      signal,
      killSignal: 'SIGKILL',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', onLine);
    child.on('close', (code) => (signal?.aborted ? reject(signal.reason) : resolve(code)));
    child.on('error', (error: NodeJS.ErrnoException) => {
      if (signal?.aborted) return;
      const cause = error.code === 'ENOENT' ? 'is not on the PATH' : `does not start (${error.message})`;
      const advice = 'install it, or give a VCD of the testbench from any simulator';
      reject(new InputError(`a Verilog testbench needs Icarus Verilog, but ${tool} ${cause}; ${advice}`));
    });
  });
}
