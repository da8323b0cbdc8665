// From the text of a trigger, in either language, to its tree.
import { InputError } from '../problem.ts';
import { checkProgram } from './checks.ts';
import { parseStates } from './states-parser.ts';
import type { TriggerProgram } from './syntax.ts';
import { parseVivado } from './vivado-parser.ts';

export const isTriggerFile = (path: string): boolean => /\.(trigger|tsm)$/i.test(path);

/** Only a .tsm file starts with `#`, or has a colon after the name of its first state. */
export const isVivado = (text: string): boolean => /^\s*(#|state\s+[\w$]+\s*:)/i.test(text);

/** The tree of whatever parses, for an editor: a `goto` may lead nowhere, and a name may be undeclared. */
export const parseLoosely = (text: string, vivado = isVivado(text)): TriggerProgram =>
  vivado ? parseVivado(text) : parseStates(text);

/** Throws an `InputError` for every mistake that can be found without the design. */
export function parseTrigger(text: string, vivado?: boolean): TriggerProgram {
  const program = parseLoosely(text, vivado);
  const problems = [...checkProgram(program)];
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new InputError(errors);
  return { ...program, warnings: problems };
}
