// Completes what is being typed in an expression or a trigger: signals, labels, functions, and a trigger's own words.
import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { formatRange } from '../../../shared/format.ts';
import { isVivado } from '../../../shared/trigger/parse.ts';
import { call } from '../../connection/backend.ts';
import { currentDocument } from '../../store/document.ts';
import { isReady, useSession } from '../../store/session.ts';
import { chosenTrigger, othersOf } from '../../store/triggers.ts';
import { spelled } from '../edits/conditions.ts';

const MOST_SIGNALS = 100;

const FUNCTIONS = [
  snippetCompletion('rose(${})', { label: 'rose', detail: 'went from 0 to 1' }),
  snippetCompletion('fell(${})', { label: 'fell', detail: 'went from 1 to 0' }),
  snippetCompletion('changed(${})', { label: 'changed', detail: 'differs from the cycle before' }),
  snippetCompletion('past(${}, ${1})', { label: 'past', detail: 'its value n cycles ago' }),
];

const words = (details: Record<string, string>): Completion[] =>
  Object.entries(details).map(([label, detail]) => ({ label, detail }));

const OPENING_WORDS = words({
  when: 'a branch: when CONDITION: ACTION',
  else: 'a branch that always holds',
  state: 'state NAME',
  always: 'branches that act in every state',
  counter: 'counter NAME',
  timer: 'timer NAME',
  flag: 'flag NAME',
  variable: 'variable NAME',
});
const JOINING_WORDS = words({
  then: 'A then B',
  within: 'A then B within n cycles',
  no: 'A then no B within n cycles',
  for: 'A for n cycles',
  occurs: 'A occurs n times',
  inside: 'a inside {1, [4:7]}',
  cycles: '',
  times: '',
});
const ACTION_WORDS = words({
  trigger: 'fire in this cycle',
  goto: 'goto STATE',
  mark: 'mark this cycle',
  pause: 'pause the run',
  stay: 'do nothing',
  start: 'a timer, or storing',
  stop: 'a timer, or storing',
  set: 'a flag',
  clear: 'make it 0',
});
const VIVADO_WORDS = [
  ...'state if then elseif else endif goto trigger set_flag clear_flag increment_counter reset_counter'.split(
    ' ',
  ),
  ...[0, 1, 2, 3].flatMap((number) => [`$counter${number}`, `$flag${number}`]),
].map((label) => ({ label }));

const COMMENTS = /\/\/.*|#.*|\/\*[^]*?(\*\/|$)/g;

// A text that is being typed seldom parses, so its names are found by their looks.
const statesIn = (text: string): Completion[] =>
  [...text.matchAll(/\bstate\s+([a-z_][\w$]*)/gi)].map(([, label]) => ({ label, detail: 'state' }));

const storageIn = (text: string): Completion[] =>
  [...text.matchAll(/\b(counter|timer|flag|variable)(?: +signed)? *(?:\[.*?\])? +([a-z_].*)/gi)].flatMap(
    ([, detail, list]) =>
      [...list.matchAll(/(?:^|,) *([a-z_][\w$]*)/gi)].map(([, label]) => ({ label, detail })),
  );

/** What may stand after `before` in a trigger. With `isClosed`, nothing of the design may. */
export function ownWords(source: string, before: string): { options: Completion[]; isClosed?: boolean } {
  const [text, lead] = [source, before].map((part) => part.replace(COMMENTS, ' '));
  if (/\bgoto\s+$/i.test(lead)) return { options: statesIn(text), isClosed: true };
  if (/(^|\n)\s*(state|counter|timer|flag|variable) +$/.test(lead)) return { options: [], isClosed: true };
  if (isVivado(source)) return { options: VIVADO_WORDS };
  const storage = storageIn(text);
  if (/[:,]\s*(set|clear) +$/.test(lead)) return { options: storage, isClosed: true };
  if (/[:,]\s*(start|stop) +$/.test(lead))
    return { options: [...storage, { label: 'storing' }], isClosed: true };
  const line = lead.slice(lead.lastIndexOf('\n') + 1).replace(/\[[^\]]*\]|\([^()]*\)|\{[^{}]*\}/g, '_');
  if (/^\s*(when|else)\b[^?[({]*:([^([{]*,)?\s*$/.test(line))
    return { options: [...ACTION_WORDS, ...storage], isClosed: true };
  if (line.trim() === '') return { options: [...OPENING_WORDS, ...storage] };
  const triggered = snippetCompletion('triggered("${}")', {
    label: 'triggered',
    detail: 'another one has fired',
  });
  const followsValue = /[\w$] +$/.test(line) && !/\b(when|no) +$/.test(line);
  return { options: [...(followsValue ? JOINING_WORDS : []), ...storage, triggered] };
}

async function labelsAfter(before: string, vivado: boolean): Promise<Completion[]> {
  const signal = /([a-z_][\w$./[\]]*)\s*[=!]==?\s*$/i.exec(before)?.[1].replaceAll('/', '.');
  const [info] = signal ? await call('describeSignals', { signals: [signal] }) : [];
  return Object.entries(info?.labels ?? {}).map(([value, label]) => ({
    label,
    detail: value,
    apply: vivado ? `'e${label}` : label,
  }));
}

/** Also for plain fields. The workbench matches and ranks the signals. */
export async function signalsLike(text: string): Promise<Completion[]> {
  if (!isReady(useSession.getState())) return [];
  const { signals } = await call('searchSignals', { text, limit: MOST_SIGNALS });
  return signals.map((signal) => ({
    label: signal.path,
    apply: spelled(signal.path),
    detail: formatRange(signal),
  }));
}

export async function complete(
  context: CompletionContext,
  isTrigger: boolean,
): Promise<CompletionResult | null> {
  const { from, text: word } = context.matchBefore(/[\w$.']+/) ?? { from: context.pos, text: '' };
  const source = context.state.doc.toString();
  const before = source.slice(0, from);
  const vivado = isTrigger && isVivado(source);
  if (/^\d|'/.test(word) || /(\/\/|#).*$/.test(before) || !isReady(useSession.getState())) return null;
  if (isTrigger && before.endsWith('triggered("') && currentDocument().project.triggers.length > 1)
    return { from, options: othersOf(chosenTrigger()).map(({ name }) => ({ label: name })) };

  const matching = (options: Completion[]): Completion[] =>
    options.filter(({ label }) => label.toLowerCase().startsWith(word.toLowerCase()));
  const own = isTrigger ? ownWords(source, before) : { options: [] };
  const labels = matching(await labelsAfter(before, vivado));
  // Enter takes a suggestion, so none is offered for a word that is whole, or unasked where anything may stand.
  if ([...own.options, ...labels].some(({ label }) => label === word) && !context.explicit) return null;
  const isUnasked = word === '' && !context.explicit;
  if (isUnasked && labels.length === 0 && !/\bgoto\s+$/i.test(before)) return null;
  const signals = own.isClosed || isUnasked ? [] : await signalsLike(word);
  const functions = own.isClosed || isUnasked || vivado ? [] : matching(FUNCTIONS);
  const exact = signals.filter(({ label }) => label === word);
  const others = signals.filter(({ label }) => label !== word);
  const words = isUnasked && !own.isClosed ? [] : matching(own.options);
  return { from, filter: false, options: [...exact, ...labels, ...words, ...others, ...functions] };
}
