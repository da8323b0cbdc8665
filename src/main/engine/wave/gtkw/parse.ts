// Reads the lines of a GTKWave save file. `@` sets the flags, in hexadecimal, of all the traces that follow.
import { InputError } from '../../../../shared/problem.ts';

/** The position of each flag that matters here. */
const FLAG_BITS = {
  decimal: 2,
  binary: 3,
  octal: 4,
  inverted: 6,
  reversed: 7,
  signed: 10,
  ascii: 11,
  fileFilter: 13,
  processFilter: 14,
  stepped: 15,
  interpolated: 16,
  extension: 17,
  real: 18,
  closed: 22,
  opensGroup: 23,
  endsGroup: 24,
  toGray: 25,
  fromGray: 26,
  transactionFilter: 28,
  populationCount: 29,
  fixedPoint: 30,
} as const;

export type Flag = keyof typeof FLAG_BITS;

/** A signal as GTKWave names it, or its bit that is `fromLeft` places from the most significant. */
export interface Part {
  name: string;
  fromLeft?: number;
}

export interface Trace {
  flags: ReadonlySet<Flag>;
  /** Most significant first. A comment, a blank and the ends of a group have none. */
  parts: Part[];
  /** The alias, the name of a concatenation or the comment. */
  text: string;
  /** From 1, in the order of the rainbow. */
  colour?: number;
  fraction?: number;
  isShifted?: boolean;
}

export interface SaveFile {
  traces: Trace[];
  /** Times are in the second, millisecond, … or femtosecond that the dump's timescale is written in. */
  markers: { name: string; time: bigint }[];
}

function flagsOf(digits: string): Set<Flag> {
  const value = BigInt(`0x${digits}`);
  return new Set(
    (Object.keys(FLAG_BITS) as Flag[]).filter((flag) => (value >> BigInt(FLAG_BITS[flag])) & 1n),
  );
}

function partOf(word: string): Part {
  const bit = /^\((\d+)\)(.+)$/.exec(word);
  return bit ? { name: bit[2], fromLeft: Number(bit[1]) } : { name: word };
}

/** `+` gives an alias. `#` concatenates, and so does `:`, with a shift and flags after each bit. */
function signalsOf(line: string): Pick<Trace, 'parts' | 'text'> | undefined {
  const match = /^([+#:])(?:\{(.*?)\}|([^\s{]\S*))\s+(.+)$/.exec(line);
  if (!match) return /^[+#:]/.test(line) ? undefined : { parts: [partOf(line)], text: '' };
  const [, kind, braced, bare, rest] = match;
  const text = braced ?? bare;
  if (kind === '+') {
    const named = signalsOf(rest);
    return named && { parts: named.parts, text };
  }
  const words = rest.split(/\s+/).filter((_, index) => kind === '#' || index % 3 === 0);
  return { parts: words.map(partOf), text };
}

/** A to Z, then AA. */
function markerLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : markerLetters(Math.floor(index / 26) - 1) + last;
}

export function parseSaveFile(text: string, file: string): SaveFile {
  if (/^\s*\$[a-z]+\s|\0/.test(text)) throw new InputError('this is not a GTKWave save file', { file });
  const traces: Trace[] = [];
  const markerNames = new Map<string, string>();
  let markerTimes: string[] = [];
  let flags = new Set<Flag>();
  let colour: number | undefined;
  let fraction: number | undefined;
  let isShifted = false;
  let isInSearch = false;

  function readDirective(name: string, value: string): void {
    if (name === 'color') colour = Number(value);
    if (name === 'fpshift_count' && /^\d{1,3}$/.test(value)) fraction = Number(value);
    if (name === 'markername') markerNames.set(value.slice(0, 1), value.slice(1));
    if (name === 'markername_long') markerNames.set(value.split(' ')[0], value.replace(/^\S+\s*/, ''));
  }

  for (const [index, untrimmed] of text.split('\n').entries()) {
    const line = untrimmed.trim();
    const refuse = (cause: string): never => {
      throw new InputError(cause, { file, line: index + 1 });
    };
    // A saved pattern search names signals too, from `!` to `!!`.
    if (line.startsWith('!')) isInSearch = line !== '!!';
    if (isInSearch || /^$|^[!?^]/.test(line)) continue;

    const directive = /^\[([^\]]*)\]\s*(.*)$/.exec(line);
    if (directive) readDirective(directive[1], directive[2]);
    else if (line.startsWith('@')) {
      flags = flagsOf(/^@([\da-f]{1,16})$/i.exec(line)?.[1] ?? refuse('"@" needs flags in hexadecimal'));
    } else if (line.startsWith('*')) markerTimes = line.split(/\s+/).slice(2);
    else if (line.startsWith('>')) isShifted = /[1-9]/.test(line);
    else if (line.startsWith('-')) traces.push({ flags, parts: [], text: line.slice(1).trim() });
    else {
      const signals = signalsOf(line) ?? refuse(`"${line[0]}" needs a name and then its signals`);
      traces.push({ flags, ...signals, colour, fraction, isShifted });
      colour = undefined;
    }
  }

  const markers = markerTimes.flatMap((time, index) => {
    const letters = markerLetters(index);
    return /^\d+$/.test(time) ? [{ name: markerNames.get(letters) || letters, time: BigInt(time) }] : [];
  });
  return { traces, markers };
}
