// Captures and searches as docs/captures.md describes them. With the whole run at hand, they are cuts of lists.
import { actionsOf, evaluate } from './evaluate.ts';

/** The samples that pass every storage setting but `storeOnChange`. */
function qualifying({ trigger, storeIf, storeStart, storeStop, storeEvery = 1 }, { steps, holds, doing }) {
  const all = [...steps.keys()];
  const events = (verb, condition) => [
    ...doing(verb),
    ...all.filter((index) => condition && holds(condition, index)),
  ];
  const canStart = storeStart || actionsOf(trigger).some(({ verb }) => verb === 'start storing');
  const starts = canStart ? events('start storing', storeStart) : [0];
  const stops = events('stop storing', storeStop);
  return all
    .filter((index) =>
      starts.some((start) => start <= index && !stops.some((stop) => start <= stop && stop < index)),
    )
    .filter((index) => !storeIf || holds(storeIf, index))
    .filter((_, position) => position % storeEvery === 0);
}

function cutSegments(analyser, outcome) {
  const { depth, pre, segments, traced, storeOnChange } = analyser;
  const passing = qualifying(analyser, outcome);
  const shown = (index) => traced.map((tree) => outcome.bitsOf(tree, index)).join();
  const distinct = (list) =>
    list.filter(
      (index, position) => !storeOnChange || !position || shown(index) !== shown(list[position - 1]),
    );

  const found = [];
  for (let armed = 0; found.length < segments;) {
    const trigger = outcome.doing('trigger').find((index) => index >= armed);
    if (trigger === undefined) break;
    const earlier = distinct(passing.filter((index) => index >= armed && index < trigger));
    const before = earlier.slice(Math.max(0, earlier.length - pre));
    const rest = distinct([trigger, ...passing.filter((index) => index > trigger)]).slice(0, depth - pre);
    const end = rest.length === depth - pre ? rest.at(-1) : Infinity;
    found.push({ armed, trigger, stored: [...before, ...rest], end });
    armed = end + 1;
  }
  return found;
}

/**
 * Analysers depend on each other's triggers, and a .tsm file on its own buffer, but only in earlier samples.
 * So evaluating all of them again with what the last round found comes to rest at the answer.
 */
function settle(analysers, samplesFor, cut) {
  let results = analysers.map((analyser) => ({ analyser, samples: samplesFor(analyser), segments: [] }));
  const summary = () =>
    results.map(({ segments }) => segments.map(({ trigger, end }) => [trigger, end])).join(';');
  for (let before; before !== summary();) {
    before = summary();
    const earlier = results;
    results = earlier.map(({ analyser, samples, segments }) => {
      const triggered = (name, index) => {
        const other = earlier.find((result) => result.analyser.name === name);
        const instants = other.segments.map(({ trigger }) => other.samples[trigger].end);
        return instants.some((time) => time < samples[index].end && time >= (samples[index - 1]?.end ?? 0));
      };
      const resting = (index) =>
        analyser.trigger.rests && segments.some(({ trigger, end }) => trigger < index && index <= end);
      const outcome = evaluate(analyser.trigger, samples, { triggered, resting });
      return { analyser, samples, outcome, segments: cut(analyser, outcome) };
    });
  }
  return results;
}

/** `last` is the sample that fills an analyser. Samples are given by their indices throughout. */
export function naiveCaptures(analysers, samplesFor) {
  return settle(analysers, samplesFor, cutSegments).map((result) => {
    const last = result.segments[result.analyser.segments - 1]?.end ?? Infinity;
    const [marks, pauses] = ['mark', 'pause'].map((verb) =>
      result.outcome.doing(verb).filter((index) => index <= last),
    );
    return { ...result, last, marks, pauses };
  });
}

/** The first analyser's outcome when every hit counts. */
export function naiveSearch(analysers, samplesFor) {
  const everyHit = (_, outcome) => outcome.doing('trigger').map((trigger) => ({ trigger, end: trigger }));
  return settle(analysers, samplesFor, everyHit)[0];
}
