// From modules of Yosys's cells to a netlist: flatten, resolve the nets, translate each cell, break the loops.
import { InputError, type Place, type Problem } from '../../../../shared/problem.ts';
import type { Effect, Input, Netlist, Signal } from '../../netlist/netlist.ts';
import { isConstant, isDefined, UNKNOWN, type Bit, type Module, type Modules } from '../module.ts';
import { Draft } from './draft.ts';
import { isEffectCell, lowerEffect } from './effects.ts';
import { flatten, joinPath, type FlatCell, type FlatDesign } from './flatten.ts';
import { LOGIC, multiplex } from './logic.ts';
import { breakLoops } from './loops.ts';
import { initialContents, lowerMemory } from './memories.ts';
import { gatherMemories, isMemoryCell } from './memory-ports.ts';
import { resolveNets, type Nets } from './nets.ts';
import { putInOrder } from './order.ts';
import { outputPorts } from './outputs.ts';
import { lowerRegister, storageCell, type DraftRegister } from './registers.ts';
import { insertTaps, type Taps } from './taps.ts';
import { declaredRange, memorySignal, wireSignal } from './signals.ts';

/** Timing, coverage and bookkeeping, none of which changes a value. */
const INERT = /^\$(specify[23]|specrule|cover|input_port)$/;

/** The bits that flip-flops and latches drive, numbered as the wires have them. */
function storedBits(flat: FlatDesign): Uint8Array {
  const stored = new Uint8Array(flat.bitCount);
  for (const { ports } of flat.cells) if ('Q' in ports) for (const bit of ports.Q) stored[bit] = 1;
  return stored;
}

function initialBits(flat: FlatDesign, nets: Nets): Uint8Array {
  const initial = new Uint8Array(flat.bitCount).fill(UNKNOWN);
  for (const { target, value } of flat.initialValues) {
    target.forEach((bit, index) => {
      if (isDefined(value[index])) initial[nets.origin(bit)] = value[index];
    });
  }
  return initial;
}

/** A variable that only an initial value ever sets is a constant. */
function holdInitialValues(flat: FlatDesign): void {
  if (flat.initialValues.length === 0) return;
  const driven = new Uint8Array(flat.bitCount);
  const drive = (bits: Bit[]): void => bits.forEach((bit) => (driven[bit] = 1));
  for (const { target } of flat.assignments) drive(target);
  for (const { target, value } of flat.joins) [target, value].forEach(drive);
  for (const { bits, direction } of flat.top.ports.values()) if (direction !== 'output') drive(bits);
  for (const cell of flat.cells) for (const port of outputPorts(cell)) drive(cell.ports[port]);
  for (const { target, value } of flat.initialValues) {
    target.forEach((bit, index) => {
      if (!driven[bit] && isDefined(value[index]))
        flat.assignments.push({ target: [bit], value: [value[index]] });
    });
  }
}

/** Gives each cell's outputs a placeholder, and traces its inputs to their drivers. */
function connectCells(draft: Draft, flat: FlatDesign, nets: Nets): Input[] {
  const origin = (bit: Bit): Bit => nets.origin(bit);
  for (const cell of flat.cells) {
    const { ports } = cell;
    for (const port in ports) ports[port] = ports[port].map(origin);
    for (const port of outputPorts(cell)) {
      if (ports[port].length > 0) draft.attach(ports[port], draft.placeholder(ports[port].length));
    }
  }
  return nets.inputs.map(({ wire, bits }) => {
    const node = draft.variable(bits.length);
    draft.attach(bits, node);
    return { name: wire.path.join('.'), range: declaredRange(wire, bits.length), node };
  });
}

