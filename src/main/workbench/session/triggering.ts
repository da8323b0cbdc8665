// The session's methods for triggers: checking, arming, searching and exporting, and what their buffers hold.
import type { Request } from '../../../shared/api.ts';
import { InputError, problemsOf, type Problem } from '../../../shared/problem.ts';
import { triggerSchema, type Trigger } from '../../../shared/project.ts';
import { matchSignals } from '../../engine/netlist/names.ts';
import { buildAnalysers, type Analysers, type Capture } from '../../engine/trace/analyser.ts';
import { exportCapture } from '../../engine/trace/export.ts';
import { layoutOf } from '../../engine/trace/layout.ts';
import type { Subject } from '../../engine/trace/sampling.ts';
import { searchDump, searchRun, subjectOf } from '../../engine/trace/search.ts';
import { withDependencies } from '../../engine/trace/settings.ts';
import { buildSurvey } from '../../engine/trace/survey.ts';
import { writeTrigger } from '../../engine/trace/trigger-file.ts';
import type { DumpSource } from '../../engine/wave/dump/open.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import { packCapture } from './packing.ts';
import type { RunJob } from './viewing.ts';

type Methods = Handlers<
  | 'checkTrigger'
  | 'arm'
  | 'disarm'
  | 'captureLayout'
  | 'exportCapture'
  | 'packCapture'
  | 'searchTrigger'
  | 'exportTrigger'
>;

function analysersFor(subject: Subject, request: Omit<Request<'arm'>, 'from'>): Analysers {
  const { netlist } = subject;
  const { trigger, others = [], all, rows = [] } = request;
  const triggers = withDependencies(all ? [trigger, ...others] : [trigger], others);
  const tracing = (shown: string[]): Analysers =>
    buildAnalysers(
      subject,
      triggers.map((each) => ({ ...each, signals: matchSignals(netlist, each.signals ?? shown) })),
    );
  try {
    return tracing(rows.filter((row) => problemsOf(() => matchSignals(netlist, [row])).length === 0));
  } catch (error) {
    // The view replays any signal, so rows that the buffer has no room for are no reason to refuse.
    if (
      !(error instanceof InputError) ||
      rows.length === 0 ||
      triggers.some(({ storeOnChange }) => storeOnChange)
    )
      throw error;
    return tracing([]);
  }
}

export function triggeringMethods(
  design: () => OpenDesign,
  dump: () => DumpSource | undefined,
  runJob: RunJob,
): Methods {
  let searching: AbortController | undefined;
  const subject = (): Subject => {
    const file = dump();
    return file ? subjectOf(file) : design().simulation;
  };
  const captureOf = (analyser?: string): Capture | undefined =>
    design().runner.captures.find(({ name }) => (analyser ?? name) === name);

  function check(trigger: Trigger, others: Trigger[] = []): Problem[] {
    let warnings: Problem[] = [];
    const errors = problemsOf(() => {
      // Which rows are traced is not known yet.
      const request = {
        trigger: { ...trigger, storeOnChange: false },
        others: others.map((each) => ({ ...each, storeOnChange: false })),
      };
      ({ warnings } = dump()
        ? buildSurvey(subject(), withDependencies([trigger], others), 0)
        : analysersFor(subject(), request));
    });
    return [...errors, ...warnings];
  }

  return {
    checkTrigger: (request) =>
      'condition' in request
        ? check(triggerSchema.parse({ name: 'trigger', ...request }))
        : check(request.trigger, request.others),
    arm: (request) =>
      design().runner.arm(analysersFor(design().simulation, request), request.from, request.until),
    disarm: () => void design().runner.disarm(),
    captureLayout: () => design().runner.captures.map(layoutOf),

    exportCapture({ path, analyser }) {
      const capture = captureOf(analyser);
      if (!capture?.segments.length) throw new InputError('nothing has been captured');
      if (capture.widths.size === 0)
        throw new InputError('this capture traced no signals; name some, and arm it again');
      return runJob('Exporting', (job) => exportCapture(design().simulation, capture, path, job));
    },
    packCapture({ analyser }) {
      const capture = captureOf(analyser);
      return capture ? packCapture(design().simulation, capture) : null;
    },

    searchTrigger({ trigger, others = [], ...options }) {
      const [file, triggers] = [dump(), withDependencies([trigger], others)];
      const run = file ? undefined : design().simulation;
      searching?.abort();
      searching = new AbortController();
      return runJob(
        'Searching',
        (job) =>
          run
            ? searchRun(run, triggers, { ...options, ...job })
            : searchDump(file as DumpSource, triggers, { ...options, ...job }),
        searching,
      );
    },
    exportTrigger: async ({ path, trigger }) => void (await writeTrigger(path, subject().netlist, trigger)),
  };
}
