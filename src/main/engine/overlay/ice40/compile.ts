// Compiles a design for an iCE40 with Yosys and nextpnr, and works out which node each of its gates has become.
import { formatQuantity } from '../../../../shared/format.ts';
import { ICE40_BUFFERS, type Ice40Part, type OverlaySettings } from '../../../../shared/overlay.ts';
import { InputError } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import { bitsOfBytes } from '../../fabric/bits.ts';
import { Database } from '../../fabric/ice40/database.ts';
import { ice40Device } from '../../fabric/ice40/device.ts';
import { Die } from '../../fabric/ice40/die.ts';
import { runNextpnr } from '../../fabric/ice40/nextpnr.ts';
import { PARTS } from '../../fabric/ice40/parts.ts';
import { MEMORY_SHAPE } from '../../fabric/island/architecture.ts';
import { lowerToGates } from '../../fabric/synthesis/design.ts';
import { readWiring } from '../../fabric/wiring.ts';
import { STAMP_BITS, UART_PORTS } from '../../link/controller.ts';
import { HIGH, LOW, type GateId } from '../../netlist/gates.ts';
import type { Signal } from '../../netlist/netlist.ts';
import { resolveClocks } from '../../sim/clocks.ts';
import { readText } from '../../system/text.ts';
import type { BuildOptions, Compiled } from '../compiled.ts';
import { nameTable } from '../names.ts';
import type { Subject } from '../subject.ts';
import { assemble } from './assemble.ts';
import { requirePins, unpinned } from './pins.ts';
import { readPlaced } from './placed.ts';
import { registerNames } from './registers.ts';
import {
  circuitText,
  keptSignals,
  PROBES,
  synthesiseController,
  synthesiseForIce40,
  TOP,
  wordsOf,
  type Bit,
  type JsonModule,
} from './synthesis.ts';

/** The most is nextpnr's own default. */
const DENSITY = { least: 0.6, most: 0.9, margin: 0.1 };
const STAMP_RAMS = STAMP_BITS / 16;

function chooseBuffers(
  database: Database,
  { cells }: JsonModule,
  { device, buffers }: OverlaySettings,
): number {
  const total = database.cells().filter(({ name }) => name === 'ram').length;
  const used = Object.values(cells).filter(({ type }) => type.startsWith('SB_RAM')).length;
  const spare = total - used - STAMP_RAMS;
  if (spare >= (buffers ?? 1)) return buffers ?? Math.min(spare, ICE40_BUFFERS);
  throw new InputError(
    `the ${device} has ${total} memory blocks: the design takes ${used} and the time stamps ${STAMP_RAMS}, which leaves too few for ${formatQuantity(buffers ?? 1, 'trace buffer')}`,
  );
}

/** How full to pack the tiles. In a full one, a signal that never leaves it may have no free wire to leave by. */
function densityFor(database: Database, modules: JsonModule[]): number {
  const total = database.cells().filter(({ name }) => name.startsWith('lc')).length;
  const needed = modules
    .flatMap(({ cells }) => Object.values(cells))
    .filter(({ type }) => /^SB_(LUT4|DFF)/.test(type)).length;
  return Math.min(DENSITY.most, Math.max(DENSITY.least, needed / total + DENSITY.margin));
}

