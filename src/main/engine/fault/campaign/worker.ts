// A thread that decides one batch of a campaign's faults after another.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../../shared/problem.ts';
import { Decider, type BackEnd } from './decider.ts';
import type { Faults, Rig } from './rig.ts';

const { rig, backEnd } = workerData as { rig: Rig; backEnd?: BackEnd };
const decider = new Decider(rig, backEnd);

parentPort?.on('message', (faults: Faults) => {
  try {
    parentPort?.postMessage(decider.decide(faults));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ problems: error.problems });
  }
});
