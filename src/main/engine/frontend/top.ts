// Decides which module is the top.
import { InputError } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';

const MOST_LISTED = 12;

export function quotedList(names: string[]): string {
  const more = names.length - MOST_LISTED;
  const listed = names.slice(0, MOST_LISTED).map((name) => `"${name}"`);
  return listed.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** `candidates` are the modules that no other instantiates. */
export function chooseTop(
  asked: string | undefined,
  all: string[],
  candidates: string[],
  file: string,
): string {
  if (all.length === 0) throw new InputError('the sources hold no module', { file });
  if (asked !== undefined) {
    if (all.includes(asked)) return asked;
    const hint = didYouMean(asked, all) || `; the modules are ${quotedList(all)}`;
    throw new InputError(`there is no module "${asked}" to be the top${hint}`);
  }
  if (candidates.length === 1) return candidates[0];
  const choices = quotedList(candidates.length > 0 ? candidates : all);
  throw new InputError(`several modules could be the top: ${choices}; choose one with --top`);
}
