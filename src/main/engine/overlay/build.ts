// Builds an overlay: compiles the design as if nothing were to be added, freezes it, and lays the instruments.
import { OVERLAY_DEFAULTS, type OverlaySettings } from '../../../shared/overlay.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { Pinout } from '../fabric/decode.ts';
import { SIX_INPUT } from '../fabric/island/architecture.ts';
import { implement, leastChannelWidth, routeOn, type Implementation } from '../fabric/island/implement.ts';
import { layOut, type Layout } from '../fabric/island/layout.ts';
import { HIGH } from '../netlist/gates.ts';
import { paced, type Steps } from '../system/steps.ts';
import { domainsOf } from './domains.ts';
import { freeze } from './frozen.ts';
import { identityOf } from './identity.ts';
import { nameTable } from './names.ts';
import { growNetwork } from './network/trees.ts';
import { openRecord, type DomainRecord, type Overlay } from './overlay.ts';
import { synthesise, type Subject, type Synthesis } from './synthesise.ts';
import { nodesOf } from './trigger/cells.ts';
import { buildCells } from './trigger/shapes.ts';

export interface BuildOptions {
  signal?: AbortSignal;
  /** `fraction` is of that stage, if it is known. */
  onProgress?: (stage: string, fraction?: number) => void;
}

type Stage = <Result>(name: string, work: Steps<Result>) => Promise<Result>;

/** Channels are this much wider than the design needs, as in the papers. */
const SLACK = 1.3;
/** In each cluster. It is a way out for signals that never leave the cluster, and room for a trigger near its inputs. */
const SPARE_ELEMENTS = 1;

const evenWidth = (width: number): number => 2 * Math.round(width / 2);

/** Without `least`, the design needs less than the width that every device has anyway. */
async function chooseWidth(
  layout: Layout,
  { channelWidth, tight }: OverlaySettings,
  stage: Stage,
): Promise<{ width: number; least?: number }> {
  if (channelWidth !== undefined) return { width: evenWidth(channelWidth) };
  const narrow = tight ? 0 : 2 * Math.floor(OVERLAY_DEFAULTS.channelWidth / SLACK / 2);
  const name = 'Finding the least channel width';
  if (narrow > 0 && (await stage(name, routeOn(layout, narrow))))
    return { width: OVERLAY_DEFAULTS.channelWidth };
  const least = await stage(name, leastChannelWidth(layout, narrow));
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

export async function buildOverlay(
  subject: Subject,
  settings: OverlaySettings,
  { signal, onProgress }: BuildOptions = {},
): Promise<{ overlay: Overlay; warnings: Problem[] }> {
  const {
    tight,
    seed,
    connectivity,
    coverage,
    triggers = coverage ? 'triangular' : 'incremental',
  } = settings;
  if (coverage && triggers !== 'triangular')
    throw new InputError(`coverage needs the triangular overlay, so triggers cannot be "${triggers}"`);
  const stage: Stage = (name, work) => {
    onProgress?.(name, 0);
    return paced(work, signal, (fraction) => onProgress?.(name, fraction));
  };
  let since = performance.now();
  const lap = (): number => -since + (since = performance.now());

  onProgress?.('Synthesising');
  const synthesis = await synthesise(subject, settings, SIX_INPUT.lutSize, signal);
  const {
    spareClusters = tight ? 0 : OVERLAY_DEFAULTS.spareClusters,
    buffers = tight ? 1 : OVERLAY_DEFAULTS.buffers,
  } = settings;
  const spareMemories = Math.max(buffers, synthesis.clocks.length);
  const layout = await stage(
    'Placing',
    layOut(synthesis.logic, {
      architecture: SIX_INPUT,
      spareClusters,
      spareMemories,
      spareElements: SPARE_ELEMENTS,
      seed,
    }),
  );
  const placing = lap();
  const { width, least } = await chooseWidth(layout, settings, stage);
  const widthSearch = lap();
  const implementation = await stage('Routing', implement(layout, width));
  if (!implementation)
    throw new InputError(`the design cannot be routed with ${width} tracks in a channel; give it more`);
  const compile = placing + lap();

  const { island, device, bits } = implementation;
  const traceable = [...implementation.sources].filter(([net]) => net > HIGH);
  const [nets, sources] = [0, 1].map((side) => traceable.map((pair) => pair[side]));
  const frozen = freeze(device, bits, sources);
  const domains = planDomains(synthesis, nets, frozen.spareMemories);
  const blocked = frozen.taken.slice();
  const cells =
    triggers === 'incremental'
      ? undefined
      : await stage(
          'Laying the trigger cells',
          buildCells(frozen, { shape: triggers, flipFlops: settings.flipFlops, seed }),
        );
  for (const node of nodesOf(device, cells)) blocked[node] = 1;
  const network = await stage(
    'Growing the trace network',
    growNetwork(frozen, { domains, blocked, connectivity, seed }),
  );

  const { netlist, design, warnings } = synthesis;
  const record = {
    ...{ island, bits, sources, nets, domains, network, cells },
    design: identityOf(subject.netlist.top, subject.origin),
    pinout: pinoutOf(synthesis, implementation),
    gates: design.circuit.gates.list,
    names: nameTable(netlist, design),
    coverage: synthesis.coverage,
    built: {
      settings: { ...settings, triggers },
      leastChannelWidth: least,
      milliseconds: { compile, widthSearch, overlay: lap() },
    },
  };
  return { overlay: openRecord(record, frozen), warnings };
}
