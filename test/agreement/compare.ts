// Holds the interpreter, the compiled code and its replay to what Icarus makes of one random design.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadDesign } from '../../src/main/engine/frontend/load.ts';
import type { Netlist } from '../../src/main/engine/netlist/netlist.ts';
import { Interpreter } from '../../src/main/engine/sim/interpreter.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';
import { designSchema, runSchema } from '../../src/shared/project.ts';
import { randomDesign, type Design } from './generator/design.ts';
import { runIcarus, STEPS_A_TICK, type Reference } from './icarus.ts';
import { csv, randomStimulus, type Stimulus } from './stimulus.ts';

interface Trial extends Reference {
  design: Design;
  stimulus: Stimulus;
  netlist: Netlist;
  folder: string;
  /** Every signal and memory word, causes before their effects. */
  names: string[];
}

const serialNumber = (path: string): number => Number(/(\d*)(\[\d+\])?$/.exec(path)[1]);

function compareValues(
  { names, waves, design }: Trial,
  who: string,
  time: number,
  get: (name: string) => bigint,
) {
  for (const name of names) {
    const [, expected] = waves.get(name).findLast(([changed]) => changed <= time);
    const actual = get(name);
    if (actual === expected) continue;
    const cycle = Math.floor(time / STEPS_A_TICK / design.clocks[0].period);
    throw new Error(
      `${name} in cycle ${cycle} is 0x${actual?.toString(16)} in ${who}, and 0x${expected.toString(16)} in Icarus`,
    );
  }
}

/** Blocks may print in any order, so lines are grouped by the tag of their block. */
function compareText({ text }: Trial, who: string, printed: string) {
  const tag = (line: string) => line.split(' ')[0];
  const [actual, expected] = [printed, text].map((each) =>
    each.split('\n').sort((one, other) => tag(one).localeCompare(tag(other))),
  );
  for (let line = 0; line < Math.max(actual.length, expected.length); line++) {
    if (actual[line] === expected[line]) continue;
    throw new Error(`${who} prints "${actual[line]}" where Icarus prints "${expected[line]}"`);
  }
}

function compareCycles(trial: Trial, who: string, simulator: Interpreter | Simulation, step: (row) => void) {
  const { design, stimulus } = trial;
  const get = (name: string) => simulator.get(name);
  stimulus.rows.forEach((row, cycle) => {
    const end = (cycle + 1) * design.clocks[0].period * STEPS_A_TICK;
    if (cycle > 0) step(stimulus.kind === 'set' ? {} : row);
    compareValues(trial, who, end - STEPS_A_TICK, get);
    if (stimulus.kind !== 'set') return;
    for (const [name, value] of Object.entries(row)) simulator.set(name, value);
    compareValues(trial, who, end - 1, get);
  });
}

function checkInterpreter(trial: Trial) {
  const { netlist, design, stimulus } = trial;
  const interpreter = new Interpreter(
    netlist,
    design.clocks,
    stimulus.kind === 'set' ? {} : stimulus.rows[0],
  );
  compareCycles(trial, 'the interpreter', interpreter, (row) => interpreter.step(row));
  compareText(trial, 'the interpreter', interpreter.text);
}

/** At every clock edge, and not only where cycles end. */
function checkReplay(trial: Trial, simulation: Simulation) {
  const { names, design, stimulus } = trial;
  const recorded = new Map(names.map((name) => [name, [] as [number, bigint][]]));
  for (const block of simulation.record(names)) {
    block.forEach(({ times, values }, signal) => {
      const words = values.length / times.length;
      times.forEach((time, change) => {
        const value = values.subarray(change * words, (change + 1) * words);
        recorded
          .get(names[signal])
          .push([time, value.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n)]);
      });
    });
  }
  const isEdge = (tick: number) =>
    tick === 0 || design.clocks.some(({ period }) => tick >= period && tick % (period / 2) === 0);
  const { period } = design.clocks[0];
  let lastEdge = 0;
  for (let tick = 1; tick <= stimulus.rows.length * period; tick++) {
    if (!isEdge(tick)) continue;
    const get = (name: string) => recorded.get(name).findLast(([time]) => time <= lastEdge)?.[1];
    compareValues(trial, 'the replay', tick * STEPS_A_TICK - 1, get);
    lastEdge = tick;
  }
}

function checkCompiled(trial: Trial) {
  const { netlist, design, stimulus, folder } = trial;
  const table = join(folder, 'stimulus.csv');
  writeFileSync(table, csv(stimulus));
  const settings = runSchema.parse({
    clocks: design.clocks,
    stimulus: { table, random: 'random', set: undefined }[stimulus.kind],
    seed: stimulus.seed,
  });
  let printed = '';
  const simulation = new Simulation(netlist, settings, { onPrint: ({ text }) => (printed += text) });
  compareCycles(trial, 'the compiled code', simulation, () => simulation.step());
  compareText(trial, 'the compiled code', printed);
  checkReplay(trial, simulation);
}

/** Throws at the first disagreement. */
async function compareDesign(design: Design, stimulus: Stimulus, folder: string): Promise<void> {
  const source = join(folder, design.file);
  writeFileSync(source, design.text);
  const [reference, { netlist }] = await Promise.all([
    runIcarus(design, stimulus, folder),
    loadDesign(designSchema.parse({ sources: [source], top: 'top' }), { cache: false }),
  ]);
  const named = [...netlist.signals.values()].filter(({ kind }) => kind !== 'memory').map(({ path }) => path);
  const invented = [...named, ...design.words].find((name) => !reference.waves.has(name));
  if (invented) throw new Error(`Icarus has no signal ${invented}`);
  const names = [...reference.waves.keys()].sort((one, other) => serialNumber(one) - serialNumber(other));
  const trial = { ...reference, design, stimulus, netlist, folder, names };
  checkInterpreter(trial);
  checkCompiled(trial);
}

/** A design that fails is kept, with its testbench. */
export async function findDisagreement(seed: number): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), `overscope-seed-${seed}-`));
  const design = randomDesign(seed);
  try {
    await compareDesign(design, randomStimulus(design, seed), folder);
  } catch (error) {
    return `seed ${seed}, kept as ${join(folder, design.file)}: ${error.stack}`;
  }
  rmSync(folder, { recursive: true });
}
