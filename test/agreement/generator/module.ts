// A random module under construction: its lines, and what further items may read.
import type { Dice } from './dice.ts';
import { Expressions, type Callable } from './expressions.ts';
import { declared, indent, literal, randomShape, type Moments, type Shape, type Signal } from './signals.ts';

/** One edge of a signal that never glitches. */
export interface Edge {
  name: string;
  rising: boolean;
  moments: Moments;
  /** When the opposite edge happens. */
  oppositeMoments: Moments;
}

export const event = ({ name, rising }: Edge): string => `${rising ? 'posedge' : 'negedge'} ${name}`;
/** True from the edge until the opposite one. */
export const level = ({ name, rising }: Edge): string => (rising ? name : `!${name}`);

/** What the modules of one design share. */
export interface Context {
  dice: Dice;
  /** Whether everything happens on the rise of the first clock. */
  synchronous: boolean;
  /**
   * Whether a register may have both an asynchronous set and a reset, which only `read_verilog` reads. If so, the
   * design has no memories, functions or expressions at ports, some of which only slang reads.
   */
  setAndReset: boolean;
  /** Names are numbered in the order in which they are made, so a cause sorts before its effects. */
  names: number;
  texts: string[];
}

export class Module {
  readonly context: Context;
  readonly dice: Dice;
  readonly signals: Signal[];
  readonly clocks: Edge[];
  readonly resets: Edge[];
  readonly functions: Callable[] = [];
  /** Paths of memory words, which Icarus dumps only by name. */
  readonly words: string[] = [];
  /** Clocked blocks are written last, so that they can read what was made from their registers. */
  readonly deferred: (() => void)[] = [];
  private readonly lines: string[] = [];

  constructor(context: Context, signals: Signal[], clocks: Edge[], resets: Edge[]) {
    this.context = context;
    this.dice = context.dice;
    this.signals = signals;
    this.clocks = clocks;
    this.resets = resets;
  }

  name(prefix: string): string {
    return `${prefix}${this.context.names++}`;
  }

  signal(prefix: string, moments: Moments = 0, shape: Shape = randomShape(this.dice)): Signal {
    return { ...shape, name: this.name(prefix), moments };
  }

  /** Declares a variable with an initial value. */
  variable(prefix: string, moments: Moments, shape?: Shape): Signal {
    const signal = this.signal(prefix, moments, shape);
    const value = literal(signal.width, this.dice.value(signal.width));
    if (this.dice.chance(0.8)) this.add(`reg ${declared(signal)} = ${value};`);
    else this.add(`reg ${declared(signal)};`, `initial ${signal.name} = ${value};`);
    return signal;
  }

  /** Expressions over the signals that are steady at some moments. */
  source(steadyAt: Moments = 0, procedural = true): Expressions {
    const readable = this.signals.filter(({ moments }) => (moments & steadyAt) === 0);
    return new Expressions(this.dice, readable, this.functions, procedural);
  }

  /** Expressions for continuous assignments. */
  continuous(): Expressions {
    return this.source(0, false);
  }

  /** Makes signals readable that follow whatever `source` has read. */
  publish(source: Expressions, ...signals: Signal[]): void {
    for (const signal of signals) this.signals.push({ ...signal, moments: signal.moments | source.moments });
  }

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  finish(heading: string, ports: string[]): void {
    for (const write of this.deferred) write();
    const header = [`module ${heading} (`, indent(ports).join(',\n'), ');'];
    this.context.texts.push([...header, ...indent(this.lines), 'endmodule\n'].join('\n'));
  }
}
