// What the text in the palette may mean: some commands, and a cycle or a time.
import fuzzysort from 'fuzzysort';
import { COMMANDS, MENUS, type CommandId } from '../../shared/commands.ts';
import { parseCount } from '../../shared/format.ts';
import type { Time, Timebase } from '../../shared/wave.ts';

export interface CommandMatch {
  id: CommandId;
  /** The menu that holds it, if one does. */
  menu?: string;
  /** The characters of its label that were matched. */
  marked: readonly number[];
}

/** fuzzysort's scores run from 0 to 1. Below this, the letters are scattered by chance. */
const WEAKEST_MATCH = 0.25;
const RECENT_BONUS = 0.1;

const UNIT_EXPONENTS: Record<string, number> = { s: 0, ms: -3, us: -6, µs: -6, ns: -9, ps: -12, fs: -15 };

export function menuOf(id: CommandId): string | undefined {
  return MENUS.find(({ items }) => items.includes(id))?.label;
}

/** Without text: all of them, the recent ones first. Those that do not apply come after those that do. */
export function matchCommands(
  text: string,
  recent: readonly string[],
  isEnabled: (id: CommandId) => boolean,
): CommandMatch[] {
  const all = (Object.keys(COMMANDS) as CommandId[]).map((id) => ({ id, menu: menuOf(id), ...COMMANDS[id] }));
  const recency = (id: string): number => (recent.includes(id) ? 1 - recent.indexOf(id) / recent.length : 0);
  const scored =
    text === ''
      ? all.map(({ id, menu }) => ({ id, menu, marked: [], score: 0 }))
      : fuzzysort
          .go(text, all, { keys: ['label', 'menu'], limit: 0, threshold: WEAKEST_MATCH })
          .map(({ obj: { id, menu }, 0: label, score }) => ({
            id,
            menu,
            marked: [...label.indexes],
            // A match in a menu's name alone is weaker than any in a label, and one word gains nothing by both.
            score: label.indexes.length === 0 ? 0 : text.includes(' ') ? score : label.score,
          }));
  const rank = ({ id, score }: (typeof scored)[number]): number =>
    (isEnabled(id) ? 2 : 0) + score + RECENT_BONUS * recency(id);
  return scored.sort((one, other) => rank(other) - rank(one));
}

/** Reads `1,500` or `20k` as a cycle, or as ticks where there are no cycles, and `1.5us` as a time. */
export function parseMoment(
  text: string,
  timebase: Timebase,
): { cycle: number } | { time: Time } | undefined {
  const { zero = 0n } = timebase;
  if (zero !== 0n) {
    // Times are typed as they are shown, which may be before zero.
    const size = parseMoment(text.replace('-', ''), { ...timebase, zero: 0n });
    if (!size || !('time' in size)) return undefined;
    const time = (text.includes('-') ? -size.time : size.time) - zero;
    return { time: time > 0n ? time : 0n };
  }
  const bare = text.toLowerCase().replace(/^(cycle|time|[:@#])|[\s,_]/g, '');
  const match = /^(\d+)(?:\.(\d+))?([muµnpf]?s)?$/.exec(bare);
  if (!match?.[3]) {
    const count = parseCount(bare);
    if (!timebase.clockless) return count === undefined ? undefined : { cycle: count };
    if (/^\d+$/.test(bare)) return { time: BigInt(bare) };
    return count === undefined ? undefined : { time: BigInt(count) };
  }
  const [, whole, fraction = '', unit] = match;
  const shift = UNIT_EXPONENTS[unit] - fraction.length - timebase.exponent;
  const [digits, scale] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  return { time: (shift >= 0 ? digits * scale : digits / scale) / BigInt(timebase.factor ?? 1) };
}
