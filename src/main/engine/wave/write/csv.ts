// Writes a dump as a table: a column for each variable, and a row for each time at which one changes.
import { rangeText } from '../../netlist/names.ts';
import { inWholeUnits, scaleTime } from '../timescale.ts';
import { extendDigits, type ValueKind } from '../values.ts';
import type { Definitions } from '../vcd/definitions.ts';
import { TextBuffer, variablesOf, type DumpWriter, type Sink } from './writer.ts';

const quoted = (text: string): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** As a stimulus table spells values, so far as it has them. */
function bitsCell(bytes: Buffer, start: number, end: number, width: number): string {
  const extended = Buffer.allocUnsafe(width);
  extendDigits(bytes, start, end, extended, 0, width);
  const digits = extended.toString('latin1');
  if (width === 1) return digits;
  return /[^01]/.test(digits) ? `0b${digits}` : `0x${BigInt(`0b${digits}`).toString(16)}`;
}

export class CsvWriter implements DumpWriter {
  private readonly output: TextBuffer;
  private readonly factor: bigint;
  /** The signal of each column. */
  private readonly columns: number[];
  private readonly cells: string[];
  private readonly widths: number[];
  /** An event shows only in the rows of its occurrences. */
  private readonly events: number[];
  private now: number | bigint = 0;
  private changed = false;

  constructor(definitions: Definitions, sink: Sink) {
    const variables = [...variablesOf(definitions)];
    const { count, unit } = inWholeUnits(definitions.timescale);
    this.output = new TextBuffer(sink);
    this.factor = count;
    this.columns = variables.map(({ signal }) => signal);
    this.cells = definitions.codes.map(() => '');
    this.widths = definitions.codes.map(() => 1);
    this.events = variables.filter(({ kind }) => kind === 'event').map(({ signal }) => signal);
    const uses = new Map<string, number>();
    for (const { path, signal, width } of variables) {
      uses.set(path, (uses.get(path) ?? 0) + 1);
      this.widths[signal] = Math.max(this.widths[signal], width);
    }
    const names = variables.map(({ path, range }) =>
      range && uses.get(path) !== 1 ? path + rangeText(range) : path,
    );
    this.output.text(`${[`time (${unit})`, ...names].map(quoted).join(',')}\n`);
  }

  time(time: number | bigint): void {
    if (time > this.now) this.row();
    this.now = time;
  }

  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void {
    this.changed = true;
    this.cells[signal] =
      kind === 'bits'
        ? bitsCell(bytes, start, end, this.widths[signal])
        : quoted(bytes.toString('utf8', start, end));
  }

  finish(): void {
    this.row();
    this.output.flush();
  }

  private row(): void {
    if (!this.changed) return;
    const { cells } = this;
    this.output.text(
      `${scaleTime(this.now, this.factor)},${this.columns.map((signal) => cells[signal]).join(',')}\n`,
    );
    for (const signal of this.events) cells[signal] = '';
    this.changed = false;
  }
}
