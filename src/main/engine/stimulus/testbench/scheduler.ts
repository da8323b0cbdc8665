// Runs a testbench's tasks: time moves on only when every one of them is waiting for the design.
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Condition } from './conditions.ts';
import type { Driver } from './driver.ts';

interface Waiter {
  /** The tick of a clock edge, or `SETTLED`. With a condition, it is the time-out. */
  time: number;
  condition?: Condition;
  wake: (conditionHolds: boolean) => void;
}

export const SETTLED = -1;

/** What Node lists for a timer, a file operation, a child process or a connection that is under way. */
const OUTSIDE_WORK = /^(Timeout|Immediate|ProcessWrap|TCPSocketWrap)$|Req/;
const ROUNDS_BETWEEN_BREATHS = 1024;

export class Scheduler {
  private readonly driver: Driver;
  private waiters: Waiter[] = [];
  private tasks = 0;
  private failure?: { error: unknown };

  constructor(driver: Driver) {
    this.driver = driver;
  }

  wait(time: number, condition?: Condition): Promise<boolean> {
    return new Promise((wake) => this.waiters.push({ time, condition, wake }));
  }

  start<Result>(task: () => Promise<Result>): Promise<Result> {
    this.tasks++;
    const running = (async () => task())();
    running.then(
      () => this.tasks--,
      (error: unknown) => this.fail(error),
    );
    return running;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
  }

  /**
   * Until `main` returns, the design ends, or the edge at `limit` comes. Throws what any task throws.
   * Resolves to whether `main` returned.
   */
  async run(main: () => Promise<unknown>, limit: number, onProgress: () => void): Promise<boolean> {
    const { driver } = this;
    let returned = false;
    void this.start(async () => {
      await main();
      returned = true;
    });
    for (let round = 1; ; round++) {
      // A tick that is queued from a microtask runs once all other microtasks have.
      await new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
      if (round % ROUNDS_BETWEEN_BREATHS === 0) {
        onProgress();
        await setImmediate();
      }
      if (this.failure) throw this.failure.error;
      if (returned) return true;

      const { waiters } = this;
      if (
        waiters.length < this.tasks &&
        process.getActiveResourcesInfo().some((kind) => OUTSIDE_WORK.test(kind))
      ) {
        await setTimeout(1);
        continue;
      }
      if (waiters.length === 0) throw new Error('the testbench waits for something that can never happen');
      if (driver.now >= limit) return false;

      const soonest = waiters.reduce((least, { time }) => Math.min(least, time), limit);
      if (soonest === SETTLED) driver.settle();
      else
        driver.travel(
          soonest,
          waiters.flatMap(({ condition }) => condition ?? []),
          onProgress,
        );
      if (driver.ending) return false;

      const now = soonest === SETTLED ? SETTLED : driver.now;
      const sampled = driver.poised && driver.machine.atSample;
      this.waiters = waiters.filter(({ time, condition, wake }) => {
        const holds = sampled && condition !== undefined && driver.conditions.holds(condition);
        if (holds || time === now) wake(holds);
        return !holds && time !== now;
      });
    }
  }
}
