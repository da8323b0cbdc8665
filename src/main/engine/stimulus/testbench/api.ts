// What a TypeScript or JavaScript testbench is given. The package exports these types.

/** Negative numbers are two's complement. Text is read as in a table: `0x1f`, `0b101`, `8'hff`. */
export type Value = bigint | number | boolean | string;

/**
 * A task wakes at a clock edge and sees the values that the edge samples. What it sets changes with that edge,
 * as a register would, so the order in which tasks wake never matters.
 */
export interface Testbench {
  /** The cycle whose values `get` gives. At a rising edge of the first clock, the one that is ending. */
  readonly cycle: number;
  /** The project's seed, or `--seed`. */
  readonly seed: number;

  /** Waits for the next rising edge of a clock: by default the first. */
  rising(clock?: string): Promise<void>;
  falling(clock?: string): Promise<void>;
  /** Waits for `count` rising edges. */
  cycles(count: number, clock?: string): Promise<void>;
  /**
   * Waits for the next rising edge of the first clock at which a trigger expression is true. Throws if none
   * has come after `timeout` edges.
   */
  until(condition: string, options?: { timeout?: number }): Promise<void>;
  /** Lets the present edge and what has been set take effect, with no time passing. */
  settle(): Promise<void>;

  set(input: string, value: Value): void;
  set(values: Record<string, Value>): void;
  /** The unsigned value of any signal, slice or memory word. */
  get(signal: string): bigint;
  /** Throws unless the signal has the value. */
  expect(signal: string, value: Value, message?: string): void;
  /** Prints a line, as `console.log` does. */
  log(...parts: unknown[]): void;

  /** Runs a task beside the others. Await the result to join it. Its failure fails the run. */
  start<Result>(task: () => Promise<Result>): Promise<Result>;
}
