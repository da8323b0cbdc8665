// The 1,940 synthetic triggers of Eslami's thesis (section 5.3.3), as texts over a design's one-bit registers.
import { randomSource, shuffled } from '../../src/main/engine/system/random.ts';

/** The thesis does not say what its machines read. Each transition here tests one of so many signals. */
const MACHINE_INPUTS = 8;

/** `share` of each kind, at least one. */
export function syntheticTriggers(registers: string[], seed = 1, share = 1) {
  const random = randomSource(seed);
  const below = (count) => Math.floor(random() * count);
  const bus = (signals) => `{${signals.join(', ')}}`;
  const pick = (count) => shuffled(registers, random, count);
  const digits = (width) => Array.from({ length: width }, () => below(2)).join('');
  const triggers: { set: string; size: string; condition: string }[] = [];
  const add = (set, size, count, make) => {
    for (let index = 0; index < Math.ceil(share * count); index++)
      triggers.push({ set, size, condition: make() });
  };

  for (const width of [16, 32, 64, 128, 256]) {
    add('equality', `${width} bits`, 100, () => {
      const signals = pick(2 * width);
      return `${bus(signals.slice(0, width))} == ${bus(signals.slice(width))}`;
    });
    add('constant', `${width} bits`, 100, () => `${bus(pick(width))} == ${width}'b${digits(width)}`);
    add('range', `${width} bits`, 100, () => {
      const [value, [low, high]] = [bus(pick(width)), [digits(width), digits(width)].sort()];
      return `${value} >= ${width}'b${low} && ${value} <= ${width}'b${high}`;
    });
  }
  for (const states of [8, 16]) {
    for (const most of [2, 3, 4, 5, 6]) {
      add('machine', `${states} states, ${most} transitions`, 20, () => {
        const inputs = pick(MACHINE_INPUTS);
        return Array.from({ length: states }, (_, state) => {
          // The first transition leads on, so that every state can be reached and the last one triggers.
          const branches = shuffled(inputs, random, 1 + below(most)).map((signal, index) => {
            const action =
              index > 0 ? `goto s${below(states)}` : state + 1 < states ? `goto s${state + 1}` : 'trigger';
            return `  when ${below(2) ? '!' : ''}${signal}: ${action}`;
          });
          return [`state s${state}`, ...branches].join('\n');
        }).join('\n');
      });
    }
  }
  for (const width of [16, 32, 64, 128]) {
    for (const bits of [4, 5, 6]) {
      add('counter', `${width} bits, ${bits}-bit counter`, 20, () => {
        const match = `${bus(pick(width))} == ${width}'b${digits(width)}`;
        return `counter [${bits - 1}:0] seen\nalways\n  when seen == ${1 + below(2 ** bits - 1)}: trigger\n  when ${match}: seen++`;
      });
    }
  }
  return triggers;
}
