// The `soc` example against Icarus on the same Verilog, and its export through GTKWave's converters.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../src/main/engine/frontend/load.ts';
import { exportRun } from '../../src/main/engine/sim/export.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';
import { designSchema, runSchema } from '../../src/shared/project.ts';
import { EXAMPLE_FOLDER, project, readExampleFile } from '../main/kits/soc/example.ts';
import { missing, runTool, scratch } from '../support/tools.ts';
import { parseVcd } from '../support/vcd.ts';

const CYCLES = 10_000;
const PERIOD = 10;
const RESET_CYCLES = 4;
const MEMORY_INTERVAL = 500;
const MEMORIES = { 'cpu.registers.x': 32, 'dma.queue.slots': 4, 'ram.mem': 1024 };

const sources = project.design.sources.map((source) => join(EXAMPLE_FOLDER, source));
const words = Object.entries(MEMORIES).flatMap(([memory, depth]) =>
  Array.from({ length: depth }, (_, address) => `${memory}[${address}]`),
);

const TESTBENCH = `
  module bench;
    reg clk = 0, reset = 1;
    soc soc (.clk(clk), .reset(reset));
    initial #${PERIOD / 2} forever begin #${PERIOD / 2} clk = 1; #${PERIOD / 2} clk = 0; end
    initial #${RESET_CYCLES * PERIOD} reset <= 0;
    initial #${PERIOD - 1} forever begin
      ${words.map((word) => `$display("%0h", soc.${word});`).join('\n')}
      #${MEMORY_INTERVAL * PERIOD};
    end
    initial begin
      $dumpfile("icarus.vcd");
      $dumpvars(0, soc);
      #${(CYCLES + 1) * PERIOD - 1} #0 $finish;
    end
  endmodule`;

async function runAndExport(folder) {
  const { netlist } = await loadDesign(designSchema.parse({ sources, top: 'soc' }), { cache: false });
  const simulation = new Simulation(
    netlist,
    runSchema.parse({
      clocks: [{ name: 'clk', period: PERIOD }],
      resets: [{ name: 'reset', cycles: RESET_CYCLES }],
    }),
  );
  simulation.seek(CYCLES);
  await exportRun(simulation, join(folder, 'ours.vcd'));
  return { simulation, waves: parseVcd(readFileSync(join(folder, 'ours.vcd'), 'utf8')) };
}

/** One signal at a time, so that a failure names it. */
function expectSameWaves(actual, expected) {
  expect([...actual.keys()].sort()).toEqual([...expected.keys()].sort());
  for (const [name, changes] of expected) expect(actual.get(name).join('\n'), name).toBe(changes.join('\n'));
}

describe.skipIf(missing('iverilog', 'vvp', 'vcd2fst', 'fst2vcd'))(`soc for ${CYCLES} cycles`, () => {
  it('agrees with Icarus on every change of every signal, and on its memories', async () => {
    const folder = scratch({ 'bench.v': TESTBENCH, 'firmware.hex': readExampleFile('firmware.hex') });
    runTool('iverilog', ['-g2005', '-o', 'bench.vvp', 'bench.v', ...sources], folder);
    const printed = runTool('vvp', ['bench.vvp'], folder).match(/^[0-9a-f]+$/gm);
    const dumped = parseVcd(readFileSync(join(folder, 'icarus.vcd'), 'utf8'));
    const { simulation, waves } = await runAndExport(folder);

    expectSameWaves(
      waves,
      new Map([...dumped].map(([name, changes]) => [name.replace('bench.', ''), changes])),
    );
    expect(waves.get('soc.cpu.pc').length).toBeGreaterThan(CYCLES / 10);

    const memories = [...simulation.netlist.signals.values()].filter(({ kind }) => kind === 'memory');
    expect(Object.fromEntries(memories.map(({ path, words }) => [path, words.count]))).toEqual(MEMORIES);
    for (let cycle = 0; cycle <= CYCLES; cycle += MEMORY_INTERVAL) {
      simulation.seek(cycle);
      const contents = words.map((word) => simulation.get(word).toString(16));
      expect(contents, `cycle ${cycle}`).toEqual(printed.splice(0, words.length));
    }
  });

  it('keeps its values through vcd2fst and fst2vcd', async () => {
    const folder = scratch();
    const { waves } = await runAndExport(folder);
    runTool('vcd2fst', ['ours.vcd', 'ours.fst'], folder);
    expectSameWaves(parseVcd(runTool('fst2vcd', ['ours.fst'], folder)), waves);
  });
});
