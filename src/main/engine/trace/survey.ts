// The logic of a search: a trigger with no buffer, a log of its hits, and a count of everything that decides it.
import type { Hit, TriggerSearch } from '../../../shared/capture.ts';
import type { Problem } from '../../../shared/problem.ts';
import { branchesOf, placeOf, termsOf, textOf } from '../../../shared/trigger/syntax.ts';
import { Observer, type ObserverRegister, type ObserverState } from '../netlist/observer.ts';
import { EventLog, EVENTS_KEPT, tally } from './event-log.ts';
import type { Stamp, Subject } from './sampling.ts';
import type { TriggerSettings } from './settings.ts';
import { wireTriggers, type Plug, type Socket } from './wiring.ts';

export interface Survey {
  /** It pauses now and then, for `collect`. */
  observer: Observer;
  warnings: Problem[];
  collect(state: ObserverState): void;
  result(state: ObserverState): TriggerSearch;
}

type Counted = Plug & Partial<Pick<Survey, 'collect' | 'result'>>;

/** A pause comes only at the end of a cycle, so it is asked for when the logs are half full. */
const PAUSE_BITS = Math.log2(EVENTS_KEPT) - 1;

function count(
  observer: Observer,
  subject: Subject,
  socket: Socket<TriggerSettings>,
  limit: number,
): Counted {
  const { settings, clock } = socket;
  const logic = socket.compile();
  const { program, state: stateRegister } = logic;
  const never = observer.constant(1, 0);
  const logs = (['trigger', 'mark'] as const).map((kind) => {
    const happens = logic.signals[kind] ?? never;
    const log = new EventLog(observer, clock, happens);
    const isDue = observer.and(happens, observer.all(observer.slice(log.total.stored, 0, PAUSE_BITS)));
    return { kind, log, isDue, hits: [] as Hit[] };
  });
  const samples = tally(observer, observer.constant(1, 1));
  const states = program.states.map(({ name }, index) => ({
    name: name.text,
    samples: tally(observer, observer.equals(stateRegister?.stored as number, index)),
  }));
  const moves =
    stateRegister &&
    new EventLog(observer, clock, observer.not(observer.equal(stateRegister.stored, stateRegister.next)));
  const taken = logic.taken();
  const branches = branchesOf(program).map((branch, index) => ({
    place: placeOf(branch.span),
    taken: tally(observer, taken[index]),
    terms: (branch.condition ? termsOf(branch.condition) : []).map((term) => ({
      span: term.span,
      samples: tally(observer, logic.holds(term)),
    })),
  }));

  const momentOf = ({ from, cycle }: Stamp): Omit<Hit, 'kind'> =>
    subject.timebase.clockless ? { time: from } : { time: from, cycle };
  const collect = (state: ObserverState): void => {
    for (const { kind, log, hits } of logs) {
      for (const stamp of log.read(state, hits.length, limit)) hits.push({ kind, ...momentOf(stamp) });
    }
  };
  const result = (state: ObserverState): TriggerSearch => {
    collect(state);
    const number = (register: ObserverRegister): number => Number(state.get(register));
    const [triggers, marks] = logs.map(({ log }) => log.count(state));
    const entered = moves?.read(state, Math.max(0, moves.count(state) - 1)).at(0);
    return {
      hits: logs
        .flatMap(({ hits }) => hits)
        .sort((one, other) => Number(one.time - other.time))
        .slice(0, limit),
      triggers,
      marks,
      samples: number(samples),
      states: states.map((each) => ({ name: each.name, samples: number(each.samples) })),
      last: stateRegister && {
        state: states[number(stateRegister)].name,
        entered: entered && momentOf(entered),
      },
      branches: branches.map(({ place, taken, terms }) => ({
        ...place,
        taken: number(taken),
        terms: terms.map((term) => ({
          ...placeOf(term.span),
          text: textOf(settings.condition, term.span).replace(/\s+/g, ' '),
          samples: number(term.samples),
        })),
      })),
    };
  };
  return {
    fires: logic.signals.trigger ?? never,
    pauses: observer.or(logs[0].isDue, logs[1].isDue),
    collect,
    result,
  };
}

/** Of the first trigger. The others are those that it depends on. */
export function buildSurvey(subject: Subject, triggers: TriggerSettings[], limit: number): Survey {
  const observer = new Observer(subject.netlist);
  const never = observer.constant(1, 0);
  const { built, warnings } = wireTriggers(observer, subject, triggers, (socket): Counted =>
    socket.settings === triggers[0]
      ? count(observer, subject, socket, limit)
      : { fires: socket.compile().signals.trigger ?? never, pauses: never },
  );
  const { collect, result } = built[0] as Required<Counted>;
  return { observer, warnings, collect, result };
}
