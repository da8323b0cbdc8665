// A process that runs a project for a long time, and then views signals that nothing has viewed.
import { WaveTiles } from '../../../src/main/engine/sim/replay/tiles.ts';
import type { Simulation } from '../../../src/main/engine/sim/simulation.ts';
import { startRun } from '../../../src/main/engine/stimulus/start.ts';
import type { Project } from '../../../src/shared/project.ts';
import { Stretch } from '../../../src/shared/wave.ts';
import { peakMemory } from './memory.ts';

export interface LongRunRequest {
  project: Project;
  cycles: number;
  windowCycles: number;
  views: number;
}

export interface LongRunResult {
  cycles: number;
  peakBytes: number;
  views: { signal: string; cycle: number; milliseconds: number }[];
}

const PIXELS = 1600;
const MODULUS = 2 ** 31 - 1;

let state = 20_011;
const randomBelow = (limit: number): number =>
  Math.floor(((state = (state * 48_271) % MODULUS) / MODULUS) * limit);

async function viewSignals(simulation: Simulation, request: LongRunRequest): Promise<LongRunResult['views']> {
  const { netlist, timebase } = simulation;
  let onFilled: (error?: unknown) => void = () => undefined;
  const tiles = new WaveTiles(simulation, (error) => onFilled(error));
  const unseen = [...netlist.signals.values()].filter(({ kind }) => kind !== 'memory');
  const views: LongRunResult['views'] = [];
  while (views.length < request.views && unseen.length > 0) {
    const [{ path: signal }] = unseen.splice(randomBelow(unseen.length), 1);
    const cycle = randomBelow(Math.max(0, simulation.cycle - request.windowCycles));
    const [from, to] = [cycle, cycle + request.windowCycles].map((each) => each * timebase.ticksPerCycle);
    const started = performance.now();
    while (tiles.tracks([signal], from, to, PIXELS)[0].stretches.includes(Stretch.pending)) {
      await new Promise<void>(
        (resolve, reject) => (onFilled = (error) => (error ? reject(error) : resolve())),
      );
    }
    views.push({ signal, cycle, milliseconds: performance.now() - started });
  }
  tiles.close();
  return views;
}

const request = JSON.parse(process.argv[2]) as LongRunRequest;
const simulation = await startRun(request.project);
simulation.seek(request.cycles);
const views = await viewSignals(simulation, request);
console.log(
  JSON.stringify({ cycles: simulation.cycle, peakBytes: peakMemory(), views } satisfies LongRunResult),
);
