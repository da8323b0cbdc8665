import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Decider } from '../../../../../src/main/engine/fault/campaign/decider.ts';
import { writeReport } from '../../../../../src/main/engine/fault/campaign/write.ts';
import { mergeReports } from '../../../../../src/main/engine/fault/cluster/merge.ts';
import { shiftCircuit } from '../../../../support/circuit.ts';
import { scratch } from '../../../../support/tools.ts';
import { planOf, prepare } from '../support.ts';

const NESTED = `module store(input clk, input [1:0] at, input [4:2] d, output [4:2] q);
  reg [4:2] mem [1:4]; always @(posedge clk) mem[at + 1] <= d; assign q = mem[2];
endmodule
module top(input clk, input [1:0] at, input [2:0] d, output reg [2:0] y = 0);
  for (genvar i = 0; i < 2; i = i + 1) begin : bank wire [2:0] q; store store(clk, at ^ i[1:0], d, q); end
  always @(posedge clk) y <= bank[0].q & bank[1].q;
endmodule`;

const SEU = { model: 'seu', cycles: 20 };
const gates = (text = shiftCircuit(4), seed = 1) => planOf(text, { stimulus: 'random', seed }, 'top.bench');

async function resultOf(plan, settings) {
  const { rig, result } = await prepare(plan, settings);
  const { outcomes, cycles } = new Decider(rig).decide(result);
  return { ...result, outcomes, cycles };
}

async function written(result, name = 'report.json', options = {}) {
  const file = join(scratch(), name);
  await writeReport(file, result, options);
  return file;
}

const shardsOf = (plan, settings, count, options = {}) =>
  Promise.all(
    Array.from({ length: count }, async (_, index) =>
      written(await resultOf(plan, { ...settings, shard: { index, count } }), `${index}.json`, options),
    ),
  );

const rewrite = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));

it.each([
  ['memories in generate blocks', () => planOf(NESTED, { stimulus: 'random' }), { ...SEU, margin: 0.1 }, 3],
  ['collapsed pins', gates, { model: 'stuck-at', pins: true, cycles: 9 }, 4],
  ['three stuck nets at once', gates, { model: 'stuck-at', simultaneous: 3, sample: 50, cycles: 9 }, 2],
  [
    'pairs of transients',
    gates,
    { model: 'set', simultaneous: 2, window: [2, 99], cycles: 9, detect: 'past(y, 50)' },
    1,
  ],
  ['more shards than faults', gates, { ...SEU, sample: 2 }, 4],
])('merges %s into the bytes of an unsharded run', async (_, planned, settings, count) => {
  const plan = await planned();
  const [whole, files] = [await resultOf(plan, settings), await shardsOf(plan, settings, count)];
  rewrite(files[0], (text) => JSON.stringify(JSON.parse(text), undefined, 2));
  const merged = await mergeReports(files.reverse());
  for (const name of ['report.json', 'report.csv', 'report.html']) {
    expect(readFileSync(await written(merged, name), 'utf8')).toBe(
      readFileSync(await written(whole, name), 'utf8'),
    );
  }
});

it('refuses shards that do not make one campaign', async () => {
  const plan = await gates();
  const [zero, one, two] = await shardsOf(plan, SEU, 3);
  const refusal = (...files) => expect(mergeReports(files)).rejects;
  await refusal(one).toThrow('shards 0/3, 2/3 are missing');
  await refusal(zero, one, one).toThrow(
    /1.json: error: this is shard 1\/3, and so is .*\n.*shard 2\/3 is missing/,
  );
  await refusal(zero, one, join(scratch(), 'absent.json')).toThrow(
    'absent.json: error: cannot read this file',
  );
  const whole = await resultOf(plan, SEU);
  await refusal(await written(whole)).toThrow('of a whole campaign');
  await refusal(await written(whole, 'report.csv')).toThrow("not a campaign's JSON report");

  for (const [others, message] of [
    [shardsOf(plan, { ...SEU, cycles: 21 }, 3), 'other settings (cycles is 21, not 20)'],
    [shardsOf(plan, SEU, 4), 'it has 4 shards, not 3'],
    [shardsOf(plan, SEU, 3, { summary: true }), 'run shard 2/3 again without --summary'],
    [shardsOf(await gates(shiftCircuit(4).replace('XOR', 'OR')), SEU, 3), 'another design or stimulus'],
    [shardsOf(await gates(shiftCircuit(4), 2), SEU, 3), 'another design or stimulus'],
  ]) {
    await refusal(zero, one, (await others)[2]).toThrow(message);
  }

  const text = readFileSync(two, 'utf8');
  for (const [damaged, message] of [
    ['', 'cut off'],
    [text.slice(0, 50), 'cut off'],
    [text.slice(0, -20), '2.json:57: error: this report is cut off'],
    [text.slice(0, -3), 'cut off'],
    [text.replace(/\n.*/, ''), 'it lists 55 of its 56 faults'],
    [text.replace(/\n.*/, '$&$&'), 'it lists more than its 56 faults'],
    [text.replace('"outcome":"latent"', '"outcome":"masked"'), 'its counts are not those of its faults'],
    [text.replace('flip:', 'flip:other_'), 'is not a fault of this campaign'],
  ]) {
    writeFileSync(two, damaged);
    await refusal(zero, one, two).toThrow(message);
  }
});

it('tells designs apart that differ only in their ports, or in which alias reads which', async () => {
  const blif = (outputs, source) =>
    `.model top\n.inputs a\n.outputs ${outputs}\n.latch a q 0\n.names q b\n1 1\n.names ${source} c\n1 1\n.end\n`;
  const fingerprints = new Set();
  for (const text of [blif('c', 'b'), blif('c', 'q'), blif('b', 'b')]) {
    const { result } = await prepare(await planOf(text, {}, 'top.blif'), { model: 'stuck-at', cycles: 3 });
    fingerprints.add(result.fingerprint);
  }
  expect(fingerprints.size).toBe(3);
});
