// Random expressions, and what a tree means whatever its text.
import * as fc from 'fast-check';

const { expression } = fc.letrec((tie) => {
  const part = tie('expression');
  const leaf = fc.constantFrom(
    'a',
    'cpu.pc[3:0]',
    'n',
    "4'd9",
    '\\a+b ',
    'rose(b)',
    'past(a, 2)',
    'a == n',
    '!b',
  );
  const operator = fc.constantFrom('&&', '&&', '||', '==', '<', '+', '/', '&');
  const value = fc.oneof(
    leaf,
    part.map((text) => `(${text})`),
  );
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(value, operator, value, operator, value).map((words) => words.join(' ')),
      value.map((text) => `!${text}`),
      value.map((text) => `${text} inside {[1:5]}`),
      fc.tuple(value, value).map(([one, other]) => `${one} ? ${other} : 0`),
      fc.tuple(value, fc.constantFrom('for 3', 'occurs 2 times')).map((words) => words.join(' ')),
      fc.tuple(value, value).map(([one, other]) => `${one} then ${other} then no ${one} within 4`),
    ),
  };
});

export const expressions = expression;

export const shapeOf = (tree) =>
  JSON.stringify(tree, (key, value) =>
    key === 'span' ? undefined : typeof value === 'bigint' ? `${value}` : value,
  );
