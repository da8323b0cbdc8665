// A thread that replays windows of a run, one job at a time.
import { parentPort } from 'node:worker_threads';
import { Machine } from '../machine.ts';
import { joinStretches, replay, type ReplayJob } from './replay.ts';

// A pool serves one design, so one machine does for every job.
let machine: Machine | undefined;

parentPort?.on('message', (job: ReplayJob) => {
  machine ??= new Machine(job.design);
  const recordings = joinStretches(job, replay(machine, job));
  const buffers = recordings.flatMap(({ times, busy, values }) => [times.buffer, busy.buffer, values.buffer]);
  parentPort?.postMessage(recordings, buffers as ArrayBuffer[]);
});
