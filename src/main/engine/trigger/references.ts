// Finds the signal, the word and the bits that a name with selects stands for.
// A computed index that falls outside reads 0; a constant one is an error.
import type { Range } from '../../../shared/design.ts';
import { InputError } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import type { Builder } from '../netlist/builder.ts';
import {
  bitOffset,
  findSignal,
  rangeText,
  rangeWidth,
  selectFault,
  unknownSignal,
  wholeMemory,
  wordRange,
} from '../netlist/names.ts';
import type { MemorySignal, Netlist, NodeId, Signal } from '../netlist/netlist.ts';
import { alone, checkWidth, constantOf, settled, type Amount, type Operand } from './operand.ts';
import { placeOf, spanning, type Span, type Step } from '../../../shared/trigger/syntax.ts';

/** A `Step` whose expressions are compiled. */
export type CompiledStep = CompiledSelect | Extract<Step, { kind: 'member' }>;
type CompiledSelect = { span: Span; first: Amount } & (
  { kind: 'index' } | { kind: ':' | '+:' | '-:'; second: Amount }
);

/** Declared indices have 32 bits, and a difference from one needs two more. */
const INDEX_WIDTH = 32;

function named(builder: Builder, signal: Signal | MemorySignal, node: NodeId, name = signal.path): Operand {
  const { signed, range, labels, fields } = signal;
  return { ...settled(builder, node, signed), declared: { name, range }, labels, fields };
}

/** `index - origin`, or the reverse, so wide that a negative result reads as far out of range. */
function distance(builder: Builder, index: Amount, origin: number, reversed = false): NodeId {
  if (origin === 0 && !reversed && !index.signed) return index.node;
  const width = Math.max(builder.width(index.node), INDEX_WIDTH) + 2;
  const [wide, start] = [builder.resize(index.node, width, index.signed), builder.constant(width, origin)];
  return reversed ? builder.subtract(start, wide) : builder.subtract(wide, start);
}

function checkSelect(name: string, declared: Range, selected: Range, span: Span): void {
  const fault = selectFault(name, declared, selected);
  if (fault) throw new InputError(fault, placeOf(span));
}

function selectBits(builder: Builder, operand: Operand, select: CompiledSelect): Operand {
  const { name, range } = operand.declared ?? {
    name: 'the value',
    range: { left: operand.width - 1, right: 0 },
  };
  const node = alone(operand);
  const fixed = (selected: Range): Operand => {
    checkSelect(name, range, selected, select.span);
    const bits = builder.slice(node, bitOffset(range, selected.right), rangeWidth(selected));
    return { ...settled(builder, bits), declared: { name: name + rangeText(selected), range: selected } };
  };
  if (select.kind === ':') {
    const what = 'unlike the base of [base +: width], a bound of [left:right]';
    return fixed({ left: constantOf(select.first, what), right: constantOf(select.second, what) });
  }

  const width = select.kind === 'index' ? 1 : constantOf(select.second, 'the width of a select', 1);
  checkWidth(width, select.span);
  const ascending = range.left < range.right;
  const lowestFromBase = select.kind === '-:' ? 1 - width : 0;
  if (select.first.constant !== undefined) {
    const lowest = select.first.constant + lowestFromBase;
    const highest = lowest + width - 1;
    return fixed(ascending ? { left: lowest, right: highest } : { left: highest, right: lowest });
  }
  // Zeros below bit 0 let a select hang over the low end as it does over the high one.
  const padded = width > 1 ? builder.concat([builder.constant(width - 1, 0), node]) : node;
  const origin = range.right - lowestFromBase - (ascending ? 0 : width - 1);
  const shifted = builder.shift('shiftRight', padded, distance(builder, select.first, origin, ascending));
  return settled(builder, builder.slice(shifted, 0, width));
}

