import { expect, it } from 'vitest';
import { followingRename, referencesIn } from '../../../src/shared/trigger/references.ts';

const trigger = (more) => ({ name: 'b', depth: 4, pre: 0, ...more });

it('renames the calls of triggered, and no other string or comment', () => {
  const condition = 'triggered("a") || triggered( "a" ) || triggered("ab") || text == "a" // triggered("a")';
  expect(followingRename(trigger({ condition, storeIf: 'triggered("a")' }), 'a', 'long')).toEqual(
    trigger({
      condition:
        'triggered("long") || triggered( "long" ) || triggered("ab") || text == "a" // triggered("a")',
      storeIf: 'triggered("long")',
    }),
  );
});

it('protects quotes and backslashes in the new name', () => {
  const to = 'say "\\n" $&';
  const { name, condition } = followingRename(trigger({ condition: 'triggered("b")' }), 'b', to);
  expect([name, referencesIn(condition)[0].name]).toEqual([to, to]);
});

it('leaves a text alone that cannot be read', () => {
  const broken = trigger({ condition: 'triggered("a' });
  expect(followingRename(broken, 'a', 'c')).toEqual(broken);
});
