// A debug turn: from signals and a trigger to a configuration that traces them. Only spare resources' bits change.
import { formatCount } from '../../../shared/format.ts';
import { formatDelay, type TriggerMethod, type TurnReport } from '../../../shared/overlay.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { changeOf, onesIn, type Bits } from '../fabric/bits.ts';
import type { Clocking } from '../fabric/device.ts';
import type { Paths } from '../fabric/paths.ts';
import { pinNet } from '../fabric/synthesis/circuit.ts';
import { analyseTiming } from '../fabric/timing.ts';
import { clocksPerBitAt, DEFAULT_BAUD, LEAST_CLOCKS_PER_BIT } from '../link/controller.ts';
import type { GateId } from '../netlist/gates.ts';
import { checkCounts, type CaptureSettings } from '../trace/settings.ts';
import type { NamedBit } from './names.ts';
import type { Domain, Overlay } from './overlay.ts';
import { selectBits, type Selection } from './selection.ts';
import { toNanoseconds } from './summary.ts';
import { install, type Installed } from './trigger/install.ts';
import { Shortage } from './trigger/instrument.ts';
import { lowerTrigger, type LoweredTrigger } from './trigger/lower.ts';
import { outcomeOf, wantedOf } from './wanted.ts';

export interface TurnRequest {
  /** Names or globs. */
  signals: readonly string[];
  /** By name or glob. A later one overrides an earlier, and any other signal has 1. */
  priorities?: readonly (readonly [glob: string, priority: number])[];
  /** Without one, the buffers never trigger. */
  trigger?: Omit<CaptureSettings, 'signals' | 'sampleOn'>;
  /** One of the overlay's clocks, perhaps after `negedge `. By default, its first. */
  sampleOn?: string;
  /** By default the overlay's cells, if it has any, and then incremental insertion. */
  method?: TriggerMethod;
  /** Of a real device's UART. With `fastest`, a bit is as few cycles as can be, for a simulated one. */
  baud?: number | 'fastest';
}

/** What it takes to read the buffers of a configuration. */
export interface Readout {
  buffers: number[];
  /** By traced gate, the node of its pin. */
  pins: Map<GateId, number>;
  /** By signal, its gates from the least significant. Only those that can be seen whole. */
  signals: Map<string, GateId[]>;
}

export interface Turn {
  bits: Bits;
  readout: Readout;
  /** By traced gate, the switches of its path. */
  paths: Map<GateId, number[]>;
  trigger?: Installed;
  report: TurnReport;
}

function domainFor({ domains, record }: Overlay, sampleOn?: string): { domain: Domain; clock: Clocking } {
  const [, edge, name] = /^\s*(?:(posedge|negedge)\s+)?(.*?)\s*$/s.exec(
    sampleOn ?? domains[0].clock,
  ) as string[];
  const domain = domains.find(({ clock }) => clock === name);
  if (record.ice40 && edge === 'negedge')
    throw new InputError(`an iCE40's buffers sample only on the rising edge of "${domains[0].clock}"`);
  if (domain) return { domain, clock: { line: domain.line, rising: edge !== 'negedge' } };
  const names = domains.map(({ clock }) => clock);
  throw new InputError(
    `this overlay samples only on ${names.join(' or ') || 'its implicit clock'}, and not on "${name}"${didYouMean(name, names)}`,
  );
}

function methodsFor({ record: { cells } }: Overlay, method?: TriggerMethod): TriggerMethod[] {
  if (method === undefined) return cells ? [cells.shape, 'incremental'] : ['incremental'];
  if (method === 'incremental' || method === cells?.shape) return [method];
  throw new InputError(`this overlay has no ${method} cells; build it again with ${method} triggers`);
}

/** Installs the trigger beside the traces on `paths`. */
function fit(
  overlay: Overlay,
  lowered: LoweredTrigger,
  bits: Bits,
  buffers: number[],
  paths: Selection['paths'],
  methods: TriggerMethod[],
): Installed {
  const { device, carriers, taken } = overlay.frozen;
  const nodesOn = (path: number[] = []): number[] => path.map((id) => device.graph.target[id]);
  const blocked = taken.slice();
  for (const node of nodesOn([...paths.values()].flat())) blocked[node] = 1;
  const controls = device.traceControls(buffers);
  const taps = new Map(
    [...lowered.signals].map(([leaf, signal]) => [
      leaf,
      [...carriers[signal], ...nodesOn(paths.get(overlay.record.nets[signal]))],
    ]),
  );
  const instrument = {
    circuit: lowered.circuit,
    taps: taps.set(lowered.armed, [controls.armed]),
    deliveries: (['trigger', 'store'] as const).map((pin) => ({
      net: pinNet(lowered[pin] ?? 0),
      nodes: controls[pin],
    })),
  };
  const causes: string[] = [];
  for (const method of methods) {
    try {
      return install(overlay, instrument, bits, { method, blocked });
    } catch (error) {
      if (!(error instanceof Shortage)) throw error;
      causes.push(
        `${method === 'incremental' ? 'the spare logic' : `the ${method} overlay`}: ${error.message}`,
      );
    }
  }
  throw new InputError(`the trigger does not fit ${causes.join('; nor ')}`);
}

