// All that a thread needs to decide faults, as plain data: the design with its taps, its stimulus, and what to watch.
import type { CampaignSettings, FaultList } from '../../../../shared/campaign.ts';
import { InputError, relocated } from '../../../../shared/problem.ts';
import type { Blueprint } from '../../frontend/blueprint.ts';
import type { Net } from '../../frontend/lower/taps.ts';
import { matchSignals, signalNode } from '../../netlist/names.ts';
import { TAP, type Netlist, type NodeId } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import type { Clock } from '../../sim/clocks.ts';
import type { Drive } from '../../sim/program/design.ts';
import type { InputLog } from '../../stimulus/input-log.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import { compileCondition } from '../../trigger/compile.ts';
import { stateFinder, tapOf, type NamedBit, type StateBit, type Target } from '../bits.ts';
import type { Injection } from '../injection.ts';

export interface Rig extends Drive, Pick<CampaignSettings, 'model' | 'simultaneous' | 'cycles'> {
  /** It has no effects: a faulty run goes on through `$finish` and false assertions. */
  netlist: Netlist;
  logs: InputLog[];
  observed: NodeId[];
  /** One bit. */
  detect: NodeId;
  /** The named registers, as their readers see them. */
  kept: NodeId[];
  /** The inputs from this one on control taps: for all but upsets, one for each site. */
  firstTap: number;
  /** How many of the memories are the design's. The rest belong to `detect`. */
  ownMemories: number;
  /** For upsets, by site. */
  states: StateBit[];
}

export type Faults = Pick<FaultList, 'places' | 'variants'>;

export function injectionsOf(
  { model, simultaneous, firstTap, states }: Rig,
  { places, variants }: Faults,
  fault: number,
): Injection[] {
  const variant = variants[fault];
  const sites = Array.from(places.subarray(fault * simultaneous, (fault + 1) * simultaneous));
  const set = (cycle: number, valueAt: (position: number) => number): Injection[] =>
    sites.map((site, position) => ({ cycle, input: firstTap + site, value: valueAt(position) }));
  if (model === 'seu') return sites.map((site) => ({ cycle: variant, flip: states[site] }));
  if (model === 'set') return [...set(variant, () => TAP.invert), ...set(variant + 1, () => 0)];
  return set(0, (position) => TAP.hold | ((variant >> position) & 1 ? TAP.invert : 0));
}

/** Makes an observer's history part of the design, so that it is restored and compared with the rest. */
function absorb(observer: Observer, clocks: Clock[]): { netlist: Netlist; clocks: Clock[] } {
  const { netlist, nodes, registers, memories } = observer;
  const inputs = [...netlist.inputs];
  if (registers.length === 0) return { netlist: { ...netlist, nodes }, clocks };
  const pin = clocks[0].pin ?? {
    input: inputs.push({ name: '\0clock', range: { left: 0, right: 0 }, node: observer.variable(1) }) - 1,
    bit: 0,
  };
  const edges = [{ node: observer.slice(inputs[pin.input].node, pin.bit, 1), rising: true }];
  const ownMemories = memories.map(({ width, depth, writes }) => ({
    width,
    depth,
    initial: new Map<number, bigint>(),
    writes: writes.map(({ enable, address, data }) => ({
      edges,
      address,
      data,
      mask: observer.resize(enable, width, true),
    })),
  }));
  const ownRegisters = registers.map(({ stored, next, initial }) => ({
    stored,
    level: stored,
    edges,
    next,
    initial,
    initialised: 0n,
  }));
  return {
    netlist: {
      ...netlist,
      nodes,
      inputs,
      registers: [...netlist.registers, ...ownRegisters],
      memories: [...netlist.memories, ...ownMemories],
    },
    clocks: [{ ...clocks[0], pin }, ...clocks.slice(1)],
  };
}

function observedNames(netlist: Netlist, { observe }: CampaignSettings): string[] {
  if (observe) return matchSignals(netlist, observe);
  const outputs = [...netlist.signals.values()].filter(
    ({ scope, direction }) => scope === '' && direction && direction !== 'input',
  );
  if (outputs.length === 0) throw new InputError('this design has no outputs; name the signals to observe');
  return outputs.map(({ path }) => path);
}

/** One bit. */
export function detector(observer: Observer, { detect }: CampaignSettings): NodeId {
  return relocated(
    () => (detect === undefined ? observer.constant(1, 0) : compileCondition(observer, detect)),
    ({ severity, message }) => ({ severity, message: `in the condition that detects: ${message}` }),
  );
}

export function buildRig(
  { design }: RunPlan,
  logs: InputLog[],
  settings: CampaignSettings,
  targets: Target[],
  blueprint: Blueprint | undefined,
): Rig {
  const { model, simultaneous, cycles } = settings;
  const plain = design.netlist;
  const tapped = blueprint?.withTaps({ bridges: [], nets: targets.map(tapOf) as Net[] }) ?? plain;
  const observer = new Observer({
    ...tapped,
    effects: [],
    places: undefined,
    outlines: undefined,
  });
  const nodesOf = (names: string[]): NodeId[] => [
    ...new Set(names.map((name) => signalNode(tapped, observer, name))),
  ];
  const observed = nodesOf(observedNames(plain, settings));
  const kept = nodesOf(
    [...plain.signals.values()].filter(({ kind }) => kind === 'register').map(({ path }) => path),
  );
  const detect = detector(observer, settings);
  const find = stateFinder(tapped);
  const { netlist, clocks } = absorb(observer, design.clocks);
  return {
    ...{ model, simultaneous, cycles, logs, observed, detect, kept, clocks },
    netlist: { ...netlist, signals: new Map(), scopes: [] },
    random: design.random,
    code: { loggedClocks: design.code.loggedClocks },
    firstTap: plain.inputs.length,
    ownMemories: plain.memories.length,
    states: model === 'seu' ? targets.map((target) => find(target as NamedBit) as StateBit) : [],
  };
}
