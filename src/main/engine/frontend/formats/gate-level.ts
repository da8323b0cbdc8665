// What the BLIF and .bench readers share: a module whose one-bit nets are known by name.
import { InputError, type Place, type Problem } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import {
  emptyModule,
  isGenerated,
  newBits,
  PLAIN,
  type Bit,
  type Cell,
  type Module,
  type Wire,
} from '../module.ts';

export class GateLevelModule {
  readonly module: Module;
  private readonly nets = new Map<string, Wire>();
  private readonly driven = new Set<string>();
  private readonly connected = new Set<string>();
  /** Flip-flops that name no clock. */
  private readonly unclocked: Cell[] = [];

  constructor(name: string, source: Place) {
    this.module = emptyModule(name, source);
  }

  private wire(name: string, source: Place): Wire {
    let wire = this.nets.get(name);
    if (!wire) {
      wire = { path: [name], bits: newBits(this.module, 1), ...PLAIN, source };
      this.nets.set(name, wire);
    }
    return wire;
  }

  read(name: string, source: Place): Bit[] {
    return this.wire(name, source).bits;
  }

  /** A net's place is where it is driven. */
  drive(name: string, source: Place): Bit[] {
    if (this.driven.has(name)) {
      throw new InputError(
        `"${name}" is already driven, on line ${this.nets.get(name)?.source?.line}`,
        source,
      );
    }
    this.driven.add(name);
    return Object.assign(this.wire(name, source), { source }).bits;
  }

  /** For a pin of an instance, whose direction is not known here. */
  connect(name: string, source: Place): Bit[] {
    const { bits } = this.wire(name, source);
    this.connected.add(name);
    return bits;
  }

  port(name: string, direction: 'input' | 'output', source: Place): void {
    const wire = this.wire(name, source);
    if (direction === 'input') this.drive(name, source);
    // An input may also be listed as an output.
    if (wire.direction !== 'input') wire.direction = direction;
    this.module.ports.set(name, wire);
  }

  cell(type: string, ports: Cell['ports'], source: Place, parameters: Cell['parameters'] = {}): Cell {
    const cell = { type, name: `$${this.module.cells.length}`, parameters, ports, source };
    this.module.cells.push(cell);
    return cell;
  }

  flipFlop(D: Bit[], Q: Bit[], source: Place): void {
    this.unclocked.push(this.cell('$_DFF_P_', { D, Q }, source));
  }

  /** The nets that nothing drives, each as a problem. */
  undriven(severity: Problem['severity']): Problem[] {
    return [...this.nets]
      .filter(([name]) => !this.driven.has(name) && !this.connected.has(name))
      .map(([name, { source }], index) => {
        const hint = index === 0 ? didYouMean(name, this.driven) : '';
        return { ...source, severity, message: `nothing drives "${name}"${hint}` };
      });
  }

  finish(): Module {
    const { module, nets, unclocked } = this;
    if (unclocked.length > 0) {
      let name = 'clk';
      for (let count = 1; nets.has(name); count++) name = `clk${count}`;
      this.port(name, 'input', module.source ?? {});
      this.wire(name, {}).implied = true;
      for (const cell of unclocked) cell.ports.C = this.read(name, {});
    }
    module.wires = [...nets.values()].filter(({ path, direction }) => direction || !isGenerated(path[0]));
    return module;
  }
}
