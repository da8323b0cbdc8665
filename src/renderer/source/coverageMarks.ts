// Draws coverage in an editor: counts in a gutter, shading on what was never taken, and notes that say what was missed.
import { RangeSet, type Extension, type Range, type Text } from '@codemirror/state';
import { Decoration, EditorView, gutter, GutterMarker, WidgetType } from '@codemirror/view';
import { formatCount } from '../../shared/format.ts';
import type { LineCoverage } from './lineCoverage.ts';

const NOTES_SHOWN = 3;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

class CountMarker extends GutterMarker {
  readonly count: number;

  constructor(count: number, isPartial: boolean) {
    super();
    this.count = count;
    this.elementClass =
      count === 0 ? 'source-count-missed' : isPartial ? 'source-count-partial' : 'source-count-taken';
  }

  override toDOM(): HTMLElement {
    const title = this.count === 0 ? 'Never reached' : `Hits: ${formatCount(this.count)}`;
    return Object.assign(document.createElement('span'), { textContent: COMPACT.format(this.count), title });
  }
}

class NoteWidget extends WidgetType {
  readonly kind: string;
  readonly text: string;

  constructor(kind: string, text: string) {
    super();
    this.kind = kind;
    this.text = text;
  }

  /** The style sheet draws the title, which keeps the note out of any text that is copied. */
  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), {
      className: `source-note source-note-${this.kind}`,
      title: this.text,
    });
  }
}

const MISSED_LINE = Decoration.line({ class: 'source-missed-line' });
const MISSED_PART = Decoration.mark({ class: 'source-missed' });

/** Whole lines, except where the rest of the line was reached. */
function shading(text: Text, { counts, missed }: LineCoverage): Range<Decoration>[] {
  const whole = new Set<number>();
  const parts: Range<Decoration>[] = [];
  for (const { line: first, column, endLine, endColumn } of missed) {
    for (let number = first; number <= Math.min(endLine, text.lines); number++) {
      const line = text.line(number);
      const from = number === first ? line.from + column - 1 : line.from;
      const to = Math.min(line.to, number === endLine ? line.from + endColumn - 1 : Infinity);
      if (!counts.get(number)) whole.add(line.from);
      else if (from < to) parts.push(MISSED_PART.range(from, to));
    }
  }
  return [...parts, ...Array.from(whole, (start) => MISSED_LINE.range(start))];
}

export function coverageMarks(text: Text, coverage: LineCoverage): Extension {
  const { counts, notes, missed } = coverage;
  const isInText = ([line]: [number, unknown]): boolean => line >= 1 && line <= text.lines;
  const partial = new Set(missed.map(({ line }) => line));
  const widgets = [...notes].filter(isInText).flatMap(([line, all]) => {
    if (all.some(({ kind }) => kind === 'branches')) partial.add(line);
    const more =
      all.length > NOTES_SHOWN ? [{ ...all[NOTES_SHOWN], text: `and ${all.length - NOTES_SHOWN} more` }] : [];
    return [...all.slice(0, NOTES_SHOWN), ...more].map((note, index) =>
      Decoration.widget({ widget: new NoteWidget(note.kind, note.text), side: 2 + index }).range(
        text.line(line).to,
      ),
    );
  });
  const markers = RangeSet.of(
    [...counts]
      .filter(isInText)
      .map(([line, count]) => new CountMarker(count, partial.has(line)).range(text.line(line).from)),
  );
  return [
    gutter({ class: 'source-counts', markers: () => markers }),
    EditorView.decorations.of(Decoration.set([...shading(text, coverage), ...widgets], true)),
  ];
}
