// The names that a design gives to bits of its logic. Ports and plain assignments make many names of one bit.
import type { SignalInfo } from '../../../shared/design.ts';
import { ones } from '../../../shared/literal.ts';
import { rangeText } from '../netlist/names.ts';
import type { MemorySignal, Netlist, NodeId, Register, Signal } from '../netlist/netlist.ts';
import { nodePlace, positionOf, spans, type Outline, type Statement } from '../netlist/origins.ts';
import { bitLength, lowestBit, type Bits } from './influence.ts';

/** `width` bits of a node from `from` up are those of a signal from `offset` up. */
export interface Run {
  signal: Signal;
  from: number;
  width: number;
  offset: number;
}

export const runMask = ({ from, width }: Run): bigint => ones(width) << BigInt(from);

/** With the declared indices, unless it is the whole signal. */
export function partName(path: string, { range, width }: SignalInfo, low: number, high: number): string {
  if (high - low + 1 === width) return path;
  const index = (offset: number): number => range.right + (range.left >= range.right ? offset : -offset);
  return path + rangeText({ left: index(high), right: index(low) });
}

export const runName = ({ signal, from, offset }: Run, mask: bigint): string =>
  partName(signal.path, signal, lowestBit(mask) - from + offset, bitLength(mask) - 1 - from + offset);

const known = new WeakMap<Netlist, Naming>();

export function namingOf(netlist: Netlist): Naming {
  const naming = known.get(netlist) ?? new Naming(netlist);
  known.set(netlist, naming);
  return naming;
}

export class Naming {
  /** By `stored`, and also by `level` unless it is a loop. */
  readonly registers = new Map<NodeId, Register>();
  readonly memories = new Map<number, MemorySignal>();
  private readonly netlist: Netlist;
  private readonly runs = new Map<NodeId, Run[]>();
  private readonly instances = new Map<string, { path: string; module?: string }>();

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    for (const scope of netlist.scopes) {
      this.instances.set(
        scope.path,
        (scope.module === undefined && this.instances.get(scope.parent ?? '')) || scope,
      );
    }
    for (const register of netlist.registers) {
      const isLogic =
        !register.loop &&
        !/^(constant|variable|slice|concat|signExtend)$/.test(netlist.nodes[register.level].op);
      if (isLogic) this.registers.set(register.level, register);
      this.registers.set(register.stored, register);
    }
    for (const signal of netlist.signals.values()) {
      if (signal.kind === 'memory') this.memories.set(signal.memory, signal);
      else this.addRuns(signal.node, { signal, from: 0, width: signal.width, offset: 0 });
    }
  }

  /** The path of the instance that a scope is, or is a block of. */
  instanceOf(scope: string): string {
    return this.instances.get(scope)?.path ?? '';
  }

  outlineOf(scope: string): Outline | undefined {
    return this.netlist.outlines?.get(this.instances.get(scope)?.module ?? '');
  }

  assignmentsTo({ scope, name }: SignalInfo): Statement[] {
    const variable = name.replace(/(\[-?\d+\])+$/, '');
    return this.outlineOf(scope)?.statements.filter(({ targets }) => targets.includes(variable)) ?? [];
  }

  namesOf({ node, mask }: Bits): Run[] {
    return this.runs.get(node)?.filter((run) => (runMask(run) & mask) !== 0n) ?? [];
  }

  /** Of the names that some of the bits have, the one that the source assigns them to. */
  driverOf(bits: Bits): Run | undefined {
    const names = this.namesOf(bits);
    if (names.length <= 1) return names.at(0);
    const place = nodePlace(this.netlist.places, bits.node);
    const position = positionOf(place ?? {});
    const isInput = this.netlist.nodes[bits.node].op === 'variable' && !this.registers.has(bits.node);
    const rank = ({ signal }: Run): number => {
      if (isInput) return Number(signal.scope !== '' || signal.direction === undefined);
      if (signal.kind === 'register') return 0;
      const outline = this.outlineOf(signal.scope);
      const assignments = this.assignmentsTo(signal);
      if (outline && outline.file === place?.file) {
        if (assignments.some((each) => spans(each, position))) return 1;
        if (
          assignments.some(({ guards }) =>
            guards.some(({ branch }) => spans(outline.branches[branch], position)),
          )
        )
          return 2;
      }
      return assignments.length > 0 ? 3 : signal.direction === 'input' ? 5 : 4;
    };
    const ranked = names.map((run) => ({ run, rank: rank(run) }));
    return ranked.sort((one, other) => one.rank - other.rank || other.run.width - one.run.width)[0].run;
  }

  /** The narrowest name that an instance has for all of the bits. */
  localName(bits: Bits, scope: string): Run | undefined {
    const instance = this.instanceOf(scope);
    return this.namesOf(bits)
      .filter((run) => this.instanceOf(run.signal.scope) === instance && (bits.mask & ~runMask(run)) === 0n)
      .sort((one, other) => one.signal.width - other.signal.width)[0];
  }

  private addRuns(node: NodeId, run: Run): void {
    const { nodes } = this.netlist;
    const { op, operands, index } = nodes[node];
    if (op === 'slice') this.addRuns(operands[0], { ...run, from: run.from + index });
    else if (op === 'concat' || op === 'signExtend') {
      let start = 0;
      for (const part of operands) {
        const low = Math.max(run.from, start);
        const high = Math.min(run.from + run.width, start + nodes[part].width);
        if (low < high)
          this.addRuns(part, {
            ...run,
            from: low - start,
            width: high - low,
            offset: run.offset + low - run.from,
          });
        start += nodes[part].width;
      }
    } else if (this.runs.has(node)) this.runs.get(node)?.push(run);
    else if (op !== 'constant') this.runs.set(node, [run]);
  }
}