export async function compileForIce40(
  subject: Subject,
  settings: OverlaySettings & { device: Ice40Part },
  { signal, onProgress }: BuildOptions,
): Promise<Compiled> {
  const { netlist } = subject;
  const part = PARTS[settings.device];
  const database = new Database(part);
  const { package: packageName = part.package, pcf } = settings;
  if (!database.packages().includes(packageName))
    throw new InputError(
      `the ${settings.device} comes in ${database.packages().join(', ')}, and not in "${packageName}"${didYouMean(packageName, database.packages())}`,
    );
  requirePins(netlist, packageName, database.pinCount(packageName));
  const pins = pcf === undefined ? undefined : { file: pcf, text: readText(pcf) };
  const {
    clocks: [clock],
    warnings,
  } = resolveClocks(netlist, subject.clocks);
  if (!clock.pin) throw new InputError('the capture controller needs a clock, and this design has none');
  for (const name of Object.values(UART_PORTS))
    if (netlist.signals.get(name)?.direction)
      throw new InputError(
        `the port "${name}" has the name of one of the overlay's own`,
        netlist.signals.get(name)?.source,
      );

  const started = performance.now();
  onProgress?.('Synthesising');
  const kept = keptSignals(netlist, settings.keep);
  const circuit = await synthesiseForIce40(TOP, [circuitText(netlist, kept)], '', signal);
  const words = netlist.memories.map((memory, index) => wordsOf(circuit, memory, index));
  const design = lowerToGates(netlist, MEMORY_SHAPE, { inBlock: words.map((bits) => !bits) });
  onProgress?.('Synthesising the capture controller');
  const controller = await synthesiseController(chooseBuffers(database, circuit, settings), signal);
  const clockBit = circuit.ports[netlist.inputs[clock.pin.input].name].bits[clock.pin.bit];
  const result = await runNextpnr({
    flags: [
      part.flag,
      '--package',
      packageName,
      '--seed',
      String(settings.seed % 2 ** 31),
      '--placer-heap-beta',
      String(densityFor(database, [circuit, controller])),
      '--freq',
      String(1000 / clock.period),
    ],
    netlist: assemble(circuit, controller, clockBit),
    ...{ pins, signal, onStage: onProgress },
  });
  const compile = performance.now() - started;

  const bits = bitsOfBytes(result.bitstream);
  const die = new Die(part, bits);
  const placed = readPlaced(result.netlist, die, controller);
  const ice40 = {
    part: settings.device,
    package: packageName,
    period: clock.period,
    controller: placed.controller,
  };
  const device = ice40Device(ice40, bits, die);
  const wiring = readWiring(device, bits);
  const portOf = ({ name, range }: Pick<Signal, 'name' | 'range'>): Compiled['pinout']['inputs'][number] => ({
    name,
    range,
    pads: placed.padsOf(name, range),
  });
  const pinout = {
    top: netlist.top,
    inputs: netlist.inputs.map(portOf),
    outputs: [...design.outputs.keys()].map((name) => portOf(netlist.signals.get(name) as Signal)),
  };

  // nextpnr renames the nets of ports, so those are found by their pads.
  const sourceOf = new Map<Bit, number>();
  for (const { name, pads } of pinout.outputs)
    pads.forEach((pad, bit) =>
      sourceOf.set(circuit.ports[name].bits[bit], wiring.sourceOf(device.pads[pad].toOutside)),
    );
  for (const { name, pads } of pinout.inputs)
    pads.forEach((pad, bit) => sourceOf.set(circuit.ports[name].bits[bit], device.pads[pad].fromOutside));
  for (const bit of Object.values(circuit.cells).flatMap(({ connections }) =>
    Object.values(connections).flat(),
  )) {
    const node = placed.sourceOf(bit);
    if (node !== undefined) sourceOf.set(bit, node);
  }
  for (const bit of sourceOf.keys()) if (typeof bit === 'string') sourceOf.delete(bit);

  // A gate that Yosys found to be constant, or equal to an earlier one, becomes a copy of that.
  const gates = [...design.circuit.gates.list];
  const gateOf = new Map<Bit, GateId>([
    ['0', LOW],
    ['1', HIGH],
  ]);
  const memories = [...netlist.signals.values()]
    .filter((signal) => signal.kind === 'memory')
    .filter(({ memory }) => words[memory]);
  const probedBits = [
    ...circuit.ports[PROBES].bits,
    ...memories.flatMap(({ memory }) => words[memory] as Bit[]),
  ];
  const probed = [...kept, ...memories]
    .flatMap(({ path }) => design.names.get(path) as GateId[])
    .map((gate, index) => ({ gate, bit: probedBits[index] }));
  for (const { gate, bit } of probed
    .filter((each) => each.gate > HIGH && each.bit !== 'x')
    .sort((one, other) => one.gate - other.gate)) {
    const same = gateOf.get(bit) ?? gate;
    gateOf.set(bit, same);
    if (same !== gate) gates[gate] = { op: 'and', operands: [same, same] };
  }

  const line = device.clocks.indexOf(wiring.sourceOf(die.memories[placed.controller.buffers[0]].pin('WCLK')));
  if (line < 0)
    throw new InputError(
      `nextpnr did not put "${clock.name}" on a global line, which a trigger's flip-flops need`,
    );
  const sources = [...sourceOf.values()];
  return {
    ...{ device, bits, pinout, gates, sources, ice40 },
    nets: [...sourceOf.keys()].map((bit, signal) => gateOf.get(bit) ?? gates.length + signal),
    names: nameTable(netlist, design),
    domains: [{ clock: clock.name, line, signals: [...sources.keys()], buffers: placed.controller.buffers }],
    built: {
      registers: registerNames(
        circuit,
        probed.map(({ bit }) => bit),
      ),
      milliseconds: { compile, widthSearch: 0 },
    },
    warnings: [...warnings, ...result.warnings, ...unpinned(netlist, pins)],
  };
}
