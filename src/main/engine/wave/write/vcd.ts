// Writes any dump as VCD. Runs have a faster way, in vcd/writer.ts.
import { timescaleText } from '../timescale.ts';
import { escapeString, type ValueKind } from '../values.ts';
import { identifierCode } from '../vcd/codes.ts';
import type { Definitions } from '../vcd/definitions.ts';
import { declarationsOf, TextBuffer, type DumpWriter, type Sink } from './writer.ts';

const PREFIXES = { bits: Buffer.from('b'), real: Buffer.from('r'), string: Buffer.from('s') };

export class VcdWriter implements DumpWriter {
  private readonly output: TextBuffer;
  /** By signal: a space, its code and a line end. */
  private readonly endings: Buffer[];
  private readonly scalars: Uint8Array;
  private now: number | bigint = -1;
  /** Whether a `$dumpvars`, `$dumpoff` or `$dumpon` awaits its `$end`. */
  private bracketed = false;

  constructor(definitions: Definitions, sink: Sink) {
    const output = (this.output = new TextBuffer(sink));
    const { timescale, timeZero, codes } = definitions;
    this.endings = codes.map((_, signal) => Buffer.from(` ${identifierCode(signal)}\n`));
    this.scalars = new Uint8Array(codes.length).fill(1);
    output.text(`$version Overscope $end\n$timescale ${timescaleText(timescale)} $end\n`);
    if (timeZero) output.text(`$timezero ${timeZero} $end\n`);
    for (const declaration of declarationsOf(definitions)) {
      const { step, scope } = declaration;
      if (step === 'declare') {
        const { kind, width, signal, declaredAs } = declaration.variable;
        if (width > 1) this.scalars[signal] = 0;
        output.text(`$var ${kind} ${width} ${identifierCode(signal)} ${declaredAs} $end\n`);
      } else
        output.text(step === 'enter' ? `$scope ${scope.kind} ${scope.declaredAs} $end\n` : '$upscope $end\n');
    }
    output.text('$enddefinitions $end\n');
  }

  time(time: number | bigint): void {
    if (time <= this.now) return;
    this.bracket();
    this.output.text(`#${time}\n`);
    if (this.now === -1) this.bracket('$dumpvars');
    this.now = time;
  }

  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void {
    const { output } = this;
    if (this.now === -1) this.time(0);
    const isScalar = kind === 'bits' && end - start === 1 && this.scalars[signal] === 1;
    if (!isScalar) output.bytes(PREFIXES[kind]);
    if (kind === 'string') output.text(escapeString(bytes.subarray(start, end)));
    else output.bytes(bytes, start, end);
    output.bytes(this.endings[signal], isScalar ? 1 : 0);
  }

  suspend(): void {
    this.time(0);
    this.bracket('$dumpoff');
  }

  resume(): void {
    this.time(0);
    this.bracket('$dumpon');
  }

  finish(): void {
    this.bracket();
    this.output.flush();
  }

  private bracket(keyword?: string): void {
    if (this.bracketed) this.output.text('$end\n');
    if (keyword) this.output.text(`${keyword}\n`);
    this.bracketed = keyword !== undefined;
  }
}