/** A struct within a struct has no field of its own, only fields with dotted names. */
function selectField(builder: Builder, operand: Operand, name: string, span: Span): Operand {
  const { fields, declared } = operand;
  if (!fields) throw new InputError(`only a scope or a struct has members such as "${name}"`, placeOf(span));
  const inside = fields.filter((field) => `${field.name}.`.startsWith(`${name}.`));
  if (inside.length === 0) {
    const hint = didYouMean(
      name,
      fields.map((field) => field.name.split('.')[0]),
    );
    throw new InputError(`"${declared?.name}" has no field "${name}"${hint}`, placeOf(span));
  }
  const offset = Math.min(...inside.map((field) => field.offset));
  const width = inside.reduce((highest, field) => Math.max(highest, field.offset + field.width), 0) - offset;
  const inner = inside
    .filter((field) => field.name !== name)
    .map((field) => ({ ...field, name: field.name.slice(name.length + 1), offset: field.offset - offset }));
  return {
    ...settled(builder, builder.slice(alone(operand), offset, width)),
    declared: { name: `${declared?.name}.${name}`, range: { left: width - 1, right: 0 } },
    fields: inner.length > 0 ? inner : undefined,
  };
}

export function selectAll(builder: Builder, operand: Operand, steps: CompiledStep[]): Operand {
  return steps.reduce(
    (whole, step) =>
      step.kind === 'member'
        ? selectField(builder, whole, step.name, step.span)
        : selectBits(builder, whole, step),
    operand,
  );
}

function memoryWord(builder: Builder, memory: MemorySignal, index: Amount, span: Span): Operand {
  const { constant } = index;
  if (constant !== undefined) {
    checkSelect(memory.path, wordRange(memory), { left: constant, right: constant }, span);
  }
  const word = builder.read(memory.memory, memory.width, distance(builder, index, memory.words.first));
  return named(builder, memory, word, `${memory.path}[${constant ?? '...'}]`);
}

/** An array that is not a memory is a signal for each element: `path[0]`, `path[1]` and so on. */
function arrayElement(netlist: Netlist, builder: Builder, path: string, index: Amount): Operand | undefined {
  const stems = [`${path}[`, `${path}[`.replace(`${netlist.top}.`, '')];
  let element: Operand | undefined;
  for (const signal of netlist.signals.values()) {
    const stem = stems.find((candidate) => signal.path.startsWith(candidate));
    const position = stem && /^-?\d+(?=\]$)/.exec(signal.path.slice(stem.length));
    if (!position || signal.kind === 'memory' || (element && element.width !== signal.width)) continue;
    const chosen = builder.equals(distance(builder, index, Number(position[0])), 0);
    const others = element ? alone(element) : builder.constant(signal.width, 0);
    element = named(builder, signal, builder.mux(chosen, signal.node, others), `${path}[...]`);
  }
  return element;
}

function spelling(step: CompiledStep): string | undefined {
  if (step.kind === 'member') return `.${step.name}`;
  return step.kind === 'index' && step.first.constant !== undefined ? `[${step.first.constant}]` : undefined;
}

/** The longest run of steps that names a signal wins, and the rest are selects. */
export function reference(
  netlist: Netlist,
  builder: Builder,
  head: { name: string; span: Span },
  steps: CompiledStep[],
): Operand {
  const paths = [head.name];
  for (const step of steps) {
    const piece = spelling(step);
    if (piece === undefined) break;
    paths.push(paths[paths.length - 1] + piece);
  }
  const placeThrough = (used: number): Span => spanning(head.span, used ? steps[used - 1].span : head.span);
  const shortest = steps.slice(0, paths.length - 1).findLastIndex((step) => step.kind === 'member') + 1;

  for (let used = paths.length - 1; used >= 0; used--) {
    const signal = findSignal(netlist, paths[used]);
    if (!signal || (used < shortest && !signal.fields)) continue;
    const rest = steps.slice(used);
    if (signal.kind !== 'memory') return selectAll(builder, named(builder, signal, signal.node), rest);
    const word = rest.shift();
    if (word?.kind !== 'index') throw wholeMemory(signal, placeOf(placeThrough(used)));
    return selectAll(builder, memoryWord(builder, signal, word.first, word.span), rest);
  }

  const [computed, ...rest] = steps.slice(paths.length - 1);
  if (steps.length >= paths.length && computed.kind === 'index') {
    if (rest.some((step) => step.kind === 'member')) constantOf(computed.first, 'the index of a scope');
    const element = arrayElement(netlist, builder, paths[paths.length - 1], computed.first);
    if (element) return selectAll(builder, element, rest);
  }
  const isArray = findSignal(netlist, `${paths[shortest]}[0]`) !== undefined;
  const blamed = isArray ? paths.length - 1 : shortest;
  throw unknownSignal(netlist, paths[blamed], placeOf(placeThrough(blamed)));
}
