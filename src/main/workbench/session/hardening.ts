// The session's methods that harden the design, and measure what that gains.
import { compareHardening } from '../../engine/harden/compare.ts';
import { hardenNetlist, writeHardened } from '../../engine/harden/harden.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import type { RunJob } from './viewing.ts';

export function hardeningMethods(
  design: () => OpenDesign,
  runJob: RunJob,
): Handlers<'writeHardened' | 'compareHardening'> {
  return {
    async writeHardened({ hardening, path }) {
      const { plan, summary } = design();
      const { verilog, ...result } = hardenNetlist(plan.design.netlist, hardening);
      await writeHardened(path, verilog, summary.files);
      return result;
    },
    compareHardening({ hardening, trial }) {
      const [{ plan }, edits] = [design(), design().edits()];
      return runJob('Comparing hardening', async (work) => {
        work.onProgress(0);
        return compareHardening(plan, hardenNetlist(plan.design.netlist, hardening), trial, {
          ...work,
          edits,
        });
      });
    },
  };
}
