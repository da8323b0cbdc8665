// A fault while it is being filled in: the texts of the dialog's fields, and the notation that they spell.
import type { Range } from '../../shared/design.ts';
import type { BridgeKind, Fault } from '../../shared/fault.ts';

export const KINDS = {
  flip: 'Flip',
  burst: 'Flip a burst of bits',
  stuck0: 'Stuck at 0',
  stuck1: 'Stuck at 1',
  force: 'Force a value',
  bridge: 'Bridge to another signal',
};

export interface Draft {
  kind: keyof typeof KINDS;
  signal: string;
  /** Such as `3` or `7:4`. Empty for all. */
  bits: string;
  value: string;
  wiring: BridgeKind;
  other: string;
  /** Absent where cycles count from the start. */
  after?: string;
  from: string;
  to: string;
  pattern: 'steady' | 'periodic' | 'chance';
  period: string;
  length: string;
  percent: string;
}

export const BLANK: Draft = {
  kind: 'flip',
  signal: '',
  bits: '',
  value: '0',
  wiring: '&',
  other: '',
  from: '0',
  to: '',
  pattern: 'steady',
  period: '10',
  length: '1',
  percent: '10',
};

const BURST_BITS = 3;

/** The bits that a kind of fault starts with: the lowest, the lowest few, or all. */
export function bitsFor(kind: Draft['kind'], range: Range | undefined): string {
  if (!range || kind === 'force' || kind === 'bridge') return '';
  const { left, right } = range;
  const reach = Math.sign(left - right) * Math.min(BURST_BITS - 1, Math.abs(left - right));
  return kind === 'burst' ? `${right + reach}:${right}` : `${right}`;
}

export function notationOf(draft: Draft): string {
  const { kind, wiring, after, pattern } = draft;
  const [bits, from, to, period, length, percent] = (
    ['bits', 'from', 'to', 'period', 'length', 'percent'] as const
  ).map((field) => draft[field].replace(/[\s,]/g, ''));
  const second =
    kind === 'force' ? `=${draft.value.trim()}` : kind === 'bridge' ? wiring + draft.other.trim() : '';
  const target = `${draft.signal.trim()}${bits && `[${bits}]`}${second}`;
  const repeats = { steady: '', periodic: `/${period}:${length}`, chance: `%${percent}` }[pattern];
  const when = `@${from || 0}${to && `-${to}`}${repeats}${after === undefined ? '' : ` after ${after.trim()}`}`;
  return `${kind === 'burst' ? 'flip' : kind}:${target}${when}`;
}

export function draftOf(fault: Fault): Draft {
  const { kind, signal, after, from, to, intermittent } = fault;
  const isOnce = kind === 'flip' && to === from && !intermittent;
  return {
    ...BLANK,
    kind,
    signal,
    after,
    from: `${from}`,
    to: isOnce ? '' : `${to ?? ''}`,
    ...(fault.kind === 'force' && { value: fault.value }),
    ...(fault.kind === 'bridge' && { wiring: fault.wiring, other: fault.other }),
    ...(intermittent &&
      ('percent' in intermittent
        ? { pattern: 'chance', percent: `${intermittent.percent}` }
        : { pattern: 'periodic', period: `${intermittent.period}`, length: `${intermittent.length}` })),
  };
}
