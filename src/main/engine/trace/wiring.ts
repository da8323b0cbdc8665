// Puts several triggers into one observer, each on its own clock, and lets each see when the others fire.
import { InputError, type Problem } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { parseTrigger } from '../../../shared/trigger/parse.ts';
import { placeOf, type Span } from '../../../shared/trigger/syntax.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import { compileTrigger, type TriggerLogic } from '../trigger/machine.ts';
import { clocked, samplingClock, type SamplingClock, type Subject } from './sampling.ts';
import { inSetting, locate, namedBy, usesVivado, type TriggerSettings } from './settings.ts';

export interface Socket<Settings> {
  settings: Settings;
  clock: SamplingClock;
  /** Builds the trigger's logic. See `MachineOptions` for `armed`. */
  compile(armed?: NodeId): TriggerLogic;
}

export interface Plug {
  /** One bit each: what the others see as this one's trigger, and whether to pause the run. */
  fires: NodeId;
  pauses: NodeId;
}

export function wireTriggers<Settings extends TriggerSettings, Built extends Plug>(
  observer: Observer,
  subject: Subject,
  triggers: Settings[],
  build: (socket: Socket<Settings>) => Built,
): { built: Built[]; warnings: Problem[] } {
  const names = triggers.map(({ name }) => name);
  const warnings: Problem[] = [];
  const clocks = triggers.map((settings) =>
    inSetting(settings, 'sampleOn', () => samplingClock(observer, subject, settings.sampleOn)),
  );

  const wired = triggers.map((settings, index) => {
    const clock = clocks[index];
    const sources = [...new Set(namedBy(settings))].filter((name) => names.includes(name));
    /** By the other trigger's name: it has fired since this one's last sample. */
    const pending = new Map(sources.map((name) => [name, observer.register(1)]));
    const triggered = (name: string, span: Span): NodeId => {
      const register = pending.get(name);
      if (register) return register.stored;
      throw new InputError(`there is no trigger "${name}"${didYouMean(name, names)}`, placeOf(span));
    };
    const compile = (armed?: NodeId): TriggerLogic =>
      inSetting(settings, 'condition', () => {
        const program = parseTrigger(settings.condition, usesVivado(settings));
        warnings.push(...program.warnings.map((warning) => locate(warning, settings, 'condition')));
        return compileTrigger(observer, program, { triggered, armed, isClocked: clock.edge !== undefined });
      });
    const timely = [...pending.values()].map(({ stored }) => stored);
    const { built, pulse } = clocked(observer, clock, timely, () => build({ settings, clock, compile }));
    const [fires, pauses, samples] = [built.fires, built.pauses, observer.constant(1, 1)].map(pulse);
    return { built, clock, pending, fires, pauses, samples };
  });

  for (const { pending, samples, clock } of wired) {
    for (const [name, register] of pending) {
      const source = wired[names.indexOf(name)];
      // A cycle is sampled before its closing edge, but an edge after it. At one moment, neither sees the other.
      const fired =
        clock.edge !== undefined && source.clock.edge === undefined
          ? delayed(observer, source.fires)
          : source.fires;
      register.next = observer.or(fired, observer.and(register.stored, observer.not(samples)));
    }
  }
  observer.pause = atCycleEnd(
    observer,
    wired.map(({ pauses }) => pauses).reduce((any, each) => observer.or(any, each)),
  );
  return { built: wired.map(({ built }) => built), warnings };
}

function delayed(observer: Observer, bit: NodeId): NodeId {
  const register = observer.register(1);
  register.next = bit;
  return register.stored;
}

/** A run can pause only where a cycle ends, so a wish from between two ends waits for the next. */
function atCycleEnd(observer: Observer, pauses: NodeId): NodeId {
  if (!observer.watchesEdges) return pauses;
  const waiting = observer.register(1);
  const wanted = observer.or(pauses, waiting.stored);
  waiting.next = observer.and(observer.between, wanted);
  return wanted;
}
