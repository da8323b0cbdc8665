// Campaigns in this process, and the same verdicts found the slow way: one whole run for each fault.
import { join } from 'node:path';
import { Decider } from '../../../../src/main/engine/fault/campaign/decider.ts';
import { prepareCampaign } from '../../../../src/main/engine/fault/campaign/prepare.ts';
import { withFaults } from '../../../../src/main/engine/fault/inject.ts';
import { blueprintOf } from '../../../../src/main/engine/frontend/blueprint.ts';
import { matchSignals } from '../../../../src/main/engine/netlist/names.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { planProject } from '../../../../src/main/engine/stimulus/start.ts';
import { campaignSchema, faultText, OUTCOMES } from '../../../../src/shared/campaign.ts';
import { designSchema, runSchema } from '../../../../src/shared/project.ts';
import { scratch } from '../../../support/tools.ts';

export async function planOf(text, run = {}, file = 'top.v') {
  const design = designSchema.parse({ sources: [join(scratch({ [file]: text }), file)] });
  const plan = await planProject({ design, run: runSchema.parse(run) }, {});
  // The sources go when the test ends, and the plan may not.
  await blueprintOf(plan.origin);
  return plan;
}

export const simulationOf = (plan) => new Simulation(plan.design.netlist, runSchema.parse({}), { plan });

export const prepare = (plan, settings) => prepareCampaign(plan, campaignSchema.parse(settings));

/** Lines such as `flip:a@3 failure 5`. */
export function verdictsOf({ rig, result }, backEnd) {
  const { outcomes, cycles, ...used } = new Decider(rig, backEnd).decide(result);
  if (used.backEnd !== backEnd) throw new Error(`${backEnd} was not used`);
  return Array.from(
    outcomes,
    (outcome, fault) => `${faultText(result, result.settings, fault)} ${OUTCOMES[outcome]} ${cycles[fault]}`,
  );
}

/** As the contract words it. `detect` is a signal. */
export function oneAtATime(plan, { cycles, observe, detect }) {
  const { netlist } = plan.design;
  const signals = [...netlist.signals.values()];
  const outputs =
    observe ??
    signals.filter(({ scope, direction }) => scope === '' && direction === 'output').map(({ path }) => path);
  const state = signals
    .filter(({ kind }) => kind !== 'wire')
    .flatMap(({ path }) => matchSignals(netlist, [path]));
  const valuesOf = (run, names) => names.map((name) => run.get(name)).join();
  const good = simulationOf(plan);
  const expected = Array.from(
    { length: cycles + 1 },
    (_, cycle) => (good.seek(cycle), valuesOf(good, outputs)),
  );
  const final = valuesOf(good, state);

  return async (fault) => {
    const run = simulationOf(await withFaults(plan, [fault]));
    for (let cycle = 0; cycle <= cycles; cycle++) {
      run.seek(cycle);
      if (detect && run.get(detect)) return `${fault} detected ${cycle}`;
      if (valuesOf(run, outputs) !== expected[cycle]) return `${fault} failure ${cycle}`;
    }
    return `${fault} ${valuesOf(run, state) === final ? 'masked' : 'latent'} 0`;
  };
}
