// Random conditions, as trees that carry their own text. What they mean is left to evaluate.ts.
import { times } from '../../../../agreement/generator/dice.ts';
import { LABELS, MEMORY } from './design.ts';

/** From loosest to tightest. */
const LEVELS = [
  ...['then', 'for', '?', '||', '&&', '|', '^ ~^', '&', '== != === !== ==? !=?', '< <= > >= inside'],
  ...['<< >> <<< >>>', '+ -', '* / %', '**', 'unary', 'primary'],
].map((level) => level.split(' '));
const levelOf = (operator) => LEVELS.findIndex((level) => level.includes(operator));
const [UNARY, PRIMARY] = [levelOf('unary'), levelOf('primary')];

/** Its text, in parentheses only if it binds more loosely than `level`. */
const textAt = (level, node) => (node.level < level ? `(${node.text})` : node.text);
export const valueText = (node) => textAt(levelOf('?'), node);

const node = (kind, text, parts, details = {}, level = PRIMARY) => ({ kind, text, parts, level, ...details });

export function binary(operator, left, right) {
  const level = levelOf(operator);
  const text = `${textAt(level, left)} ${operator} ${textAt(level + 1, right)}`;
  return node('binary', text, [left, right], { operator }, level);
}

export const number = (text, value, width = 32, signed = true) =>
  node('number', text, [], { value: BigInt(value), width, signed });
export const integer = (value) => number(String(value), value);
export const stored = (name) => node('stored', name, [], { name });
export const past = (of, count) => node('past', `past(${of.text}, ${count})`, [of], { count });
export const cast = (of, signed) =>
  node('cast', `$${signed ? '' : 'un'}signed(${of.text})`, [of], { signed });
export const concat = (parts) => node('concat', `{${parts.map(valueText).join(', ')}}`, parts, { count: 1 });
export const subtrees = (tree) => [tree, ...tree.parts.flatMap(subtrees)];

/**
 * `signals` and `pools` say what there is and what values it takes. `storage` and `others` are the names of
 * variables and analysers. `design` is false for a waveform file, and `sampled` true with a sampling clock.
 */
