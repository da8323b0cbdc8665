// Gives every net exactly one driver: follows assignments, and turns tri-state buses into plain logic.
//
// A driver that floats has the value 0, so a bus is the OR of its drivers. Only an inout of the top module
// needs to know when they all float, and for that each driver gets a twin that computes its enable.
import type { Problem } from '../../../../shared/problem.ts';
import { PULL_UP } from '../markers.ts';
import {
  FLOATING,
  isConstant,
  newBits,
  ONE,
  parameterFlag,
  UNKNOWN,
  ZERO,
  type Bit,
  type Cell,
  type Direction,
  type Wire,
} from '../module.ts';
import { reportConflicts, type Conflict } from './conflicts.ts';
import type { FlatCell, FlatDesign } from './flatten.ts';
import { outputPorts } from './outputs.ts';

export interface Nets {
  /** The constant, cell output or input that gives a bit its value. `FLOATING` when nothing does. */
  origin(bit: Bit): Bit;
  /** For each bit, the bit that it copies, itself if it is an origin, or less than 0. `origin` takes short cuts in it. */
  drivers: Bit[];
  /** What the outside drives, for each input and inout of the top module. */
  inputs: { wire: Wire; bits: Bit[] }[];
  /** The outputs of the top module that a tri-state buffer drives. */
  triState: Wire[];
}

/** `resolved` is `inside` while that is driven, and otherwise `outside`. */
interface Pad {
  inside: Bit[];
  outside: Bit[];
  resolved: Bit[];
}

const NONE = -1;
const BUFFERS = new Set(['$buf', '$_BUF_']);

/** slang turns a z within an expression into an x, and an x may be any value, so both let go. */
const floats = (bit: Bit): boolean => bit === NONE || bit === FLOATING || bit === UNKNOWN;

const isTriState = ({ type }: Cell): boolean => type === '$tribuf' || type === '$_TBUF_';

/** The ports whose value, floating or not, a cell passes to its output. */
function passedPorts({ type }: Cell): string[] {
  if (type === '$mux' || type === '$pmux' || type === '$_MUX_' || type === '$bwmux') return ['A', 'B'];
  if (type === '$tribuf' || type === '$_TBUF_' || type === '$bmux') return ['A'];
  return /^\$(a|al)?(dffe?|dlatch)$/.test(type) ? ['D', 'AD'] : [];
}

class Resolver {
  readonly inputs: Nets['inputs'] = [];
  readonly triState: Wire[];
  private readonly flat: FlatDesign;
  /** For each bit, the bit that it copies, itself if a cell or the outside drives it, or `NONE`. */
  private readonly driver: number[];
  /** For the bits that have several drivers, all of them. */
  private readonly buses = new Map<Bit, Bit[]>();
  private readonly joined = new Map<Bit, Bit>();
  private cellOf?: Map<Bit, { cell: FlatCell; index: number }>;
  private readonly enables = new Map<Bit, Bit>();
  private readonly pendingEnables: (() => void)[] = [];

  constructor(flat: FlatDesign, warnings: Problem[]) {
    this.flat = flat;
    this.driver = new Array<number>(flat.bitCount).fill(NONE);
    for (const { target, value } of flat.joins) target.forEach((bit, index) => this.join(bit, value[index]));
    this.collectDrivers();
    this.connectInputs('input');
    this.joinClockPhases();
    this.checkBuses(warnings);
    const pads = [...this.connectInputs('inout'), ...this.connectPullUps(warnings)];
    const enables = pads.map(({ inside }) => inside.map((bit) => this.enable(bit)));
    for (let make; (make = this.pendingEnables.pop());) make();
    this.triState = (flat.cells.some(isTriState) ? flat.top.wires : []).filter(
      ({ direction, bits }) => direction === 'output' && bits.some((bit) => this.canFloat(bit, true)),
    );
    this.mergeBuses();
    pads.forEach(({ inside, outside, resolved }, index) => {
      this.addCell('$bwmux', { A: outside, B: inside, S: enables[index], Y: resolved });
    });
  }

  get drivers(): Bit[] {
    return this.driver;
  }

  origin(start: Bit): Bit {
    const { driver } = this;
    let bit = start;
    for (let steps = 0; !isConstant(bit) && driver[bit] !== bit; steps++) {
      // Assignments that only go round in a circle drive nothing.
      bit = driver[bit] === NONE || steps > driver.length ? FLOATING : driver[bit];
    }
    for (let each = start; each !== bit && !isConstant(each);) {
      const next = driver[each];
      driver[each] = bit;
      each = next;
    }
    return bit;
  }

  private net(bit: Bit): Bit {
    let net = bit;
    for (let next; (next = this.joined.get(net)) !== undefined;) net = next;
    return net;
  }

  private join(inside: Bit, outside: Bit): void {
    if (isConstant(outside)) this.flat.assignments.push({ target: [inside], value: [outside] });
    else if (isConstant(inside)) this.flat.assignments.push({ target: [outside], value: [inside] });
    else {
      const [inner, outer] = [this.net(inside), this.net(outside)];
      if (inner === outer) return;
      this.joined.set(inner, outer);
      this.driver[inner] = outer;
    }
  }

