// What a trigger does over a list of samples, read from docs/triggers.md and written for plainness alone.
import { times } from '../../../../agreement/generator/dice.ts';
import { MEMORY } from './design.ts';

const BIT = { width: 1, signed: false };
const unsigned = (width) => ({ width, signed: false });
const common = (...types) => ({
  width: Math.max(...types.map(({ width }) => width)),
  signed: types.every(({ signed }) => signed),
});
const wrap = (value, { width, signed }) => (signed ? BigInt.asIntN : BigInt.asUintN)(width, value);
const digitsOf = (value, width) => BigInt.asUintN(width, value).toString(2).padStart(width, '0');

const ARITHMETIC = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => (right ? left / right : 0n),
  '%': (left, right) => (right ? left % right : 0n),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '~^': (left, right) => ~(left ^ right),
};
/** The right operand keeps its own width. */
const SCALING = {
  '<<': (value, count) => value << count,
  '<<<': (value, count) => value << count,
  '>>': (value, count, width) => BigInt.asUintN(width, value) >> count,
  '>>>': (value, count) => value >> count,
  '**': (value, count) => value ** count,
};
const ORDER = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};
const SIGNS = { '+': (value) => value, '-': (value) => -value, '~': (value) => ~value };
const REDUCTIONS = {
  '&': (digits) => !digits.includes('0'),
  '|': (digits) => digits.includes('1'),
  '^': (digits) => digits.split('1').length % 2 === 0,
};
/** For each digit of a .tsm value, the pairs of a bit's last and present level that match it. */
const DIGITS = { 0: '00 10', 1: '01 11', X: '00 01 10 11', R: '01', F: '10' };
Object.assign(DIGITS, { B: '01 10', N: '00 11', L: '00 10 11', S: '00 01 11' });

export const blocksOf = ({ states, always }) => [...states.map(({ branches }) => branches), ...always];
export const actionsOf = (trigger) =>
  blocksOf(trigger).flatMap((block) => block.flatMap(({ actions }) => actions));

function remembered(compute) {
  const known = new Map();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key);
}

