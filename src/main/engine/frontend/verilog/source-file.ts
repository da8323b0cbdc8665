// A Verilog file and the edits made to it for Yosys. Edits keep every line where it was, and columns map back.
import { firstWhere } from '../../../../shared/bisect.ts';
import type { Place } from '../../../../shared/problem.ts';

interface Edit {
  start: number;
  end: number;
  text: string;
}

export class SourceFile {
  /** Absent for text that is ours or Yosys's, which has no place that a user could open. */
  readonly path?: string;
  readonly text: string;
  private readonly edits = new Map<string, Edit>();
  private starts?: number[];
  /** By line, the edits that move what follows them, in order. */
  private shifts = new Map<number, Edit[]>();

  constructor(text: string, path?: string) {
    this.text = text;
    this.path = path;
  }

  private get lineStarts(): number[] {
    return (this.starts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)]);
  }

  /** Counting from 1. */
  private lineAt(offset: number): number {
    const starts = this.lineStarts;
    return firstWhere(0, starts.length, (index) => starts[index] > offset);
  }

  place(offset: number, length?: number): Place {
    if (this.path === undefined) return {};
    const line = this.lineAt(offset);
    const column = offset - this.lineStarts[line - 1] + 1;
    return { file: this.path, line, column, ...(length && { length }) };
  }

  offset(line: number, column: number): number {
    return this.lineStarts[line - 1] + column - 1;
  }

  /** A file or a macro may be seen many times, so a later edit of the same span replaces the earlier. */
  replace(start: number, end: number, text: string): void {
    this.edits.set(`${start} ${end}`, { start, end, text });
  }

  restore(start: number, end: number): void {
    this.edits.delete(`${start} ${end}`);
  }

  blank(start: number, end: number): void {
    this.replace(start, end, this.text.slice(start, end).replace(/[^\n]/g, ' '));
  }

  /** The text for Yosys. Of edits that overlap, the wider wins. */
  edited(): string {
    const isInsertion = ({ start, end }: Edit): number => Number(start === end);
    const edits = [...this.edits.values()].sort(
      (one, other) => one.start - other.start || isInsertion(other) - isInsertion(one) || other.end - one.end,
    );
    const parts: string[] = [];
    let position = 0;
    this.shifts = new Map();
    for (const edit of edits) {
      if (edit.start < position) continue;
      parts.push(this.text.slice(position, edit.start), edit.text);
      position = edit.end;
      if (edit.text.length === edit.end - edit.start) continue;
      const line = this.lineAt(edit.start);
      this.shifts.set(line, [...(this.shifts.get(line) ?? []), edit]);
    }
    return parts.join('') + this.text.slice(position);
  }

  /** Whether the text that `edited` last gave has `text` inserted on a line. */
  hasInserted(line: number, text: string): boolean {
    return (this.shifts.get(line) ?? []).some((edit) => edit.text.includes(text));
  }

  /** The user's column for one in the text that `edited` last gave. */
  originalColumn(line: number, column: number): number {
    let original = column;
    for (const { start, end, text } of this.shifts.get(line) ?? []) {
      const first = start - this.lineStarts[line - 1] + 1;
      if (original < first) break;
      if (original < first + text.length) return first;
      original -= text.length - (end - start);
    }
    return original;
  }
}
