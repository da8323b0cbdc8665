// What the writers of all formats share: their interface, buffered text, and a walk over the declarations.
import type { Definitions, DumpScope, DumpVariable } from '../vcd/definitions.ts';
import type { DumpListener } from '../vcd/parser.ts';

/** Appends, or with an `offset` overwrites. The bytes may change after the call. */
export type Sink = (bytes: Uint8Array, offset?: number) => void;

export interface DumpWriter extends DumpListener {
  finish(): void;
}

const BUFFER_BYTES = 2 ** 20;

/** Gathers small pieces into large writes. */
export class TextBuffer {
  private readonly sink: Sink;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private length = 0;

  constructor(sink: Sink) {
    this.sink = sink;
  }

  flush(): void {
    this.sink(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  bytes(bytes: Uint8Array, start = 0, end = bytes.length): void {
    if (this.length + end - start > BUFFER_BYTES) this.flush();
    if (end - start > BUFFER_BYTES) return this.sink(bytes.subarray(start, end));
    const { buffer } = this;
    let { length } = this;
    for (let position = start; position < end; position++) buffer[length++] = bytes[position];
    this.length = length;
  }

  text(text: string): void {
    // A UTF-16 unit takes up to three bytes.
    if (this.length + 3 * text.length > BUFFER_BYTES) this.bytes(Buffer.from(text));
    else this.length += this.buffer.write(text, this.length);
  }
}

export type Declaration =
  | { step: 'enter' | 'leave'; scope: DumpScope }
  | { step: 'declare'; scope: DumpScope; variable: DumpVariable };

/** In the order of a file. It does not recurse, as a file may nest its scopes to any depth. */
export function* declarationsOf({ root }: Definitions): Generator<Declaration> {
  const waiting: Declaration[] = [{ step: 'enter', scope: root }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { step, scope } = next;
    if (scope !== root) yield next;
    if (step === 'leave') continue;
    for (const variable of scope.variables) yield { step: 'declare', scope, variable };
    waiting.push({ step: 'leave', scope });
    for (const child of [...scope.scopes.values()].reverse()) waiting.push({ step: 'enter', scope: child });
  }
}

export function* variablesOf(definitions: Definitions): Generator<DumpVariable & { path: string }> {
  for (const declaration of declarationsOf(definitions)) {
    if (declaration.step !== 'declare') continue;
    const { scope, variable } = declaration;
    yield { ...variable, path: scope.path === '' ? variable.name : `${scope.path}.${variable.name}` };
  }
}