/** `held[index]` is the storage before each sample, and need only reach as far as the sample asked about. */
function meanings(trigger, samples, held, triggered) {
  const indices = [...samples.keys()];
  const storageType = remembered((name) => {
    const { kind, width, signed = false, initial } = trigger.storage.find((item) => item.name === name);
    if (width || kind !== 'variable') return { width: width ?? (kind === 'flag' ? 1 : 32), signed };
    const given = actionsOf(trigger).flatMap((action) => (action.name === name && action.value) || []);
    const [plain, others] = [true, false].map((isPlain) =>
      [...given, ...(initial ? [initial] : [])].filter((tree) => (tree.kind === 'number') === isPlain),
    );
    const type = common(...(others.length ? others : plain).map(typeOf));
    const needs = plain.map(({ value }) => value.toString(2).length + Number(type.signed && value > 0n));
    return { ...type, width: Math.max(type.width, ...needs) };
  });

  const typeOf = remembered((tree) => {
    const { kind, operator, parts } = tree;
    if (['signal', 'number', 'pattern'].includes(kind)) return { width: tree.width, signed: tree.signed };
    if (kind === 'stored') return storageType(tree.name);
    if (kind === 'slice' || kind === 'select') return unsigned(tree.width);
    if (kind === 'word') return unsigned(MEMORY.width);
    if (kind === 'concat')
      return unsigned(tree.count * parts.reduce((sum, part) => sum + typeOf(part).width, 0));
    if (kind === 'cast') return { ...typeOf(parts[0]), signed: tree.signed };
    if (kind === 'choice') return common(...parts.slice(1).map(typeOf));
    if (kind === 'binary' && operator in ARITHMETIC) return common(...parts.map(typeOf));
    if (kind === 'past' || (kind === 'unary' ? operator in SIGNS : operator in SCALING))
      return typeOf(parts[0]);
    return BIT;
  });

  const column = remembered((tree) => remembered((index) => within(typeOf(tree), tree, index)));
  /** By itself, and negative if its sign says so. */
  const valueOf = (tree, index) => column(tree)(Math.max(0, index));
  const holds = (tree, index) => valueOf(tree, index) !== 0n;
  const bitsOf = (tree, index) => digitsOf(valueOf(tree, index), typeOf(tree).width);
  /** The samples from `first` to `last` in which it holds. */
  const where = (tree, first, last) =>
    indices.slice(Math.max(0, first), last + 1).filter((index) => holds(tree, index));

  function within(context, tree, index) {
    const { kind, operator, parts } = tree;
    const part = (position) => within(context, parts[position], index);
    if (kind === 'fill') return wrap(tree.value, context);
    if (kind === 'choice') return part(holds(parts[0], index) ? 1 : 2);
    if (kind === 'unary' && operator in SIGNS) return wrap(SIGNS[operator](part(0)), context);
    if (kind === 'binary' && operator in ARITHMETIC)
      return wrap(ARITHMETIC[operator](part(0), part(1)), context);
    if (kind === 'binary' && operator in SCALING) {
      const count = BigInt(`0b${bitsOf(parts[1], index)}`);
      return wrap(SCALING[operator](part(0), count < 9999n ? count : 9999n, context.width), context);
    }
    return wrap(BigInt(operand(tree, index)), { width: typeOf(tree).width, signed: context.signed });
  }

  function compare(operator, sides, index) {
    const context = common(...sides.map(typeOf));
    if (operator in ORDER) return ORDER[operator](...sides.map((side) => within(context, side, index)));
    const spelt = (side) => {
      const patterns = side.kind === 'concat' ? side.parts : [side];
      if (patterns[0].kind === 'pattern') return patterns.map(({ digits }) => digits).join('');
      return digitsOf(within(context, side, index), context.width);
    };
    const [left, right] = sides.map(spelt);
    const differs = [...left].some((digit, position) => ['01', '10'].includes(digit + right[position]));
    return differs === operator.startsWith('!');
  }

  function timesOut({ parts: [begin, answer], count }, index) {
    for (let from = 0; ;) {
      const [start] = where(begin, from, index - 1);
      if (start === undefined) return false;
      const [answered] = where(answer, start + 1, Math.min(start + count, index));
      from = answered ?? start + count;
      if (from >= index) return from === index && answered === undefined;
    }
  }

  function probeMatches({ parts: [probe], operator, digits, swapped }, index) {
    const [before, now] = [bitsOf(probe, index - 1), bitsOf(probe, index)];
    if (operator in ORDER) return swapped ? ORDER[operator](digits, now) : ORDER[operator](now, digits);
    const matches = [...digits].every((digit, position) =>
      DIGITS[digit].includes(before[position] + now[position]),
    );
    return matches === (operator === '==');
  }

  function selected({ parts: [of, position], width, downwards }, index) {
    const [left, right] = of.range;
    const lowest = Number(valueOf(position, index)) - (downwards ? width - 1 : 0);
    const digits = times(
      width,
      (step) => bitsOf(of, index)[left > right ? left - lowest - step : lowest + step - left] ?? 0,
    );
    return `0b${(left > right ? digits.reverse() : digits).join('')}`;
  }

  /** Whatever does not take its width from its context. */
  function operand(tree, index) {
    const { kind, name, operator, count, parts } = tree;
    const [first, second] = parts;
    const { values } = samples[index];
    switch (kind) {
      case 'signal':
        return values[name];
      case 'stored':
        return held[index][name].value;
      case 'number':
        return tree.value;
      case 'word':
        return values.mem[Number(valueOf(first, index)) - MEMORY.first] ?? 0n;
      case 'slice':
        return valueOf(first, index) >> BigInt(tree.offset);
      case 'select':
        return selected(tree, index);
      case 'concat':
        return `0b${parts
          .map((part) => bitsOf(part, index))
          .join('')
          .repeat(count)}`;
      case 'cast':
        return valueOf(first, index);
      case 'past':
        return valueOf(first, index - count);
      case 'rose':
        return (valueOf(first, index) & 1n) > (valueOf(first, index - 1) & 1n);
      case 'fell':
        return (valueOf(first, index) & 1n) < (valueOf(first, index - 1) & 1n);
      case 'changed':
        return valueOf(first, index) !== valueOf(first, index - 1);
      case 'triggered':
        return triggered(name, index);
      case 'unary':
        if (operator === '!') return !holds(first, index);
        return REDUCTIONS[operator.at(-1)](bitsOf(first, index)) !== operator.startsWith('~');
      case 'binary':
        if (operator === '&&') return holds(first, index) && holds(second, index);
        if (operator === '||') return holds(first, index) || holds(second, index);
        return compare(operator, parts, index);
      case 'inside':
        return tree.members.some(([low, high]) =>
          high
            ? compare('>=', [first, low], index) && compare('<=', [first, high], index)
            : compare('==', [first, low], index),
        );
      case 'occurs':
        return holds(first, index) && where(first, 0, index).length % count === 0;
      case 'for':
        return where(first, index - count + 1, index).length === count;
      case 'then':
        return holds(second, index) && where(first, index - count, index - 1).length > 0;
      case 'thenNo':
        return timesOut(tree, index);
      case 'probe':
        return probeMatches(tree, index);
    }
  }

  return { storageType, typeOf, within, holds, bitsOf };
}

