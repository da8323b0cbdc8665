// Compiles a design for an island of the size and the channel width that it needs.
import { OVERLAY_DEFAULTS, type OverlaySettings } from '../../../../shared/overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import { SIX_INPUT } from '../../fabric/island/architecture.ts';
import { implement, leastChannelWidth, routeOn, type Implementation } from '../../fabric/island/implement.ts';
import { layOut, type Layout } from '../../fabric/island/layout.ts';
import type { Pinout } from '../../fabric/pinout.ts';
import { HIGH } from '../../netlist/gates.ts';
import { stage, type BuildOptions, type Compiled } from '../compiled.ts';
import { nameTable } from '../names.ts';
import type { DomainRecord } from '../overlay.ts';
import type { Subject } from '../subject.ts';
import { domainsOf } from './domains.ts';
import { synthesise, type Synthesis } from './synthesise.ts';

/** Channels are this much wider than the design needs, as in the papers. */
const SLACK = 1.3;
/** In each cluster. It is a way out for signals that never leave the cluster, and room for a trigger near its inputs. */
const SPARE_ELEMENTS = 1;

const evenWidth = (width: number): number => 2 * Math.round(width / 2);

/** Without `least`, the design needs less than the width that every device has anyway. */
async function chooseWidth(
  layout: Layout,
  { channelWidth, tight }: OverlaySettings,
  options: BuildOptions,
): Promise<{ width: number; least?: number }> {
  if (channelWidth !== undefined) return { width: evenWidth(channelWidth) };
  const narrow = tight ? 0 : 2 * Math.floor(OVERLAY_DEFAULTS.channelWidth / SLACK / 2);
  const name = 'Finding the least channel width';
  if (narrow > 0 && (await stage(options, name, routeOn(layout, narrow))))
    return { width: OVERLAY_DEFAULTS.channelWidth };
  const least = await stage(options, name, leastChannelWidth(layout, narrow));
  if (least === undefined)
    throw new InputError('the design cannot be routed at any channel width that the device can have');
  return { width: evenWidth(SLACK * least), least };
}

function pinoutOf({ netlist, design }: Synthesis, implementation: Implementation): Pinout {
  const [inputPads, outputPads] = [[...implementation.inputs], [...implementation.outputs]];
  return {
    top: netlist.top,
    inputs: netlist.inputs.map(({ name, range }, input) => ({
      name,
      range,
      pads: inputPads.splice(0, design.inputs[input].length),
    })),
    outputs: [...design.outputs].map(([name, { length }]) => ({
      name,
      range: netlist.signals.get(name)?.range as Pinout['outputs'][number]['range'],
      pads: outputPads.splice(0, length),
    })),
  };
}

/** Every clock gets a buffer, and the others go wherever there are the most signals to each. */
function planDomains({ logic, clocks }: Synthesis, nets: number[], buffers: number[]): DomainRecord[] {
  const members = domainsOf(
    logic,
    clocks.map(({ line }) => line),
  );
  const domains = clocks.map((clock, index): DomainRecord => ({
    ...clock,
    signals: [...nets.keys()].filter((signal) => members[index][nets[signal]]),
    buffers: [],
  }));
  const need = (domain: DomainRecord): number => (domain.signals.length + 1) / domain.buffers.length;
  for (const buffer of buffers)
    domains.reduce((most, each) => (need(each) > need(most) ? each : most)).buffers.push(buffer);
  return domains;
}

export async function compileForIsland(
  subject: Subject,
  settings: OverlaySettings,
  options: BuildOptions,
): Promise<Compiled> {
  const { tight, seed } = settings;
  let since = performance.now();
  const lap = (): number => -since + (since = performance.now());
  options.onProgress?.('Synthesising');
  const synthesis = await synthesise(subject, settings, SIX_INPUT.lutSize, options.signal);
  const { netlist, design, logic, clocks, coverage, warnings } = synthesis;
  const {
    spareClusters = tight ? 0 : OVERLAY_DEFAULTS.spareClusters,
    buffers = tight ? 1 : OVERLAY_DEFAULTS.buffers,
  } = settings;
  const room = {
    spareClusters,
    spareMemories: Math.max(buffers, clocks.length),
    spareElements: SPARE_ELEMENTS,
  };
  const layout = await stage(options, 'Placing', layOut(logic, { architecture: SIX_INPUT, ...room, seed }));
  const placing = lap();
  const { width, least } = await chooseWidth(layout, settings, options);
  const widthSearch = lap();
  const implementation = await stage(options, 'Routing', implement(layout, width));
  if (!implementation)
    throw new InputError(`the design cannot be routed with ${width} tracks in a channel; give it more`);

  const { island, device, bits } = implementation;
  const traceable = [...implementation.sources].filter(([net]) => net > HIGH);
  const [nets, sources] = [0, 1].map((side) => traceable.map((pair) => pair[side]));
  return {
    ...{ island, device, bits, sources, nets, coverage, warnings },
    pinout: pinoutOf(synthesis, implementation),
    gates: design.circuit.gates.list,
    names: nameTable(netlist, design),
    domains: planDomains(
      synthesis,
      nets,
      [...device.memories.keys()].filter((memory) => !device.hasMemory(bits, memory)),
    ),
    built: { leastChannelWidth: least, milliseconds: { compile: placing + lap(), widthSearch } },
  };
}
