import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { planRun } from '../../../../src/main/engine/stimulus/plan.ts';
import { planProject } from '../../../../src/main/engine/stimulus/start.ts';
import { designSchema, runSchema } from '../../../../src/shared/project.ts';
import { randomNetlist } from '../../../support/random-netlist.ts';
import { missingData, sharedData } from '../../../support/tools.ts';
import { oneAtATime, planOf, prepare, verdictsOf } from './support.ts';

const DESIGNS = {
  'a queue in a memory': [
    `module top(input clk, input push, pop, input [1:0] d, output reg [1:0] q = 0, output error);
    reg [2:0] mem [0:4]; reg [1:0] head = 0, tail = 0; reg spare = 1;
    wire empty = head == tail;
    wire [2:0] oldest = mem[head];
    assign error = pop && !empty && ^oldest;
    always @(posedge clk) begin
      if (push && d[0]) begin mem[tail] <= {^d, d}; tail <= tail + 1; end
      if (pop && !empty) begin q <= oldest[1:0]; head <= head + 1; end
    end endmodule`,
    { detect: 'error', observe: ['q'] },
  ],
  'a memory that is seldom read': [
    `module top(input clk, input [1:0] d, output reg [1:0] q = 0);
    reg [1:0] mem [0:3]; reg [5:0] timer = 0; reg [1:0] carried = 0;
    always @(posedge clk) begin
      timer <= timer + 1;
      if (timer == 9) mem[d] <= carried;
      if (timer == 5) carried <= mem[1] ^ d; else if (timer == 12) carried <= 0;
      if (timer == 50) q <= mem[d];
    end endmodule`,
    { cycles: 200, sites: ['mem', 'carried'], window: [0, 70] },
  ],
  'two clocks, both edges and a divided clock': [
    `module top(input clk, slow, input [1:0] d, output [1:0] y, output reg z = 0);
    reg [1:0] first = 0, crossed = 0; reg half = 0, late = 0; reg [1:0] mem [0:1];
    always @(posedge clk) begin first <= d; half <= !half; end
    always @(posedge slow) begin crossed <= first; if (d[1]) mem[d[0]] <= crossed; end
    always @(negedge clk) late <= crossed[0] & d[0];
    always @(posedge half) z <= late;
    assign y = mem[half] & d; endmodule`,
    {},
    { clocks: [{ name: 'clk' }, { name: 'slow', period: 26 }] },
  ],
  'a latch, an asynchronous reset and an instance': [
    `module part(input clk, clear, input [1:0] step, output reg [2:0] sum);
    always @(posedge clk, posedge clear) if (clear) sum <= 5; else sum <= sum + step; endmodule
    module top(input clk, input [1:0] d, output y); reg [1:0] held; reg wipe = 0; wire [2:0] sum;
    always @* if (!clk) held = d;
    always @(posedge clk) wipe <= &d;
    part part(clk, wipe, held, sum);
    assign y = sum[2] & d[0]; endmodule`,
    {},
  ],
};

describe.each(Object.entries(DESIGNS))(
  'on %s, both back ends give what one run for each fault does',
  (_, [source, own, run]) => {
    let planned;
    const models = own.sites
      ? [{ model: 'seu' }]
      : [
          { model: 'seu' },
          { model: 'set', window: [0, 2] },
          { model: 'stuck-at' },
          { model: 'stuck-at', pins: true, sample: 30 },
          { model: 'seu', simultaneous: 3, sample: 60 },
        ];

    it.each(models)('%j', async (model) => {
      const plan = await (planned ??= planOf(source, { stimulus: 'random', ...run }));
      const settings = { cycles: 36, ...own, ...model };
      const campaign = await prepare(plan, settings);
      const verdicts = verdictsOf(campaign, 'words');
      expect(verdictsOf(campaign, 'lanes')).toEqual(verdicts);
      const slowly = oneAtATime(plan, settings);
      const expected = [];
      for (const verdict of verdicts) expected.push(await slowly(verdict.split(' ')[0]));
      expect(verdicts).toEqual(expected);
      const outcomes = new Set(verdicts.map((verdict) => verdict.split(' ')[1]));
      expect(outcomes.size).toBeGreaterThan(model.model === 'stuck-at' ? 0 : 1);
    });
  },
);

it('decides upsets alike in lanes and in words, whatever the operators and the clocking', async () => {
  const seen = new Set();
  for (let seed = 0; seed < Number(process.env.OVERSCOPE_NETLISTS ?? 16); seed++) {
    const { netlist, clocks, names } = randomNetlist(seed, {
      clocked: seed % 2 === 1,
      size: 24,
      widths: [1, 2, 3, 8, 13, 33],
    });
    const stored = new Set(netlist.registers.filter(({ loop }) => !loop).map(({ level }) => level));
    for (const signal of netlist.signals.values()) if (stored.has(signal.node)) signal.kind = 'register';
    const plan = planRun(netlist, runSchema.parse({ clocks, stimulus: 'random' }));
    const campaign = await prepare(plan, {
      model: 'seu',
      cycles: 70,
      sample: 300,
      seed,
      observe: names.filter((_, index) => index % 5 === 4),
    });
    const verdicts = verdictsOf(campaign, 'words');
    expect(verdictsOf(campaign, 'lanes'), `seed ${seed}`).toEqual(verdicts);
    for (const verdict of verdicts) seen.add(verdict.split(' ')[1]);
  }
  expect([...seen].sort()).toEqual(['failure', 'latent', 'masked']);
});

describe.skipIf(missingData())('the ISCAS circuits', () => {
  function circuit(name) {
    const design = designSchema.parse({ sources: [join(sharedData, 'iscas', `${name}.bench`)] });
    return planProject({ design, run: runSchema.parse({ stimulus: 'random' }) }, {});
  }

  it.each([
    ['c17', 34, 22],
    ['c432', 864, 524],
    ['c499', 998, 758],
    ['c880', 1760, 942],
    ['c1908', 3816, 1879],
    ['c6288', 12576, 7744],
    ['c7552', 15104, 7550],
    ['s27', 52, 32],
    ['s1196', 2392, 1242],
    ['s5378', 10590, 4603],
    ['s38417', 76678, 31180],
  ])('%s has %i stuck-at faults, in %i classes', async (name, uncollapsed, population) => {
    const { result } = await prepare(await circuit(name), {
      model: 'stuck-at',
      pins: true,
      cycles: 1,
      sample: 1,
    });
    expect(result).toMatchObject({ uncollapsed, population });
  });
});