  private drivenBits(width: number): Bit[] {
    const bits = newBits(this.flat, width);
    for (const bit of bits) this.driver[bit] = bit;
    return bits;
  }

  private drive(target: Bit, value: Bit): void {
    if (isConstant(target) || value === FLOATING) return;
    const net = this.net(target);
    const first = this.driver[net];
    if (value === net || value === first) return;
    if (first === NONE) this.driver[net] = value;
    else if (this.buses.has(net)) this.buses.get(net)?.push(value);
    else this.buses.set(net, [first, value]);
  }

  /** Gives a driver bits of its own, so that it stays apart from the others on its nets. */
  private detach(nets: Bit[]): Bit[] {
    const bits = this.drivenBits(nets.length);
    nets.forEach((net, index) => this.drive(net, bits[index]));
    return bits;
  }

  private collectDrivers(): void {
    const { flat } = this;
    flat.cells = flat.cells.filter((cell) => {
      const { type, ports } = cell;
      if (BUFFERS.has(type)) flat.assignments.push({ target: ports.Y, value: ports.A });
      else for (const port of outputPorts(cell)) ports[port] = this.detach(ports[port]);
      return !BUFFERS.has(type);
    });
    for (const { target, value } of flat.assignments) {
      for (let index = 0; index < target.length; index++) this.drive(target[index], value[index]);
    }
  }

  private connectInputs(direction: Direction): Pad[] {
    const pads = [];
    for (const wire of this.flat.top.wires) {
      if (wire.direction !== direction || wire.bits.length === 0) continue;
      const nets = wire.bits.map((bit) => this.net(bit));
      if (wire.direction === 'input' || nets.every((net) => this.driver[net] === NONE)) {
        this.inputs.push({ wire, bits: this.detach(nets) });
        continue;
      }
      const outside = this.drivenBits(nets.length);
      this.inputs.push({ wire, bits: outside });
      pads.push(this.insertPad(nets, outside));
    }
    return pads;
  }

  /** The drivers of the nets move to `inside`, and the nets become the output of the pad. */
  private insertPad(nets: Bit[], outside: Bit[]): Pad {
    const [inside, resolved] = [0, 1].map(() => this.drivenBits(nets.length));
    nets.forEach((net, index) => {
      this.driver[inside[index]] = isConstant(net) ? net : this.driver[net];
      const bus = this.buses.get(net);
      if (bus) this.buses.set(inside[index], bus).delete(net);
      if (!isConstant(net)) this.driver[net] = resolved[index];
    });
    return { inside, outside, resolved };
  }

  private connectPullUps(warnings: Problem[]): Pad[] {
    const { flat } = this;
    const copies = flat.wires.filter(({ name }) => name.startsWith(PULL_UP));
    flat.wires = flat.wires.filter(({ name }) => !name.startsWith(PULL_UP));
    const nets = new Set(copies.flatMap(({ bits }) => bits.map((bit) => this.net(this.driver[bit]))));
    for (const { wire } of nets.size > 0 ? this.inputs : []) {
      if (wire.bits.filter((bit) => nets.delete(this.net(bit))).length === 0) continue;
      const message = `the pull-up on "${wire.path.join('.')}" is ignored, since the stimulus gives this port's level`;
      warnings.push({ ...wire.source, severity: 'warning', message });
    }
    return [...nets].map((net) => this.insertPad([net], [ONE]));
  }

  private drivingCell(bit: Bit): { cell: FlatCell; index: number } | undefined {
    if (!this.cellOf) {
      const cellOf = (this.cellOf = new Map());
      for (const cell of this.flat.cells) {
        for (const port of outputPorts(cell)) {
          cell.ports[port].forEach((output, index) => cellOf.set(output, { cell, index }));
        }
      }
    }
    return this.cellOf.get(bit);
  }

  private canFloat(start: Bit, onlyByBuffer = false): boolean {
    const seen = new Set([start]);
    for (const bit of seen) {
      const isLoose = floats(bit) || (!isConstant(bit) && this.driver[bit] === NONE);
      if (isLoose && !onlyByBuffer) return true;
      if (isLoose || isConstant(bit)) continue;
      for (const each of this.buses.get(bit) ?? [this.driver[bit]]) seen.add(each);
      const driving = this.drivingCell(bit);
      if (!driving) continue;
      const { cell, index } = driving;
      if (isTriState(cell)) return true;
      const { length } = cell.ports[outputPorts(cell)[0]];
      for (const port of passedPorts(cell)) {
        const bits = cell.ports[port] ?? [];
        for (let position = index; position < bits.length; position += length) seen.add(bits[position]);
      }
    }
    return false;
  }

  /** Like `origin`, but it stops at a bus and changes nothing. */
  private peek(start: Bit): Bit {
    const seen = new Set([start]);
    let last = start;
    for (last of seen) if (!isConstant(last) && !this.buses.has(last)) seen.add(this.driver[last]);
    return last;
  }

