// Runs a random design's own text under Icarus.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parseVcd } from '../support/vcd.ts';
import type { Design } from './generator/design.ts';
import { literal } from './generator/signals.ts';
import type { Stimulus } from './stimulus.ts';

/** Icarus counts in finer steps, so that inputs can be set one by one between two ticks. */
export const STEPS_A_TICK = 100;

export interface Reference {
  /** By path below the top. Times are steps. */
  waves: Map<string, [time: number, value: bigint][]>;
  text: string;
}

const TIME_LIMIT = 60_000;

function testbench({ clocks, inputs, words }: Design, { kind, rows }: Stimulus): string {
  const cycle = clocks[0].period * STEPS_A_TICK;
  const toggle = ({ name, period }) => {
    const half = (period / 2) * STEPS_A_TICK;
    return `reg ${name} = 0; initial #${half} forever begin #${half} ${name} = 1; #${half} ${name} = 0; end`;
  };
  const drive = (time: number, { name, width }, value: bigint) =>
    `${name} <= #${time} ${literal(width, value)};`;
  const changes = rows.flatMap((row, index) =>
    inputs.map((input, position) => {
      const time = kind === 'set' ? (index + 1) * cycle - STEPS_A_TICK / 2 + position : index * cycle;
      return drive(time, input, row[input.name]);
    }),
  );
  return `module bench;
${clocks.map(toggle).join('\n')}
${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name};`).join('\n')}
top top (${[...clocks, ...inputs].map(({ name }) => name).join(', ')});
initial begin
$dumpfile("icarus.vcd");
$dumpvars(0, ${['top', ...words.map((word) => `top.${word}`)].join(', ')});
${kind === 'set' ? inputs.map((input) => drive(0, input, 0n)).join('\n') : ''}
${changes.join('\n')}
#${rows.length * cycle - 1} $finish(0);
end
endmodule
`;
}

/** `folder` holds the design's file. An x or a z anywhere is an error. */
export async function runIcarus(design: Design, stimulus: Stimulus, folder: string): Promise<Reference> {
  const run = (tool: string, ...args: string[]) =>
    promisify(execFile)(tool, args, {
      cwd: folder,
      timeout: TIME_LIMIT,
      killSignal: 'SIGKILL',
      maxBuffer: Infinity,
    });
  writeFileSync(join(folder, 'bench.v'), testbench(design, stimulus));
  await run('iverilog', '-g2012', '-gstrict-expr-width', '-o', 'bench.vvp', 'bench.v', design.file);
  const { stdout } = await run('vvp', 'bench.vvp');

  const waves: Reference['waves'] = new Map();
  for (const [path, changes] of parseVcd(readFileSync(join(folder, 'icarus.vcd'), 'utf8'))) {
    const name = path.replace('bench.top.', '');
    const unknown = changes.find(([, digits]) => /[xz]/.test(digits));
    if (unknown) throw new Error(`Icarus has ${name} = ${unknown[1]} at ${unknown[0] / STEPS_A_TICK} ns`);
    waves.set(
      name,
      changes.map(([time, digits]) => [time, BigInt(`0b${digits}`)]),
    );
  }
  return { waves, text: stdout.replace(/^VCD (info|warning):.*\n/gm, '') };
}
