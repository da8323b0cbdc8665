// Which of a synthesised design's flip-flops have no name in its source, and why.
import type { RegisterNames } from '../../../../shared/overlay.ts';
import { MEMORY_PREFIX, type Bit, type JsonModule } from './synthesis.ts';

/** A flip-flop that starts at 1 is stored inverted, and then its name is on the LUT after it. */
export function registerNames({ cells, netnames }: JsonModule, probed: Bit[]): RegisterNames {
  const named = new Set(probed);
  for (const {
    type,
    connections: { O, ...inputs },
  } of Object.values(cells)) {
    const read =
      type === 'SB_LUT4'
        ? Object.values(inputs)
            .flat()
            .filter((bit) => typeof bit === 'number')
        : [];
    if (read.length === 1 && named.has(O[0])) named.add(read[0]);
  }
  const wires = new Map(
    Object.entries(netnames).flatMap(([name, { bits }]) => bits.map((bit) => [bit, name])),
  );
  const flipFlops = Object.entries(cells).filter(([, { type }]) => type.startsWith('SB_DFF'));
  const unnamed = flipFlops.flatMap(
    ([
      name,
      {
        connections: {
          Q: [bit],
        },
      },
    ]) => {
      const isWord = wires.get(bit)?.startsWith(MEMORY_PREFIX) && wires.get(bit)?.endsWith(']');
      const reason = isWord
        ? 'it is part of a memory that synthesis reshaped'
        : "synthesis added it, such as to give a memory block the design's timing";
      return named.has(bit) ? [] : { name, reason };
    },
  );
  return { total: flipFlops.length, unnamed };
}
