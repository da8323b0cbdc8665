import { beforeAll, describe, expect, it } from 'vitest';
import { checksum, encodeRequest, findReply } from '../../../../src/main/engine/link/frames.ts';
import { randomSource } from '../../../../src/main/engine/system/random.ts';
import { loadBench } from './bench.ts';

const [READ, ROW_BYTES] = [{ command: 'read', address: 3, data: 1 }, 10];
let bench;

async function exchange(port, bytes) {
  await port.write(bytes);
  const parts = [];
  do parts.push(await port.read());
  while (parts.at(-1).length > 0);
  return Buffer.concat(parts);
}

const junk = (random, most) => Buffer.from(Array.from({ length: random() * most }, () => random() * 256));

/** One byte is dropped, changed, or has another put before it. */
function spoilt(bytes, random, from = 0) {
  const at = from + Math.floor(random() * (bytes.length - from));
  const other = bytes[at] ^ (1 + Math.floor(random() * 255));
  const instead = [[], [other], at > 1 ? [other, bytes[at]] : []][Math.floor(random() * 3)];
  return Buffer.from([...bytes.subarray(0, at), ...instead, ...bytes.subarray(at + 1)]);
}

beforeAll(async () => {
  bench = await loadBench();
});

it("has the checksum's published check value", () => {
  expect(checksum(Buffer.from('123456789'))).toBe(0x6f91);
});

describe("the host's parser", () => {
  it('finds a reply among junk, false starts and stale replies, and never takes a spoilt one', async () => {
    const { port } = bench({ fireRate: 255 });
    const reply = await exchange(port, encodeRequest(READ));
    const stale = await exchange(port, encodeRequest({ ...READ, address: 4 }));
    const parse = (...parts) => findReply(Buffer.concat(parts), READ, 2 * ROW_BYTES);
    const expected = parse(reply);
    expect(expected.status).toMatchObject({ identity: 0xbeef, running: true, full: true, position: 8 });
    const random = randomSource(1);
    for (let trial = 0; trial < 2000; trial++) {
      const before = [junk(random, 20), stale, reply.subarray(0, random() * 30), spoilt(reply, random)];
      expect(parse(before[0], stale, before[3])).toBeUndefined();
      expect(parse(...before, reply, junk(random, 20))).toEqual(expected);
    }
  });
});

describe("the controller's parser", () => {
  it('ignores junk and spoilt requests, and answers the sound one after them', async () => {
    const { port } = bench({ fireRate: 0 });
    const random = randomSource(2);
    for (let address = 0; address < 200; address++) {
      const stop = spoilt(encodeRequest({ command: 'run', address, data: 0 }), random);
      const request = { command: 'status', address, data: 0 };
      const bytes = await exchange(port, Buffer.concat([junk(random, 12), stop, encodeRequest(request)]));
      expect(bytes).toHaveLength(13);
      expect(findReply(bytes, request, 0).status.running).toBe(true);
    }
  });
});
