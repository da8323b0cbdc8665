// Seeded random triggers and capture settings on compiled code, against the naive evaluator in random/.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildAnalysers } from '../../../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../../../src/main/engine/trace/arming.ts';
import { exportCapture } from '../../../../src/main/engine/trace/export.ts';
import { searchDump, searchRun } from '../../../../src/main/engine/trace/search.ts';
import { openDump } from '../../../../src/main/engine/wave/dump/open.ts';
import { Dice, times } from '../../../agreement/generator/dice.ts';
import { scratch } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';
import { seeds, within } from './random/cases.ts';
import { naiveCaptures, naiveSearch } from './random/cut.ts';
import { dumpOf, edgesOf, randomRun, samplesOf, SIGNALS, simulationsOf } from './random/design.ts';
import { blocksOf } from './random/evaluate.ts';
import { subtrees } from './random/expressions.ts';
import { randomAnalysers, randomTrigger, settingsOf } from './random/triggers.ts';

const LAST = 70;
const CASES_A_RUN = 12;

/** Runs with one clock or three, and with inputs from a table or from inside, take different compiled paths. */
async function forCases(what, runs, check) {
  for (const seed of seeds(runs)) {
    const run = randomRun(new Dice(`${what} ${seed}`), LAST, seed % 3 === 1);
    const start = simulationsOf(run, seed % 2 === 0);
    for (let index = 0; index < CASES_A_RUN; index++) {
      const dice = new Dice(`${what} ${seed} ${index}`);
      const analysers = randomAnalysers(dice, { signals: SIGNALS, ...run });
      const from = dice.chance(0.7) ? 0 : dice.between(1, 20);
      const description = `case ${seed}.${index}, from ${from}: ${JSON.stringify(analysers.map(settingsOf), null, 1)}`;
      await within(description, () => check({ dice, run, simulation: start(), analysers, from }));
    }
  }
}

const valueOf = ({ outcome }, tree, index) => BigInt(`0b${outcome.bitsOf(tree, index)}`);
const storedIn = ({ segments }) => segments.flatMap(({ stored }) => stored);

/** The docs do not say where a sampling clock's first period starts. */
function stampOf({ samples }, index) {
  const { cycle, start, end } = samples[index];
  return { cycle, from: start === undefined ? expect.any(BigInt) : BigInt(start), to: BigInt(end) };
}

const expectedCapture = (result) => ({
  name: result.analyser.name,
  marks: result.marks.map((index) => stampOf(result, index)),
  segments: result.segments.map(({ trigger, stored }) => ({
    stamps: stored.map((index) => stampOf(result, index)),
    position: stored.indexOf(trigger),
    values: new Map(
      result.analyser.traced.map((tree) => [tree.text, stored.map((index) => valueOf(result, tree, index))]),
    ),
  })),
});

function checkStatus(status, { analyser, outcome, segments, last, marks, pauses }) {
  const filling = segments.find(({ end }) => end === Infinity);
  expect(status).toMatchObject({
    phase: last < Infinity ? 'complete' : segments.length ? 'triggered' : 'waiting',
    full: segments.filter((segment) => segment !== filling).length,
    filling: Boolean(filling),
    ...(filling && { held: filling.stored.length }),
    marks: marks.length,
    pauses: pauses.length,
  });
  if (last < Infinity) return;
  expect(status.state).toBe(outcome.state?.name);
  // A .tsm file has only the counters and flags that it mentions.
  const mentioned = outcome.storage.filter(({ name }) => analyser.trigger.text.includes(name));
  expect(Object.fromEntries(status.storage.map(({ name, kind: _kind, ...rest }) => [name, rest]))).toEqual(
    Object.fromEntries(mentioned.map(({ name, ...rest }) => [name, rest])),
  );
}

