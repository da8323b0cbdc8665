import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { PrintedLog } from '../../../src/main/workbench/session/printed-log.ts';
import { setConnection } from '../../../src/renderer/connection/backend.ts';
import { caughtUp } from '../../../src/renderer/store/log.ts';

it('the copy of the log ends as the log does, and is whole once the run stops', async () => {
  const step = fc.record({
    text: fc.constantFrom('a', 'b\n', 'c\nd', 'e\n'.repeat(700), 'f\n'.repeat(26_000)),
    forget: fc.option(fc.nat(3), { freq: 2 }),
    isLive: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 6 }), async (steps) => {
      const log = new PrintedLog(() => undefined);
      setConnection({ request: async (_, { from, limit }) => ({ result: log.page(from, limit) }) });
      let copy = { lines: [], first: 0 };
      for (const [cycle, { text, forget, isLive }] of steps.entries()) {
        if (forget !== null) log.forgetAfter(cycle - 1 - forget);
        log.add({ cycle, text }, cycle);
        copy = await caughtUp(copy, isLive);
        const { from, lines } = log.page(isLive ? copy.first : 0, Infinity);
        expect(copy.first).toBe(from);
        expect(copy.lines.length).toBeGreaterThan(0);
        expect(JSON.stringify(copy.lines) === JSON.stringify(lines)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 25 },
  );
});
