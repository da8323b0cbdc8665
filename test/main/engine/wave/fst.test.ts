import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convertWaveform } from '../../../../src/main/engine/wave/convert.ts';
import { ByteReader, ByteWriter } from '../../../../src/main/engine/wave/fst/bytes.ts';
import { unpackHierarchy } from '../../../../src/main/engine/wave/fst/hierarchy.ts';
import { FstWriter } from '../../../../src/main/engine/wave/fst/writer.ts';
import { formatOf, readWaveform } from '../../../../src/main/engine/wave/read.ts';
import { InputError } from '../../../../src/shared/problem.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { collector, readByGtkwave, readFile, wavesOf } from './support.ts';

const HEAD = `$timescale 100 ps $end
$timezero -7 $end
$scope module top $end
$var wire 1 ! clock $end
$var wire 1 " twin $end
$var wire 1 # idle $end
$var reg 61 $ noise [60:0] $end
$var real 64 % level $end
$var string 0 & state $end
$var event 1 ' tick $end
$scope task inner $end
$var wire 1 ! clock $end
$upscope $end
$upscope $end
$enddefinitions $end
`;

/** The noise repeats only after 2,500 steps, so that a compressor must look far back. */
function dumpText(steps) {
  const lines = Array.from({ length: steps }, (_, step) => {
    const noise = BigInt.asUintN(61, BigInt((step % 2500) + 1) ** 7n * 0x9e3779b97f4a7c15n).toString(2);
    const rare = step % 7 === 0 ? `r${step / 8} %\nsstep\\040${step} &\n1'\nbz${noise.slice(-9)} $\n` : '';
    return `#${5 + 3 * step}\n${step % 2}!\n${step % 2}"\nb${noise} $\n${rare}`;
  });
  return HEAD + lines.join('');
}

function blocksOf(bytes) {
  const blocks = [];
  for (let offset = 0; offset < bytes.length; offset = blocks.at(-1).end) {
    const end = offset + 1 + Number(bytes.readBigUInt64BE(offset + 1));
    blocks.push({ type: bytes[offset], offset, end, body: bytes.subarray(offset + 9, end) });
  }
  return blocks;
}

function packed(text, ...options) {
  const folder = scratch({ 'a.vcd': text });
  runTool('vcd2fst', [...options, 'a.vcd', 'a.fst'], folder);
  return { vcd: join(folder, 'a.vcd'), fst: join(folder, 'a.fst') };
}

/** Our own FST, in blocks of about `blockBytes`. */
async function inBlocks(text, blockBytes) {
  const folder = scratch({ 'a.vcd': text });
  const [vcd, fst, pieces] = [join(folder, 'a.vcd'), join(folder, 'a.fst'), []];
  const sink = (bytes, offset) => (pieces[offset ?? pieces.length] = Buffer.from(bytes));
  let writer;
  await readWaveform(vcd, (definitions) => (writer = new FstWriter(fst, definitions, sink, blockBytes)));
  writer.finish();
  writeFileSync(fst, Buffer.concat(pieces));
  return { vcd, fst };
}

const textOf = (dump) => JSON.stringify(Object.entries(wavesOf(dump)).sort());
const CUT_OFF = [{ severity: 'warning', message: expect.stringContaining('cut off') }];

