// Which triggers a command's options ask for, and how to show their mistakes and what they saw.
import type { TriggerSearch } from '../../shared/capture.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import { triggerSchema, type Trigger } from '../../shared/project.ts';
import { didYouMean } from '../../shared/suggest.ts';
import type { TextSetting } from '../../shared/trigger/references.ts';
import { readText } from '../engine/system/text.ts';
import { withDependencies } from '../engine/trace/settings.ts';
import type { CaptureOptions, TriggerOptions } from './options.ts';
import { tableLines } from './output.ts';

export type ChosenTrigger = Trigger & { file?: string };

function mainTrigger(
  stored: Trigger[],
  { trigger: asked, triggerFile: file }: TriggerOptions,
): ChosenTrigger {
  if (file !== undefined) return { ...triggerSchema.parse({ name: file, condition: readText(file) }), file };
  const named = stored.find(({ name }) => asked === undefined || name === asked);
  if (named || asked !== undefined)
    return named ?? triggerSchema.parse({ name: '--trigger', condition: asked });
  throw new InputError('there is no trigger; give one with --trigger EXPR or --trigger-file F');
}

export function overridesOf(options: CaptureOptions): Partial<Trigger> {
  const { depth, pre, segments, signals, storeIf, storeStart, storeStop, storeEvery, storeOnChange } =
    options;
  const half = depth === undefined ? undefined : Math.floor(depth / 2);
  return {
    depth,
    pre: pre ?? half,
    segments,
    signals,
    storeIf,
    storeStart,
    storeStop,
    storeEvery,
    storeOnChange,
  };
}

/** The one asked for, with its `overrides`, and then the project's that go with it. */
export function chooseTriggers(
  stored: Trigger[],
  options: TriggerOptions,
  overrides: Partial<Trigger> = {},
): ChosenTrigger[] {
  const main = mainTrigger(stored, options);
  const given = Object.entries({ sampleOn: options.sampleOn, ...overrides }).filter(
    ([, value]) => value !== undefined,
  );
  const others = (options.with ?? []).map((name) => {
    const other = stored.find((each) => each.name === name);
    if (other) return other;
    throw new InputError(
      `the project has no trigger "${name}"${didYouMean(
        name,
        stored.map((each) => each.name),
      )}`,
    );
  });
  const wanted = [{ ...main, ...Object.fromEntries(given) }, ...others];
  return showingMistakes([...wanted, ...stored], () => withDependencies(wanted, stored));
}

/** A text that is in no file of its own is shown, with the place underlined. */
export function underlined(triggers: Trigger[], problem: Problem): Problem {
  const { origin, severity, message, line, column = 1, length = 1 } = problem;
  const trigger = triggers.find(({ name }) => name === origin?.trigger);
  if (!origin || !trigger) return problem;
  const isCondition = origin.setting === 'condition';
  const title = trigger === triggers[0] ? 'the trigger' : `the trigger "${trigger.name}"`;
  const lines = (trigger[origin.setting as TextSetting] ?? '').split(/\r?\n/);
  const place = lines.length > 1 && line ? `, line ${line}, column ${column}` : '';
  const lead = isCondition || trigger !== triggers[0] ? `in ${title}${place}: ` : '';
  if (line === undefined) return { severity, message: lead + message };
  const text = lines[line - 1].replaceAll('\t', ' ');
  const underline =
    ' '.repeat(column - 1) + '^'.repeat(Math.max(1, Math.min(length, text.length - column + 1)));
  return { severity, message: `${lead}${message}\n  ${text}\n  ${underline}` };
}

export function withTexts(triggers: Trigger[], error: unknown): unknown {
  return error instanceof InputError
    ? new InputError(error.problems.map((each) => underlined(triggers, each)))
    : error;
}

export function showingMistakes<Result>(triggers: Trigger[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw withTexts(triggers, error);
  }
}

/** Where a trigger ended up, and how often each of its terms was true. */
export function describeTerms({ samples, states, last, branches }: TriggerSearch): string[] {
  const entered = last?.entered;
  const since = !entered
    ? 'which it never left'
    : entered.cycle === undefined
      ? `since time ${entered.time}`
      : `since cycle ${formatCount(entered.cycle)}`;
  const terms = new Map(branches.flatMap((branch) => branch.terms).map((term) => [term.text, term.samples]));
  const table = (rows: [string, number][]): string[] => {
    const width = formatCount(samples).length;
    return tableLines(rows.map(([text, count]) => ['', formatCount(count).padStart(width), text]));
  };
  return [
    ...(last && states.length > 1
      ? [
          `It ended in the state "${last.state}", ${since}. Samples in each state:`,
          ...table(states.map((each) => [each.name, each.samples])),
        ]
      : []),
    ...(terms.size > 0
      ? [`Of ${formatQuantity(samples, 'sample')}, each term was true in:`, ...table([...terms])]
      : []),
  ];
}
