import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createSession } from '../../../../src/main/workbench/session/session.ts';
import { sumOf } from '../../../../src/shared/campaign-view.ts';
import { campaignSchema } from '../../../../src/shared/campaign.ts';
import { projectIn } from '../../../support/start.ts';
import { scratch } from '../../../support/tools.ts';

const DESIGN = `module keeper (input clk, input load, output reg [3:0] held = 3);
  always @(posedge clk) if (load) held <= 5;
endmodule
module top (input clk, input [7:0] step, output reg [7:0] count = 0);
  wire [7:0] next = count + step + 8'd1;
  keeper keeper (.clk(clk), .load(count == 1), .held());
  always @(posedge clk) begin
    count <= next;
    if (count == 100) $display("a hundred");
  end
endmodule`;

const timeOf = (cycle) => BigInt(10 * cycle + 9);

async function open(run = {}, files = {}) {
  const folder = scratch({ 'design.v': DESIGN, ...files });
  const listeners = [];
  const session = createSession((event) => listeners.forEach((listener) => listener(event)));
  onTestFinished(() => session.close({}));
  const { design, run: settings } = projectIn(folder, run);
  const build = () => session.build({ design, run: settings, keepInputs: true, trusted: true });
  await build();
  return {
    folder,
    session,
    build,
    listeners,
    async inject(...faults) {
      const summary = await session.inject({ faults });
      await session.seek({ cycle: 8 });
      return summary;
    },
    at: (cycle, ...signals) => session.values({ signals, time: timeOf(cycle) }),
    printed: () => session.printed({ from: 0, limit: 100 }).lines.map(({ text }) => text),
  };
}

describe('faults in the open run', () => {
  it('keep the inputs set by hand, and are compared with the run without them', async () => {
    const { session, inject, at } = await open();
    await session.seek({ cycle: 2 });
    await session.setInputs({ values: { step: '9' } });
    // Without those inputs, the count is 12 in cycle 12.
    const { faults, inputs } = await inject('stuck1:next[7]@1-1 after count == 12');
    expect(faults.timed).toMatchObject([{ from: 4, to: 4 }]);
    expect(inputs.map(({ path }) => path)).toEqual(['clk', 'step']);
    await session.keepFaultFreeRun({});
    expect(at(5, 'count', 'reference:count')).toEqual([160n, 32n]);
    expect(session.align({}).onlyOurs.items).toEqual([]);
    const { differing } = await session.differences({});
    expect(differing.items.map(({ signal, time }) => `${signal.path} ${time}`)).toEqual([
      'next 40',
      'count 50',
    ]);

    await session.setInputs({ values: { step: '0' } });
    await session.seek({ cycle: 10 });
    await session.keepFaultFreeRun({});
    expect(at(10, 'count', 'reference:count')).toEqual([192n, 64n]);
    expect((await inject()).faults).toBeUndefined();
    expect(at(5, 'count')).toEqual([32n]);
  });

  it('leave the run alone if they are refused, and last through rebuilds while they fit', async () => {
    const { session, inject, at, build, folder } = await open({ cycles: 50 });
    await inject('flip:keeper.held[1]@4');
    expect(session.checkFaults({ faults: ['force:count=256'] })[0].message).toContain(
      'does not fit in 8 bits',
    );
    await expect(inject('flip:count after count == 99')).rejects.toThrow('does not fire by cycle 50');
    expect(at(8, 'keeper.held')).toEqual([7n]);
    expect((await build()).design.faults.texts).toEqual(['flip:keeper.held[1]@4']);

    writeFileSync(join(folder, 'design.v'), DESIGN.replace('keeper keeper', 'keeper other'));
    const { design, problems } = await build();
    expect(design.faults).toBeUndefined();
    expect(problems.at(-1).message).toMatch(/^the faults are removed: .*keeper\.held/);
  });

  it('are named by explanations, and left out of coverage, fingerprints and the testbench’s log', async () => {
    const bench = 'export default async (bench) => { await bench.cycles(8); bench.log("done"); };';
    const { session, inject, printed } = await open({ stimulus: 'bench.js' }, { 'bench.js': bench });
    await session.seek({ cycle: 8 });
    const good = [await session.measureCoverage({}), session.designFingerprint({})];
    await inject('flip:keeper.held[1]@4', 'force:next=100@2-6/4');
    expect(printed()).toEqual(['a hundred', 'a hundred']);
    expect([await session.measureCoverage({}), session.designFingerprint({})]).toEqual(good);

    const why = (signal, cycle) => session.explain({ signal, time: timeOf(cycle) });
    const faultIn = async (signal, cycle) => (await why(signal, cycle)).reason.fault;
    expect(await faultIn('keeper.held', 3)).toBeUndefined();
    expect(await faultIn('keeper.held', 7)).toBe('flip:keeper.held[1]@4');
    expect([await faultIn('next', 5), await faultIn('next', 6)]).toEqual([
      undefined,
      'force:next=100@2-6/4:1',
    ]);
    expect((await why('next[0]', 6)).causes.filter(({ signal }) => signal?.includes('\0'))).toEqual([]);
    await inject();
    expect(printed()).toEqual(['done']);
  });
});

