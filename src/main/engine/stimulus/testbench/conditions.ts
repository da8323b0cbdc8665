// The trigger expressions that a testbench's tasks are waiting for, as one observer that pauses the run.
import { bytesFor } from '../../compile/layout.ts';
import { Observer } from '../../netlist/observer.ts';
import type { Machine } from '../../sim/machine.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import { compileObserver, type ObserverCode } from '../../sim/program/observer.ts';
import { compileCondition } from '../../trigger/compile.ts';

export interface Condition {
  text: string;
}

interface Compiled {
  code: ObserverCode;
  sample: () => void;
  /** For each expression: the address of its result, and the spans of bytes in which it remembers the past. */
  parts: { result: number; spans: [number, number][] }[];
}

const OBSERVERS_KEPT = 256;

export class Conditions {
  private readonly design: CompiledDesign;
  private readonly machine: Machine;
  private readonly cache = new Map<string, Compiled>();
  private watched: Condition[] = [];
  private compiled?: Compiled;

  constructor(design: CompiledDesign, machine: Machine) {
    this.design = design;
    this.machine = machine;
  }

  /** Throws an `InputError` for a bad expression. */
  check(text: string): void {
    this.compile([text]);
  }

  /** Whether it was true at the latest sample. */
  holds(condition: Condition): boolean {
    const part = this.compiled?.parts[this.watched.indexOf(condition)];
    return part !== undefined && this.machine.view.getUint8(part.result) === 1;
  }

  /**
   * New conditions take the present values as their past, so that `rose` sees a rise at the very next edge.
   * Those that stay keep theirs. `sampled` says that this cycle's sample has been taken.
   */
  watch(conditions: Condition[], sampled: boolean): void {
    const { machine, watched, compiled: old } = this;
    if (conditions.length === watched.length && conditions.every((each, index) => each === watched[index]))
      return;
    const bytes = (): Uint8Array => new Uint8Array(machine.view.buffer);
    const pasts = conditions.map(
      (each) => old?.parts[watched.indexOf(each)]?.spans.map((span) => bytes().slice(...span)) ?? [],
    );
    const compiled = conditions.length > 0 ? this.compile(conditions.map(({ text }) => text)) : undefined;
    [this.watched, this.compiled] = [conditions, compiled];
    machine.attach(compiled?.code);
    if (!compiled) return;
    if (sampled) machine.advance(machine.cycle);
    else compiled.sample();
    compiled.parts.forEach(({ result, spans }, index) => {
      pasts[index].forEach((past, span) => bytes().set(past, spans[span][0]));
      machine.view.setUint8(result, 0);
    });
  }

  private compile(texts: string[]): Compiled {
    const key = JSON.stringify(texts);
    const cached = this.cache.get(key);
    if (cached) return cached;
    const observer = new Observer(this.design.netlist);
    const extents = texts.map((text) => {
      const first = { register: observer.registers.length, memory: observer.memories.length };
      const result = observer.register(1);
      result.next = compileCondition(observer, text);
      observer.pause = observer.or(observer.pause, result.next);
      return first;
    });
    const code = compileObserver(this.design, observer, 'cycle');
    const parts = extents.map(({ register, memory }, index) => {
      const next = extents.at(index + 1);
      const [result, ...registers] = code.registers.slice(register, next?.register);
      const places = [
        ...registers.map((slot) => ({ ...slot, depth: 1 })),
        ...code.memories.slice(memory, next?.memory),
      ];
      return {
        result: result.address,
        spans: places.map(({ address, width, depth }): [number, number] => [
          address,
          address + depth * bytesFor(width),
        ]),
      };
    });
    if (this.cache.size >= OBSERVERS_KEPT) this.cache.clear();
    const compiled = { code, parts, sample: this.machine.instantiate(code).sample };
    this.cache.set(key, compiled);
    return compiled;
  }
}
