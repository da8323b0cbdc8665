// A read-only view of a source file, with one place marked and values after names.
import { standardKeymap } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, WidgetType } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { SourceMark } from '../store/layout.ts';
import { rangeOf, verilogEditor } from '../widgets/editor.ts';
import { coverageMarks } from './coverageMarks.ts';
import { inlineValues, setInlineValues, type InlineValue } from './inlineValues.ts';
import type { LineCoverage } from './lineCoverage.ts';

class MessageWidget extends WidgetType {
  readonly mark: SourceMark;

  constructor(mark: SourceMark) {
    super();
    this.mark = mark;
  }

  toDOM(): HTMLElement {
    const className = `source-message ${this.mark.severity}`;
    return Object.assign(document.createElement('div'), { className, textContent: this.mark.message });
  }
}

function decorate(text: Text, mark: SourceMark): Extension {
  const { from, to } = rangeOf(text, mark);
  const line = text.lineAt(from);
  const ranges = [
    Decoration.line({ class: `source-line source-${mark.severity ?? 'place'}` }).range(line.from),
  ];
  if (mark.severity && to > from) {
    ranges.push(Decoration.mark({ class: `cm-lintRange-${mark.severity}` }).range(from, to));
  }
  if (mark.message) {
    ranges.push(Decoration.widget({ widget: new MessageWidget(mark), block: true, side: 1 }).range(line.to));
  }
  return EditorView.decorations.of(Decoration.set(ranges, true));
}

/** The lines that are drawn, and where the caret is. */
export interface Sight {
  firstLine: number;
  lastLine: number;
  caret: number;
  caretLine: number;
}

function sightOf({ state: { doc, selection }, viewport }: EditorView): Sight {
  const caret = selection.main.head;
  const [firstLine, lastLine, caretLine] = [viewport.from, viewport.to, caret].map(
    (offset) => doc.lineAt(offset).number,
  );
  return { firstLine, lastLine, caret, caretLine };
}

interface SourceViewProps {
  text: string;
  mark: SourceMark;
  values: InlineValue[];
  coverage?: LineCoverage;
  wraps?: boolean;
  onSight: (sight: Sight) => void;
  /** Enter, or a click with Ctrl, at an offset. */
  onChoose: (offset: number) => void;
}

const coverageSlot = new Compartment();

export function SourceView(props: SourceViewProps): ReactNode {
  const { text, mark, values, coverage, wraps, onSight, onChoose } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const report = useEffectEvent((view: EditorView) => onSight(sightOf(view)));
  const choose = useEffectEvent((offset: number | null): boolean => {
    if (offset !== null) onChoose(offset);
    return true;
  });
  useEffect(() => {
    const doc = EditorState.create({ doc: text }).doc;
    const { from } = rangeOf(doc, mark);
    const view = new EditorView({
      parent: parent.current!,
      doc,
      selection: { anchor: from },
      scrollTo: EditorView.scrollIntoView(from, { y: 'center' }),
      extensions: [
        verilogEditor,
        lineNumbers(),
        coverageSlot.of([]),
        search({ top: true }),
        keymap.of([
          { key: 'Enter', run: ({ state }) => choose(state.selection.main.head) },
          ...standardKeymap,
          ...searchKeymap,
        ]),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': 'Source', 'data-main': '' }),
        EditorView.domEventHandlers({
          mousedown: (event, clicked) =>
            (event.ctrlKey || event.metaKey) && choose(clicked.posAtCoords(event)),
        }),
        EditorView.updateListener.of(
          (update) => (update.viewportChanged || update.selectionSet) && report(update.view),
        ),
        inlineValues,
        wraps ? EditorView.lineWrapping : [],
        mark.line === undefined ? [] : decorate(doc, mark),
      ],
    });
    editor.current = view;
    report(view);
    return () => view.destroy();
  }, [text, mark, wraps]);
  useEffect(() => editor.current?.dispatch({ effects: setInlineValues.of(values) }), [text, mark, values]);
  useEffect(() => {
    const view = editor.current;
    view?.dispatch({
      effects: coverageSlot.reconfigure(coverage ? coverageMarks(view.state.doc, coverage) : []),
    });
  }, [text, mark, wraps, coverage]);
  return <div ref={parent} className="source-view" />;
}
