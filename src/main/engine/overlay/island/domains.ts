// Which clock each net keeps time with. A clock made from another, by a gate or a divider, counts as that other.
import type { Clocking } from '../../fabric/device.ts';
import { isNet, type Logic, type Net } from '../../fabric/logic.ts';

/** By clock line in `lines`, then by net: 1 if the net follows it. A net that follows no clock is in every domain. */
export function domainsOf({ netCount, elements, blocks, clocks }: Logic, lines: number[]): Uint8Array[] {
  const followers = Array.from({ length: netCount }, (): Net[] => []);
  const follow = (causes: Net[], net: Net): void =>
    causes.filter(isNet).forEach((cause) => followers[cause].push(net));
  const clockOf = (clock?: Clocking): Net[] => (clock ? [clocks[clock.line]] : []);
  for (const { inputs, storage, output } of elements)
    follow(!storage ? inputs : storage.clock ? clockOf(storage.clock) : [storage.set, storage.clear], output);
  for (const { clock, readAddress, outputs } of blocks)
    for (const output of outputs.filter(isNet)) follow([...clockOf(clock), ...readAddress], output);

  const reached = lines.map((line) => {
    const nets = new Set([clocks[line]].filter(isNet));
    for (const net of nets) for (const follower of followers[net]) nets.add(follower);
    return nets;
  });
  return reached.map((own) =>
    Uint8Array.from(followers, (_, net) => Number(own.has(net) || !reached.some((nets) => nets.has(net)))),
  );
}
