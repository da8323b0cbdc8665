import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { GraphBuilder, KIND, NONE, tileBox } from '../../../../src/main/engine/fabric/graph.ts';
import { withDetours } from '../../../../src/main/engine/overlay/network/detours.ts';
import { matchSignalsToPins } from '../../../../src/main/engine/overlay/network/matching.ts';

function reachOf(lists, pinCount) {
  const first = lists.reduce((starts, { length }) => [...starts, starts.at(-1) + length], [0]);
  return { first: new Int32Array(first), pins: new Int32Array(lists.flat()), pinCount };
}

/** The greatest total weight of a choice of at most one option from each list, where no two share an item. */
function best(options, weights, index = 0, taken = []) {
  if (index === options.length) return 0;
  const free = options[index].filter((option) => option.every((item) => !taken.includes(item)));
  return Math.max(
    best(options, weights, index + 1, taken),
    ...free.map((option) => weights[index] + best(options, weights, index + 1, [...taken, ...option])),
  );
}

test("the paper's example is matched in full, though a greedy choice would block C", () => {
  const pins = matchSignalsToPins(
    reachOf(
      [
        [1, 0],
        [2, 3],
        [1, 2],
      ],
      4,
    ),
    [0, 1, 2],
  );
  expect(new Set(pins).size).toBe(3);
  expect(pins).not.toContain(NONE);
});

test('matchings have the greatest size and the greatest weight', () => {
  const signal = fc.tuple(fc.uniqueArray(fc.nat(5), { maxLength: 3 }), fc.integer({ min: 1, max: 9 }));
  const property = fc.property(
    fc.array(signal, { maxLength: 9, size: 'max' }),
    fc.boolean(),
    fc.constantFrom(1, 2, Infinity),
    (signals, isWeighted, connectivity) => {
      const requests = [...signals.keys()].reverse();
      const lists = requests.map((request) => signals[request][0].slice(0, connectivity));
      const weights = requests.map((request) => (isWeighted ? signals[request][1] : 1));
      const reach = reachOf(
        signals.map(([pins]) => pins),
        6,
      );
      const pins = [
        ...matchSignalsToPins(reach, requests, {
          connectivity,
          priorities: isWeighted ? weights : undefined,
        }),
      ];
      const matched = [...pins.keys()].filter((request) => pins[request] !== NONE);
      for (const request of matched) expect(lists[request]).toContain(pins[request]);
      expect(new Set(matched.map((request) => pins[request])).size).toBe(matched.length);
      const options = lists.map((list) => list.map((pin) => [pin]));
      expect(matched.length).toBe(
        best(
          options,
          weights.map(() => 1),
        ),
      );
      expect(matched.reduce((sum, request) => sum + weights[request], 0)).toBe(best(options, weights));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test('detours carry as many signals as any disjoint paths could', () => {
  const [sources, pins] = [
    [0, 1, 2, 3],
    [10, 11, 12, 13],
  ];
  const edge = fc
    .tuple(fc.nat(9), fc.integer({ min: 4, max: 13 }))
    .filter(([from, to]) => from !== to && (from > 3 || to < 10));
  const property = fc.property(
    fc.uniqueArray(edge, { minLength: 10, maxLength: 22, selector: String }),
    (edges) => {
      const builder = new GraphBuilder();
      for (let node = 0; node < 14; node++) builder.node(KIND.horizontal, tileBox(0, 0), 1);
      for (const each of edges) builder.connect(...each);
      const graph = builder.finish(1, 1);
      const blocked = Uint8Array.from(graph.kind, (_, node) => node < 4);
      const paths = withDetours(graph, { carriers: sources.map((node) => [node]), paths: [], pins, blocked });
      const nodes = paths.flatMap((path = [], source) => {
        path.forEach((id, step) =>
          expect(graph.source[id]).toBe(step > 0 ? graph.target[path[step - 1]] : source),
        );
        if (path.length > 0) expect(pins).toContain(graph.target[path.at(-1)]);
        return path.map((id) => graph.target[id]);
      });
      expect(new Set(nodes).size).toBe(nodes.length);
      const walks = (path) =>
        pins.includes(path.at(-1))
          ? [path]
          : edges
              .filter(([from, to]) => from === path.at(-1) && !path.includes(to))
              .flatMap(([, to]) => walks([...path, to]));
      expect(paths.filter(Boolean).length).toBe(
        best(
          sources.map((node) => walks([node])),
          [1, 1, 1, 1],
        ),
      );
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});