/** Also returns which drivers have a name. */
function nameWires(draft: Draft, flat: FlatDesign, nets: Nets, stored: Uint8Array): [Signal[], Uint8Array] {
  const named = new Uint8Array(flat.bitCount);
  const signals = flat.wires.map((wire) => {
    const isRegister = wire.bits.some((bit) => !isConstant(bit) && stored[bit] === 1);
    for (const bit of wire.bits) stored[bit] = 0;
    const origins = wire.bits.map((bit) => nets.origin(bit));
    for (const bit of origins) named[bit] = 1;
    return wireSignal(draft, wire, origins, isRegister ? 'register' : 'wire');
  });
  return [signals, named];
}

/** `proc` fills the branches that do not matter with x, as for the address of a write that is not enabled. */
function isScaffolding({ name, ports }: FlatCell, named: Uint8Array): boolean {
  return name.includes('$procmux$') && 'S' in ports && !ports.Y.some((bit) => named[bit]);
}

function unknownCell({ type, instance, source }: FlatCell): InputError {
  const where = instance ? ` in "${instance}"` : '';
  return new InputError(`cannot simulate a cell of type "${type}"${where}`, source);
}

export function lower(modules: Modules, top: Module, warnings: Problem[], taps?: Taps): Netlist {
  const flat = flatten(modules, top);
  const stored = storedBits(flat);
  holdInitialValues(flat);
  const nets = resolveNets(flat, warnings);
  const chains = taps && [...nets.drivers];
  const initial = initialBits(flat, nets);
  if (taps) insertTaps(flat, { inputs: nets.inputs, drivers: Object.assign(nets.drivers, chains) }, taps);
  const draft = new Draft(flat.bitCount);
  const inputs = connectCells(draft, flat, nets);
  const [wires, named] = nameWires(draft, flat, nets, stored);

  const registers: DraftRegister[] = [];
  const effects: Effect[] = [];
  const memoryCells: FlatCell[] = [];
  const translate = (cell: FlatCell): void => {
    const rule = LOGIC[cell.type];
    const storage = rule ? undefined : storageCell(cell);
    const output = cell.ports.Y ?? cell.ports.Q ?? cell.ports.CO;
    if (output?.length === 0) return;
    if (rule)
      draft.drive(output, isScaffolding(cell, named) ? multiplex(draft, cell, true) : rule(draft, cell));
    else if (storage) {
      const values = output.map((bit) => initial[bit]);
      registers.push(lowerRegister(draft, storage, values));
    } else if (isMemoryCell(cell)) memoryCells.push(cell);
    else if (isEffectCell(cell)) {
      const scope = cell.instance ? joinPath(top.name, cell.instance) : top.name;
      const effect = lowerEffect(draft, cell, scope, registers);
      if (effect) effects.push(effect);
    } else if (!INERT.test(cell.type)) throw unknownCell(cell);
  };
  const places: (Place | undefined)[] = draft.nodes.map(() => undefined);
  for (const cell of flat.cells) {
    try {
      translate(cell);
      while (places.length < draft.nodes.length) places.push(cell.source);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new Error(`cell "${cell.name}" of type "${cell.type}" has wrong ports or parameters`, {
        cause: error,
      });
    }
  }
  const arrays = gatherMemories(flat, memoryCells);
  const memories = arrays.map((ports, index) => lowerMemory(draft, ports, index, registers));
  breakLoops(draft, registers, wires);

  const signals: Netlist['signals'] = new Map();
  for (const signal of wires) signals.set(signal.path, signal);
  arrays.forEach((ports, index) => {
    memories[index].initial = initialContents(draft, ports);
    const signal = memorySignal(ports.array, index);
    if (!ports.array.hidden) signals.set(signal.path, signal);
  });
  const scopes = [...flat.scopes.values()];
  const { nodes } = draft;
  const ports = [...top.ports.values()]
    .sort((one, other) => (one.position ?? 0) - (other.position ?? 0))
    .map((wire) => ({ path: wire.path.join('.'), isTriState: nets.triState.includes(wire) }));
  return putInOrder(
    { top: top.name, nodes, registers, memories, inputs, ports, effects, scopes, signals },
    places,
  );
}
