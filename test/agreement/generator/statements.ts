// Random procedural code. Each function returns lines.
import { times } from './dice.ts';
import type { Expressions } from './expressions.ts';
import { indent, literal, range, type Signal } from './signals.ts';

export const block = (head: string, body: string[]): string[] => [`${head} begin`, ...indent(body), 'end'];

/** Nested `if` and `case` around simple statements, in which later ones override earlier ones. */
export function branches(source: Expressions, simple: () => string[], depth: number): string[] {
  const { dice } = source;
  if (depth === 0) return simple();
  const body = () => branches(source, simple, dice.between(0, depth - 1));
  const conditional = () => [
    ...block(`if (${source.condition()})`, body()),
    ...(dice.chance(0.3) ? block(`else if (${source.condition()})`, body()) : []),
    ...(dice.chance(0.5) ? block('else', body()) : []),
  ];
  return dice
    .some(1, 2, () => dice.weighted([2, simple], [3, conditional], [2, () => selection(source, body)]))
    .flat();
}

/**
 * With a bare `$signed` or `$unsigned` as the subject, Icarus 11 widens the subject by the cast's sign and the labels
 * as if there were no cast. The standard gives them all one sign, as Icarus does for any other subject.
 */
const caseSubject = (text: string): string => (/^(\(\+)*\$/.test(text) ? `${text} + 1'sb0` : text);

/** Labels may repeat and overlap, and may differ from the subject in width and signedness. */
function selection(source: Expressions, body: () => string[]): string[] {
  const { dice } = source;
  const bits = source.narrow(dice.between(1, 4));
  const number = () => dice.between(0, 2 ** bits.width - 1);
  const pattern = () => `${bits.width}'b${times(bits.width, () => dice.pick(['0', '1', '?'])).join('')}`;
  const mixed = () =>
    dice.pick([`${number() - 2}`, source.constant(dice.between(1, 5)).text, source.narrow(2).text]);
  const [head, label] = dice.weighted<[string, () => string]>(
    [4, () => [`case (${bits.text})`, () => `${bits.width}'d${number()}`]],
    [3, () => [`${dice.pick(['casez', 'casez', 'casex'])} (${bits.text})`, pattern]],
    [1, () => [`case (${caseSubject(`$signed(${bits.text})`)})`, mixed]],
    [1, () => [`case (${caseSubject(source.any(1).text)})`, () => source.constant().text]],
    [1, () => ["case (1'b1)", () => source.narrow(1).text]],
  );
  const arms = dice.some(1, 4, () => block(`${dice.some(1, 2, label).join(', ')}:`, body()));
  if (dice.chance(0.6)) arms.splice(dice.chance(0.8) ? arms.length : 0, 0, block('default:', body()));
  return [head, ...indent(arms.flat()), 'endcase'];
}

export function assignment(source: Expressions, targets: Signal[], operator: '=' | '<='): string[] {
  const { dice } = source;
  const target = dice.pick(targets);
  const part = (signal: Signal) => signal.name + source.fixedSelect(signal, source.partWidth(signal));
  const left = dice.weighted(
    [6, () => target.name],
    [2, () => part(target)],
    [2, () => target.name + source.variableSelect(target, source.partWidth(target), 1)],
    [
      targets.length > 1,
      () => `{${targets.map((each) => (dice.chance(0.5) ? each.name : part(each))).join(', ')}}`,
    ],
  );
  return [`${left} ${operator} ${source.any(dice.between(0, 2)).text};`];
}

/** A read-only memory, written as a big `case` of constants. */
export function table(source: Expressions, { name, width }: Signal, operator: '=' | '<='): string[] {
  const { dice } = source;
  const subject = source.narrow(dice.between(3, 8));
  const density = dice.pick([1, 0.9, 0.3]);
  const entry = () => `${name} ${operator} ${literal(width, dice.value(width))};`;
  const rows = times(2 ** subject.width, (row) => row).filter(() => dice.chance(density));
  const arms = rows.map((row) => `${subject.width}'d${row}: ${entry()}`);
  if (rows.length === 0 || dice.chance(0.5)) arms.push(`default: ${entry()}`);
  return [`case (${subject.text})`, ...indent(arms), 'endcase'];
}

/** A whole word, a part of one, or bytes with their own enables. Some addresses are out of range. */
export function memoryWrite(source: Expressions, memory: Signal): string[] {
  const { dice } = source;
  const { first, count } = memory.words;
  const address = dice.chance(0.2) ? source.index(first - 2, count + 9, 1) : source.index(first, count, 1);
  const word = `${memory.name}[${address}]`;
  const write = (select: string) => `${word}${select} <= ${source.any(dice.between(0, 1)).text};`;
  const lane = (byte: number) => range(memory, memory.low + 8 * byte, Math.min(8, memory.width - 8 * byte));
  const lanes = Math.min(5, Math.ceil(memory.width / 8));
  return dice.weighted(
    [4, () => [write('')]],
    [1, () => [write(source.fixedSelect(memory, source.partWidth(memory)))]],
    [1, () => [write(source.variableSelect(memory, source.partWidth(memory), 0))]],
    [2, () => times(lanes, (byte) => `if (${source.narrow(1).text}) ${write(lane(byte))}`)],
  );
}

/** A line that starts with `tag`. */
export function display(source: Expressions, tag: string): string[] {
  const { dice } = source;
  const values = dice.some(1, 3, () => source.any(dice.between(0, 1)));
  // Icarus 11 leaves no room for the sign of a one-bit `%d`. Verilator does.
  const format = ({ width }) =>
    dice.pick([width > 1 ? '%d' : '%1d', '%0d', '%h', '%0h', '%b', '%0b', '%o', '%x', '%12d']);
  const text = `${tag} ${values.map(format).join(dice.pick([' ', ', ', '%%']))}`;
  // Printed bare, Icarus 11 takes a bit of a signed word as signed, a constant choice at its own width, and a cast
  // of a parameter with the parameter's sign.
  const misprinted = /\]$|\?|^(\$\w+\(|\(\+)+P\d+\)+$/;
  const printed = values.map((value) => (misprinted.test(value.text) ? `${value.text} + 1'sb0` : value.text));
  return [`$display("${text}", ${printed.join(', ')});`];
}
