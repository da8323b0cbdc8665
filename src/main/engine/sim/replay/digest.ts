// An observer that folds each signal's changes into 64 bits, so that two runs can be compared at compiled speed.
import { readSlot, type Slot } from '../../compile/layout.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import type { Machine } from '../machine.ts';
import type { CompiledDesign } from '../program/design.ts';
import { compileObserver, type ObserverCode } from '../program/observer.ts';
import { channelNode } from './channels.ts';
import type { ReplayJob } from './replay.ts';

export interface Digester {
  code: ObserverCode;
  digests: Slot[];
}

const BITS = 64;
const MULTIPLIER = 0x9e3779b97f4a7c15n;

export function buildDigester(design: CompiledDesign, names: readonly string[]): Digester {
  const observer = new Observer(design.netlist);
  const [multiplier, half] = [observer.constant(BITS, MULTIPLIER), observer.constant(8, BITS / 2)];
  // With the shift it is no polynomial, whose terms a counter's patterns would cancel.
  const mix = (digest: NodeId, word: NodeId): NodeId => {
    const product = observer.binary('multiply', observer.xor(digest, word), multiplier);
    return observer.xor(product, observer.shift('shiftRight', product, half));
  };
  const moment = mix(observer.time, multiplier);

  const nodes = names.map((name) => channelNode(observer, name).node);
  /** Aliases share a register. */
  const registers = new Map<NodeId, number>();
  for (const node of new Set(nodes)) {
    const width = observer.width(node);
    registers.set(node, observer.registers.length);
    const [digest, last] = [observer.register(BITS), observer.register(width)];
    let next = observer.add(digest.stored, moment);
    for (let bit = 0; bit < width; bit += BITS)
      next = mix(next, observer.resize(observer.slice(node, bit, Math.min(BITS, width - bit)), BITS));
    const changed = observer.not(observer.equal(node, last.stored));
    digest.next = observer.mux(changed, next, digest.stored);
    last.next = observer.mux(changed, node, last.stored);
  }
  const code = compileObserver(design, observer, 'instant');
  return { code, digests: nodes.map((node) => code.registers[registers.get(node) as number]) };
}

/** It takes in the rest of the window's last cycle too. */
export function digest(
  machine: Machine,
  { code, digests }: Digester,
  { design, snapshot, logs, from, to }: Omit<ReplayJob, 'recorder' | 'bucketBits'>,
): bigint[] {
  machine.logs = logs;
  machine.restore(snapshot);
  machine.reach(from);
  machine.attach(code);
  machine.advance(Math.floor((to - 1) / design.ticksPerCycle));
  return digests.map((slot) => readSlot(machine.view, slot));
}
