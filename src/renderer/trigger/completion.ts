// Completes signal names and functions in a trigger's condition.
import { snippetCompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { formatRange } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import { isReady, useSession } from '../store/session.ts';

const MOST_SIGNALS = 100;

const FUNCTIONS = [
  snippetCompletion('rose(${})', { label: 'rose', detail: 'went from 0 to 1' }),
  snippetCompletion('fell(${})', { label: 'fell', detail: 'went from 1 to 0' }),
  snippetCompletion('changed(${})', { label: 'changed', detail: 'differs from the cycle before' }),
  snippetCompletion('past(${}, ${1})', { label: 'past', detail: 'its value n cycles ago' }),
];

export async function completeCondition(context: CompletionContext): Promise<CompletionResult | null> {
  const word = context.matchBefore(/[\w$.']+/) ?? { from: context.pos, text: '' };
  const isLiteral = /^\d|'/.test(word.text);
  if (isLiteral || (word.text === '' && !context.explicit) || !isReady(useSession.getState())) return null;
  const { signals } = await call('searchSignals', { text: word.text, limit: MOST_SIGNALS });
  return {
    from: word.from,
    // The workbench has already matched and ranked them.
    filter: false,
    options: [
      ...signals.map((signal) => ({ label: signal.path, detail: formatRange(signal) })),
      ...FUNCTIONS.filter(({ label }) => label.startsWith(word.text)),
    ],
  };
}
