// The field for a trigger's condition or any other expression, with completion, and mistakes underlined where they are.
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { rangeOf, verilogEditor } from '../widgets/editor.ts';
import { completeCondition } from './completion.ts';

interface ConditionEditorProps {
  label?: string;
  example?: string;
  value: string;
  /** Undefined while `value` has yet to be checked. */
  problems: Problem[] | undefined;
  onChange: (condition: string) => void;
  onSubmit: () => void;
}

export function ConditionEditor(props: ConditionEditorProps): ReactNode {
  const { label = 'Condition', example = "rose(valid) && address == 32'h1000" } = props;
  const { value, problems, onChange, onSubmit } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const change = useEffectEvent((text: string) => text !== value && onChange(text));
  const submit = useEffectEvent(onSubmit);
  const initial = useEffectEvent(() => value);

  useEffect(() => {
    // Nothing outside a modal dialog shows above it.
    const dialog = parent.current!.closest('dialog');
    const view = new EditorView({
      parent: parent.current!,
      doc: initial(),
      selection: { anchor: initial().length },
      extensions: [
        verilogEditor,
        history(),
        autocompletion({ override: [completeCondition], icons: false }),
        tooltips({ parent: dialog ?? document.body }),
        placeholder(`Such as: ${example}`),
        keymap.of([
          { key: 'Enter', run: () => (submit(), true) },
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
  }, [label, example]);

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
