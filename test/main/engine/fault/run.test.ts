import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Decider } from '../../../../src/main/engine/fault/campaign/decider.ts';
import { Journal } from '../../../../src/main/engine/fault/campaign/journal.ts';
import { runCampaign } from '../../../../src/main/engine/fault/campaign/run.ts';
import { LaneRunner } from '../../../../src/main/engine/fault/lanes/runner.ts';
import { faultText, intervalOf, OUTCOMES, sampleFor, UNDECIDED } from '../../../../src/shared/campaign.ts';
import { scratch } from '../../../support/tools.ts';
import { planOf, prepare, verdictsOf } from './support.ts';

const DESIGN = `module top(input clk, input [7:0] d, output reg [7:0] q = 0);
  reg [39:0] mem [0:16383]; reg [13:0] at = 0; reg [3:0] phase = 0; reg [7:0] kept = 0;
  always @(posedge clk) begin
    phase <= phase + 1;
    if (phase == 0) at <= {d[1:0], 9'd0, d[4:2]};
    if (phase == 3) kept <= mem[at][7:0];
    if (phase == 5) mem[at ^ 1] <= {5{kept + d}};
    if (phase == 9 && d[2:0] == 0) q <= kept;
  end endmodule`;

let planned;
const plan = () => (planned ??= planOf(DESIGN, { stimulus: 'random' }));
const textsOf = ({ result }) =>
  Array.from(result.variants, (_, fault) => faultText(result, result.settings, fault));

it('copies only the pages of a large memory that matter, and still agrees with lanes', async () => {
  const settings = {
    model: 'seu',
    cycles: 2000,
    sites: ['at', 'kept', 'phase', 'mem[1]', 'mem[4098]'],
    sample: 600,
  };
  const verdicts = verdictsOf(await prepare(await plan(), settings), 'words');
  expect(verdictsOf(await prepare(await plan(), settings), 'lanes')).toEqual(verdicts);
  expect(new Set(verdicts.map((verdict) => verdict.split(' ')[1])).size).toBe(3);
});

it('gives one result for any number of threads, and after being cancelled with a torn journal', async () => {
  const settings = { model: 'seu', cycles: 500, sites: ['at', 'kept'], sample: 6000 };
  const [whole, first, second] = await Promise.all(
    [0, 1, 2].map(async () => prepare(await plan(), settings)),
  );
  await runCampaign(whole, { jobs: 1 });

  const folder = scratch();
  const stop = new AbortController();
  const onProgress = ({ decided }) => decided > 0 && stop.abort();
  await expect(
    runCampaign(first, {
      jobs: 1,
      journal: new Journal(first.result, folder),
      signal: stop.signal,
      onProgress,
    }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  const decided = first.result.outcomes.indexOf(UNDECIDED);
  expect(decided).toBeGreaterThan(0);
  appendFileSync(join(folder, readdirSync(folder)[0]), Buffer.from([0, 9, 0, 0, 200, 0, 0, 0, 1, 2, 3]));

  const reports = [];
  await runCampaign(second, {
    jobs: 3,
    journal: new Journal(second.result, folder),
    onProgress: (progress) => reports.push(progress),
  });
  expect([reports[0].resumed, reports.at(-1).decided]).toEqual([decided, 6000]);
  expect(second.result).toEqual(whole.result);
});

it('samples distinct faults by its seed, and shares them out among shards', async () => {
  const settings = { model: 'seu', cycles: 9, sites: ['phase', 'kept[1:0]'], simultaneous: 3 };
  const texts = async (more) => textsOf(await prepare(await plan(), { ...settings, ...more }));
  const [all, sample] = [await texts({}), await texts({ sample: 150 })];
  expect(new Set(all).size).toBe(10 * 20);
  expect(new Set(sample).size).toBe(150);
  expect(all.filter((text) => sample.includes(text))).toEqual(sample);
  expect(await texts({ sample: 150, seed: 2 })).not.toEqual(sample);
  const shards = await Promise.all(
    [0, 1, 2, 3].map((index) => texts({ sample: 150, shard: { index, count: 4 } })),
  );
  expect(sample.map((_, position) => shards[position % 4][position >> 2])).toEqual(sample);
});

it('detects with an expression that looks back', async () => {
  const settings = { model: 'seu', cycles: 40, sites: ['phase'] };
  const campaign = await prepare(await plan(), {
    ...settings,
    detect: "changed(phase) && phase != past(phase) + 4'd1 && past(d, 5) <= 255",
  });
  // A flip of the lowest bit may make it stand still, or happen in the first cycle, and go unseen.
  for (const backEnd of ['words', 'lanes']) {
    const seen = verdictsOf(campaign, backEnd).filter((verdict) => /\[[23]\]@[1-9]/.test(verdict));
    expect(seen).toHaveLength(80);
    for (const verdict of seen) expect(verdict).toMatch(/@(\d+) detected \1$/);
  }
});

it('gives way to lanes when the observed signals are too much for words', async () => {
  const wide = await planOf(`module top(input clk, output [4095:0] y);
    reg r = 0; always @(posedge clk) r <= !r; assign y = {4096{r}}; endmodule`);
  const { rig, result } = await prepare(wide, { model: 'seu', cycles: 1_100_000, window: [7, 7] });
  const { backEnd, outcomes, cycles } = new Decider(rig, 'words').decide(result);
  expect([backEnd, OUTCOMES[outcomes[0]], cycles[0]]).toEqual(['lanes', 'failure', 7]);
  expect([...LaneRunner.for(rig).decide(result, 0).outcomes]).toEqual([UNDECIDED]);
});

it('sizes a sample and bounds a rate as the published tables do', () => {
  expect([sampleFor(0.01, 0.95, 1e12), sampleFor(0.05, 0.95, 1000), sampleFor(0.01, 0.99, 1e12)]).toEqual([
    9604, 278, 16588,
  ]);
  expect(intervalOf(81, 263, 1e15, 0.95).map((bound) => bound.toFixed(4))).toEqual(['0.2553', '0.3662']);
  expect(intervalOf(3, 10, 10, 0.95)).toEqual([0.3, 0.3]);
});
