import { expect, it } from 'vitest';
import { ownWords } from '../../../src/renderer/trigger/text/completion.ts';

const HEAD = 'counter n = 1, m\nvariable [7:0] tag // flag no\nstate idle\n';
const offered = (typed) =>
  ownWords(`${HEAD}${typed}\nstate busy`, HEAD + typed).options.map(({ label }) => label);

it('offers what may stand at each place of a trigger that does not parse yet', () => {
  expect(offered('  when a: goto ')).toEqual(['idle', 'busy']);
  expect(offered('  when a: mark, clear ')).toEqual(['n', 'm', 'tag']);
  expect(offered('  when a[3:0]: ')).toContain('trigger');
  expect(offered('  when a[3:')).not.toContain('trigger');
  expect(offered('  when a ')).toContain('then');
  expect(offered('  when a == ')).toEqual(['n', 'm', 'tag', 'triggered']);
  expect(offered('  ')).toContain('else');
});
