// The latest lines that a design and its testbench have printed.
import type { PrintedExtent, PrintedLine, Responses } from '../../../shared/api.ts';
import type { Printed } from '../../engine/sim/effects.ts';

const MOST_LINES = 50_000;
const LONGEST_LINE = 1000;
/** Old lines go in batches, since each drop moves all the others. */
const DROPPED_AT_ONCE = 5000;
const REPORT_MILLISECONDS = 80;

interface Line extends PrintedLine {
  /** When each `$write` added to it, in cycles, and how long it was before. */
  pieces: { moment: number; offset: number }[];
}

export class PrintedLog {
  private readonly onChange: (extent: PrintedExtent) => void;
  private lines: Line[] = [];
  private first = 0;
  private revision = 0;
  private lastIsOpen = false;
  private timer?: NodeJS.Timeout;

  constructor(onChange: (extent: PrintedExtent) => void) {
    this.onChange = onChange;
  }

  add({ cycle, text, source }: Printed, moment: number): void {
    const { lines } = this;
    for (let start = 0; start < text.length;) {
      if (!this.lastIsOpen || lines.length === 0) lines.push({ cycle, text: '', source, pieces: [] });
      const line = lines[lines.length - 1];
      const lineEnd = text.indexOf('\n', start);
      const end = Math.min(lineEnd < 0 ? text.length : lineEnd, start + LONGEST_LINE - line.text.length);
      line.pieces.push({ moment, offset: line.text.length });
      line.text += text.slice(start, end);
      this.lastIsOpen = end === text.length;
      start = end === lineEnd ? end + 1 : end;
    }
    if (lines.length > MOST_LINES)
      this.first += lines.splice(0, lines.length - MOST_LINES + DROPPED_AT_ONCE).length;
    this.changed();
  }

  /** Takes back what was printed after a moment. */
  forgetAfter(moment: number): void {
    for (let line = this.lines.at(-1); line; line = this.lines.at(-1)) {
      const late = line.pieces.findIndex((piece) => piece.moment > moment);
      if (late < 0) break;
      this.lastIsOpen = late > 0;
      if (late === 0) this.lines.pop();
      else line.text = line.text.slice(0, line.pieces.splice(late)[0].offset);
    }
    this.revision++;
    this.changed();
  }

  clear(): void {
    if (this.first + this.lines.length === 0) return;
    this.first = 0;
    this.forgetAfter(-Infinity);
  }

  /** Returns a function that puts the log back as it is now. */
  remember(): () => void {
    const copyOf = (lines: Line[]): Line[] => lines.map((line) => ({ ...line, pieces: [...line.pieces] }));
    const [lines, { first, lastIsOpen }] = [copyOf(this.lines), this];
    return () => {
      this.clear();
      [this.lines, this.first, this.lastIsOpen] = [copyOf(lines), first, lastIsOpen];
      this.changed();
    };
  }

  page(wanted: number, limit: number): Responses['printed'] {
    const from = Math.max(wanted, this.first);
    const lines = this.lines.slice(from - this.first, from - this.first + limit);
    return { ...this.extent, from, lines: lines.map(({ pieces, ...line }) => line) };
  }

  private get extent(): PrintedExtent {
    return { first: this.first, end: this.first + this.lines.length, revision: this.revision };
  }

  private changed(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.onChange(this.extent);
    }, REPORT_MILLISECONDS).unref();
  }
}
