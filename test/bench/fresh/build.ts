// A process that builds an empty design, which loads Yosys and sets the base for memory, and then a real one.
import { loadDesign } from '../../../src/main/engine/frontend/load.ts';
import { Simulation } from '../../../src/main/engine/sim/simulation.ts';
import type { Project } from '../../../src/shared/project.ts';
import { peakChildMemory, peakMemory } from './memory.ts';

export interface BuildRequest {
  empty: Project;
  project: Project;
}

export interface BuildCost {
  elaborationSeconds: number;
  /** From the netlist to the end of the first cycle. */
  compileSeconds: number;
  bytes: number;
  /** Not above the base: loading Yosys makes a peak of its own, which would hide a small design's. */
  yosysBytes?: number;
}

async function build({ design, run }: Project): Promise<BuildCost> {
  const started = performance.now();
  const { netlist } = await loadDesign(design, { cache: false });
  const elaborated = performance.now();
  new Simulation(netlist, run).step();
  return {
    elaborationSeconds: (elaborated - started) / 1000,
    compileSeconds: (performance.now() - elaborated) / 1000,
    bytes: peakMemory(),
    yosysBytes: peakChildMemory(),
  };
}

const { empty, project } = JSON.parse(process.argv[2]) as BuildRequest;
const base = await build(empty);
const cost = await build(project);
console.log(JSON.stringify({ ...cost, bytes: cost.bytes - base.bytes } satisfies BuildCost));
