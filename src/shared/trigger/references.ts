// Where a trigger's texts name other triggers, in calls of `triggered`.
import { InputError } from '../problem.ts';
import type { Trigger } from '../project.ts';
import { tokenize, unquoted } from './lexer.ts';
import type { Span } from './syntax.ts';

/** The settings that are texts, and so can have a mistake at a line and a column. */
export const TEXT_SETTINGS = ['condition', 'storeIf', 'storeStart', 'storeStop', 'sampleOn'] as const;
export type TextSetting = (typeof TEXT_SETTINGS)[number];

/** Each span includes the quotes. */
export function referencesIn(text: string): { name: string; span: Span }[] {
  if (!text.includes('triggered')) return [];
  const tokens = tokenize(text);
  const isCalled = (at: number): boolean => /^\$?triggered$/.test(tokens[at - 2]?.text ?? '');
  return tokens.flatMap(({ text: word, span }, at) =>
    word.startsWith('"') && isCalled(at) ? { name: unquoted(word), span } : [],
  );
}

function renamedIn(text: string, from: string, to: string): string {
  const quoted = `"${to.replace(/["\\]/g, '\\$&')}"`;
  try {
    return referencesIn(text).reduceRight(
      (whole, { name, span: { offset, length } }) =>
        name === from ? whole.slice(0, offset) + quoted + whole.slice(offset + length) : whole,
      text,
    );
  } catch (error) {
    // A half-typed text must not keep another trigger from being renamed.
    if (error instanceof InputError) return text;
    throw error;
  }
}

/** The trigger as it must read once the one called `from`, which may be itself, is called `to`. */
export function followingRename(trigger: Trigger, from: string, to: string): Trigger {
  const renamed = { ...trigger, name: trigger.name === from ? to : trigger.name };
  for (const setting of TEXT_SETTINGS) {
    const text = trigger[setting];
    if (text !== undefined) renamed[setting] = renamedIn(text, from, to);
  }
  return renamed;
}
