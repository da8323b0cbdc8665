// `overscope overlay select`, and what `capture --overlay` shares with it.
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { BLOCKED_REASONS, blockedBy, formatDelay, type TurnReport } from '../../shared/overlay.ts';
import { InputError } from '../../shared/problem.ts';
import { checkSources } from '../engine/overlay/identity.ts';
import { openTarget, type Target } from '../engine/overlay/target.ts';
import type { TurnRequest } from '../engine/overlay/turn.ts';
import { listNames } from '../engine/stimulus/dump/instance.ts';
import { note, print, printJson, reportProblems } from './output.ts';
import type { TurnOptions } from './overlay-commands.ts';
import { chooseTriggers, overridesOf, underlined, withTexts, type ChosenTrigger } from './triggers.ts';

/** A depth that was not asked for by name shrinks to what the buffers hold. */
export function fitted(trigger: ChosenTrigger, options: TurnOptions, { depth: most }: Target): ChosenTrigger {
  const depth = Math.floor(most / (trigger.segments ?? 1));
  if (options.depth !== undefined || trigger.depth <= depth || depth === 0) return trigger;
  note(`The buffers hold ${formatCount(most)} samples, so the depth is ${formatCount(depth)}.`);
  return { ...trigger, depth, pre: options.pre ?? Math.floor((trigger.pre * depth) / trigger.depth) };
}

export function turnRequest(
  signals: string[],
  { sampleOn, priority, method, baud }: TurnOptions,
  trigger?: ChosenTrigger,
): TurnRequest {
  return { signals, trigger, sampleOn: trigger?.sampleOn ?? sampleOn, priorities: priority, method, baud };
}

export function reportBlocked(report: TurnReport, triggers: ChosenTrigger[]): void {
  reportProblems([
    ...report.warnings.map((warning) => underlined(triggers, warning)),
    ...[...blockedBy(report)].map(([reason, names]) => ({
      severity: 'warning' as const,
      message: `${formatQuantity(names.length, 'bit')} cannot be traced (${BLOCKED_REASONS[reason]}): ${listNames(names)}`,
    })),
  ]);
}

export function describeTurn({
  matched,
  unmatched,
  recomputed,
  pins,
  trigger,
  bitsChanged,
  criticalPath,
  milliseconds,
}: TurnReport): string[] {
  const worked = recomputed.length > 0 ? `, ${formatCount(recomputed.length)} of them by recomputing` : '';
  return [
    `Traced ${formatCount(matched.length)} of ${formatQuantity(matched.length + unmatched.length, 'bit')}${worked}, on ${pins.used} of ${formatQuantity(pins.total, 'pin')}.`,
    ...(trigger
      ? [
          `The trigger took ${formatQuantity(trigger.luts, 'LUT')} and ${formatQuantity(trigger.flipFlops, 'flip-flop')} (${trigger.method}).`,
        ]
      : []),
    `The turn changed ${formatQuantity(bitsChanged, 'bit')} in ${milliseconds.toFixed(0)} ms. The critical path is ${formatDelay(criticalPath)}.`,
  ];
}

export async function select(folder: string, options: TurnOptions): Promise<void> {
  if (!options.signals)
    throw new InputError('there is nothing to trace; name signals with --signals GLOB,...');
  const triggers =
    (options.trigger ?? options.triggerFile) === undefined
      ? []
      : chooseTriggers([], options, overridesOf(options));
  const target = openTarget(folder);
  reportProblems(checkSources(target.design, folder));
  const { report, files } = await target
    .select(
      turnRequest(
        options.signals,
        options,
        triggers.map((trigger) => fitted(trigger, options, target)).at(0),
      ),
    )
    .catch((error: unknown) => {
      throw withTexts(triggers, error);
    });
  reportBlocked(report, triggers);
  for (const file of files) note(`Wrote ${file}.`);
  if (options.json) printJson({ ...report, files });
  else describeTurn(report).forEach((line) => print(line));
}
