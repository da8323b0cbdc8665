// Logic analysers: each is a trigger and a trace buffer. Those that are armed together share one observer.
import type { AnalyserStatus, CaptureStatus } from '../../../shared/capture.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { signalNode } from '../netlist/names.ts';
import type { NodeId } from '../netlist/netlist.ts';
import { Observer, type ObserverState } from '../netlist/observer.ts';
import type { TriggerLogic } from '../trigger/machine.ts';
import { TraceBuffer } from './buffer.ts';
import { EventLog, tally } from './event-log.ts';
import { qualifier } from './qualifier.ts';
import { recaller, type Recall } from './recall.ts';
import type { Stamp, Subject } from './sampling.ts';
import { checkCounts, type CaptureSettings } from './settings.ts';
import { wireTriggers, type Plug, type Socket } from './wiring.ts';

export interface Segment {
  stamps: Stamp[];
  /** Which of them is the trigger's. */
  position: number;
  /** By signal, one value for each stamp. They are read when first asked for, which must be before arming again. */
  readonly values: Map<string, bigint[]>;
}

/** What one analyser holds. */
export interface Capture {
  name: string;
  /** By signal, in bits. */
  widths: ReadonlyMap<string, number>;
  /** Whether it has a sampling clock of its own. */
  isClocked: boolean;
  /** Those that have triggered. The last is short if the run has not filled it. */
  segments: Segment[];
  marks: Stamp[];
}

export interface Analysers {
  /** It pauses the run where an analyser fills its last segment, and where a trigger says so. */
  observer: Observer;
  warnings: Problem[];
  status(state: ObserverState): CaptureStatus;
  captures(state: ObserverState): Capture[];
}

interface Analyser extends Plug {
  status(state: ObserverState): AnalyserStatus;
  window(state: ObserverState): CaptureStatus['window'];
  capture(state: ObserverState): Capture;
}

/** What feeds a trace buffer. */
export interface Feed extends Pick<TriggerLogic, 'signals'> {
  /** One bit. Without it, every sample qualifies. */
  qualifies?: NodeId;
  /** By signal. */
  probes: Map<string, NodeId>;
  /** Absent if the trigger's state cannot be seen. */
  logic?: TriggerLogic;
}

/** `armed` is one bit: the buffer is waiting for a trigger. */
export type Feeder = (observer: Observer, socket: Socket<CaptureSettings>, armed: NodeId) => Feed;

const fromSettings: Feeder = (observer, { settings, compile }, armed) => {
  const logic = compile(armed);
  const qualifies = qualifier(observer, settings, logic);
  const probes = new Map(
    settings.signals.map((signal) => [signal, signalNode(observer.netlist, observer, signal)]),
  );
  return { signals: logic.signals, qualifies, probes, logic };
};

function buildAnalyser(
  observer: Observer,
  { history }: Subject,
  socket: Socket<CaptureSettings>,
  feed: Feeder,
): Analyser {
  const { settings, clock } = socket;
  checkCounts(settings);
  const { name, depth } = settings;
  if (settings.storeOnChange && settings.signals.length === 0)
    throw new InputError('storing on change needs signals to trace');
  const buffer = new TraceBuffer(observer, settings, clock);
  const { signals, qualifies, probes, logic } = feed(observer, socket, buffer.armed);
  const never = observer.constant(1, 0);
  const { trigger = never, mark, pause = never } = signals;
  const { fires, completes } = buffer.connect({
    trigger,
    qualifies,
    traced: [...probes.values()],
    keepsValues: !history,
  });
  const marks =
    mark === undefined ? undefined : new EventLog(observer, clock, observer.and(buffer.open, mark));
  const pauses = observer.and(buffer.open, pause);
  const pauseCount = tally(observer, pauses);

  return {
    fires,
    pauses: observer.or(completes, pauses),
    status(state) {
      const progress = buffer.progress(state);
      return {
        name,
        phase:
          progress.full === buffer.segments
            ? 'complete'
            : buffer.started(state) > 0
              ? 'triggered'
              : 'waiting',
        state: logic?.state && logic.program.states[Number(state.get(logic.state))].name.text,
        storage: [...(logic?.storage ?? [])].map(([stored, { declaration, width, signed, register }]) => ({
          name: stored,
          kind: declaration.kind,
          width,
          signed,
          value: state.get(register),
        })),
        ...progress,
        segments: buffer.segments,
        depth,
        marks: marks?.count(state) ?? 0,
        pauses: Number(state.get(pauseCount)),
      };
    },
    window(state) {
      const started = buffer.started(state);
      if (started === 0) return undefined;
      const [oldest, newest] = [buffer.extent(state, 0), buffer.extent(state, started - 1)];
      return {
        trigger: oldest.stampOf(oldest.position).cycle,
        first: oldest.stampOf(0).cycle,
        last: newest.stampOf(newest.length - 1).cycle,
      };
    },
    capture(state) {
      let recall: Recall | undefined;
      const segments = Array.from({ length: buffer.started(state) }, (_, index): Segment => {
        const { length, position, stampOf, values } = buffer.extent(state, index);
        const stamps = Array.from({ length }, (_, sample) => stampOf(sample));
        const read = (): Segment['values'] => {
          const byNode = values();
          if (byNode || !history)
            return new Map([...probes].map(([signal, node]) => [signal, byNode?.get(node) ?? []]));
          return (recall ??= recaller(history, settings.signals, depth))(stamps[0].cycle, length);
        };
        let known: Segment['values'] | undefined;
        return {
          stamps,
          position,
          get values() {
            return (known ??= read());
          },
        };
      });
      const widths = new Map([...probes].map(([signal, node]) => [signal, observer.width(node)]));
      return { name, widths, isClocked: clock.edge !== undefined, segments, marks: marks?.read(state) ?? [] };
    },
  };
}

/** The first is the one that the status speaks of. */
export function buildAnalysers(
  subject: Subject,
  settings: CaptureSettings[],
  feed = fromSettings,
): Analysers {
  const observer = new Observer(subject.netlist);
  const { built, warnings } = wireTriggers(observer, subject, settings, (socket) =>
    buildAnalyser(observer, subject, socket, feed),
  );
  return {
    observer,
    warnings,
    captures: (state) => built.map((analyser) => analyser.capture(state)),
    status(state) {
      const analysers = built.map((analyser) => analyser.status(state));
      const window = built[0].window(state);
      const isComplete = analysers.every(({ phase }) => phase === 'complete');
      return { state: isComplete ? 'complete' : window ? 'triggered' : 'waiting', window, analysers };
    },
  };
}
