// What IceStorm makes of a .bin file: its switches by its own database, and the chip as Verilog under Icarus.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { absent, missing, runTool } from '../../../../support/tools.ts';

const DATABASES = '/usr/share/fpga-icestorm/chipdb';
const CELL_MODELS = '/usr/share/yosys/ice40/cells_sim.v';

export const missingIceStorm = () =>
  missing('iceunpack', 'icepack', 'icebox_vlog', 'icebox_colbuf', 'iverilog') ||
  [DATABASES, CELL_MODELS].some((path) => absent(path, existsSync(path)));

/** Writes `chip.asc`, and returns the rows of each tile by `x y`. */
export function unpack(folder, file) {
  writeFileSync(join(folder, 'chip.bin'), file);
  runTool('iceunpack', ['chip.bin', 'chip.asc'], folder);
  const tiles = readFileSync(join(folder, 'chip.asc'), 'utf8').matchAll(
    /^\.\w+_tile (\d+ \d+)\n((?:[01]+\n)+)/gm,
  );
  return new Map(Array.from(tiles, ([, tile, rows]) => [tile, rows.trim().split('\n')]));
}

/** Returns what lists the switches that are on, as `[source, target]`. */
export function switchReader(die) {
  const text = readFileSync(join(DATABASES, `chipdb-${die}.txt`), 'utf8');
  const multiplexers = Array.from(
    text.matchAll(/^\.(?:buffer|routing) (\d+ \d+) (\d+) (.*)\n((?:[01]+ \d+\n)+)/gm),
    ([, tile, target, bits, choices]) => ({
      ...{ tile, target, choices },
      bits: Array.from(bits.matchAll(/B(\d+)\[(\d+)\]/g), ([, row, column]) => [row, column]),
    }),
  );
  return (tiles) =>
    multiplexers.flatMap(({ tile, target, bits, choices }) => {
      const pattern = bits.map(([row, column]) => tiles.get(tile)[row][column]).join('');
      const choice = pattern.includes('1') && choices.split('\n').find((line) => line.startsWith(pattern));
      return choice ? [[Number(choice.split(' ')[1]), Number(target)]] : [];
    });
}

/**
 * Runs `chip.asc` beside the RTL, behind a port. `pads` gives the chip's pad for each wire of the bench. `samples`
 * gets the RTL's `probes` in each cycle, and `differences` the cycles in which the two differ at their outputs.
 */
export function icarusBoard(folder, rtl, pads, probes, { clocksPerBit, lastCycle }) {
  const chip = runTool('icebox_vlog', ['-s', 'chip.asc'], folder);
  writeFileSync(join(folder, 'chip.v'), chip);
  const connections = Object.entries(pads).map(([wire, { x, y, z }]) => [`io_${x}_${y}_${z}`, wire]);
  writeFileSync(
    join(folder, 'bench.v'),
    `\`timescale 1ns / 1ns
    module bench;
      reg clk = 0, rx = 1, pause = 0, unread = 0;
      wire tx;
      wire [3:0] leds, expected;
      integer cycle = 0, command, value, quiet = 0;
      reg [7:0] heard;
      chip chip (${connections.flatMap(([pad, wire]) => (chip.includes(pad) ? `.${pad}(${wire})` : [])).join()});
      subject rtl (clk, pause, unread, expected);
      initial #5 forever begin
        #4 if (cycle <= ${lastCycle}) $display("sample ${probes.map(() => '%0d').join(' ')}", ${probes.map((name) => `rtl.${name}`).join()});
        if (leds !== expected) $display("differs %0d", cycle);
        #1 clk = 1;
        cycle = cycle + 1;
        quiet = tx ? quiet + 1 : 0;
        pause <= cycle % 7 == 3;
        unread <= cycle % 5 == 0;
        #5 clk = 0;
      end
      always @(negedge tx) if (cycle > 0) begin
        #${5 * clocksPerBit} repeat (8) #${10 * clocksPerBit} heard = {tx, heard[7:1]};
        #${10 * clocksPerBit} $display("byte %0d", heard);
      end
      initial forever begin
        if ($fscanf(32'h8000_0000, "%d %d", command, value) != 2) $finish;
        if (command == 0) repeat (10) begin rx = value[0]; value = value >> 1; #${10 * clocksPerBit}; end
        if (command == 1) #(10 * value);
        if (command == 2) begin quiet = 0; while (quiet < value) #10; end
        $display("done %0d", cycle);
        $fflush;
      end
    endmodule`,
  );
  runTool(
    'iverilog',
    ['-DNO_ICE40_DEFAULT_ASSIGNMENTS', '-s', 'bench', '-o', 'bench', 'bench.v', 'chip.v', rtl, CELL_MODELS],
    folder,
  );

  const child = spawn('vvp', ['-n', 'bench'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const [samples, differences, heard] = [[], [], []];
  async function order(command, value) {
    child.stdin.write(`${command} ${value}\n`);
    for (;;) {
      const [kind, ...numbers] = (await lines.next()).value.split(' ');
      if (kind === 'done') return Number(numbers[0]);
      if (kind === 'sample') samples.push(numbers.map(BigInt));
      else ({ byte: heard, differs: differences })[kind].push(Number(numbers[0]));
    }
  }
  const port = {
    name: 'Icarus',
    lastCycle,
    async write(bytes) {
      for (const byte of bytes) await order(0, 0x200 | (byte << 1));
    },
    read: () => order(2, 30 * clocksPerBit).then(() => Uint8Array.from(heard.splice(0))),
    idle: async () => Math.min(1, (await order(1, 100)) / lastCycle),
    close: async () => void child.stdin.end(),
  };
  return { port, samples, differences };
}