async function checkExport(simulation, capture, result, path) {
  await exportCapture(simulation, capture, path);
  const file = parseVcd(readFileSync(path, 'utf8'));
  const stored = storedIn(result);
  const indices = times(stored.at(-1) - stored[0] + 1, (offset) => stored[0] + offset);
  /** Just before each sample's edge. */
  const read = (changes) =>
    indices.map((index) => BigInt(`0b${changes.findLast(([time]) => time < result.samples[index].end)[1]}`));
  const markers = {
    trigger: result.segments.map(({ trigger }) => trigger),
    mark: result.marks,
    gap: indices.filter((index) => !stored.includes(index)),
  };
  for (const [name, high] of Object.entries(markers)) {
    const changes = file.get(`overscope.${name}`);
    const levels = indices.map((index) => BigInt(high.includes(index)));
    expect(changes && read(changes), name).toEqual(levels.includes(1n) ? levels : undefined);
  }
  for (const tree of result.analyser.traced.filter(({ kind }) => kind === 'signal')) {
    const held = indices.map((index) =>
      valueOf(
        result,
        tree,
        stored.findLast((each) => each <= index),
      ),
    );
    expect(read(file.get(`top.${tree.name}`)), tree.name).toEqual(held);
  }
}

/** The situations that the random cases must come upon. */
const SITUATIONS = {
  'a trigger in cycle 0': ({ segments, samples }) => samples[segments[0]?.trigger]?.end === 10,
  'a trigger before the pre-trigger part has filled': ({ segments, analyser }) =>
    segments.some(({ stored, trigger }) => stored.indexOf(trigger) < analyser.pre),
  'a ring that has wrapped': ({ segments, analyser }) =>
    analyser.pre > 0 && segments.some(({ armed, trigger }) => trigger - armed > 2 * analyser.depth),
  'back-to-back segments': ({ segments }) =>
    segments.slice(1).some(({ armed, trigger }) => armed === trigger),
  'a run that ends in mid-capture': ({ segments }) => segments.at(-1)?.end === Infinity,
  'a gap within a segment': ({ segments }) =>
    segments.some(({ stored }) => stored.at(-1) - stored[0] >= stored.length),
  'no trigger': ({ segments }) => segments.length === 0,
  marks: ({ marks }) => marks.length > 0,
  pauses: ({ pauses }) => pauses.length > 0,
  'a sampling clock': ({ segments, analyser }) => analyser.sampleOn && segments.length > 0,
  'a .tsm file that is armed again': ({ segments, analyser }) =>
    analyser.trigger.rests && segments.length > 1,
  'a cross-trigger': ({ outcome }) =>
    outcome.steps.some(({ taken }, index) =>
      taken.some(
        ({ condition }) =>
          condition &&
          subtrees(condition).some((tree) => tree.kind === 'triggered' && outcome.holds(tree, index)),
      ),
    ),
};

it('captures, pauses and exports as the naive evaluator does', async () => {
  const path = join(scratch(), 'capture.vcd');
  const reached = Object.fromEntries(Object.keys(SITUATIONS).map((name) => [name, 0]));
  await forCases('capture', 6, async ({ dice, run, simulation, analysers, from }) => {
    const to = dice.chance(0.7) ? LAST : dice.between(from, LAST);
    const results = naiveCaptures(analysers, ({ sampleOn }) => samplesOf(run, sampleOn, from, to));
    const complete = Math.max(...results.map(({ samples, last }) => samples[last]?.knownIn ?? Infinity));
    const asked = results.flatMap(({ samples, pauses }) => pauses.map((index) => samples[index].knownIn));

    simulation.seek(from);
    const arming = new Arming(simulation, buildAnalysers(simulation, analysers.map(settingsOf)));
    const stops = new Set();
    do {
      arming.advance(to);
      stops.add(simulation.cycle);
    } while (simulation.cycle < to && arming.status.state !== 'complete');

    const { captures, status } = arming;
    expect(captures.map(({ name, marks, segments }) => ({ name, marks, segments }))).toEqual(
      results.map(expectedCapture),
    );
    expect(stops).toEqual(new Set([...asked, Math.min(to, complete)]));
    results.forEach((result, position) => checkStatus(status.analysers[position], result));
    for (const name in SITUATIONS) reached[name] += results.filter(SITUATIONS[name]).length;
    if (results[0].segments.length) await checkExport(simulation, captures[0], results[0], path);
  });
  expect(Object.entries(reached).filter(([, count]) => count < 2)).toEqual([]);
});

