// Recognises a reset by the name of an input.
import type { SignalInfo } from '../../shared/design.ts';
import type { ResetSettings } from '../../shared/project.ts';

/** Long enough to pass through the usual two-stage synchroniser. */
const RESET_CYCLES = 4;

/** A reset's word, after any prefix such as `sys_`, with the marks of polarity and direction around it. */
const RESET_NAME = /^(?:\w*_)?(n_?)?[ahps]?(?:rst|reset)(?:_?(n|b|l))?(?:_?(?:i|in))?$/i;

export function resetFor(name: string): ResetSettings {
  const match = RESET_NAME.exec(name);
  const activeLow = match !== null && (match[1] !== undefined || match[2] !== undefined || /^n_/i.test(name));
  return { name, activeLow, cycles: RESET_CYCLES };
}

export function likelyReset(inputs: Pick<SignalInfo, 'path' | 'width'>[]): ResetSettings | undefined {
  const input = inputs.find(({ path, width }) => width === 1 && RESET_NAME.test(path));
  return input && resetFor(input.path);
}
