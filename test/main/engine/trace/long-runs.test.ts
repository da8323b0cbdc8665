// What only a run of more than 65,536 cycles shows: logs that wrap, and counters that do.
import { expect, it } from 'vitest';
import { buildAnalysers } from '../../../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../../../src/main/engine/trace/arming.ts';
import { searchRun } from '../../../../src/main/engine/trace/search.ts';
import { Dice } from '../../../agreement/generator/dice.ts';
import { randomRun, simulationsOf } from './random/design.ts';

const start = simulationsOf(randomRun(new Dice('long'), 0, true), false);
const LAST = 140_000;

function captured(condition) {
  const simulation = start();
  const settings = { name: 'one', condition, sampleOn: 'posedge clk', depth: 1, pre: 0, signals: [] };
  const arming = new Arming(simulation, buildAnalysers(simulation, [settings]));
  arming.advance(LAST);
  return arming;
}

it('a search lists more hits than its log holds', async () => {
  const simulation = start();
  simulation.seek(LAST);
  const { hits, triggers } = await searchRun(simulation, [{ name: 'one', condition: 'half' }]);
  expect([triggers, hits.length]).toEqual([LAST / 2, LAST / 2]);
  expect(hits.findIndex(({ cycle }, index) => cycle !== 2 * index + 1)).toBe(-1);
});

it('a capture counts every mark, and keeps the latest', () => {
  const { status, captures } = captured('always when half: mark when 0: trigger');
  const { marks } = captures[0];
  expect([status.analysers[0].marks, marks.length]).toEqual([LAST / 2, 2 ** 16]);
  expect([marks[0].cycle, marks.at(-1).cycle]).toEqual([LAST + 1 - 2 ** 17, LAST - 1]);
});

it("a .tsm file's counter wraps at 16 bits", () => {
  const count = 'increment_counter $counter0; goto counting;';
  const { status } = captured(
    `state first: ${count} state counting: if ($counter0 == 0) then trigger; else ${count} endif`,
  );
  expect(status.window.trigger).toBe(2 ** 16);
});
