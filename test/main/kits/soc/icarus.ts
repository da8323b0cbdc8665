/** Runs the example under Icarus Verilog, and plays the recording back as a simulation. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RAM_WORDS } from '../../../../src/main/kits/soc/machine.ts';
import type { SteppedSim } from '../../../../src/main/kits/soc/sim.ts';
import { signalsIn } from '../../../../src/shared/project.ts';
import { EXAMPLE_FOLDER, project } from './example.ts';

const RECORDED = [
  ...signalsIn(project.waves.rows),
  ...['retire', 'address', 'write_data', 'byte_enable', 'read_data'].map((name) => `cpu.${name}`),
  ...Array.from({ length: 32 }, (_, index) => `cpu.registers.x[${index}]`),
  'halted',
  'checksum',
];

function testbench(cycles: number): string {
  return `
    module testbench;
      reg clk = 0, reset = 1;
      integer index, cycle;
      soc soc (.clk(clk), .reset(reset));
      initial begin
        #1 for (index = 0; index < ${RAM_WORDS}; index = index + 1) $write("%0h ", soc.ram.mem[index]);
        $display;
        for (cycle = 0; cycle <= ${cycles}; cycle = cycle + 1) begin
          reset = cycle < 4;
          #1 $display("${RECORDED.map(() => '%0h').join(' ')}", ${RECORDED.map((path) => `soc.${path}`).join(', ')});
          clk = 1;
          #1 clk = 0;
        end
      end
    endmodule`;
}

function record(firmware: string, cycles: number): string {
  const folder = mkdtempSync(join(tmpdir(), 'overscope-soc-'));
  try {
    writeFileSync(join(folder, 'firmware.hex'), firmware);
    writeFileSync(join(folder, 'testbench.v'), testbench(cycles));
    const sources = project.design.sources.map((source) => join(EXAMPLE_FOLDER, source));
    execFileSync('iverilog', ['-g2005', '-o', 'soc.vvp', 'testbench.v', ...sources], { cwd: folder });
    return execFileSync('vvp', ['soc.vvp'], { cwd: folder, encoding: 'utf8', maxBuffer: Infinity });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives a function that opens the recording at cycle 0. Throws if any recorded bit is X or Z. */
export function recordWithIcarus(firmware: string, cycles: number): () => SteppedSim {
  const text = record(firmware, cycles);
  if (/[xz]/i.test(text)) throw new Error('Icarus shows an unknown value');
  const [ram = [], ...rows] = text.split('\n').map((line) => line.split(' '));

  return () => {
    let cycle = 0;
    return {
      get cycle() {
        return cycle;
      },
      step(count = 1) {
        cycle += count;
      },
      get(path) {
        const word = cycle === 0 ? /^ram\.mem\[(\d+)\]$/.exec(path) : null;
        const value = word ? ram[Number(word[1])] : rows[cycle]?.[RECORDED.indexOf(path)];
        if (!value) throw new Error(`${path} is not recorded at cycle ${cycle}`);
        return BigInt(`0x${value}`);
      },
    };
  };
}
