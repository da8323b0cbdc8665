// The folder of an overlay for any FPGA, as the commands use it.
import { InputError } from '../../../../shared/problem.ts';
import { captureOf } from '../../link/rows.ts';
import { readConfiguration, writeConfiguration } from '../folder.ts';
import { requireRunOf, type Target } from '../run.ts';
import { planInstrumented } from './board.ts';
import { acquireFromPort, acquireVirtually } from './capture.ts';
import type { GenericOverlay } from './record.ts';
import { takeGenericTurn } from './turn.ts';

export function genericTarget(overlay: GenericOverlay, folder: string): Target {
  const { record, names } = overlay;
  return {
    design: record.design,
    depth: record.summary.samples,
    async select(request) {
      const { settings, report } = takeGenericTurn(overlay, request, readConfiguration(folder));
      return { report, files: [await writeConfiguration(folder, settings)] };
    },
    async capture(request, run) {
      const { plan, port, signal, onProgress } = run;
      requireRunOf(record.design, record.summary.clock, plan, folder);
      const turn = takeGenericTurn(overlay, request, readConfiguration(folder));
      run.onTurn?.(turn.report, []);
      if (turn.probes.widths.size === 0) throw new InputError('none of these signals can be traced whole');
      const virtual =
        port === undefined && (await planInstrumented(folder, record, plan, { signal, onStage: onProgress }));
      const { segments, complete } = await (virtual
        ? acquireVirtually(virtual, record, turn, run)
        : acquireFromPort(port as string, record, turn, run));
      return {
        report: turn.report,
        capture: captureOf(request.trigger.name, segments, turn.probes, plan.timebase),
        complete,
        cycle: virtual ? run.cycles : undefined,
        netlist: names.netlist,
        timebase: plan.timebase,
      };
    },
  };
}