/** Names the tap, or else the trigger, that has made the critical path longer. */
function slowdown(
  { frozen: { device, timing: before } }: Overlay,
  { period, arrival }: Paths,
  wanted: NamedBit[],
  pins: Readout['pins'],
): Problem[] {
  if (period <= before.period) return [];
  const [slowest] = [...pins].find(([, pin]) => arrival[pin] + device.delays.memorySetup >= period) ?? [];
  const name = wanted.find(({ gate }) => gate === slowest)?.name;
  const cause = slowest === undefined ? 'the trigger' : name ? `the tap on "${name}"` : 'a tap';
  const [from, to] = [before.period, period].map(toNanoseconds);
  return [
    {
      severity: 'warning',
      message: `${cause} lengthens the critical path from ${formatDelay(from)} to ${formatDelay(to, from)}`,
    },
  ];
}

/** `before` is the configuration that the device holds, by default the user's circuit alone. */
export function takeTurn(overlay: Overlay, request: TurnRequest, before: Bits = overlay.frozen.bits): Turn {
  const started = performance.now();
  const { frozen, names } = overlay;
  const { device } = frozen;
  const { domain, clock } = domainFor(overlay, request.sampleOn);
  const { depth, pre, segments = 1 } = request.trigger ?? { depth: device.memoryShape.depth, pre: 0 };
  if (request.trigger) checkCounts({ ...request.trigger, signals: [] });
  if (depth * segments > device.memoryShape.depth) {
    const needed = `${formatCount(depth * segments)}${segments > 1 ? ` for ${segments} segments of ${formatCount(depth)}` : ''}`;
    throw new InputError(
      `a trace buffer holds ${formatCount(device.memoryShape.depth)} samples, and this needs ${needed}`,
    );
  }

  const wanted = wantedOf(names, request.signals, request.priorities);
  const lowered =
    request.trigger &&
    lowerTrigger(overlay, request.trigger, clock, domain !== overlay.domains[0] || !clock.rising);
  const select = (reserved: Uint8Array): Selection =>
    selectBits({ ...overlay, reserved }, domain, wanted.bits, wanted.signals.values());
  const endsOf = ({ paths }: Selection): Readout['pins'] =>
    new Map([...paths].map(([gate, path]) => [gate, device.graph.target[path[path.length - 1]]]));

  const bits = frozen.bits.slice();
  let selection = select(overlay.reserved);
  const ends = new Set(endsOf(selection).values());
  const inUse = domain.buffers.filter((buffer) => device.memories[buffer].data.some((pin) => ends.has(pin)));
  let buffers = inUse.length > 0 ? inUse : domain.buffers.slice(0, 1);
  let installed: Installed | undefined;
  if (lowered) {
    const methods = methodsFor(overlay, request.method);
    try {
      installed = fit(overlay, lowered, bits, buffers, selection.paths, methods);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The traces may have walled in one of its inputs. They have many ways to go, so they give way.
      buffers = domain.buffers;
      installed = fit(overlay, lowered, bits, buffers, new Map(), methods);
      const reserved = overlay.reserved.slice();
      for (const id of installed.switches) reserved[device.graph.target[id]] = 1;
      for (const site of installed.sites) reserved[device.elements[site].output] = 1;
      selection = select(reserved);
    }
  }
  const [{ paths, reasons }, pins] = [selection, endsOf(selection)];
  for (const id of [...paths.values()].flat()) device.connect(bits, id);
  const [{ ice40 }, { baud = DEFAULT_BAUD }] = [overlay.record, request];
  const clocksPerBit =
    !ice40 || baud === 'fastest' ? LEAST_CLOCKS_PER_BIT : clocksPerBitAt(1e9 / ice40.period, baud);
  device.writeTrace(bits, buffers, {
    clock,
    depth,
    pre,
    segments,
    qualified: lowered?.store !== undefined,
    clocksPerBit,
  });
  const timing = analyseTiming(device, changeOf(frozen.bits, bits), frozen.timing);

  const { report: outcome, whole } = outcomeOf(wanted, reasons, pins);
  const report: TurnReport = {
    ...outcome,
    clock: domain.clock,
    pins: { used: pins.size, total: domain.pinNodes.length },
    trigger: installed && {
      method: installed.method,
      luts: installed.luts,
      flipFlops: installed.flipFlops,
      elements: installed.sites.length,
    },
    bitsChanged: onesIn(changeOf(before, bits)).length,
    criticalPath: toNanoseconds(timing.period),
    warnings: [...(lowered?.warnings ?? []), ...slowdown(overlay, timing, wanted.bits, pins)],
    milliseconds: performance.now() - started,
  };
  const readout = { buffers, pins, signals: whole };
  return { bits, readout, paths, trigger: installed, report };
}
