// Which samples a trace buffer stores, besides the trigger's.
import { parseExpression } from '../../../shared/trigger/expression-parser.ts';
import type { TextSetting } from '../../../shared/trigger/references.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import type { TriggerLogic } from '../trigger/machine.ts';
import { occurrence } from '../trigger/shorthands.ts';
import { inSetting, type TriggerSettings } from './settings.ts';

/** One bit, from all but `storeOnChange`, which needs the buffer. Absent if every sample qualifies. */
export function qualifier(
  observer: Observer,
  settings: TriggerSettings,
  logic: TriggerLogic,
): NodeId | undefined {
  const holds = (setting: TextSetting): NodeId | undefined => {
    const text = settings[setting];
    return text === undefined
      ? undefined
      : inSetting(settings, setting, () => logic.holds(parseExpression(text)));
  };
  const join = (op: 'and' | 'or', one?: NodeId, other?: NodeId): NodeId | undefined =>
    one === undefined || other === undefined ? (one ?? other) : observer.binary(op, one, other);

  const starts = join('or', logic.signals.startStoring, holds('storeStart'));
  const stops = join('or', logic.signals.stopStoring, holds('storeStop'));
  let isOn: NodeId | undefined;
  if ((starts ?? stops) !== undefined) {
    // With nothing to start it, it is on from the first sample.
    const latch = observer.register(1, starts === undefined ? 1n : 0n);
    isOn = join('or', latch.stored, starts) as NodeId;
    latch.next = stops === undefined ? isOn : observer.and(isOn, observer.not(stops));
  }

  const qualifies = join('and', isOn, holds('storeIf'));
  const { storeEvery = 1 } = settings;
  if (storeEvery === 1) return qualifies;
  return occurrence(observer, qualifies ?? observer.constant(1, 1), storeEvery, 1);
}
