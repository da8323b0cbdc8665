// Works on the signals that viewers ask for between their requests, a slice of time at once.
//
// Several viewers may ask, and none says when it has lost interest. But each that lacks something asks again when
// it is told to, so a signal that nobody has asked for in a while is no longer wanted.

const SLICE_MILLISECONDS = 15;
const TELLING_MILLISECONDS = 200;
const WANTED_MILLISECONDS = 600;

export class Demand {
  /** Says that it is time to ask again. Without it, a request waits for all of its work. */
  onFilled?: (error?: unknown) => void;

  private readonly advance: (name: string) => boolean;
  /** When each was last asked for. */
  private readonly asked = new Map<string, number>();
  /** The latest request's come first. */
  private queue: string[] = [];
  private timer?: NodeJS.Immediate;
  private told = 0;

  /** `advance` does a little work, and returns whether the signal is ready. */
  constructor(advance: (name: string) => boolean) {
    this.advance = advance;
  }

  get wanted(): Iterable<string> {
    return this.asked.keys();
  }

  /** `lacking` are those of the names that are not ready. */
  ask(names: readonly string[], lacking: readonly string[]): void {
    const now = performance.now();
    if (!this.timer) this.told = now;
    for (const name of names) this.asked.set(name, now);
    this.queue = [...new Set([...lacking, ...this.queue])];
    this.work(this.onFilled ? SLICE_MILLISECONDS : Infinity);
  }

  stop(): void {
    clearImmediate(this.timer);
    this.timer = undefined;
    this.queue = [];
  }

  private work(milliseconds: number): void {
    const started = performance.now();
    for (const [name, time] of this.asked) if (started - time > WANTED_MILLISECONDS) this.asked.delete(name);
    const queue = (this.queue = this.queue.filter((name) => this.asked.has(name)));
    try {
      while (queue.length > 0 && performance.now() - started < milliseconds)
        if (this.advance(queue[0])) queue.shift();
    } catch (error) {
      queue.shift();
      throw error;
    } finally {
      if (queue.length > 0) this.timer ??= setImmediate(() => this.resume());
    }
  }

  private resume(): void {
    this.timer = undefined;
    try {
      this.work(SLICE_MILLISECONDS);
    } catch (error) {
      return this.onFilled?.(error);
    }
    if (this.queue.length > 0 && performance.now() - this.told < TELLING_MILLISECONDS) return;
    this.told = performance.now();
    this.onFilled?.();
  }
}
