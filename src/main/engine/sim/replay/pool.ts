// Threads that replay one design, a core each, started as they are needed.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { entryPoint } from '../../system/locations.ts';
import type { Recording } from '../../wave/changes.ts';
import type { ReplayJob } from './replay.ts';

export class ReplayPool {
  private readonly idle: Worker[] = [];
  private readonly busy = new Set<Worker>();

  get hasRoom(): boolean {
    return this.busy.size < availableParallelism();
  }

  /** Never settles if the pool is closed first. */
  async run(job: ReplayJob): Promise<Recording[]> {
    const worker = this.idle.pop() ?? new Worker(entryPoint('replay'));
    this.busy.add(worker);
    worker.ref();
    try {
      worker.postMessage(job);
      const [recordings] = (await once(worker, 'message')) as [Recording[]];
      worker.unref();
      this.idle.push(worker);
      return recordings;
    } finally {
      this.busy.delete(worker);
    }
  }

  close(): void {
    for (const worker of [...this.idle.splice(0), ...this.busy]) void worker.terminate();
  }
}
