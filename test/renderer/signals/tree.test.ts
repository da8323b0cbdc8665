import { expect, it } from 'vitest';
import { flatten, PAGE_MEMBERS, scopeKey } from '../../../src/renderer/signals/tree.ts';

it('keeps a place for each member of a scope that is only partly fetched', () => {
  const total = 3 * PAGE_MEMBERS + 7;
  const page = (number) => ({
    scopes: [],
    signals: Array.from({ length: PAGE_MEMBERS }, (_, member) => ({
      path: `s${number * PAGE_MEMBERS + member}`,
    })),
    total,
  });
  const pages = new Map([0, 2].map((number) => [number, page(number)]));
  const roots = [{ depth: 0, scope: { path: '' } }];
  const [, ...members] = flatten(roots, new Set([scopeKey('')]), new Map([['', pages]]));
  expect(members).toHaveLength(total);
  expect(members[2 * PAGE_MEMBERS + 1].signal.path).toBe(`s${2 * PAGE_MEMBERS + 1}`);
  expect([members[PAGE_MEMBERS], members.at(-1)].map(({ unfetched }) => unfetched.page)).toEqual([1, 3]);
});