export function expressions(dice, { signals, pools, storage = [], others = [], design = true, sampled }) {
  const names = Object.keys(signals);
  const signal = (name = dice.pick(names)) =>
    node('signal', !design || dice.chance(0.1) ? `top.${name}` : name, [], { name, ...signals[name] });
  const vector = () => signal(dice.pick(names.filter((name) => signals[name].width > 1)));
  const bit = () => signal(dice.pick(['a', 'b', 'bus.valid', 'half']));

  function sized(width, value = dice.value(width), signed = dice.chance(0.3)) {
    const [base, radix] = dice.pick(Object.entries({ b: 2, o: 8, d: 10, h: 16 }));
    return number(`${width}'${signed ? 's' : ''}${base}${value.toString(radix)}`, value, width, signed);
  }

  function literal() {
    const small = dice.between(0, 9);
    return dice.weighted(
      [4, () => integer(small)],
      [1, () => number(dice.pick(['0x', "'h"]) + small, small, 32, false)],
      [1, () => number('"OK"', 0x4f4b, 16, false)],
      [4, () => sized(dice.pick([1, 3, 8, 33, 64, 70]))],
    );
  }

  /** Bits at constant indices: `offset` counts from the least significant. */
  function slice() {
    const of = vector();
    const [left, right] = of.range;
    const offset = dice.between(0, of.width - 1);
    const width = dice.between(1, of.width - offset);
    const indexOf = (position) => (left > right ? right + position : right - position);
    const indices = width === 1 ? indexOf(offset) : `${indexOf(offset + width - 1)}:${indexOf(offset)}`;
    return node('slice', `${of.text}[${indices}]`, [of], { offset, width });
  }

  function select(depth) {
    const [of, index, width] = [vector(), narrow(depth), dice.between(1, 2)];
    const direction = width === 1 ? '' : dice.pick(['+:', '-:']);
    const text = `${of.text}[${valueText(index)}${direction && ` ${direction} ${width}`}]`;
    return node('select', text, [of, index], { width, downwards: direction === '-:' });
  }

  function word(depth) {
    const index = dice.weighted(
      [1, () => integer(MEMORY.first + dice.between(0, MEMORY.count - 1))],
      [2, () => (sampled ? signal(dice.pick(['tiny', 'little'])) : narrow(depth))],
    );
    return node('word', `mem[${valueText(index)}]`, [index]);
  }

  /** Never constant, and mostly small. */
  const narrow = (depth) =>
    dice.weighted(
      [4, () => signal(dice.pick(['tiny', 'little', 'count']))],
      [1, () => binary(dice.pick(['+', '-', '*']), signal('tiny'), integer(dice.between(1, 3)))],
      [depth > 0, () => past(narrow(depth - 1), dice.between(1, 2))],
      [storage.length > 0, () => stored(dice.pick(storage))],
    );

  const leaf = (depth) =>
    dice.weighted(
      [6, () => signal()],
      [2, slice],
      [1, () => select(depth)],
      [design, () => word(depth)],
      [storage.length && 3, () => stored(dice.pick(storage))],
    );

  function unary(operator, of) {
    return node('unary', operator + textAt(PRIMARY, of), [of], { operator }, UNARY);
  }

  function value(depth) {
    if (depth <= 0) return leaf(0);
    const inner = () => value(dice.between(0, depth - 1));
    const either = () => (dice.chance(0.3) ? literal() : inner());
    const choice = (parts) => {
      const [test, yes, no] = parts.map((part) => textAt(levelOf('||'), part));
      return node('choice', `${test} ? ${yes} : ${no}`, parts, {}, levelOf('?'));
    };
    const repeated = (of, count) => node('concat', `{${count}{${valueText(of)}}}`, [of], { count });
    const lowest = (of) => node('slice', `(${of.text})[0]`, [of], { offset: 0, width: 1 });
    return dice.weighted(
      [3, () => leaf(depth)],
      [6, () => binary(dice.pick('+ - * / % & | ^ ~^'.split(' ')), inner(), either())],
      [2, () => binary(dice.pick(['<<', '>>', '<<<', '>>>']), either(), narrow(depth - 1))],
      [1, () => binary('**', signal(dice.pick(['tiny', 'little'])), signal('mode'))],
      [2, () => unary(dice.pick([...'+-~']), inner())],
      [1, () => choice([condition(depth - 1), inner(), either()])],
      [1, () => concat(dice.some(1, 3, inner))],
      [1, () => repeated(inner(), dice.between(1, 3))],
      [1, () => lowest(binary('+', inner(), inner()))],
      [2, () => cast(inner(), dice.chance(0.7))],
      [3, () => past(inner(), dice.pick([1, 1, 2, 3, 5, 9, 20, 40]))],
      [1, () => condition(depth - 1)],
    );
  }

  /** One of a signal's values, with some digits open. */
  function pattern({ name, width }) {
    const digits = [...dice.pick(pools[name]).toString(2).padStart(width, '0')]
      .map((digit) => (dice.chance(0.4) ? dice.pick([...'xz?']) : digit))
      .join('');
    return node('pattern', `${width}'b${digits}`, [], { digits, width, signed: false });
  }

  const usual = ({ name, width, signed }) => sized(width, dice.pick(pools[name]), signed);
  const label = (index = dice.between(0, 3)) => number(LABELS[index], index, 2, false);
  const equality = () => dice.pick(['==', '==', '==', '!=', '===', '!==', '==?', '!=?']);
  const comparison = () => dice.pick(['==', '!=', '<', '<=', '>', '>=']);

  function matching() {
    const parts = dice.some(1, 2, () => signal());
    const sides = [parts, parts.map(pattern)].map((side) => (side.length > 1 ? concat(side) : side[0]));
    return binary(equality(), ...(dice.chance(0.2) ? sides.reverse() : sides));
  }

  function inside(of, members) {
    const list = members.map((ends) =>
      ends.length > 1 ? `[${ends[0].text}:${ends[1].text}]` : ends[0].text,
    );
    const level = levelOf('inside');
    const text = `${textAt(level, of)} inside {${list.join(', ')}}`;
    return node('inside', text, [of], { members }, level);
  }

  function member(of) {
    return dice.weighted(
      [2, () => [usual(of)]],
      [1, () => [pattern(of)]],
      [1, () => [integer(dice.between(0, 7))]],
      [1, () => [usual(of), usual(of)]],
      [1, () => [integer(dice.between(0, 3)), integer(dice.between(3, 200))]],
    );
  }

  function shorthand(inner) {
    const [first, second, count] = [inner(), inner(), dice.pick([1, 1, 2, 2, 3, 4, 7, 8])];
    const unit = (name) => (dice.chance(0.5) ? ` ${name}` : '');
    const [counted, then] = [levelOf('for'), levelOf('then')];
    const single = (kind, word) =>
      node(kind, `${textAt(counted, first)} ${kind} ${count}${unit(word)}`, [first], { count }, counted);
    const pair = (kind, words, limit = Infinity) => {
      const within = limit === Infinity ? '' : ` within ${limit}${unit('cycles')}`;
      const text = `${first.text} ${words} ${textAt(counted, second)}${within}`;
      return node(kind, text, [first, second], { count: limit }, then);
    };
    return dice.weighted(
      [2, () => single('occurs', 'times')],
      [2, () => single('for', 'cycles')],
      [1, () => pair('then', 'then')],
      [2, () => pair('then', 'then', count)],
      [2, () => pair('thenNo', 'then no', count)],
    );
  }

  function condition(depth) {
    const inner = () => condition(dice.between(0, depth - 1));
    const [of, deeper] = [vector(), Number(depth > 0)];
    const edge = (kind, part) => node(kind, `${dice.pick(['', '$'])}${kind}(${part.text})`, [part]);
    const triggered = (name) => node('triggered', `triggered("${name}")`, [], { name });
    const fill = (digit) => node('fill', `'${digit}`, [], { value: BigInt(-digit) });
    return dice.weighted(
      [4, bit],
      [2, () => binary(comparison(), of, usual(of))],
      [2, matching],
      [
        2,
        () =>
          inside(
            of,
            dice.some(1, 3, () => member(of)),
          ),
      ],
      [design, () => binary(equality(), signal('mode'), label())],
      [
        design,
        () =>
          inside(
            signal('mode'),
            times(2, () => [label()]),
          ),
      ],
      [1, () => binary(equality(), leaf(0), fill(dice.between(0, 1)))],
      [3, () => edge(dice.pick(['rose', 'fell', 'changed']), value(depth - 1))],
      [4, () => binary(comparison(), value(depth), dice.chance(0.3) ? literal() : value(depth))],
      [1, () => unary(dice.pick(['!', '&', '~&', '|', '~|', '^', '~^']), value(depth - 1))],
      [deeper * 2, () => unary('^', value(depth))],
      [
        storage.length && 5,
        () => binary(comparison(), stored(dice.pick(storage)), integer(dice.between(0, 5))),
      ],
      [others.length && 8, () => triggered(dice.pick(others))],
      [deeper * 8, () => binary(dice.pick(['&&', '&&', '||']), inner(), inner())],
      [deeper * 8, () => shorthand(inner)],
    );
  }

  return { condition, value, signal, slice, sized };
}
