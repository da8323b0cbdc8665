// Says in an explanation which values a fault has touched, since no assignment accounts for those.
import type { Explanation, Reason } from '../../../shared/explain.ts';
import { formatFault, signalsOf, type Fault } from '../../../shared/fault.ts';
import { problemsOf } from '../../../shared/problem.ts';
import { bitsNamed, nameOfBit } from '../fault/bits.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { RunPlan } from '../stimulus/plan.ts';

/** None for a derived signal or a fan-out branch. */
function namesOfBits(netlist: Netlist, name: string): string[] {
  let names: string[] = [];
  problemsOf(() => (names = bitsNamed(netlist, name).map(nameOfBit)));
  return names;
}

/** State keeps what a fault did to it until it is next written. One that acts by chance counts throughout. */
function hasActed({ from, to = Infinity, intermittent }: Fault, { cycle, written }: Reason): boolean {
  const since = written === undefined ? cycle : written === 'initial' ? 0 : written.cycle + 1;
  const last = Math.min(to, cycle);
  const idle =
    intermittent && 'period' in intermittent
      ? Math.max(0, ((last - from) % intermittent.period) - intermittent.length + 1)
      : 0;
  return last >= from && last - idle >= since;
}

export function withFaultsMarked({ design, faults }: RunPlan, explanation: Explanation): Explanation {
  if (!faults) return explanation;
  const { netlist } = design;
  const sites = faults.map(
    (fault) => new Set(signalsOf(fault).flatMap((name) => namesOfBits(netlist, name))),
  );
  const marked = (reason: Reason): Reason => {
    const bits = reason.signal === undefined ? [] : namesOfBits(netlist, reason.signal);
    const acting = faults.filter(
      (fault, at) => hasActed(fault, reason) && bits.some((bit) => sites[at].has(bit)),
    );
    return acting.length > 0 ? { ...reason, fault: acting.map(formatFault).join(', ') } : reason;
  };
  // The inputs that control taps are not the design's.
  const causes = explanation.causes.filter(({ signal }) => !signal?.startsWith('\0'));
  return { reason: marked(explanation.reason), causes: causes.map(marked) };
}
