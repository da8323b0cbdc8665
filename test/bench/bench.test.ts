// The benchmark is only worth its figures if its designs work, and if every simulator does the same work.
import { createCipheriv } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/main/library.ts';
import { readProject } from '../../src/main/project/file.ts';
import { missing, scratch } from '../support/tools.ts';
import { firstDifference, overscopeLap, peerLap } from './laps.ts';
import { DESIGNS } from './options.ts';
import { buildPeer } from './peers/build.ts';
import { openSubject } from './subject.ts';

const hex = (value) => value.toString(16).padStart(32, '0');

test('the cipher gives the FIPS-197 vector, and then agrees with OpenSSL', async () => {
  const simulation = await simulate(readProject(DESIGNS.aes));
  const blockAfter = (count) => {
    expect(simulation.runUntil(`blocks_done == ${count}`, 100)).toBe(true);
    return simulation.get('block');
  };
  let block = blockAfter(1);
  expect(hex(block)).toBe('69c4e0d86a7b0430d8cdb78070b4c55a');

  let key = 0x000102030405060708090a0b0c0d0e0fn;
  for (let count = 2; count <= 20; count++) {
    key ^= block;
    const cipher = createCipheriv('aes-128-ecb', Buffer.from(hex(key), 'hex'), null);
    const expected = cipher.update(hex(block), 'hex', 'hex');
    block = blockAfter(count);
    expect(hex(block)).toBe(expected);
  }
});

test.each([
  ['downconverter', {}, ['energy']],
  ['peripherals', {}, ['signature', 'interrupts_served']],
  ['mesh', { COLUMNS: '3', ROWS: '2' }, ['signature']],
])('the outputs of %s keep changing', async (name, parameters, outputs) => {
  const { design, run } = readProject(DESIGNS[name]);
  const simulation = await simulate({ design: { ...design, parameters }, run });
  const seen = outputs.map(() => new Set());
  for (let sample = 0; sample < 5; sample++) {
    simulation.step(20_000);
    outputs.forEach((path, output) => seen[output].add(simulation.get(path)));
  }
  expect(new Set(seen.map(({ size }) => size))).toEqual(new Set([5]));
});

const SOURCE = `
module top #(parameter STEP = 1) (
    input [2:0] narrow, input fast, input reset_n, input [69:0] wide, input slow,
    output reg [69:0] total = 0, output reg [15:0] crossed = 0, output reg [7:0] fallen = 0, output [2:0] through
);
  reg [7:0] count;
  always @(posedge fast or negedge reset_n) if (!reset_n) count <= \`START; else count <= count + STEP;
  always @(posedge fast) total <= total + wide + count;
  always @(posedge slow) crossed <= crossed + total[15:0] + narrow;
  always @(negedge fast) fallen <= fallen + narrow + reset_n;
  assign through = ~narrow;
endmodule
`;

const FILES = {
  'top.v': SOURCE,
  'table.csv': 'cycle,wide,narrow\n0,5,\n1,,3\n2,0x3fffffffffffffff01,1\n50,7,\n51,,6\n',
  'gates.bench':
    'INPUT(a)\nINPUT(b)\nOUTPUT(q)\nOUTPUT(y)\nq = DFF(d)\nd = XOR(q, n)\nn = NAND(a, b)\ny = NOR(q, a)\n',
};

const twoClocks = (stimulus) => ({
  design: { sources: ['top.v'], parameters: { STEP: '3' }, defines: { START: "8'h5a" } },
  run: {
    clocks: [
      { name: 'fast', period: 10 },
      { name: 'slow', period: 15 },
    ],
    resets: [{ name: 'reset_n', activeLow: true, cycles: 3 }],
    stimulus,
    seed: 77,
  },
});

const PROJECTS = {
  random: twoClocks('random'),
  table: twoClocks('table.csv'),
  gates: { design: { sources: ['gates.bench'] }, run: { stimulus: 'random' } },
};

async function open(project) {
  const folder = scratch({
    ...FILES,
    'top.overscope': JSON.stringify({ format: 'overscope-project', version: 1, ...project }),
  });
  return openSubject(join(folder, 'top.overscope'));
}

describe.skipIf(missing('iverilog', 'verilator', 'yosys', 'yosys-config'))('the generated harnesses', () => {
  const STRIDE = 2;

  test.each([
    ['icarus', 'random'],
    ['icarus', 'table'],
    ['icarus', 'gates'],
    ['verilator', 'table'],
    ['cxxrtl', 'random'],
  ])('%s agrees with Overscope on %s', async (peer, name) => {
    const subject = await open(PROJECTS[name]);
    const theirs = await peerLap(await buildPeer(peer, subject, scratch()), subject, STRIDE);
    const ours = overscopeLap(await simulate(subject.project), subject, STRIDE);
    expect(new Set(ours.samples).size).toBeGreaterThan(1);
    expect(theirs.samples).toEqual(ours.samples);
  });

  test('a difference is named with its output and cycle', async () => {
    const subject = await open(PROJECTS.random);
    const theirs = await peerLap(await buildPeer('icarus', subject, scratch()), subject, STRIDE);
    const { design, run } = subject.project;
    const changed = await simulate({ design: { ...design, parameters: { STEP: '4' } }, run });
    // The count first differs in cycle 4, and so the total in cycle 5.
    expect(firstDifference(subject, STRIDE, overscopeLap(changed, subject, STRIDE), theirs)).toMatch(
      /^total is 0x\w+ at cycle 5,/,
    );
  });
});
