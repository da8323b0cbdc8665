import { expect, it } from 'vitest';
import { decode, encode } from '../../src/shared/wire.ts';

it('keeps bigints, typed arrays and undefined', () => {
  const track = {
    times: new Float64Array([0, 0.5, 2 ** 53]),
    values: new Uint32Array([1, 2, 0xffffffff, 4]).subarray(1, 3),
    stretches: new Uint8Array(0),
  };
  for (const result of [undefined, [2n ** 100n, null], [track]]) {
    expect(decode(encode({ id: 1, reply: { result } }))).toStrictEqual({ id: 1, reply: { result } });
  }
});
