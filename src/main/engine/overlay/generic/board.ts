// The virtual board of an overlay for any FPGA. It simulates the Verilog in the overlay's folder.
//
// Setting up the instrument takes cycles, and a capture is to start at cycle 0. So one run is set up and started
// through its UART, and what that left in the instrument's settings is the initial state of a second.
import { join } from 'node:path';
import { designSchema, type RunSettings } from '../../../../shared/project.ts';
import { stateFinder } from '../../fault/bits.ts';
import { loadDesign, type LoadOptions } from '../../frontend/load.ts';
import { LEAST_CLOCKS_PER_BIT } from '../../link/controller.ts';
import type { Port } from '../../link/port.ts';
import { virtualBoard } from '../../link/virtual-board.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { Simulation } from '../../sim/simulation.ts';
import { emptyLog } from '../../stimulus/input-log.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import { planFor } from '../run.ts';
import { INSTANCE, PORTS, type GenericRecord } from './record.ts';

/** What the host's requests change. */
const SET_UP = new RegExp(`^${INSTANCE}\\.(.*settings\\.held|controller\\.recorder\\.running)$`);

/** The run of the instrumented Verilog that a run of the design stands for. */
export async function planInstrumented(
  folder: string,
  { summary: { top, sources } }: GenericRecord,
  plan: RunPlan,
  { signal, onStage }: LoadOptions = {},
): Promise<RunPlan> {
  const settings = designSchema.parse({
    top,
    sources: sources.map((file) => join(folder, file)),
    defines: { SYNTHESIS: '1' },
    parameters: { OVERSCOPE_CLOCKS_PER_BIT: String(LEAST_CLOCKS_PER_BIT) },
  });
  const { netlist } = await loadDesign(settings, { signal, onStage });
  // An implicit clock has become the first input after the design's own.
  const pin = { input: plan.design.netlist.inputs.length, bit: 0 };
  const clocks = plan.design.clocks.map((clock) =>
    clock.pin ? clock : { ...clock, name: PORTS.clock, pin },
  );
  return planFor(netlist, { ...plan, design: { ...plan.design, clocks } });
}

function carriedOver(simulation: Simulation): Netlist {
  const { netlist } = simulation;
  const registers = netlist.registers.map((register) => ({ ...register }));
  const find = stateFinder(netlist);
  for (const signal of netlist.signals.values()) {
    if (!SET_UP.test(signal.path)) continue;
    [...simulation.get(signal.path).toString(2)].reverse().forEach((digit, offset) => {
      const state = find({ signal, offset });
      if (state && 'register' in state)
        registers[state.register].initial |= BigInt(digit) << BigInt(state.bit);
    });
  }
  return { ...netlist, registers };
}

/** `plan` is from `planInstrumented`. The board is at cycle 0, and as `setUp` left its instrument. */
export async function setUpVirtually(
  plan: RunPlan,
  settings: RunSettings,
  lastCycle: number,
  setUp: (port: Port) => Promise<void>,
): Promise<Port> {
  const wiring = { ...PORTS, clocksPerBit: LEAST_CLOCKS_PER_BIT, lastCycle };
  const first = new Simulation(plan.design.netlist, settings, { plan: { ...plan, log: emptyLog() } });
  await setUp(virtualBoard(first, wiring));
  const netlist = carriedOver(first);
  const second = new Simulation(netlist, settings, {
    plan: { ...plan, design: { ...plan.design, netlist } },
  });
  return virtualBoard(second, wiring);
}
