// Plans a run that replays a VCD on the design's inputs, and finds the first output that differs from it.
import type { Ending } from '../../../../shared/api.ts';
import { formatQuantity, formatTime } from '../../../../shared/format.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import type { RunSettings } from '../../../../shared/project.ts';
import { findInputBit } from '../../netlist/inputs.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { clockingInputs, resolveClocks, type Clock } from '../../sim/clocks.ts';
import { compileDesign, type CompiledDesign } from '../../sim/program/design.ts';
import { pacer } from '../../system/pace.ts';
import { resetInputs, type PlanOptions, type RunPlan } from '../plan.ts';
import { listNames, portsOf } from './instance.ts';
import { replayDump, type Mismatch, type Reading, type Replay, type Wiring } from './replay.ts';
import { planTimeline, TICK_EXPONENT } from './timeline.ts';
import { readTrace, type Trace } from './trace.ts';

function wire(netlist: Netlist, clocks: Clock[], settings: RunSettings, trace: Trace, file: string): Wiring {
  const { ports } = trace;
  const [{ pin, name, period }] = clocks;
  const inputByName = new Map(netlist.inputs.map((input, index) => [input.name, index]));
  const indices = ports.map((port) => inputByName.get(port.name) ?? -1);
  const clock = pin && { port: indices.indexOf(pin.input), bit: pin.bit };
  if (clock && clock.port < 0)
    throw new InputError(`the clock "${name}" is not in ${trace.path || 'this dump'}`, { file });
  const timeline = planTimeline(trace, clock, period);
  if (clock && timeline.edges.length === 0)
    throw new InputError(`the clock "${name}" never changes here; name another as the first`, { file });

  const others = [...clocks.map((each) => each.name), ...clockingInputs(netlist).direct]
    .filter((other) => other !== name)
    .map((other) => findInputBit(netlist, other, 'clock').input);
  return {
    trace,
    timeline,
    inputs: indices.map((input, port) => (port === clock?.port && ports[port].width === 1 ? -1 : input)),
    isClock: indices.map((input) => others.includes(input)),
    clockPort: clock?.port,
    resets: resetInputs(netlist, clocks, settings).filter(({ input }) => !indices.includes(input)),
  };
}

/** Starts from the usual reading, and keeps each departure from it that agrees with the dump for longer. */
async function bestReading(
  { trace: { ports }, inputs, isClock, clockPort }: Wiring,
  edgeSees: RunSettings['edgeSees'],
  attempt: (reading: Reading, whole: boolean) => Promise<Replay>,
): Promise<{ reading: Reading; replay: Replay }> {
  const all = [...ports.keys()];
  const clocks = all.filter((port) => port === clockPort || (isClock[port] && ports[port].width === 1));
  const data = all.filter((port) => inputs[port] >= 0 && !isClock[port] && port !== clockPort);
  const usual = new Set(edgeSees === 'new' ? data : []);
  const first = await attempt(usual, true);
  const racing = edgeSees ? [] : [...first.racing].filter((port) => port !== clockPort);
  const departures = [
    racing,
    clocks,
    [...racing, ...clocks],
    ...[...racing, ...clocks].map((port) => [port]),
  ];
  const reach = ({ mismatch }: Replay): number =>
    mismatch ? mismatch.step * ports.length + mismatch.port : Infinity;

  let best = { reading: usual, replay: first };
  const tried = new Set([all.map((port) => usual.has(port)).join()]);
  for (let before; best !== before;) {
    before = best;
    for (const flipped of departures) {
      const reading = new Set(all.filter((port) => best.reading.has(port) !== flipped.includes(port)));
      const key = all.map((port) => reading.has(port)).join();
      if (!best.replay.mismatch || tried.has(key)) continue;
      tried.add(key);
      const replay = await attempt(reading, false);
      if (reach(replay) > reach(best.replay)) best = { reading, replay };
    }
  }
  if (best.replay.mismatch && best.replay !== first) best.replay = await attempt(best.reading, true);
  return best;
}

function valueText(width: number, value: bigint, known = -1n): string {
  if (BigInt.asIntN(width, known) === -1n) return `0x${value.toString(16)}`;
  const digit = (bit: bigint): string => ((known >> bit) & 1n ? String((value >> bit) & 1n) : 'x');
  return `0b${Array.from({ length: width }, (_, place) => digit(BigInt(width - 1 - place))).join('')}`;
}

