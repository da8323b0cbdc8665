// The Verilog module that every other simulator runs: the design, its stimulus, and a register for samples.
//
// Stimulus comes from registers and outputs are read only when sampled. So no logic hangs on a port, and a
// compiled simulator evaluates the design once a cycle, not on each call.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rangeWidth } from '../../../src/main/engine/netlist/names.ts';
import type { Input } from '../../../src/main/engine/netlist/netlist.ts';
import { readCsvStimulus } from '../../../src/main/engine/stimulus/csv.ts';
import { NotMeasured } from '../processes.ts';
import type { Subject } from '../subject.ts';
import { escaped } from './sources.ts';

export const WRAPPER = 'BenchWrapper';

const NEVER = 2n ** 64n - 1n;
/** Verilator makes a port an array of words only when it is wider than 64 bits. */
const FEWEST_SAMPLE_WORDS = 3;

const widthOf = ({ range }: Input): number => rangeWidth(range);
const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The outputs lie side by side in this many 32-bit words, the first in the lowest bits. */
export function sampleWords({ outputs }: Subject): number {
  return Math.max(FEWEST_SAMPLE_WORDS, Math.ceil(sum(outputs.map(({ width }) => width)) / 32));
}

/** The wrapper's one-bit inputs. */
export function controlPorts({ clocks, project }: Subject): string[] {
  const resets = project.run.resets.map((_, reset) => `reset${reset}`);
  return [...clocks.map((_, clock) => `clock${clock}`), ...resets, 'sampling'];
}

function randomStimulus(seed: number, bits: number): string {
  const count = Math.ceil(bits / 64);
  const words = Array.from({ length: count }, (_, word) => `random${word}`);
  const registers = words.map(
    (name, word) => `
  reg [63:0] ${name} = mix(64'd${seed} + ${word + 1} * INCREMENT);
  always @(posedge clock0) ${name} <= mix(state + ${word + 1} * INCREMENT);`,
  );
  return `
  localparam [63:0] INCREMENT = 64'h9e3779b97f4a7c15;
  function [63:0] mix(input [63:0] value);
    begin
      mix = (value ^ (value >> 30)) * 64'hbf58476d1ce4e5b9;
      mix = (mix ^ (mix >> 27)) * 64'h94d049bb133111eb;
      mix = mix ^ (mix >> 31);
    end
  endfunction
  reg [63:0] state = 64'd${seed} + ${count} * INCREMENT;
  always @(posedge clock0) state <= state + ${count} * INCREMENT;${registers.join('')}
  wire [${bits - 1}:0] stimulus = {${words.reverse().join(', ')}};`;
}

/** Each row holds the inputs and, above them, the last cycle in which they apply. */
function tableStimulus(file: string, subject: Subject, inputs: Input[], folder: string): string {
  const bits = sum(inputs.map(widthOf));
  const toggles = new Map<number, bigint>([[0, 0n]]);
  for (const { input, cycles, values } of readCsvStimulus(file, subject.netlist)) {
    const position = inputs.findIndex(({ name }) => name === input);
    if (position < 0) continue;
    const offset = BigInt(sum(inputs.slice(0, position).map(widthOf)));
    cycles.forEach((cycle, change) => {
      const toggled = (values[change] ^ (values[change - 1] ?? 0n)) << offset;
      toggles.set(cycle, (toggles.get(cycle) ?? 0n) | toggled);
    });
  }
  let values = 0n;
  const rows = [...toggles]
    .sort(([one], [other]) => one - other)
    .map(([, toggled], row, all) => {
      const last = row + 1 < all.length ? BigInt(all[row + 1][0] - 1) : NEVER;
      return ((last << BigInt(bits)) | (values ^= toggled)).toString(16);
    });
  const table = join(folder, 'stimulus.hex');
  writeFileSync(table, `${rows.join('\n')}\n`);
  return `
  reg [${bits + 63}:0] rows[0:${rows.length - 1}];
  initial $readmemh(${JSON.stringify(table)}, rows);
  reg [${bits + 63}:0] row = ${bits + 64}'h${rows[0]};
  reg [63:0] cycle = 0;
  reg [31:0] next_row = 1;
  always @(posedge clock0) begin
    cycle <= cycle + 1;
    if (cycle == row[${bits}+:64]) begin
      row <= rows[next_row];
      next_row <= next_row + 1;
    end
  end
  wire [${bits - 1}:0] stimulus = row[${bits - 1}:0];`;
}

/** Writes the wrapper into `folder`, and returns its path. */
export function writeWrapper(subject: Subject, folder: string): string {
  const { netlist, project, clocks, ports, outputs } = subject;
  if (ports.some(({ direction }) => direction === 'inout')) throw new NotMeasured('the top has an inout');
  const { resets, stimulus, seed } = project.run;
  const clockAt = (input: Input, bit: number): number =>
    clocks.findIndex(({ pin }) => pin && netlist.inputs[pin.input] === input && pin.bit === bit);
  const resetAt = (input: Input): number => resets.findIndex(({ name }) => name === input.name);
  const bitsOf = (input: Input): number[] => [...Array(widthOf(input)).keys()].reverse();
  const driven = netlist.inputs.filter(
    (input) => resetAt(input) < 0 && bitsOf(input).some((bit) => clockAt(input, bit) < 0),
  );

  const connect = (input: Input): string => {
    if (resetAt(input) >= 0) return `reset${resetAt(input)}`;
    const offset = sum(driven.slice(0, driven.indexOf(input)).map(widthOf));
    if (bitsOf(input).every((bit) => clockAt(input, bit) < 0))
      return `stimulus[${offset}+:${widthOf(input)}]`;
    const source = (bit: number): string =>
      clockAt(input, bit) < 0 ? `stimulus[${offset + bit}]` : `clock${clockAt(input, bit)}`;
    return widthOf(input) === 1 ? source(0) : `{${bitsOf(input).map(source).join(', ')}}`;
  };
  const connections = [
    ...netlist.inputs.map((input) => `.${escaped(input.name)}(${connect(input)})`),
    ...outputs.map(({ name }, output) => `.${escaped(name)}(output${output})`),
  ];

  const bits = sum(driven.map(widthOf));
  const source = (): string => {
    if (bits === 0) return '';
    if (stimulus === undefined) return `  wire [${bits - 1}:0] stimulus = 0;`;
    return stimulus === 'random'
      ? randomStimulus(seed, bits)
      : tableStimulus(stimulus, subject, driven, folder);
  };
  const overrides = Object.entries(project.design.parameters).map(([name, value]) => `.${name}(${value})`);
  const inputs = controlPorts(subject).map((port) => `input ${port}, `);
  const sample = ["1'b0", ...outputs.map((_, output) => `output${output}`).reverse()];

  const path = join(folder, 'wrapper.v');
  writeFileSync(
    path,
    `\`default_nettype wire
module ${WRAPPER}(${inputs.join('')}output reg [${32 * sampleWords(subject) - 1}:0] sampled);
${source()}
${outputs.map(({ width }, output) => `  wire [${width - 1}:0] output${output};`).join('\n')}
  ${escaped(netlist.top)}${overrides.length > 0 ? `#(${overrides.join(', ')}) ` : ''}subject (
    ${connections.join(',\n    ')}
  );
  always @(posedge clock0) if (sampling) sampled <= {${sample.join(', ')}};
endmodule
`,
  );
  return path;
}
