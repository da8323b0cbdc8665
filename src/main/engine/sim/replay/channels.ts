// What a replay can record: a signal, a derived signal, or something computed from either.
// A channel is known by one string, so that it can be the key of a cache.
import type { SignalInfo } from '../../../../shared/design.ts';
import { DERIVED, type Ordering } from '../../../../shared/wave.ts';
import { describeSignal, signalNode } from '../../netlist/names.ts';
import type { Netlist, NodeId } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { compileDerived } from '../../trigger/compile.ts';

/** No name and no expression starts like this. */
const COMPUTED = /^\0(equals|extremes) (\w+) (.*)$/s;

/** One bit: whether the signal has this value. */
export const equalsChannel = (signal: string, value: bigint): string => `\0equals ${value} ${signal}`;

/** Three times as wide as the signal. See `extremes.ts`. */
export const extremesChannel = (signal: string, ordering: Ordering): string =>
  `\0extremes ${ordering} ${signal}`;

export function channelNode(observer: Observer, channel: string): { node: NodeId; ordering?: Ordering } {
  const [, kind, detail, signal = channel] = COMPUTED.exec(channel) ?? [];
  const node = signal.startsWith(DERIVED)
    ? compileDerived(observer, signal.slice(DERIVED.length)).node
    : signalNode(observer.netlist, observer, signal);
  if (kind === 'equals') return { node: observer.equals(node, BigInt(detail)) };
  return { node, ordering: detail as Ordering | undefined };
}

/** Compiling starts with a copy of the netlist, which is too much to do for every frame. */
const derivedSignals = new WeakMap<Netlist, Map<string, SignalInfo>>();

export function describeWave(netlist: Netlist, name: string): SignalInfo {
  if (!name.startsWith(DERIVED)) return describeSignal(netlist, name);
  const known = derivedSignals.get(netlist) ?? new Map<string, SignalInfo>();
  let info = known.get(name);
  if (!info) {
    const observer = new Observer(netlist);
    const { node, signed } = compileDerived(observer, name.slice(DERIVED.length));
    const width = observer.width(node);
    info = { path: name, scope: '', name, width, range: { left: width - 1, right: 0 }, signed, kind: 'wire' };
    derivedSignals.set(netlist, known.set(name, info));
  }
  return info;
}
