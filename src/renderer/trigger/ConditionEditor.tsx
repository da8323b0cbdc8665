// The field for a trigger's condition or any other expression, with completion, and mistakes underlined where they are.
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { history, historyKeymap, insertNewlineKeepIndent, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers, placeholder, tooltips } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { Place, Problem } from '../../shared/problem.ts';
import { rangeOf, verilogEditor } from '../widgets/editor.ts';
import { complete } from './text/completion.ts';
import { triggerLanguage } from './text/language.ts';

interface ConditionEditorProps {
  label?: string;
  example?: string;
  /** A whole trigger has two languages, and words of its own. On a `page`, its lines are numbered. */
  kind?: 'expression' | 'trigger' | 'page';
  /** Enter makes a new line, and it takes Ctrl+Enter to submit. */
  isMultiline?: boolean;
  /** A new object selects that place. */
  reveal?: Place;
  value: string;
  /** Undefined while `value` has yet to be checked. */
  problems: Problem[] | undefined;
  onChange: (condition: string) => void;
  onSubmit: () => void;
}

export function ConditionEditor(props: ConditionEditorProps): ReactNode {
  const { label = 'Condition', example = "rose(valid) && address == 32'h1000" } = props;
  const { kind = 'expression', isMultiline, reveal, value, problems, onChange, onSubmit } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const change = useEffectEvent((text: string) => text !== value && onChange(text));
  const submit = useEffectEvent(onSubmit);
  const breaksLines = useEffectEvent(() => isMultiline);
  const initial = useEffectEvent(() => value);

  useEffect(() => {
    // Nothing outside a modal dialog shows above it.
    const dialog = parent.current!.closest('dialog');
    const view = new EditorView({
      parent: parent.current!,
      doc: initial(),
      selection: { anchor: initial().includes('\n') ? 0 : initial().length },
      extensions: [
        kind === 'expression' ? [] : triggerLanguage,
        kind === 'page' ? lineNumbers() : [],
        verilogEditor,
        history(),
        autocompletion({ override: [(context) => complete(context, kind !== 'expression')], icons: false }),
        tooltips({ parent: dialog ?? document.body }),
        placeholder(`Such as: ${example}`),
        keymap.of([
          {
            key: 'Enter',
            run: (target) => (breaksLines() ? insertNewlineKeepIndent(target) : (submit(), true)),
            shift: insertNewlineKeepIndent,
          },
          { key: 'Mod-Enter', run: () => (submit(), true) },
          { key: 'Tab', run: acceptCompletion },
          ...standardKeymap,
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label, 'data-main': '' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && change(state.doc.toString())),
      ],
    });
    editor.current = view;
    if (dialog) view.focus();
    return () => view.destroy();
  }, [label, example, kind]);

  useEffect(() => {
    const view = editor.current;
    const shown = view?.state.doc.toString();
    if (!view || shown === undefined || shown === value) return;
    // From the first difference on, so that another editor's change is brought into sight.
    let from = 0;
    while (shown[from] === value[from]) from++;
    view.dispatch({
      changes: { from, to: shown.length, insert: value.slice(from) },
      effects: EditorView.scrollIntoView(from),
    });
  }, [value]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !reveal) return;
    const { from, to } = rangeOf(view.state.doc, reveal);
    view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  }, [reveal]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !problems) return;
    const diagnostics = problems.map(({ severity, message, ...place }) => ({
      severity,
      message,
      ...rangeOf(view.state.doc, place),
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }, [problems]);

  return <div ref={parent} className={`condition ${kind}-text`} />;
}
