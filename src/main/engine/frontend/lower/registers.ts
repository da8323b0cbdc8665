// Flip-flops and latches: Yosys's word-level kinds, and its one-bit cells that spell polarities in their names.
import type { Place } from '../../../../shared/problem.ts';
import type { Edge, NodeId, Register } from '../../netlist/netlist.ts';
import {
  isConstant,
  isDefined,
  maskOf,
  parameterBits,
  parameterFlag,
  valueOf,
  type Bit,
  type Cell,
} from '../module.ts';
import type { Draft } from './draft.ts';

/** While the one-bit `active` is 1, the register takes `value`. */
interface Override {
  active: NodeId;
  value: NodeId;
}

/** Without a clock it is a latch, which `enable` opens. */
export interface Storage {
  /** The placeholder that other logic reads. */
  output: NodeId;
  clock?: Edge;
  data?: NodeId;
  enable?: NodeId;
  /** With `needsEnable`, the reset waits for the enable too. */
  syncReset?: Override & { needsEnable: boolean };
  /** Without `edge` it holds the register for as long as it is active. */
  asyncLoad?: Override & { edge?: Edge };
  /** Bit by bit, and clearing wins. */
  setAndClear?: { set: NodeId; clear: NodeId };
  initial: Bit[];
  source?: Place;
}

export interface DraftRegister extends Register {
  output: NodeId;
}

export function makeRegister(draft: Draft, storage: Storage): DraftRegister {
  const { output, clock, enable, syncReset, asyncLoad, setAndClear, initial, source } = storage;
  const stored = draft.variable(draft.width(output));
  const overridden = (override: Override | undefined, value: NodeId): NodeId =>
    override ? draft.choose(override.active, override.value, value) : value;
  const forced = (value: NodeId): NodeId =>
    setAndClear ? draft.and(draft.or(value, setAndClear.set), draft.not(setAndClear.clear)) : value;

  let data = storage.data ?? stored;
  if (syncReset?.needsEnable) data = overridden(syncReset, data);
  if (enable !== undefined) data = draft.choose(enable, data, stored);
  if (!syncReset?.needsEnable) data = overridden(syncReset, data);
  data = forced(overridden(asyncLoad, data));

  const level = clock ? forced(asyncLoad?.edge ? stored : overridden(asyncLoad, stored)) : data;
  draft.define(output, level);
  return {
    output,
    stored,
    level,
    edges: [clock, asyncLoad?.edge].filter((edge) => edge !== undefined),
    next: clock ? data : stored,
    initial: valueOf(initial),
    initialised: maskOf(initial, isDefined),
    source,
  };
}

const WORD_CELLS = /^\$(sr|(a|al|s)?dffe?|dffsre?|sdffce|a?dlatch|dlatchsr)$/;

/** What each letter after the name of a one-bit cell describes, by name and number of letters. */
const LETTERS: Record<string, string | undefined> = {
  SR2: 'SET CLR',
  DFF1: 'CLK',
  DFF3: 'CLK ARST value',
  DFFE2: 'CLK EN',
  DFFE4: 'CLK ARST value EN',
  ALDFF2: 'CLK ALOAD',
  ALDFFE3: 'CLK ALOAD EN',
  DFFSR3: 'CLK SET CLR',
  DFFSRE4: 'CLK SET CLR EN',
  SDFF3: 'CLK SRST value',
  SDFFE4: 'CLK SRST value EN',
  SDFFCE4: 'CLK SRST value EN',
  DLATCH1: 'EN',
  DLATCH3: 'EN ARST value',
  DLATCHSR3: 'EN SET CLR',
};
const PINS: Record<string, string> = {
  CLK: 'C',
  EN: 'E',
  SET: 'S',
  CLR: 'R',
  ARST: 'R',
  SRST: 'R',
  ALOAD: 'L',
};

/** The cell in its word-level form, or nothing if it is no flip-flop or latch. */
export function storageCell(cell: Cell): Cell | undefined {
  if (WORD_CELLS.test(cell.type)) return cell;
  const [, kind = '', letters = ''] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(cell.type) ?? [];
  const roles = LETTERS[kind + letters.length]?.split(' ');
  if (!roles) return undefined;
  const { D, AD, Q } = cell.ports;
  const wide: Cell = { ...cell, type: `$${kind.toLowerCase()}`, parameters: {}, ports: { D, AD, Q } };
  roles.forEach((role, index) => {
    if (role === 'value') wide.parameters[`${roles[index - 1]}_VALUE`] = letters[index];
    else {
      wide.parameters[`${role}_POLARITY`] = Number(letters[index] === 'P');
      wide.ports[role] = cell.ports[PINS[role]];
    }
  });
  return wide;
}

export function lowerRegister(draft: Draft, cell: Cell, initial: Bit[]): DraftRegister {
  const { CLK, D, EN, SRST, ARST, ALOAD, AD, SET }: Partial<Cell['ports']> = cell.ports;
  const { Q } = cell.ports;
  const isHigh = (port: string): boolean => parameterFlag(cell, `${port}_POLARITY`);
  const active = (port: string): NodeId => draft.active(cell.ports[port], isHigh(port));
  const reset = (port: string): Override => ({
    active: active(port),
    value: draft.sized(parameterBits(cell, `${port}_VALUE`), Q.length),
  });

  const storage: Storage = { output: draft.holder(Q[0]), initial, source: cell.source };
  if (CLK) storage.clock = draft.edge(CLK, isHigh('CLK'));
  if (D) storage.data = draft.word(D);
  if (EN) storage.enable = active('EN');
  if (SRST) storage.syncReset = { ...reset('SRST'), needsEnable: cell.type === '$sdffce' };
  if (ARST) storage.asyncLoad = reset('ARST');
  if (SET) storage.setAndClear = { set: active('SET'), clear: active('CLR') };
  if (ALOAD && AD) {
    // Verilog loads a changing value only on an edge, where hardware would follow it.
    const edge = AD.every(isConstant) ? undefined : draft.edge(ALOAD, isHigh('ALOAD'));
    storage.asyncLoad = { active: active('ALOAD'), value: draft.word(AD), edge };
  }
  return makeRegister(draft, storage);
}
