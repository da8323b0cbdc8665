// The messages between a testbench's thread and the one that started it.
import type { Ending } from '../../../../shared/api.ts';
import type { Problem } from '../../../../shared/problem.ts';
import type { Timebase } from '../../../../shared/wave.ts';
import type { Printed } from '../../sim/effects.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import type { InputLog } from '../input-log.ts';
import type { ResetInput } from '../plan.ts';

export interface TestbenchJob {
  file: string;
  design: CompiledDesign;
  timebase: Timebase;
  resets: ResetInput[];
  seed: number;
  /** The last cycle that it may see. */
  limit: number;
  /** One number: how many printed texts have been sent and not yet taken. */
  backlog: Int32Array;
}

export interface Recorded {
  log: InputLog;
  lastCycle: number;
  /** In ticks. */
  lastTime: number;
  outcome: 'returned' | 'limit' | 'ended' | Ending;
}

export type TestbenchMessage =
  | { file: string }
  | { cycle: number }
  | { printed: Printed; time: number }
  | { problems: Problem[] }
  | { recorded: Recorded };
