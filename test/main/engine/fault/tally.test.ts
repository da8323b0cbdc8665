import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { htmlReport } from '../../../../src/main/engine/fault/campaign/html/report.ts';
import { heatMapOf, rankingOf, selectFaults } from '../../../../src/main/engine/fault/campaign/tally.ts';
import { formatRate } from '../../../../src/shared/campaign-view.ts';
import { campaignSchema, OUTCOMES, UNDECIDED } from '../../../../src/shared/campaign.ts';

const OWNERS = [
  { path: 'a', scope: '' },
  { path: 'u.b', scope: 'u' },
  { path: 'u.c', scope: 'u' },
];
const SITES = ['a[0]', 'a[1]', 'u.b', 'u.c[0]', 'u.c[1]'];
const OWNER_OF = [0, 0, 1, 2, 2];

function resultOf(faults, settings, names = {}) {
  return {
    top: 'top',
    fingerprint: 'f',
    population: faults.length,
    settings: campaignSchema.parse({ cycles: 22, ...settings }),
    sites: SITES,
    owners: OWNERS,
    ownerOf: Uint32Array.from(OWNER_OF),
    places: Uint32Array.from(faults.flatMap(({ sites }) => sites)),
    variants: Uint32Array.from(faults, ({ variant }) => variant),
    outcomes: Uint8Array.from(faults, ({ outcome }) => (outcome ? OUTCOMES.indexOf(outcome) : UNDECIDED)),
    cycles: Uint32Array.from(faults, ({ cycle }) => cycle),
    ...names,
  };
}

it('sums and selects as a plain filter of the faults does', () => {
  const cycle = fc.integer({ min: 0, max: 22 });
  const fault = fc.record({
    sites: fc.shuffledSubarray([...SITES.keys()], { minLength: 2, maxLength: 2 }),
    variant: cycle,
    cycle,
    outcome: fc.constantFrom(...OUTCOMES, undefined),
  });
  const property = fc.property(
    fc.array(fault, { size: 'medium' }),
    fc.constantFrom('seu', 'stuck-at'),
    (faults, model) => {
      const result = resultOf(faults, { model, simultaneous: 2 });
      const touching = (key, name) =>
        faults.filter(
          ({ sites, outcome }) => outcome && sites.some((site) => OWNERS[OWNER_OF[site]][key] === name),
        );
      for (const [by, key] of Object.entries({ register: 'path', module: 'scope' })) {
        const ranking = rankingOf(result, by);
        const failures = ranking.map(({ counts }) => counts.failure);
        expect(failures).toEqual(failures.toSorted((one, other) => other - one));
        for (const { name, counts } of ranking) {
          for (const outcome of OUTCOMES) {
            const expected = touching(key, name).filter((each) => each.outcome === outcome);
            expect(counts[outcome]).toBe(expected.length);
            expect([...selectFaults(result, { [by]: name, outcome })].map((at) => faults[at])).toEqual(
              expected,
            );
          }
        }
      }
      expect(selectFaults(result, { text: 'U.?[*' })).toEqual(selectFaults(result, { text: '.c' }));

      const map = heatMapOf(result, ['u.c', 'a'], 5);
      expect(
        map.columns.flatMap(([first, last]) =>
          Array.from({ length: last - first + 1 }, (_, at) => first + at),
        ),
      ).toEqual([...Array(23).keys()]);
      map.faults.forEach((count, cell) => {
        const [register, cycles] = [map.rows[Math.floor(cell / 5)], map.columns[cell % 5]];
        const isIn = (moment) => moment >= cycles[0] && moment <= cycles[1];
        const tried = touching('path', register).filter(({ variant }) => model !== 'seu' || isIn(variant));
        const failed = tried.filter(
          (each) => each.outcome === 'failure' && (model === 'seu' || isIn(each.cycle)),
        );
        expect([count, map.failures[cell]]).toEqual([tried.length, failed.length]);
        expect(selectFaults(result, { register, cycles, outcome: 'failure' })).toHaveLength(failed.length);
      });
    },
  );
  fc.assert(property, { seed: 6, numRuns: 40 });
});

it('writes a page that no name can break out of, and cuts a long list at its mildest end', () => {
  const name = '</script><!--<img src="x">&';
  const faults = ['masked', 'latent', 'failure'].map((outcome, cycle) => ({
    sites: [0],
    variant: 1,
    cycle,
    outcome,
  }));
  const names = {
    top: name,
    sites: [name],
    owners: [{ path: name, scope: name }],
    ownerOf: Uint32Array.of(0),
  };
  const page = [
    ...htmlReport(resultOf(faults, { model: 'seu', sites: [name], detect: name }, names), true, 2),
  ].join('');
  expect(page).not.toMatch(/<img|<!--|https?:/);
  expect(page).toContain('The first 2 of 3');
  expect(JSON.parse(/id="faults">(.*?)<\/script>/s.exec(page)[1])).toEqual([
    [`flip:${name}@1`, 'failure', 2],
    [`flip:${name}@1`, 'latent'],
  ]);
});

it('never rounds a rate to none or all', () => {
  expect([0, 2e-6, 0.004, 0.256, 0.99997, 1].map(formatRate).join(' ')).toBe(
    '0% 0.00020% 0.40% 25.6% 99.9970% 100%',
  );
});
