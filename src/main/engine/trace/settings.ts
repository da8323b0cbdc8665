// The settings of one analyser, and which analysers are armed together.
import { InputError, relocated, type Problem } from '../../../shared/problem.ts';
import type { Trigger } from '../../../shared/project.ts';
import { isVivado } from '../../../shared/trigger/parse.ts';
import { referencesIn, TEXT_SETTINGS, type TextSetting } from '../../../shared/trigger/references.ts';

export interface TriggerSettings extends Omit<Trigger, 'signals' | 'depth' | 'pre'> {
  /** Where `condition` was read from, if not from the project. */
  file?: string;
}

export interface CaptureSettings extends TriggerSettings, Pick<Trigger, 'depth' | 'pre'> {
  /** Names, not globs. */
  signals: readonly string[];
}

const TITLES: Record<TextSetting, string> = {
  condition: 'the trigger',
  storeIf: 'the storage condition',
  storeStart: 'the condition that starts storing',
  storeStop: 'the condition that stops storing',
  sampleOn: 'the sampling clock',
};

export const usesVivado = ({ condition, file = '' }: TriggerSettings): boolean =>
  /\.tsm$/i.test(file) || isVivado(condition);

/** Says which text a problem is in. Only a file can stand in for that. */
export function locate(problem: Problem, { name, file }: TriggerSettings, setting: TextSetting): Problem {
  if (setting === 'condition' && file !== undefined) return { ...problem, file };
  const message = setting === 'condition' ? problem.message : `in ${TITLES[setting]}: ${problem.message}`;
  return { ...problem, message, origin: { trigger: name, setting } };
}

export const inSetting = <Result>(
  settings: TriggerSettings,
  setting: TextSetting,
  work: () => Result,
): Result => relocated(work, (problem) => locate(problem, settings, setting));

/** The names in its calls of `triggered`. */
export function namedBy(settings: TriggerSettings): string[] {
  return TEXT_SETTINGS.flatMap((setting) => {
    if (setting === 'condition' && usesVivado(settings)) return [];
    return inSetting(settings, setting, () => referencesIn(settings[setting] ?? '')).map(({ name }) => name);
  });
}

/** Some triggers, and then those of the `others` that they depend on. */
export function withDependencies<Settings extends TriggerSettings>(
  wanted: Settings[],
  others: Settings[],
): Settings[] {
  const armed = new Map<string, Settings>();
  for (const settings of wanted) if (!armed.has(settings.name)) armed.set(settings.name, settings);
  for (const settings of armed.values()) {
    for (const name of namedBy(settings)) {
      const other = others.find((each) => each.name === name);
      if (other && !armed.has(name)) armed.set(name, other);
    }
  }
  return [...armed.values()];
}

export function checkCounts({ depth, pre, segments = 1, storeEvery = 1 }: CaptureSettings): void {
  const limits = [
    ['the depth', depth, 1],
    ['the number of samples before the trigger', pre, 0],
    ['the number of segments', segments, 1],
    ['the interval between stored samples', storeEvery, 1],
  ] as const;
  for (const [what, value, least] of limits) {
    if (!Number.isSafeInteger(value) || value < least) {
      throw new InputError(`${what} must be a whole number of at least ${least}, not ${value}`);
    }
  }
  if (pre >= depth) {
    throw new InputError(
      `a depth of ${depth} has room for at most ${depth - 1} samples before the trigger, not ${pre}`,
    );
  }
}
