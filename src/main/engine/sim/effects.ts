// The host's side of a design's effects: text for `$display`, and the reason why a run ends.
import type { Ending } from '../../../shared/api.ts';
import type { Place } from '../../../shared/problem.ts';
import { readSlot, type Slot } from '../compile/layout.ts';
import type { Register } from '../netlist/netlist.ts';
import { formatText } from './format.ts';
import type { Machine } from './machine.ts';
import type { CompiledDesign } from './program/design.ts';
import { UNSETTLED, WATCHED_ROUNDS } from './program/settling.ts';

export interface Printed {
  /** The cycle whose values it shows. */
  cycle: number;
  text: string;
  source?: Place;
}

const NAMES_LISTED = 8;

/** Returns the function that a machine notifies. `nanoseconds` is the length of a tick. */
export function effectHandler(
  design: CompiledDesign,
  machine: Machine,
  nanoseconds: number,
  listener: { print: (printed: Printed) => void; end: (ending: Ending) => void },
): (code: number) => void {
  const watchLoop = loopWatcher(design, machine);
  return (code) => {
    const { time, view } = machine;
    if (code === UNSETTLED) {
      const ending = watchLoop();
      if (ending) listener.end(ending);
      return;
    }
    const { kind, when, format, source } = design.netlist.effects[code];
    const values = design.effectValues[code].map((slot) => ({
      value: readSlot(view, slot),
      width: slot.width,
    }));
    const text = formatText(format, values, time * nanoseconds);
    // What an edge triggers sees the values from before it.
    const cycle = Math.floor(
      (Array.isArray(when) ? Math.max(0, time - 1) : time) / design.code.ticksPerCycle,
    );
    if (kind === 'print') return listener.print({ cycle, text, source });
    const message =
      kind === 'finish' ? '$finish was called' : `${text.trim() || 'assertion failed'} in cycle ${cycle}`;
    listener.end({
      kind,
      cycle: machine.cycle,
      ...(kind === 'failure' && { sampledCycle: cycle }),
      message,
      source,
    });
  };
}

/** Gathers the registers that still change in a loop's last rounds, and then names them. */
function loopWatcher({ netlist, placement }: CompiledDesign, machine: Machine): () => Ending | undefined {
  let history: bigint[][] = [];
  return () => {
    history.push(
      netlist.registers.map(({ stored }) => readSlot(machine.view, placement.variables.get(stored) as Slot)),
    );
    if (history.length < WATCHED_ROUNDS) return undefined;
    const moving = netlist.registers.filter((_, register) =>
      history.some((round) => round[register] !== history[0][register]),
    );
    history = [];
    const names = [...new Set(moving.flatMap(namesOf))];
    const more = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : '';
    const { cycle } = machine;
    const message = `a loop through ${names.slice(0, NAMES_LISTED).join(', ') || 'unnamed logic'}${more} does not settle in cycle ${cycle}`;
    return { kind: 'failure', cycle, message, source: moving.find(({ source }) => source)?.source };
  };

  function namesOf({ loop, stored, level }: Register): string[] {
    const named = [...netlist.signals.values()].filter(
      (signal) => 'node' in signal && [stored, level].includes(signal.node),
    );
    return loop ?? named.map(({ path }) => path);
  }
}
