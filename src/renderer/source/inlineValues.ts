// Draws values after the names in an editor's text.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';

export interface InlineValue {
  from: number;
  to: number;
  /** Absent for a memory, or while it is being fetched. */
  text?: string;
}

class ValueWidget extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override eq(other: ValueWidget): boolean {
    return other.text === this.text;
  }

  /** The style sheet draws the title, which keeps the value out of any text that is copied. */
  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { className: 'source-value', title: this.text });
  }
}

export const setInlineValues = StateEffect.define<InlineValue[]>();

const NAME = Decoration.mark({ class: 'source-name' });

export const inlineValues = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects }) {
    const values = effects.findLast((effect) => effect.is(setInlineValues))?.value as
      InlineValue[] | undefined;
    const ranges = values?.flatMap(({ from, to, text }) => [
      NAME.range(from, to),
      ...(text === undefined
        ? []
        : [Decoration.widget({ widget: new ValueWidget(text), side: 1 }).range(to)]),
    ]);
    return ranges ? Decoration.set(ranges, true) : decorations;
  },
  provide: (field) => EditorView.decorations.from(field),
});
