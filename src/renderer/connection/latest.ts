// Keeps one query in flight, so that a burst of input never queues work that nobody will look at.

/** Jobs that arrive while one runs replace each other, and only the last runs next. A job handles its errors. */
export function latestOnly(): (job: () => Promise<void>) => void {
  let running = false;
  let waiting: (() => Promise<void>) | undefined;

  function submit(job: () => Promise<void>): void {
    waiting = running ? job : undefined;
    if (running) return;
    running = true;
    void job().finally(() => {
      running = false;
      if (waiting) submit(waiting);
    });
  }
  return submit;
}