describe.skipIf(missing('vcd2fst', 'fst2vcd'))('FST from vcd2fst', () => {
  it.each(['--fourpack', '--fastpack', '--zlibpack', '--compress'])(
    'reads long chains made by %s',
    async (option) => {
      const { vcd, fst } = packed(dumpText(9000), option);
      const dump = await readFile(fst);
      expect(textOf(dump) === textOf(await readFile(vcd))).toBe(true);
      expect(dump.definitions).toMatchObject({ timescale: { count: 100, exponent: -12 }, timeZero: -7n });
      expect([formatOf(fst), formatOf(vcd), dump.warnings]).toEqual(['fst', 'vcd', []]);
    },
  );

  it('reads a hierarchy that is large enough to be compressed twice', async () => {
    const names = Array.from({ length: 9000 }, (_, index) => `${'long_'.repeat(100)}${index}`);
    const { fst } = packed(
      HEAD.replace('$upscope', `${names.map((name) => `$var wire 1 ! ${name} $end\n`).join('')}$upscope`) +
        '#0\n1!\n#1\n',
    );
    expect(blocksOf(readFileSync(fst)).map(({ type }) => type)).toContain(7);
    expect((await readFile(fst)).variables.slice(-names.length).map(({ name }) => name)).toEqual(names);
  });

  it('reads values from before the first time', async () => {
    const { vcd, fst } = packed(`${HEAD}$dumpvars\n1!\nb1x $\nr2.5 %\n$end\n#4\n0!\n`);
    expect(wavesOf(await readFile(fst))).toEqual(wavesOf(await readFile(vcd)));
  });

  it.each([1, 5])('reads the index of the older block type %i as GTKWave does', async (type) => {
    const { vcd, fst } = packed(dumpText(30));
    const bytes = readFileSync(fst);
    const { offset, end, body } = blocksOf(bytes)[1];
    const indexEnd = body.length - 32 - Number(body.readBigUInt64BE(body.length - 16));
    const indexStart = indexEnd - Number(body.readBigUInt64BE(indexEnd));
    const [newer, older] = [new ByteReader(body.subarray(indexStart, indexEnd)), new ByteWriter()];
    while (!newer.done) {
      const entry = newer.signedVarint();
      if (entry < 0) older.varint(0).varint((1 - entry) / 2);
      else older.varint(entry);
    }
    const rebuilt = new ByteWriter()
      .append(body.subarray(0, indexStart))
      .append(older.bytes)
      .word(older.length);
    rebuilt.append(body.subarray(indexEnd + 8));
    const block = new ByteWriter()
      .byte(type)
      .word(8 + rebuilt.length)
      .append(rebuilt.bytes);
    writeFileSync(fst, Buffer.concat([bytes.subarray(0, offset), block.bytes, bytes.subarray(end)]));
    const expected = wavesOf(await readFile(vcd));
    expect(wavesOf(readByGtkwave(fst))).toEqual(expected);
    expect(wavesOf(await readFile(fst))).toEqual(expected);
  });

  it('reads a file that lacks its end with whatever names are left', async () => {
    const { vcd, fst } = packed(dumpText(30));
    const [bytes, whole] = [readFileSync(fst), await readFile(vcd)];
    const [, changes, , names] = blocksOf(bytes);
    const cut = (length) => (writeFileSync(fst, bytes.subarray(0, length)), readFile(fst));

    const nameless = await cut(names.offset + 3);
    expect(wavesOf(nameless)['unnamed.signal4']).toEqual(wavesOf(whole)['top.noise[60:0]']);
    expect(nameless.warnings).toMatchObject(CUT_OFF);
    expect(wavesOf(await cut(names.end - 30))['top.twin']).toEqual(wavesOf(whole)['top.twin']);
    await expect(cut(changes.end + 3)).rejects.toThrow(
      `cut off at byte ${changes.end + 3}, before the names`,
    );

    writeFileSync(`${fst}.hier`, unpackHierarchy(names.type, names.body, false));
    const recovered = await cut(changes.end + 3);
    expect(wavesOf(recovered)).toEqual(wavesOf(whole));
    expect(recovered.warnings).toMatchObject(CUT_OFF);
  });

  it('either reads or refuses a damaged file, of any packing', async () => {
    const files = ['--fourpack', '--fastpack', '--zlibpack', '--compress'].map((option) =>
      packed(dumpText(40), option),
    );
    const { vcd, fst } = await inBlocks(dumpText(12), 150);
    await convertWaveform(vcd, `${vcd}.gz`);
    const originals = [...files.map((each) => each.fst), fst, vcd, `${vcd}.gz`].map((file) =>
      readFileSync(file),
    );
    const edit = fc.tuple(
      fc.nat(9999),
      fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff)),
      fc.constantFrom(1, 1, 4, 8),
    );
    const outcomes = { read: 0, refused: 0 };
    const damage = fc.asyncProperty(
      fc.constantFrom(...originals),
      fc.array(edit, { maxLength: 3 }),
      fc.oneof(fc.constant(0), fc.nat(400)),
      async (original, edits, lost) => {
        const bytes = Buffer.from(original);
        for (const [place, byte, run] of edits) {
          const start = (place * 7919) % bytes.length;
          bytes.fill(byte, start, Math.min(bytes.length, start + run));
        }
        writeFileSync(fst, bytes.subarray(0, Math.max(0, bytes.length - lost)));
        try {
          await readWaveform(fst, collector().begin);
          outcomes.read++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.problems[0].line ?? error.message).toEqual(
            error.problems[0].line ?? expect.stringMatching(/byte \d+/),
          );
          outcomes.refused++;
        }
      },
    );
    await fc.assert(damage, { seed: 4, numRuns: 1200 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
  });
});

describe('our own FST', () => {
  it.skipIf(missing('fst2vcd'))('reads the same in many blocks, for GTKWave too', async () => {
    const { vcd, fst } = await inBlocks(dumpText(300), 1000);
    expect(blocksOf(readFileSync(fst)).length).toBeGreaterThan(10);
    const expected = wavesOf(await readFile(vcd));
    expect(wavesOf(await readFile(fst))).toEqual(expected);
    expect(wavesOf(readByGtkwave(fst))).toEqual(expected);
  });

  it('keeps its names and its whole blocks wherever it is cut', async () => {
    const { vcd, fst } = await inBlocks(dumpText(300), 1000);
    const [bytes, whole] = [readFileSync(fst), wavesOf(await readFile(vcd))['top.clock']];
    for (const { offset, end, body } of blocksOf(bytes).slice(4)) {
      for (const length of [offset, offset + 4, end - 1]) {
        writeFileSync(fst, bytes.subarray(0, length));
        const dump = await readFile(fst);
        expect(wavesOf(dump)['top.clock']).toEqual(whole.filter(([time]) => time < body.readBigUInt64BE()));
        expect(dump.warnings).toMatchObject(CUT_OFF);
      }
    }
  });

  it('names the block whose length field is absurd', async () => {
    const { fst } = await inBlocks(dumpText(300), 1000);
    const bytes = readFileSync(fst);
    const { offset, end } = blocksOf(bytes)[5];
    bytes.writeBigUInt64BE(2n ** 40n, end - 24);
    writeFileSync(fst, bytes);
    await expect(readFile(fst)).rejects.toThrow(`the FST block at byte ${offset} is damaged`);
  });
});

