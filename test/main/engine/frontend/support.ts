// Loads designs from text, and holds them to what Icarus makes of the same text.
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'vitest';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { formatProblem, InputError } from '../../../../src/shared/problem.ts';
import { designSchema } from '../../../../src/shared/project.ts';
import { runTool, scratch } from '../../../support/tools.ts';

/** The sources are the Verilog files and netlists among `files`, unless the settings name others. */
function prepare(files, settings) {
  const named = typeof files === 'string' ? { 'top.v': files } : files;
  const folder = scratch(named);
  const sources =
    settings.sources ?? Object.keys(named).filter((name) => /\.(s?v|json|blif|bench)$/.test(name));
  const inFolder = (names = []) => names.map((name) => join(folder, name));
  const design = designSchema.parse({
    ...settings,
    sources: inFolder(sources),
    includeDirs: inFolder(settings.includeDirs),
  });
  const describe = (problems) =>
    problems.map((each) => formatProblem({ ...each, file: each.file && relative(folder, each.file) }));
  return { folder, design, describe };
}

export async function load(files, settings = {}) {
  const { folder, design, describe } = prepare(files, settings);
  const { netlist, warnings, files: read } = await loadDesign(design, { cache: false });
  netlist.nodes.forEach(({ operands }, node) => {
    if (operands.some((operand) => operand >= node)) throw new Error(`node ${node} comes before an operand`);
  });
  return {
    netlist,
    folder,
    design,
    warnings: describe(warnings),
    files: read.map((file) => relative(folder, file)),
  };
}

/** The errors of a design that must be refused, one a line, with relative paths. */
export async function refusal(files, settings = {}) {
  const { design, describe } = prepare(files, settings);
  const error = await loadDesign(design, { cache: false }).then(
    () => new Error('the design was accepted'),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return describe(error.problems).join('\n');
}

export async function run(files, cycles = 0, settings = {}) {
  const interpreter = new Interpreter((await load(files, settings)).netlist);
  while (interpreter.cycle < cycles && !interpreter.ending) interpreter.step();
  return interpreter;
}

/** Seeded, with extra weight on 0 and on all ones. */
export function randomValues(seed = 1) {
  let state = BigInt(seed);
  const next = () => (state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n)) >> 32n;
  return (width) => {
    let value = 0n;
    for (let bits = 0; bits < width; bits += 32) value = (value << 32n) | next();
    return BigInt.asUintN(width, [0n, -1n][Number(next() % 12n)] ?? value);
  };
}

/**
 * Gives both simulators the same random inputs, and compares signals and printed text in every cycle.
 * Bits that Icarus has as x or z are not compared, but each signal must be fully known at some time.
 */
export function expectAgreement(netlist, verilog, { cycles = 60, names = undefined, flags = [] } = {}) {
  const folder = scratch();
  const random = randomValues();
  const widthOf = ({ node }) => netlist.nodes[node].width;
  const inputs = netlist.inputs.filter(
    ({ name }) => name !== 'clk' && netlist.signals.get(name).direction === 'input',
  );
  const hasClock = netlist.inputs.some(({ name }) => name === 'clk');
  const rows = Array.from({ length: cycles }, () =>
    inputs.map((input) => [input.name, random(widthOf(input))]),
  );
  const compared =
    names ?? [...netlist.signals.values()].filter(({ kind }) => kind !== 'memory').map(({ path }) => path);

  const drive = (row) =>
    row.map(([name, value], at) => `${name} <= ${widthOf(inputs[at])}'h${value.toString(16)};`).join(' ');
  const connections = [...(hasClock ? ['clk'] : []), ...inputs.map(({ name }) => name)].map(
    (name) => `.${name}(${name})`,
  );
  writeFileSync(
    join(folder, 'bench.v'),
    `module bench; reg clk = 0; ${inputs.map((input) => `reg [${widthOf(input) - 1}:0] ${input.name};`).join(' ')}
    ${netlist.top} ${netlist.top}(${connections});
    task sample; $display("= ${compared.map(() => '%b').join(' ')}", ${compared.map((name) => `${netlist.top}.${name}`)}); endtask
    initial begin ${drive(rows[0])} #8 sample; #1;
    ${rows
      .slice(1)
      .map((row) => `#1 clk = 1; #1 ${drive(row)} #4 clk = 0; #3 sample; #1;`)
      .join('\n')}
    $finish(0); end endmodule`,
  );
  runTool('iverilog', ['-g2012', '-s', 'bench', '-o', 'bench.vvp', ...flags, 'bench.v', ...verilog], folder);
  const lines = runTool('vvp', ['-n', 'bench.vvp'], folder).split('\n');

  const clocks = hasClock ? [{ name: 'clk', period: 10 }] : [];
  const interpreter = new Interpreter(netlist, clocks, Object.fromEntries(rows[0]));
  const neverKnown = new Set(compared);
  const samples = lines.filter((line) => line.startsWith('= '));
  expect(samples).toHaveLength(cycles);
  samples.forEach((line, cycle) => {
    if (cycle > 0) interpreter.step(Object.fromEntries(rows[cycle]));
    line
      .split(' ')
      .slice(1)
      .forEach((expected, index) => {
        const name = compared[index];
        const digits = interpreter.get(name).toString(2).padStart(expected.length, '0');
        const masked = [...digits]
          .map((digit, at) => (/[xz]/.test(expected[at]) ? expected[at] : digit))
          .join('');
        if (masked !== expected) expect(digits, `${name} in cycle ${cycle}`).toBe(expected);
        if (!/[xz]/.test(expected)) neverKnown.delete(name);
      });
  });
  expect([...neverKnown], 'signals that Icarus never knows').toEqual([]);
  const printed = lines.filter((line) => !line.startsWith('= ')).join('\n');
  expect(interpreter.text).toBe(printed.replaceAll('bench.', ''));
}

/** Loads a design and compares it with Icarus. */
export async function agree(files, options = {}) {
  const loaded = await load(files);
  expectAgreement(loaded.netlist, loaded.design.sources, options);
  return loaded;
}

/** The extension decides which of Yosys's readers is tried first. */
export const READERS = ['top.v', 'top.sv'];