  /** A variable that is written on both edges of a clock shows the flip-flop of the latest edge. */
  private joinClockPhases(): void {
    const { initialValues } = this.flat;
    const joined = new Map<Bit, Bit[]>();
    for (const [net, drivers] of this.buses) {
      const [rising, falling] = [true, false].map((polarity) =>
        drivers.flatMap((bit) => {
          const cell = this.drivingCell(bit)?.cell;
          const isOnEdge =
            cell?.ports.CLK && 'Q' in cell.ports && parameterFlag(cell, 'CLK_POLARITY') === polarity;
          return isOnEdge ? { bit, clock: this.peek(cell.ports.CLK[0]) } : [];
        }),
      );
      if (drivers.length !== 2 || rising.length !== 1 || rising[0].clock !== falling.at(0)?.clock) continue;
      const Y = this.drivenBits(1);
      this.addCell('$mux', { A: [falling[0].bit], B: [rising[0].bit], S: [rising[0].clock], Y });
      this.driver[net] = Y[0];
      this.buses.delete(net);
      joined.set(net, drivers);
    }
    for (const { target, value } of joined.size > 0 ? [...initialValues] : []) {
      target.forEach((bit, index) => {
        const halves = joined.get(this.net(bit));
        if (halves) initialValues.push({ target: halves, value: [value[index], value[index]] });
      });
    }
  }

  private checkBuses(warnings: Problem[]): void {
    const conflicts: Conflict[] = [];
    // A variable that several blocks write is no bus, whatever they write.
    const isStored = (bit: Bit): boolean => 'Q' in (this.drivingCell(bit)?.cell.ports ?? {});
    for (const [net, drivers] of this.buses) {
      const firm = drivers.filter((bit) => isStored(bit) || !this.canFloat(bit)).map((bit) => this.peek(bit));
      const distinct = [...new Set(firm)];
      if (distinct.length < 2) continue;
      conflicts.push({ net, places: distinct.map((bit) => this.drivingCell(bit)?.cell.source) });
    }
    if (conflicts.length === 0) return;
    const sources = (bit: Bit): Bit[] | FlatCell =>
      this.buses.get(bit) ?? this.drivingCell(bit)?.cell ?? (this.driver[bit] >= 0 ? [this.driver[bit]] : []);
    reportConflicts(this.flat, conflicts, (bit) => this.net(bit), sources, warnings);
  }

  private addCell(type: string, ports: Cell['ports']): void {
    this.flat.cells.push({ type, name: '$bus', parameters: {}, ports, instance: '' });
  }

  /** A bit that is 1 while `start` is driven. Its logic is made later, since buses may feed each other. */
  private enable(start: Bit): Bit {
    const bit = this.peek(start);
    if (floats(bit)) return ZERO;
    const known = this.enables.get(bit);
    if (known !== undefined) return known;

    const bus = this.buses.get(bit);
    const cell = this.drivingCell(bit)?.cell;
    if (!bus && !(cell && this.canFloat(bit))) return ONE;
    const output = cell && !bus ? outputPorts(cell)[0] : undefined;
    const originals = cell && output ? cell.ports[output] : [bit];
    const enables = this.drivenBits(originals.length);
    originals.forEach((original, index) => this.enables.set(original, enables[index]));
    this.pendingEnables.push(() => {
      const enablesOf = (bits: Bit[]): Bit[] => bits.map((each) => this.enable(each));
      if (!cell || !output) return this.addCell('$reduce_or', { A: enablesOf(bus ?? []), Y: enables });
      const ports = { ...cell.ports, [output]: enables };
      for (const port of passedPorts(cell)) if (port in ports) ports[port] = enablesOf(ports[port]);
      const parameters = { ...cell.parameters };
      const reset = parameters.ARST_VALUE;
      if (typeof reset === 'string') parameters.ARST_VALUE = reset.replace(/[01]/g, '1');
      else if (reset !== undefined) parameters.ARST_VALUE = -1;
      this.flat.cells.push({ ...cell, name: '$bus', parameters, ports });
    });
    return this.enables.get(bit) as Bit;
  }

  /** Neighbouring nets with equally many drivers share their gates, which keeps a bus one word. */
  private mergeBuses(): void {
    const groups: { nets: Bit[]; drivers: Bit[][] }[] = [];
    for (const [net, drivers] of [...this.buses].sort((one, other) => one[0] - other[0])) {
      const group = groups.at(-1);
      const last = group?.drivers.at(-1);
      if (group && last?.length === drivers.length && last.every((bit, each) => drivers[each] === bit + 1)) {
        group.nets.push(net);
        group.drivers.push(drivers);
      } else groups.push({ nets: [net], drivers: [drivers] });
    }
    for (const { nets, drivers } of groups) {
      const words = drivers[0].map((_, each) => drivers.map((list) => list[each]));
      const merged = words.reduce((A, B) => {
        const Y = this.drivenBits(nets.length);
        this.addCell('$or', { A, B, Y });
        return Y;
      });
      nets.forEach((net, index) => (this.driver[net] = merged[index]));
    }
  }
}

/** Afterwards each cell of `flat` drives bits of its own, which are consecutive in each of its ports. */
export function resolveNets(flat: FlatDesign, warnings: Problem[]): Nets {
  return new Resolver(flat, warnings);
}
