// Reads a table of input values: one row a cycle, or sparse rows with a `cycle` column.
import { InputError } from '../../../shared/problem.ts';
import { ones, parseLiteral } from '../../../shared/literal.ts';
import { findSignal, rangeText, rangeWidth } from '../netlist/names.ts';
import type { Input, Netlist } from '../netlist/netlist.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { readTable, type Row, type Table } from './table.ts';

/** An input's first value and each change after it. Cycles ascend, and values are unsigned. */
export interface InputColumn {
  input: string;
  cycles: number[];
  values: bigint[];
  /** The cycle of the table's last row, which may change nothing. */
  lastCycle: number;
}

const CYCLE = 'cycle';
const NOTES = /^(comment|note|remark|description)s?$/i;
const LISTED_INPUTS = 12;

/** The number in a cell, or why there is none. What could be read in two ways is refused. */
export function cellNumber(cell: string): bigint | string {
  if (/^(true|false)$/i.test(cell)) return BigInt(cell.toLowerCase() === 'true');
  const [, sign, magnitude] = /^([-+−](?=.)|)\s*(.*)$/s.exec(cell.replace('’', "'")) ?? [];
  if (/^[1-9]\d{0,2}([.,'\s]\d{3})+$/.test(magnitude)) {
    return `"${cell}" is ambiguous; write it without separators or decimals`;
  }
  if (/^\d+([.,]\d+)?e[-+]?\d+$/i.test(magnitude)) {
    return `"${cell}" is ambiguous, and may have been rounded; write every digit, or 0x before hexadecimal`;
  }
  if (/^0+1[01]+$/.test(magnitude)) {
    return `"${cell}" is ambiguous; write 0b${magnitude} for binary or ${BigInt(magnitude)} for decimal`;
  }
  const literal = parseLiteral(magnitude.replace(/^(\d+)[.,]0+$/, '$1'));
  if (typeof literal === 'string') return literal;
  if (literal.ignored)
    return `"${cell}" has x or z digits, but inputs are 0 or 1; an empty cell holds the value`;
  const value = literal.signed || literal.fills ? BigInt.asIntN(literal.width, literal.value) : literal.value;
  return sign === '' || sign === '+' ? value : -value;
}

function cellValue(cell: string, width: number): bigint | string {
  const value = cellNumber(cell);
  if (typeof value === 'string') return value;
  const least = -(1n << BigInt(width - 1));
  if (value >= least && value <= ones(width)) return BigInt.asUintN(width, value);
  return `${cell} does not fit in ${width} ${width === 1 ? 'bit' : 'bits'}`;
}

/** A heading may have the top module's name and the declared range, and any letter case that is not ambiguous. */
function inputFinder({ inputs, top }: Netlist): (heading: string) => Input | undefined {
  const exact = new Map(inputs.map((input) => [input.name, input]));
  const loose = new Map<string, Input | undefined>();
  const fold = (text: string): string => text.toLowerCase().replace(/\s+(?=\[)|^\\/g, '');
  for (const input of inputs) {
    for (const name of [input.name, `${top}.${input.name}`]) {
      for (const spelling of [name, name + rangeText(input.range)].map(fold)) {
        loose.set(spelling, loose.has(spelling) ? undefined : input);
      }
    }
  }
  return (heading) => exact.get(heading) ?? loose.get(fold(heading));
}

function notAnInput(netlist: Netlist, heading: string): string {
  const names = netlist.inputs.map((input) => input.name);
  const whole = heading.replace(/\s*\[[^[]*\]$/, '');
  if (names.includes(whole)) return `"${heading}" is not a whole input; give all of "${whole}" in one column`;
  const signal = findSignal(netlist, heading);
  if (signal)
    return `"${heading}" is ${signal.direction === 'output' ? 'an output' : 'internal'}, not an input`;
  const listed = names.slice(0, LISTED_INPUTS).join(', ') + (names.length > LISTED_INPUTS ? ', ...' : '');
  const hint = didYouMean(heading, [...names, CYCLE]) || (listed && `; the inputs are ${listed}`);
  return `unknown input "${heading}"${hint}`;
}

function cycleOf(table: Table, row: Row, cell: number, previous: number): number {
  const refuse = (cause: string): InputError => new InputError(cause, table.placeOf(row, cell));
  if (!row.cells[cell]) throw new InputError('this row has no cycle', table.placeOf(row, 0));
  const cycle = cellNumber(row.cells[cell]);
  if (typeof cycle === 'string') throw refuse(`${CYCLE}: ${cycle}`);
  if (cycle < 0 || cycle > Number.MAX_SAFE_INTEGER) throw refuse(`there is no cycle ${cycle}`);
  if (cycle <= previous) throw refuse(`cycles must ascend, but ${cycle} follows ${previous}`);
  return Number(cycle);
}

/** Columns come in the order of the design's inputs. */
export function readCsvStimulus(file: string, netlist: Netlist): InputColumn[] {
  const findInput = inputFinder(netlist);
  const isCycle = (heading: string): boolean => heading.toLowerCase() === CYCLE;
  const table = readTable(file, (heading) => isCycle(heading) || findInput(heading) !== undefined);
  const { header } = table;
  const cycleCell = header.cells.findIndex(isCycle);

  const columns = new Map<number, { column: InputColumn; width: number }>();
  const byInput = new Map<Input, InputColumn>();
  const noteCells = new Set<number>();
  header.cells.forEach((heading, cell) => {
    if (cell === cycleCell || heading === '') return;
    const input = findInput(heading);
    if (!input && NOTES.test(heading)) {
      noteCells.add(cell);
      return;
    }
    if (isCycle(heading) ? !input : input && byInput.has(input)) {
      throw new InputError(`"${heading}" has two columns`, table.placeOf(header, cell));
    }
    if (!input) throw new InputError(notAnInput(netlist, heading), table.placeOf(header, cell));
    const column = { input: input.name, cycles: [], values: [], lastCycle: 0 };
    byInput.set(input, column);
    columns.set(cell, {
      column,
      width: rangeWidth(input.range),
    });
  });

  let cycle = -1;
  table.forEachRow((row) => {
    // A row of empty cells is a cycle in which all inputs hold. A blank line is that only in a single column.
    const isEmpty = row.cells.every((text, cell) => text === '' || noteCells.has(cell));
    if (isEmpty && (cycleCell >= 0 || (row.cells.length === 1 && header.cells.length > 1))) return;
    cycle = cycleCell < 0 ? cycle + 1 : cycleOf(table, row, cycleCell, cycle);

    row.cells.forEach((text, cell) => {
      if (text === '' || cell === cycleCell || noteCells.has(cell)) return;
      const target = columns.get(cell);
      if (!target) throw new InputError(`"${text}" is in a column with no name`, table.placeOf(row, cell));
      const { column, width } = target;
      const value = cellValue(text, width);
      if (typeof value === 'string')
        throw new InputError(`${column.input}: ${value}`, table.placeOf(row, cell));
      if (value === column.values.at(-1)) return;
      column.cycles.push(cycle);
      column.values.push(value);
    });
  });
  for (const column of byInput.values()) column.lastCycle = Math.max(cycle, 0);
  return netlist.inputs.flatMap((input) => byInput.get(input) ?? []);
}
