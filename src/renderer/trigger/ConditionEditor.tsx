// The field for a trigger's condition, with completion, and mistakes underlined where they are.
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { rangeOf, verilogEditor } from '../widgets/editor.ts';
import { completeCondition } from './completion.ts';

interface ConditionEditorProps {
  value: string;
  /** Undefined while `value` has yet to be checked. */
  problems: Problem[] | undefined;
  onChange: (condition: string) => void;
  onSubmit: () => void;
}

export function ConditionEditor({ value, problems, onChange, onSubmit }: ConditionEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const change = useEffectEvent((text: string) => text !== value && onChange(text));
  const submit = useEffectEvent(onSubmit);
  const initial = useEffectEvent(() => value);

  useEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      doc: initial(),
      extensions: [
        verilogEditor,
        history(),
        autocompletion({ override: [completeCondition], icons: false }),
        tooltips({ parent: document.body }),
        placeholder("Such as: rose(valid) && address == 32'h1000"),
        keymap.of([
          { key: 'Enter', run: () => (submit(), true) },
          { key: 'Tab', run: acceptCompletion },
          ...standardKeymap,
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Condition', 'data-main': '' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && change(state.doc.toString())),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === value) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value } });
  }, [value]);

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

  return <div ref={parent} className="condition" />;
}