/**
 * `steps` says what happens in each sample, and `state` and `storage` what is left at the end. `triggered`
 * answers for other analysers, and `resting` says in which samples the trigger takes no branch.
 */
export function evaluate(trigger, samples, { triggered = () => false, resting = () => false } = {}) {
  const held = [];
  const { storageType, typeOf, within, holds, bitsOf } = meanings(trigger, samples, held, triggered);
  const kept = (name, value, running = false) => ({ value: wrap(value, storageType(name)), running });

  function changed({ verb, name, value }, index) {
    const before = held[index][name].value;
    if (verb !== '=') {
      const after = { '++': before + 1n, '--': before - 1n, clear: 0n, set: 1n, start: 1n, stop: before }[
        verb
      ];
      return kept(name, after, verb === 'start');
    }
    if (name.startsWith('flag')) return kept(name, BigInt(holds(value, index)));
    const context = { ...common(typeOf(value), storageType(name)), signed: typeOf(value).signed };
    return kept(name, within(context, value, index));
  }

  let state = trigger.states[0];
  const firstValue = ({ kind, initial: { value = 0n } = {} }) =>
    kind === 'flag' ? BigInt(value !== 0n) : value;
  held.push(
    Object.fromEntries(trigger.storage.map((item) => [item.name, kept(item.name, firstValue(item))])),
  );
  const steps = samples.map((_, index) => {
    const blocks = resting(index) ? [] : [state?.branches ?? [], ...trigger.always];
    const taken = blocks.flatMap(
      (block) => block.find(({ condition }) => !condition || holds(condition, index)) ?? [],
    );
    const step = { state, taken, verbs: taken.flatMap(({ actions }) => actions.map(({ verb }) => verb)) };
    const next = { ...held[index] };
    for (const [name, { value, running }] of Object.entries(next))
      if (running && kept(name, value + 1n).value > value) next[name] = kept(name, value + 1n, true);
    for (const { actions } of taken) {
      if (actions.some(({ verb }) => verb === 'trigger')) state = trigger.states[0];
      for (const action of actions) {
        if (action.verb === 'goto') state = trigger.states.find(({ name }) => name === action.name);
        else if (action.name) next[action.name] = changed(action, index);
      }
    }
    held.push(next);
    return step;
  });

  const storage = trigger.storage.map(({ name }) => {
    const type = storageType(name);
    return { name, ...type, value: BigInt.asUintN(type.width, held.at(-1)[name].value) };
  });
  const doing = (verb) => [...steps.keys()].filter((index) => steps[index].verbs.includes(verb));
  return { steps, state, storage, doing, holds, bitsOf };
}
