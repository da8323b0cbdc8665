// Narrows a dump, as it streams by, to some of its variables and to a range of its times.
import { InputError } from '../../../shared/problem.ts';
import { rangeText } from '../netlist/names.ts';
import { globMatcher } from '../system/glob.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { narrow } from './timescale.ts';
import type { ValueKind } from './values.ts';
import { DefinitionReader, type Definitions, type DumpScope } from './vcd/definitions.ts';
import type { DumpListener } from './vcd/parser.ts';
import { declarationsOf, variablesOf } from './write/writer.ts';

/** The declarations that globs match, and for each old signal its new number, if it has one. */
export function selectVariables(
  definitions: Definitions,
  globs: readonly string[],
): { selected: Definitions; numbers: (number | undefined)[] } {
  const matchers = globs.map(globMatcher);
  const unused = new Set(globs.keys());
  const reader = new DefinitionReader();
  // Scopes are declared only once something in them is.
  const open: DumpScope[] = [];
  let declaredDepth = 0;
  for (const declaration of declarationsOf(definitions)) {
    const { step, scope } = declaration;
    if (step === 'enter') open.push(scope);
    if (step === 'leave') open.pop();
    for (; declaredDepth > open.length; declaredDepth--) reader.command('$upscope', []);
    if (step !== 'declare') continue;
    const { name, range, kind, width, signal, declaredAs, direction } = declaration.variable;
    const path = scope.path === '' ? name : `${scope.path}.${name}`;
    const spellings = range ? [path, path + rangeText(range)] : [path];
    const matching = [...matchers.keys()].filter((glob) => spellings.some(matchers[glob]));
    if (matching.length === 0) continue;
    for (const glob of matching) unused.delete(glob);
    for (; declaredDepth < open.length; declaredDepth++)
      reader.command('$scope', [open[declaredDepth].kind, open[declaredDepth].declaredAs]);
    reader.variable([kind, String(width), definitions.codes[signal], declaredAs], direction);
  }
  for (const glob of unused) {
    const paths = Array.from(variablesOf(definitions), ({ path }) => path);
    throw new InputError(`no variable matches "${globs[glob]}"${didYouMean(globs[glob], paths)}`);
  }
  const { root, codes } = reader.definitions;
  const byCode = new Map(codes.map((code, signal) => [code, signal]));
  return {
    selected: { ...definitions, root, codes },
    numbers: definitions.codes.map((code) => byCode.get(code)),
  };
}

export function renumbered(target: DumpListener, numbers: readonly (number | undefined)[]): DumpListener {
  return {
    time: (time) => target.time(time),
    change(signal, kind, bytes, start, end) {
      const number = numbers[signal];
      if (number !== undefined) target.change(number, kind, bytes, start, end);
    },
    suspend: () => target.suspend?.(),
    resume: () => target.resume?.(),
  };
}

/** Passes on times `from` to `to`, inclusive, opening with the values that were held before. */
export class TimeRange implements DumpListener {
  /** The last time seen, which may be outside the range. */
  now: number | bigint = 0;
  private readonly target: DumpListener;
  private readonly from: bigint;
  private readonly to: bigint | number;
  private readonly events: Set<number>;
  private readonly held = new Map<number, { kind: ValueKind; text: string }>();
  private suspended = false;

  constructor(target: DumpListener, definitions: Definitions, from: bigint, to: bigint | undefined) {
    this.target = target;
    this.from = from;
    this.to = to ?? Infinity;
    const events = [...variablesOf(definitions)].filter(({ kind }) => kind === 'event');
    this.events = new Set(events.map(({ signal }) => signal));
  }

  get passed(): boolean {
    return this.now > this.to;
  }

  time(time: number | bigint): void {
    if (this.passed) return;
    if (this.now < this.from && time >= this.from) this.enter();
    this.now = time;
    if (time >= this.from) this.target.time(this.passed ? narrow(this.to) : time);
  }

  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void {
    if (this.passed) return;
    if (this.now >= this.from) this.target.change(signal, kind, bytes, start, end);
    else if (!this.events.has(signal))
      this.held.set(signal, { kind, text: bytes.toString('latin1', start, end) });
  }

  suspend(): void {
    this.suspended = true;
    if (this.now >= this.from && !this.passed) this.target.suspend?.();
  }

  resume(): void {
    this.suspended = false;
    if (this.now >= this.from && !this.passed) this.target.resume?.();
  }

  private enter(): void {
    const { target, held } = this;
    if (held.size > 0 || this.suspended) target.time(narrow(this.from));
    if (this.suspended) target.suspend?.();
    for (const [signal, { kind, text }] of held)
      target.change(signal, kind, Buffer.from(text, 'latin1'), 0, text.length);
    held.clear();
  }
}
