// The random triggers that check direct captures, on the virtual board of a generic overlay, against direct captures.
import { expect, it } from 'vitest';
import { captureOf } from '../../../../../src/main/engine/link/rows.ts';
import { planInstrumented } from '../../../../../src/main/engine/overlay/generic/board.ts';
import { buildGeneric } from '../../../../../src/main/engine/overlay/generic/build.ts';
import { acquireVirtually } from '../../../../../src/main/engine/overlay/generic/capture.ts';
import { openGeneric } from '../../../../../src/main/engine/overlay/generic/record.ts';
import { takeGenericTurn } from '../../../../../src/main/engine/overlay/generic/turn.ts';
import { InputError } from '../../../../../src/shared/problem.ts';
import { runSchema } from '../../../../../src/shared/project.ts';
import { Dice } from '../../../../agreement/generator/dice.ts';
import { captureDirectly, segmentsOf } from '../../../../support/overlay.ts';
import { scratch } from '../../../../support/tools.ts';
import { seeds, within } from '../../trace/random/cases.ts';
import { netlist, randomRun, SIGNALS, simulationsOf } from '../../trace/random/design.ts';
import { randomAnalysers, settingsOf } from '../../trace/random/triggers.ts';

const LAST = 70;
const { long, wide, huge, ...PROBED } = SIGNALS;

function withPorts() {
  const signals = new Map(netlist.signals);
  for (const { name } of netlist.inputs) signals.set(name, { ...signals.get(name), direction: 'input' });
  return {
    ...netlist,
    signals,
    ports: netlist.inputs.map(({ name }) => ({ path: name, isTriState: false })),
  };
}

it('captures what a direct capture does, for every random trigger that fits', async () => {
  const run = randomRun(new Dice('generic'), LAST);
  const start = simulationsOf(run, true);
  const { clocks, plan, timebase } = start();
  const subject = { netlist: withPorts(), clocks, origin: { settings: {}, lookups: [] } };
  const signals = [...Object.keys(PROBED), 'mem'];
  const { record, texts } = buildGeneric(subject, { signals, width: 64, samples: 256 });
  const overlay = openGeneric(record);
  const instrumented = await planInstrumented(scratch(Object.fromEntries(texts)), record, plan);

  let fired = 0;
  for (const seed of seeds(8)) {
    const dice = new Dice(`generic ${seed}`);
    let analysers;
    do analysers = randomAnalysers(dice, { signals: PROBED, ...run });
    while (analysers.length > 1);
    const trigger = { ...settingsOf(analysers[0]), sampleOn: undefined, storeOnChange: undefined };
    // Only a simulation can pause.
    trigger.condition = trigger.condition.replace(/, pause\b|\bpause, /g, '').replace(/\bpause\b/g, 'stay');
    await within(`case ${seed}: ${JSON.stringify(trigger, null, 1)}`, async () => {
      let turn;
      try {
        turn = takeGenericTurn(overlay, { signals: trigger.signals, trigger });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/does not fit the engine/);
        return;
      }
      const board = { settings: runSchema.parse({}), cycles: LAST };
      const { segments } = await acquireVirtually(instrumented, record, turn, board);
      const direct = captureDirectly(start(), { ...trigger, signals: [...turn.probes.widths.keys()] }, LAST);
      expect(segmentsOf(captureOf('', segments, turn.probes, timebase))).toEqual(direct);
      fired += Number(direct.length > 0);
    });
  }
  expect(fired).toBeGreaterThan(2);
});
