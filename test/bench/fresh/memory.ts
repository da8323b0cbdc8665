// Peak resident memory, in bytes.
import { existsSync, readFileSync } from 'node:fs';

function highWaterMark(pid: number | string): number {
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
}

/** Of this process, with its threads. Linux's `maxRSS` would include the parent's peak before the fork. */
export function peakMemory(): number {
  return process.platform === 'linux' ? highWaterMark(process.pid) : 1024 * process.resourceUsage().maxRSS;
}

/** Of its running children, which is to say Yosys. It is known only on Linux. */
export function peakChildMemory(): number | undefined {
  const list = `/proc/${process.pid}/task/${process.pid}/children`;
  if (!existsSync(list)) return undefined;
  return (readFileSync(list, 'utf8').match(/\d+/g) ?? []).reduce((sum, pid) => sum + highWaterMark(pid), 0);
}
