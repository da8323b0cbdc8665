// Fits a trigger to the engine: gives out the parts that it really reads, and says what ran out if any does.
import { formatCount, formatQuantity } from '../../../../../shared/format.ts';
import { ENGINE_PARTS, type EnginePart, type EngineSize } from '../../../../../shared/generic-overlay.ts';
import { ones } from '../../../../../shared/literal.ts';
import { InputError, type Problem } from '../../../../../shared/problem.ts';
import { coneOf } from '../../../fabric/synthesis/circuit.ts';
import type { GateId } from '../../../netlist/gates.ts';
import { Observer } from '../../../netlist/observer.ts';
import { listNames } from '../../../stimulus/dump/instance.ts';
import type { TriggerSettings } from '../../../trace/settings.ts';
import { Shortage } from '../../trigger/instrument.ts';
import { compileAlone } from '../../trigger/lower.ts';
import type { GenericOverlay } from '../record.ts';
import { coverer } from './cover.ts';
import { lowerToParts, type Lowered, type LoweredRegister, type Strategy } from './lower.ts';
import { nameOf, type Part } from './parts.ts';
import { INPUT_KINDS, maskOf, probesOf, VALUE_BITS } from './program.ts';
import type { ArrayInput, EngineProgram, Field, Operand, Pattern, Sum } from './program.ts';

/** Narrow things can go to either of two kinds of part, so a few divisions are tried. */
const STRATEGIES: Strategy[] = [3, 1, 6].flatMap((mostFlags) =>
  [2, 1, 4, 8].map((mostTaps) => ({ mostFlags, mostTaps })),
);
/** In samples. Each takes a flag or a register, so no engine has as many. */
const LONGEST_PAST = 64;

/** Numbers things as they are first asked for. */
class Pool<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(item: Item): number {
    const name = nameOf(item);
    if (!this.numbers.has(name)) this.numbers.set(name, this.items.push(item) - 1);
    return this.numbers.get(name) as number;
  }
}

function requireRoom(used: Partial<EngineSize>, size: EngineSize): void {
  const lacking = (Object.entries(used) as [EnginePart, number][]).filter(
    ([part, count]) => count > size[part],
  );
  const causes = lacking.map(
    ([part, count]) => `it needs ${formatQuantity(count, ENGINE_PARTS[part])}, and there are ${size[part]}`,
  );
  if (causes.length > 0) throw new Shortage(causes.join('; '));
}

function allot({ parts: { gates, parts, probes }, ...lowered }: Lowered, size: EngineSize): EngineProgram {
  const [taps, flags, registers] = [new Pool<number>(), new Pool<GateId>(), new Pool<number>()];
  const [patterns, fields, comparators] = [
    new Pool<Pattern>(),
    new Pool<Field>(),
    new Pool<[Operand, Operand]>(),
  ];
  const ownPatterns = new Map<number, Pattern>();
  const placed = ({ source, offset, mask }: Operand<Field>): Operand => ({
    source:
      source &&
      ('field' in source
        ? { field: fields.numberOf(source.field) }
        : { register: registers.numberOf(source.register) }),
    offset,
    mask,
  });
  const inputFor = (leaf: GateId, part: Part): ArrayInput => {
    if ('sides' in part)
      return { kind: part.kind, index: comparators.numberOf([placed(part.sides[0]), placed(part.sides[1])]) };
    if (part.kind === 'flag') return { kind: 'flag', index: flags.numberOf(leaf) };
    if (part.kind !== 'pattern') return { kind: 'armed', index: 0 };
    const { register, pattern } = part;
    if (register === undefined) return { kind: 'pattern', index: patterns.numberOf(pattern) };
    if (!ownPatterns.has(register)) {
      ownPatterns.set(register, pattern);
      return { kind: 'hit', index: registers.numberOf(register) };
    }
    const bits = { source: { register }, offset: 0n, mask: maskOf([...pattern.keys()]) };
    const wanted = maskOf([...pattern].flatMap(([bit, value]) => (value ? bit : [])));
    return inputFor(leaf, { kind: 'equal', sides: [bits, { offset: wanted, mask: ones(VALUE_BITS) }] });
  };

  // What is read makes more to be read: a flag's next value, a register's action and its operands.
  const inputs = new Map<GateId, ArrayInput>();
  const registerAt = (number: number): LoweredRegister => lowered.registers.get(number) as LoweredRegister;
  const nextOf = (flag: GateId): GateId => lowered.flags.get(flag) as GateId;
  for (let known = -1; known < flags.items.length + registers.items.length;) {
    known = flags.items.length + registers.items.length;
    const own = registers.items.map(registerAt);
    const roots = [...lowered.outputs, ...flags.items.map(nextOf), ...own.flatMap(({ action }) => action)];
    own.forEach(({ operands }) => operands.forEach(placed));
    for (const leaf of coneOf(gates, roots).filter(
      (gate) => gates.list[gate].op === 'leaf' && !inputs.has(gate),
    )) {
      const [part, probe] = [parts.get(leaf), probes.get(leaf)];
      if (part) inputs.set(leaf, inputFor(leaf, part));
      else if (probe !== undefined) inputs.set(leaf, { kind: 'tap', index: taps.numberOf(probe) });
      else {
        const [path] = [...lowered.reads].find(([, word]) => coneOf(gates, word).includes(leaf)) as [
          string,
          unknown,
        ];
        throw new InputError(
          `the trigger reads "${path}", which is not probed; build again with it in --signals`,
        );
      }
    }
  }
  const pools = { taps, patterns, fields, comparators, registers, flags };
  requireRoom(
    Object.fromEntries(Object.entries(pools).map(([part, { items }]) => [part, items.length])),
    size,
  );

  // With the state first, a decision diagram is about as large as the trigger's text.
  const inputOf = (leaf: GateId): ArrayInput => inputs.get(leaf) as ArrayInput;
  const rankOf = (leaf: GateId): number => -INPUT_KINDS.indexOf(inputOf(leaf).kind);
  const cover = coverer(
    gates,
    [...inputs.keys()].sort((one, other) => rankOf(one) - rankOf(other)),
    size.terms,
  );
  const terms = new Pool<EngineProgram['terms'][number]>();
  const sumOf = (gate: GateId): Sum => {
    const found = cover(gate);
    if (!found) throw new Shortage(`it needs more than the ${size.terms} product terms that there are`);
    const members = found.products.map((product) =>
      terms.numberOf(product.map(([leaf, value]) => [inputOf(leaf), value])),
    );
    return { terms: members, isInverted: found.isInverted };
  };
  const [trigger, store] = lowered.outputs.map(sumOf);
  const program: EngineProgram = {
    ...{ taps: taps.items, patterns: patterns.items, fields: fields.items, comparators: comparators.items },
    registers: registers.items.map((number) => {
      const { operands, firstAction, action } = registerAt(number);
      return {
        operands: operands.map(placed),
        firstAction,
        pattern: ownPatterns.get(number),
        action: action.map(sumOf),
      };
    }),
    flags: flags.items.map(nextOf).map(sumOf),
    ...{ terms: terms.items, trigger, store },
  };
  requireRoom({ terms: terms.items.length }, size);
  return program;
}

