// The session's methods that look into the design: explanations, its sources and its memories.
import { Explainer } from '../../engine/explain/explain.ts';
import { withFaultsMarked } from '../../engine/explain/faults.ts';
import { memoriesOf, modulesIn, readMemory, signalsSeenFrom } from '../../engine/explain/inspect.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import type { RunJob } from './viewing.ts';

type Methods = Handlers<'explain' | 'sourceModules' | 'sourceSignals' | 'memories' | 'readMemory'>;

export function explainingMethods(design: () => OpenDesign, runJob: RunJob): Methods {
  return {
    explain(request) {
      const { simulation, settings } = design();
      return runJob('Looking for the last write', async (work) => {
        const explainer = new Explainer(simulation, settings.resets, work);
        const explanation = await ('subject' in request
          ? explainer.explain(request.subject)
          : explainer.explainSignal(request.signal, Number(request.time)));
        return withFaultsMarked(simulation.plan, explanation);
      });
    },
    sourceModules: ({ path }) => modulesIn(design().simulation.netlist, path),
    sourceSignals: ({ scope }) => signalsSeenFrom(design().simulation.netlist, scope),
    memories: () => memoriesOf(design().simulation.netlist),
    readMemory: ({ signal, time, first, count }) =>
      readMemory(design().simulation, signal, Number(time), first, count),
  };
}
