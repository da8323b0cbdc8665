// The notation of faults, such as `flip:cpu.pc[3]@100`. docs/faults.md describes it.
import { parseCount } from './format.ts';
import { InputError } from './problem.ts';
import { didYouMean } from './suggest.ts';

export const FAULT_KINDS = ['flip', 'stuck0', 'stuck1', 'force', 'bridge'] as const;

/** Wired AND, wired OR, and the second net overpowering the first. */
export type BridgeKind = '&' | '|' | '=';

export interface Timing {
  from: number;
  /** Inclusive. Absent, it lasts for ever. */
  to?: number;
  /** It acts in the first `length` cycles of every `period`, or in each cycle with a chance, in percent. */
  intermittent?: { period: number; length: number } | { percent: number };
  /** A trigger or the name of one. Cycles then count from the one in which it first fires. */
  after?: string;
}

export type Fault = { signal: string } & Timing &
  (
    | { kind: 'flip' | 'stuck0' | 'stuck1' }
    | { kind: 'force'; value: string }
    | { kind: 'bridge'; wiring: BridgeKind; other: string }
  );

const FORMS = {
  flip: 'flip:SIGNAL@CYCLE',
  stuck0: 'stuck0:SIGNAL@FROM-TO',
  stuck1: 'stuck1:SIGNAL@FROM-TO',
  force: 'force:SIGNAL=VALUE@FROM-TO',
  bridge: 'bridge:ONE&OTHER@FROM-TO',
};

const NEXT_FAULT = new RegExp(`,\\s*(?=(?:${FAULT_KINDS.join('|')}):)`);

export const faultError = (text: string, cause: string): InputError =>
  new InputError(`in the fault "${text}": ${cause}`);

function parseTiming(text: string, when: string): Timing {
  const match = /^([^-/%]+)(?:-([^-/%]+))?(?:\/([^:]+)(?::(.+))?|%(.+))?$/.exec(when);
  if (!match) throw faultError(text, 'after "@", write a cycle such as 100, or cycles such as 100-200');
  const [from, to, period, length = 1] = match.slice(1, 5).map((count?: string) => {
    const value = count === undefined ? undefined : parseCount(count);
    if (count !== undefined && value === undefined)
      throw faultError(text, `"${count}" is not a number of cycles`);
    return value;
  }) as [number, ...(number | undefined)[]];
  if (to !== undefined && to < from) throw faultError(text, `it ends in cycle ${to}, before it starts`);
  if (period === undefined && match[5] === undefined) return { from, to };
  if (to === undefined) throw faultError(text, 'an intermittent fault needs a last cycle, as in @100-900/50');
  if (period !== undefined) {
    if (length < 1 || length > period)
      throw faultError(text, `it cannot act for ${length} of every ${period} cycles`);
    return { from, to, intermittent: { period, length } };
  }
  const percent = Number(match[5]);
  if (!(percent > 0 && percent <= 100))
    throw faultError(text, 'a chance is above 0 and at most 100, in percent');
  return { from, to, intermittent: { percent } };
}

function parseFault(text: string): Fault {
  const [, word, target, when, after] =
    /^(\w*):?([^@]*?)\s*(?:@\s*(\S*))?(?:\s+after\s+(.+))?$/s.exec(text) ?? [];
  const kind = FAULT_KINDS.find((each) => each === word?.toLowerCase());
  if (word === undefined) throw faultError(text, 'only "after" and a trigger may follow its cycles');
  if (!kind)
    throw faultError(
      text,
      `it must start with one of ${FAULT_KINDS.join(', ')}${didYouMean(word, FAULT_KINDS)}`,
    );
  const parts =
    kind === 'force' ? /^(.+?)\s*(=)\s*(.+)$/ : kind === 'bridge' ? /^(.+?)\s*([&|=])\s*(.+)$/ : /^(.+)$/;
  const [, signal, sign, second] = parts.exec(target.trim()) ?? [];
  if (!signal || (kind === 'flip' && (when ?? after) === undefined))
    throw faultError(text, `expected ${FORMS[kind]}`);
  const timing = { ...(when === undefined ? { from: 0 } : parseTiming(text, when)), after };
  if (kind === 'force') return { kind, signal, value: second, ...timing };
  if (kind === 'bridge') return { kind, signal, wiring: sign as BridgeKind, other: second, ...timing };
  return { kind, signal, ...timing, to: kind === 'flip' ? (timing.to ?? timing.from) : timing.to };
}

/** A text may hold several faults, with commas between them. */
export function parseFaults(texts: readonly string[]): Fault[] {
  return texts.flatMap((text) => text.split(NEXT_FAULT)).map((text) => parseFault(text.trim()));
}

export function formatFault(fault: Fault): string {
  const { kind, signal, from, to, intermittent, after } = fault;
  const second =
    fault.kind === 'force' ? `=${fault.value}` : fault.kind === 'bridge' ? fault.wiring + fault.other : '';
  const last = to === undefined || (kind === 'flip' && to === from && !intermittent) ? '' : `-${to}`;
  const pattern = !intermittent
    ? ''
    : 'percent' in intermittent
      ? `%${intermittent.percent}`
      : `/${intermittent.period}:${intermittent.length}`;
  const when = from === 0 && to === undefined ? '' : `@${from}${last}${pattern}`;
  return `${kind}:${signal}${second}${when}${after === undefined ? '' : ` after ${after}`}`;
}

/** What it acts on: one signal, or the two of a bridge. */
export function signalsOf(fault: Fault): string[] {
  return fault.kind === 'bridge' ? [fault.signal, fault.other] : [fault.signal];
}
