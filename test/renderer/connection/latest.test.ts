import { expect, it } from 'vitest';
import { latestOnly } from '../../../src/renderer/connection/latest.ts';

it('runs the first job of a burst and the last, one at a time', async () => {
  const submit = latestOnly();
  const log = [];
  const job = (name) => async () => {
    log.push(`start ${name}`);
    await new Promise(setImmediate);
    log.push(`end ${name}`);
  };
  for (const name of 'abcd') submit(job(name));
  await expect.poll(() => log).toEqual(['start a', 'end a', 'start d', 'end d']);
  submit(job('e'));
  await expect.poll(() => log.slice(4)).toEqual(['start e', 'end e']);
});