function failure({ ports, times, timescale }: Trace, found: Mismatch, origin: string): Ending {
  const { name, width, source } = ports[found.port];
  const time = times[Math.min(found.step, times.length - 1)];
  const mismatch = {
    signal: name,
    expected: valueText(width, found.expected, found.known),
    actual: valueText(width, found.actual),
    dumpTime: formatTime(BigInt(Math.round(time * timescale.count)), timescale.exponent),
  };
  const { cycle } = found;
  const moment = `${found.step < times.length ? 'just before' : 'from'} ${mismatch.dumpTime}`;
  const message = `"${name}" is ${mismatch.actual} in cycle ${cycle}, but ${origin} has ${mismatch.expected} ${moment}`;
  return { kind: 'failure', cycle, message, source, mismatch };
}

function doubts(netlist: Netlist, wiring: Wiring, assumed: number[], { checks, excused }: Replay): string[] {
  const { trace, resets, isClock, clockPort } = wiring;
  const driven = new Set(resets.map(({ input }) => netlist.inputs[input].name));
  const present = new Set(trace.ports);
  const absent = portsOf(netlist).filter((port) => !present.has(port) && !driven.has(port.name));
  const isAnyClock = (port: number): boolean => isClock[port] || port === clockPort;
  const named = (ports: number[]): { name: string }[] => ports.map((port) => trace.ports[port]);
  const lists: [{ name: string }[], string][] = [
    [
      absent.filter(({ direction }) => direction !== 'output'),
      'these inputs are not in the dump, and stay 0',
    ],
    [
      absent.filter(({ direction }) => direction === 'output'),
      'these outputs are not in the dump, so are not checked',
    ],
    [
      named(assumed.filter(isAnyClock)),
      'to agree with the dump, the first value of these clocks is taken as an edge',
    ],
    [
      named(assumed.filter((port) => !isAnyClock(port))),
      'to agree with the dump, an edge is taken to see the new value of these inputs when both change at once (--edge-sees decides this)',
    ],
  ];
  const messages = lists.flatMap(([ports, text]) =>
    ports.length > 0 ? `${text}: ${listNames(ports.map(({ name }) => name))}` : [],
  );
  if (excused) {
    messages.push(
      `"${trace.ports[excused.port].name}" differs from the dump before the first clock edge; this is allowed, since Verilator applies an asynchronous reset that is active from the start only then`,
    );
  }
  return checks > 0
    ? messages
    : [...messages, 'no output has a known value in the dump, so nothing is checked'];
}

/** `origin` says in messages whose values the dump holds. */
export async function planDump(
  netlist: Netlist,
  settings: RunSettings,
  file: string,
  { signal, onStage }: PlanOptions,
  origin = 'the dump',
): Promise<RunPlan> {
  const { clocks } = resolveClocks(netlist, settings.clocks);
  const onProgress = (fraction: number): void =>
    onStage?.(`Reading the dump: ${Math.floor(100 * fraction)}%`);
  const trace = await readTrace(file, netlist, settings.instance, { signal, onProgress });
  const wiring = wire(netlist, clocks, settings, trace, file);
  const { period, halfPeriod, firstLevel } = wiring.timeline;
  const loggedClocks = wiring.inputs.filter((_, port) => wiring.isClock[port]);

  const compiled = new Map<boolean, CompiledDesign>();
  const designFor = (reading: Reading): CompiledDesign => {
    const startsHigh = firstLevel !== reading.has(wiring.clockPort ?? -1);
    const design =
      compiled.get(startsHigh) ?? compileDesign(netlist, [{ ...clocks[0], period, halfPeriod, startsHigh }]);
    design.code.loggedClocks = loggedClocks;
    compiled.set(startsHigh, design);
    return design;
  };
  onStage?.('Checking the outputs');
  const breathe = pacer(signal);
  const { reading, replay } = await bestReading(wiring, settings.edgeSees, (each, whole) =>
    replayDump(designFor(each), wiring, each, whole, breathe),
  );

  const assumed = [...reading].filter(
    (port) => !settings.edgeSees || wiring.isClock[port] || port === wiring.clockPort,
  );
  const warnings = doubts(netlist, wiring, assumed, replay).map((message): Problem => ({
    severity: 'warning',
    file: settings.stimulus,
    message,
  }));
  return {
    design: designFor(reading),
    timebase: { exponent: TICK_EXPONENT, ticksPerCycle: 2 * halfPeriod },
    log: replay.log,
    lastCycle: replay.lastCycle,
    failure: replay.mismatch && failure(trace, replay.mismatch, origin),
    success:
      replay.checks === 0
        ? `No output could be compared with ${origin}.`
        : `The outputs agree with ${origin} in ${formatQuantity(replay.checks, 'comparison')}.`,
    warnings: [...trace.warnings, ...warnings],
  };
}
