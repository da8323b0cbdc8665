// The bar for finding a value of the selected signals, or the moment at which an expression becomes true.
import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { RADIXES } from '../../shared/commands.ts';
import { focusPanel } from '../store/layout.ts';
import { useLines } from '../store/lines.ts';
import { selectedLines, useRowSelection } from '../store/rows.ts';
import { findMatch, useSearch, type Search } from '../store/search.ts';
import { attempt } from '../store/toasts.ts';
import { ConditionEditor } from '../trigger/ConditionEditor.tsx';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { useExpressionProblems } from './useExpressionProblems.ts';

const type = (text: string): void => useSearch.setState({ text, complaint: undefined });
const findNext = (): void => attempt(findMatch('next'));

function close(): void {
  useSearch.setState({ isOpen: false, complaint: undefined });
  focusPanel('waveform', '.wave-scroller');
}

function useValueHint(): string {
  useRowSelection();
  useLines();
  const signals = selectedLines().filter(({ format }) => format);
  const { label, format } = signals.at(0) ?? {};
  if (!format) return 'Select a signal, then type a value';
  return signals.length > 1
    ? `A value of any of ${signals.length} signals`
    : `${label}: ${RADIXES[format.radix].label}`;
}

export function SearchBar(): ReactNode {
  const { by, text, complaint } = useSearch();
  const problems = useExpressionProblems(by === 'expression' ? text : '');
  const hint = useValueHint();
  const message = problems?.at(0)?.message ?? complaint;
  return (
    <div
      role="search"
      aria-label="Find in the waveform"
      className="panel-toolbar wave-search"
      onKeyDownCapture={(event) =>
        handleKeys(event, [{ keys: ['Shift+Enter'], run: () => attempt(findMatch('previous')) }])
      }
      // Escape first closes a list of completions.
      onKeyDown={(event) => event.defaultPrevented || handleKeys(event, [{ keys: ['Escape'], run: close }])}
    >
      <select
        aria-label="Find by"
        value={by}
        onChange={(event) =>
          useSearch.setState({ by: event.target.value as Search['by'], complaint: undefined })
        }
      >
        <option value="value">Find value</option>
        <option value="expression">Find expression</option>
      </select>
      {by === 'expression' ? (
        <ConditionEditor
          label="Expression to find"
          example="valid && data > 8'h80"
          value={text}
          problems={problems}
          onChange={type}
          onSubmit={findNext}
        />
      ) : (
        <input
          aria-label="Value to find"
          className="code"
          spellCheck={false}
          placeholder={hint}
          value={text}
          onFocus={(event) => event.target.select()}
          onChange={(event) => type(event.target.value)}
          onKeyDown={(event) => handleKeys(event, [{ keys: ['Enter'], run: findNext }])}
        />
      )}
      <CommandButton command="previousMatch" icon={ChevronLeft} />
      <CommandButton command="nextMatch" icon={ChevronRight} />
      <span role="status" aria-label="Search" className="grow clip warning" title={message}>
        {message}
      </span>
      <Button icon={X} label="Close the search" onClick={close} />
    </div>
  );
}
