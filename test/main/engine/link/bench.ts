// Boards made of bench.v, what a direct capture of them holds, and a line that loses and spoils bytes.
import { join } from 'node:path';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { controllerInputs, controllerSources } from '../../../../src/main/engine/link/controller.ts';
import { virtualBoard } from '../../../../src/main/engine/link/virtual-board.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { planRun } from '../../../../src/main/engine/stimulus/plan.ts';
import { buildAnalysers } from '../../../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../../../src/main/engine/trace/arming.ts';
import { designSchema, runSchema } from '../../../../src/shared/project.ts';

export const SOURCES = [join(import.meta.dirname, 'bench.v'), ...controllerSources()];
const run = runSchema.parse({});

export async function loadBench(stampBits = 48) {
  const parameters = { STAMP_BITS: String(stampBits) };
  const { netlist } = await loadDesign(designSchema.parse({ sources: SOURCES, top: 'bench', parameters }));
  const plan = planRun(netlist, run);

  return (choices) => {
    const defaults = { depth: 8, pre: 3, segments: 1, clocksPerBit: 4, identity: 0xbeef, lastCycle: 5000 };
    const all = { ...defaults, seed: 1, fireRate: 4, keepRate: 256, ...choices };
    const layout = { ...all, width: 32, addressBits: 6, stampBits };
    const ports = Object.entries(controllerInputs(layout, 6)).map(([name, { value }]) => [name, value]);
    const inputs = {
      ...Object.fromEntries(ports),
      seed: all.seed,
      fire_rate: all.fireRate,
      keep_rate: all.keepRate,
    };
    const start = () => {
      const simulation = new Simulation(netlist, run, { plan });
      simulation.set(inputs);
      return simulation;
    };

    /** Armed at cycle `from`. The low bit of a word says whether the buffer was waiting for a trigger. */
    const direct = (from = 0) => {
      const simulation = start();
      simulation.seek(from);
      const settings = { ...layout, name: 'direct', condition: 'fire', storeIf: 'keep', signals: ['noise'] };
      const arming = new Arming(simulation, buildAnalysers(simulation, [settings]));
      arming.advance(all.lastCycle);
      const segments = arming.captures[0].segments.map(({ stamps, position, values }) => ({
        cycles: stamps.map(({ cycle }) => cycle),
        position,
        words: values.get('noise').map((word, sample) => (word & ~1n) | BigInt(sample <= position)),
      }));
      return { segments, complete: arming.status.state === 'complete' };
    };

    const simulation = start();
    return {
      layout,
      inputs,
      simulation,
      direct,
      port: virtualBoard(simulation, { ...all, rx: 'rx', tx: 'tx' }),
    };
  };
}

/** Drops, spoils or repeats a share of the bytes, and counts those in `harmed`. */
export function noise(random, share) {
  const harm = (bytes) =>
    Uint8Array.from(
      [...bytes].flatMap((byte) => {
        if (random() >= share) return byte;
        harm.harmed++;
        return [[], byte ^ (1 + Math.floor(random() * 255)), [byte, byte]][Math.floor(random() * 3)];
      }),
    );
  harm.harmed = 0;
  return harm;
}

export const through = (port, out, back) => ({
  ...port,
  write: (bytes) => port.write(out(bytes)),
  read: async () => back(await port.read()),
});