/** Those that the trigger reads, and that must be worked out from probes. */
const recomputed = ({ parts, reads }: Lowered): string[] =>
  [...reads].flatMap(([path, word]) =>
    word.some((gate) => parts.gates.list[gate].op !== 'constant' && !parts.probes.has(gate)) ? path : [],
  );

/** Names any value that wants more flags than there are, because no register could keep it. */
function spilt(observer: Observer, { registers }: Lowered, { flags }: EngineSize): string {
  const names = observer.registers.flatMap(({ stored, name }, number) =>
    observer.width(stored) > flags && !registers.has(number) ? (name ? `"${name}"` : 'a past value') : [],
  );
  if (names.length === 0) return '';
  return `. No register can keep ${names[0]}: one has ${VALUE_BITS} bits, and takes only 0 and two other values, each a probe or a register plus a constant`;
}

export function fitTrigger(
  overlay: GenericOverlay,
  settings: TriggerSettings,
): { program: EngineProgram; warnings: Problem[] } {
  const { engine, pins } = overlay.record.summary;
  const observer = new Observer(overlay.names.netlist);
  observer.longestRow = LONGEST_PAST;
  const { logic, isArmed, qualifies, warnings } = compileAlone(observer, settings, false);
  const refusal = (cause: string, remedy = ''): InputError =>
    new InputError(
      `the trigger does not fit the engine: ${cause}${remedy && `. Build again with ${remedy}`}`,
    );
  if (observer.memories.length > 0) throw refusal(`it looks more than ${LONGEST_PAST} cycles into the past`);
  const outputs = [logic.signals.trigger ?? observer.constant(1, 0), qualifies ?? observer.constant(1, 1)];

  let first: InputError | undefined;
  for (const strategy of STRATEGIES) {
    const lowered = lowerToParts(overlay, { observer, isArmed, outputs }, strategy);
    try {
      const program = allot(lowered, engine);
      const { size } = probesOf(program);
      if (size <= pins) return { program, warnings };
      first ??= refusal(
        `it reads ${formatCount(size)} bits, and the network carries ${pins}`,
        'a greater --width',
      );
    } catch (error) {
      if (!(error instanceof Shortage)) throw error;
      const wires = recomputed(lowered).filter(
        (path) => observer.netlist.signals.get(path)?.kind !== 'memory',
      );
      const probing = wires.length > 0 ? `${listNames(wires)} in --signals, or with ` : '';
      first ??= refusal(
        error.message + spilt(observer, lowered, engine),
        `${probing}a greater --trigger-scale`,
      );
    }
  }
  throw first as InputError;
}
