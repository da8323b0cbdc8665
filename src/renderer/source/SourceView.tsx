// A read-only view of a source file, with one place marked.
import { standardKeymap } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, WidgetType } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import type { SourceMark } from '../store/layout.ts';
import { rangeOf, verilogEditor } from '../widgets/editor.ts';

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

export function SourceView({ text, mark }: { text: string; mark: SourceMark }): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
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
        search({ top: true }),
        keymap.of([...standardKeymap, ...searchKeymap]),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': 'Source', 'data-main': '' }),
        mark.line === undefined ? [] : decorate(doc, mark),
      ],
    });
    return () => view.destroy();
  }, [text, mark]);
  return <div ref={parent} className="source-view" />;
}
