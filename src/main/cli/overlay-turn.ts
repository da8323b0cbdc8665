// `overscope overlay select`, and what `capture --overlay` shares with it.
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { ENGINE_PARTS, type AnyTurnReport, type EnginePart } from '../../shared/generic-overlay.ts';
import { BLOCKED_REASONS, blockedBy, formatDelay } from '../../shared/overlay.ts';
import { InputError } from '../../shared/problem.ts';
import { checkSources } from '../engine/overlay/identity.ts';
import { openTarget, type Target } from '../engine/overlay/target.ts';
import type { TurnRequest } from '../engine/overlay/turn.ts';
import { listNames } from '../engine/stimulus/dump/instance.ts';
import { note, print, printJson, reportProblems } from './output.ts';
import type { TurnOptions } from './overlay-options.ts';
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

export function reportBlocked(report: AnyTurnReport, triggers: ChosenTrigger[]): void {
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
  engine,
  bitsChanged,
  criticalPath,
  milliseconds,
}: AnyTurnReport): string[] {
  const worked = recomputed.length > 0 ? `, ${formatCount(recomputed.length)} of them by recomputing` : '';
  const parts = Object.entries(engine ?? {}).flatMap(([part, { used, total }]) =>
    used > 0 ? `${used} of ${formatQuantity(total, ENGINE_PARTS[part as EnginePart])}` : [],
  );
  const timing = criticalPath === undefined ? '' : ` The critical path is ${formatDelay(criticalPath)}.`;
  return [
    `Traced ${formatCount(matched.length)} of ${formatQuantity(matched.length + unmatched.length, 'bit')}${worked}, on ${pins.used} of ${formatQuantity(pins.total, 'pin')}.`,
    ...(trigger
      ? [
          `The trigger took ${formatQuantity(trigger.luts, 'LUT')} and ${formatQuantity(trigger.flipFlops, 'flip-flop')} (${trigger.method}).`,
        ]
      : []),
    ...(parts.length > 0 ? [`The trigger took ${parts.join(', ')}.`] : []),
    `The turn changed ${formatQuantity(bitsChanged, 'bit')} in ${milliseconds.toFixed(0)} ms.${timing}`,
  ];
}

export async function select(folder: string, options: TurnOptions): Promise<void> {
  if (!options.signals)
    throw new InputError('there is nothing to trace; name signals with --signals GLOB,...');
  const overrides = overridesOf(options);
  const hasTrigger = (options.trigger ?? options.triggerFile) !== undefined;
  const [stray] =
    Object.entries({ ...overrides, signals: undefined, method: options.method }).find(
      ([, value]) => value !== undefined,
    ) ?? [];
  if (stray && !hasTrigger)
    throw new InputError(
      `--${stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} goes with --trigger or --trigger-file`,
    );
  const triggers = hasTrigger ? chooseTriggers([], options, overrides) : [];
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
