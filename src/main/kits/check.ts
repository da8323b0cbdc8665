// What every example's self-check is given, and what it gives back.

/** What a self-check needs from a simulator. Paths are dotted below the top module. */
export interface Sim {
  readonly cycle: number;
  step(cycles?: number): void;
  /** The settled value at the current cycle. */
  get(path: string): bigint;
  /** Stops at the first cycle in which the trigger expression is true, or after `limit` more cycles. */
  runUntil(expression: string, limit: number): boolean;
}

export interface CheckResult {
  name: string;
  passed: boolean;
  detail: string;
}

/** Starts the example's project, with other parameters if it likes. */
export type Start = (overrides?: { parameters?: Record<string, string> }) => Promise<Sim>;

export type SelfCheck = (start: Start) => Promise<CheckResult[]>;