const BENCH = `module bench;
  reg clock = 0; reg [69:0] wide = 1; real level = 0.5; wire [3:0] low; event tick;
  part inner (.in(wide[3:0]), .out(low));
  always #5 clock = !clock;
  always @(posedge clock) begin wide <= wide * 77 + 1; level <= level + 1.25; -> tick; end
  initial begin
    $dumpfile("dump"); $dumpvars;
\`ifndef VERILATOR
    #32 $dumpoff; #20 $dumpon; #1 wide[9:2] = 8'hxz;
\`endif
    #100 $finish;
  end
endmodule
module part (input [3:0] in, output [3:0] out); assign out = ~in; endmodule
`;

describe.skipIf(missing('iverilog', 'vvp', 'fst2vcd'))('FST from Icarus', () => {
  it.each(['-fst', '-fst-speed', '-fst-space'])('reads what %s writes as GTKWave does', async (option) => {
    const folder = scratch({ 'bench.v': BENCH.replace('"dump"', '"dump.fst"') });
    runTool('iverilog', ['bench.v'], folder);
    runTool('vvp', ['a.out', option], folder);
    const [ours, theirs] = [
      await readFile(join(folder, 'dump.fst')),
      readByGtkwave(join(folder, 'dump.fst')),
    ];
    expect(wavesOf(ours)).toEqual(wavesOf(theirs));
    expect(ours.blackouts).toEqual([
      [32, 'off'],
      [52, 'on'],
    ]);
    expect(ours.end).toBe(153);
  });
});

describe.skipIf(missing('iverilog', 'vvp'))('FST from an Icarus that is killed', () => {
  async function killed(steps) {
    const folder = scratch({
      'bench.v': `module bench; reg [7:0] count = 0; integer key; always #10 count = count + 1;
        initial begin $dumpfile("dump.fst"); $dumpvars; ${steps} $display("waiting"); $fflush; key = $fgetc('h8000_0000); end
        endmodule`,
    });
    runTool('iverilog', ['bench.v'], folder);
    const child = spawn('vvp', ['a.out', '-fst'], { cwd: folder });
    for await (const line of createInterface(child.stdout)) if (line === 'waiting') break;
    child.kill('SIGKILL');
    await once(child, 'exit');
    return join(folder, 'dump.fst');
  }

  it('has what was flushed, by the .hier file, and says so when that is missing', async () => {
    const file = await killed('#1005 $dumpflush; #100;');
    const dump = await readFile(file);
    expect(wavesOf(dump)['bench.count[7:0]'].slice(0, 101)).toEqual(
      Array.from({ length: 101 }, (_, count) => [10 * count, count.toString(2).padStart(8, '0')]),
    );
    expect(dump.warnings).toMatchObject(CUT_OFF);
    rmSync(`${file}.hier`);
    await expect(readFile(file)).rejects.toThrow('the .hier file that holds them');
  });

  it('says why it has no values if nothing was flushed', async () => {
    const { variables, warnings } = await readFile(await killed('#1005;'));
    expect(variables.map(({ name }) => name)).toContain('count');
    expect(warnings).toMatchObject([{ message: expect.stringContaining('before its first values') }]);
  });
});

describe.skipIf(missing('verilator', 'fst2vcd'))('FST from Verilator', () => {
  it('reads as it does in GTKWave, with directions', async () => {
    const folder = scratch({ 'bench.v': BENCH });
    const quick = ['-MAKEFLAGS', 'OPT_FAST=-O0 OPT_GLOBAL=-O0'];
    runTool('verilator', ['--binary', '--trace-fst', '-Wno-fatal', ...quick, 'bench.v'], folder);
    runTool(join(folder, 'obj_dir/Vbench'), [], folder);
    copyFileSync(join(folder, 'dump'), join(folder, 'dump.fst'));
    const ours = await readFile(join(folder, 'dump'));
    expect(wavesOf(ours)).toEqual(wavesOf(readByGtkwave(join(folder, 'dump.fst'))));
    expect(ours.variables.find(({ name }) => name === 'out')).toMatchObject({
      direction: 'output',
      width: 4,
    });
    expect(ours.variables.find(({ name }) => name === 'wide').changes.length).toBeGreaterThan(9);
  });
});