describe('a campaign', () => {
  it('is sized, run without the injected faults, paged, kept and reopened', async () => {
    const { session, inject, folder } = await open();
    await inject('stuck0:count');
    expect(session.campaignSites({ model: 'seu', scope: '' }).items).toMatchObject([
      { path: 'keeper', kind: 'scope', bits: 4 },
      { path: 'count', kind: 'register', bits: 8 },
    ]);
    const settings = campaignSchema.parse({ model: 'seu', cycles: 9, window: [0, 99] });
    expect(await session.sizeCampaign(settings)).toMatchObject({ sites: 12, total: 120 });
    const { campaign } = await session.runCampaign(settings);
    // The keeper drives no output, and is written as cycle 2 starts.
    expect(campaign.counts).toEqual({ failure: 80, masked: 8, latent: 32, detected: 0 });
    const page = () =>
      session.campaignFaults({ filter: { module: 'keeper', outcome: 'masked' }, from: 7, limit: 5 });
    const expected = { items: [{ fault: 'flip:keeper.held[3]@1', outcome: 'masked' }], total: 8 };
    expect(page()).toEqual(expected);

    const bytes = await session.packCampaign({});
    session.dropJournal(campaign);
    session.close({});
    expect(page).toThrow('no campaign is open');
    await expect(session.unpackCampaign({ bytes: bytes.subarray(0, -9) })).rejects.toThrow('damaged');
    expect(await session.unpackCampaign({ bytes })).toEqual(campaign);
    expect(page()).toEqual(expected);
    await session.exportCampaign({ path: join(folder, 'report.html') });
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('["flip:count[0]@0","failure",0]');
  });

  it('keeps what it has when it is stopped, and goes on from there', async () => {
    const { session, listeners } = await open();
    const settings = campaignSchema.parse({ model: 'seu', cycles: 499, sites: ['count'] });
    let reports = 0;
    listeners.push(({ name, payload }) => {
      if (name === 'progress' && payload?.fraction > 0 && reports++ === 0) session.stopCampaign({});
    });
    const { campaign } = await session.runCampaign(settings);
    const part = sumOf(campaign.counts);
    expect(part > 0 && part < 4000).toBe(true);
    expect(() => session.packCampaign({})).toThrow('not finished');

    const resumed = [];
    listeners.push(({ name, payload }) => name === 'campaign' && resumed.push(payload.progress.resumed));
    expect((await session.runCampaign(campaign.settings)).campaign.counts.failure).toBe(4000);
    expect(resumed[0]).toBe(part);
    session.dropJournal(campaign);
  });
});
