// Halts a campaign's process just after its first write to a journal, so that a test can kill it part of the way.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { scratch } from './tools.ts';

/** Give `env` to the command. Only a journal whose name holds `part` halts it, and only once. */
export function stallAtJournal(part = '') {
  const folder = scratch({
    'stall.cjs': `
      const fs = require('node:fs');
      const [{ appendFileSync }, mark] = [fs, __dirname + '/pid'];
      fs.appendFileSync = (file, bytes) => {
        appendFileSync(file, bytes);
        if (!file.includes(${JSON.stringify(part)}) || fs.existsSync(mark)) return;
        fs.writeFileSync(mark, process.pid + '\\n');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 180000);
      };`,
  });
  const mark = join(folder, 'pid');
  const read = () => (existsSync(mark) ? readFileSync(mark, 'utf8') : '');
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'stall.cjs'))}` },
    /** Resolves to the number of the process, once it has halted. */
    stalled: async () =>
      Number(await vi.waitUntil(() => read().endsWith('\n') && read(), { timeout: 120_000 })),
  };
}