describe('a search', () => {
  const bare = (text) => text.replace(/[()\s]/g, '');

  function checkSearch(found, { analyser: { trigger }, samples, outcome }, isRun) {
    const { steps, doing, holds, state } = outcome;
    const momentOf = (index) => {
      const { from, cycle } = stampOf({ samples }, index);
      return isRun ? { time: from, cycle } : { time: from };
    };
    const hits = steps.flatMap(({ verbs }, index) =>
      ['trigger', 'mark']
        .filter((kind) => verbs.includes(kind))
        .map((kind) => ({ kind, ...momentOf(index) })),
    );
    const moved = steps.findLastIndex((step) => step.state !== state);
    const { branches, ...summary } = found;
    expect(summary).toEqual({
      hits,
      triggers: doing('trigger').length,
      marks: doing('mark').length,
      samples: samples.length,
      states: trigger.states.map((each) => ({
        name: each.name,
        samples: steps.filter((step) => step.state === each).length,
      })),
      last: state && { state: state.name, entered: moved < 0 ? undefined : momentOf(moved) },
    });

    const written = blocksOf(trigger).flat();
    expect(branches.map(({ taken }) => taken)).toEqual(
      written.map((branch) => steps.filter(({ taken }) => taken.includes(branch)).length),
    );
    written.forEach(({ condition }, position) => {
      const { terms } = branches[position];
      expect(terms.length > 0).toBe(Boolean(condition));
      for (const { text, samples: count } of terms) {
        const term = subtrees(condition).find((tree) => bare(tree.text ?? '') === bare(text));
        expect(count, text).toBe(steps.filter((_, index) => holds(term, index)).length);
      }
    });
    return hits.length;
  }

  it('of a run finds what the naive evaluator does', async () => {
    let hits = 0;
    await forCases('search', 2, async ({ dice, run, simulation, analysers, from }) => {
      const to = dice.between(LAST - 20, LAST);
      simulation.seek(LAST);
      const found = await searchRun(simulation, analysers.map(settingsOf), { from, to });
      hits += checkSearch(
        found,
        naiveSearch(analysers, ({ sampleOn }) => samplesOf(run, sampleOn, from, to)),
        true,
      );
    });
    expect(hits).toBeGreaterThan(200);
  });

  it('of a waveform file does too, with a clock or at each change', async () => {
    const signals = Object.fromEntries(
      Object.entries(SIGNALS).map(([name, type]) => [name, { ...type, signed: false }]),
    );
    const path = join(scratch(), 'run.vcd');
    let hits = 0;
    for (const seed of seeds(2)) {
      const dice = new Dice(`dump ${seed}`);
      const run = randomRun(dice, LAST);
      const { moments } = run;
      writeFileSync(path, dumpOf(run));
      const dump = await openDump(path);
      const atEdges = (sampleOn) =>
        edgesOf(run, sampleOn).map((end, index, ends) => ({
          start: ends[index - 1] ?? 0,
          end,
          values: moments[end - 1],
        }));
      const atChanges = (trigger) => {
        const trees = blocksOf(trigger)
          .flat()
          .flatMap(({ condition, actions }) => [condition, ...actions.map(({ value }) => value)]);
        const names = trees.flatMap((tree) => (tree ? subtrees(tree) : [])).map(({ name }) => name);
        return [...moments.keys()]
          .filter(
            (time) => time === 0 || names.some((name) => moments[time][name] !== moments[time - 1][name]),
          )
          .map((start) => ({ start, end: start + 1, values: moments[start] }));
      };
      for (let index = 0; index < CASES_A_RUN; index++) {
        const trigger = randomTrigger(dice, { signals, ...run, design: false });
        const sampleOn = dice.pick([undefined, 'clk', dice.pick(run.clocks)]);
        await within(`case ${seed}.${index}, on ${sampleOn}: ${trigger.text}`, async () => {
          const found = await searchDump(dump, [
            { name: 'one', condition: trigger.text, sampleOn: sampleOn?.replace(/\w+$/, 'top.$&') },
          ]);
          const samples = sampleOn ? atEdges(sampleOn) : atChanges(trigger);
          hits += checkSearch(
            found,
            naiveSearch([{ trigger }], () => samples),
            false,
          );
        });
      }
    }
    expect(hits).toBeGreaterThan(200);
  });
});
