// An iCE40's routing graph, and the bits of its switches. A node is the database's wire of the same number.
import { bitAt, setBit, type Bits } from '../bits.ts';
import { GraphBuilder, groupByKey, KIND, NONE, tileBox, type RoutingGraph } from '../graph.ts';
import type { BitFinder } from './bitstream.ts';
import type { Database } from './database.ts';

export interface Routing {
  graph: RoutingGraph;
  /** By switch, in picoseconds. */
  switchDelays: Int32Array;
  /** Not for a switch through a LUT. */
  connect(bits: Bits, id: number): void;
  switchesOn(bits: Bits): number[];
}

const MOST_BITS = 5;
/** Short wires come first in a channel as it is drawn, and then the long ones. */
const [SHORT_TRACKS, LONG_TRACKS] = [48, 24];
export const TRACKS = SHORT_TRACKS + LONG_TRACKS;
const SHORT_LENGTH = 4;

function kindOf(name: string): number {
  if (/^sp(an)?\d/.test(name)) return /_h_|horz/.test(name) ? KIND.horizontal : KIND.vertical;
  if (/^lutff_\d:in_\d$/.test(name)) return KIND.pin;
  return /^(lutff_\d:[cl]?out$|ram:RDATA|io_\d:D_IN|glb_netwk)/.test(name) ? KIND.output : KIND.input;
}

/** `passes` are the ways through LUTs: from a pin to an output. */
export function readRouting(database: Database, finder: BitFinder, passes: [number, number][]): Routing {
  const builder = new GraphBuilder();
  for (let wire = 0; wire < database.wireCount; wire++) {
    const name = database.wireName(wire);
    const kind = kindOf(name);
    const number = Number(/\d*$/.exec(name)?.[0]);
    const track = /^sp(an)?12/.test(name) ? SHORT_TRACKS + (number % LONG_TRACKS) : number % SHORT_TRACKS;
    builder.node(
      kind,
      kind === KIND.output ? tileBox(...database.wireHome(wire)) : database.wireBox(wire),
      0,
      track,
    );
  }
  const [delays, multiplexers, patterns] = [0, 1, 2].map(
    () => new Int32Array(database.pipCount + passes.length),
  );
  database.forEachPip((source, target, delay, multiplexer, pattern) => {
    const added = builder.connect(source, target);
    delays[added] = delay;
    multiplexers[added] = multiplexer;
    patterns[added] = pattern;
  });
  for (const [pin, output] of passes) multiplexers[builder.connect(pin, output)] = database.multiplexerCount;
  const { order, ...graph } = builder.finish(SHORT_LENGTH, 0);
  const [switchDelays, multiplexerOf, patternOf] = [delays, multiplexers, patterns].map((values) =>
    order.map((added) => values[added]),
  );
  // A search knows one delay for each node, so it is given the worst.
  graph.target.forEach((node, id) => (graph.delay[node] = Math.max(graph.delay[node], switchDelays[id])));
  graph.wireDelay = graph.delay[graph.kind.indexOf(KIND.vertical)];

  const { first, members } = groupByKey(multiplexerOf, database.multiplexerCount + 1);
  /** By multiplexer, from the least significant bit of its patterns. */
  const places = new Int32Array(MOST_BITS * database.multiplexerCount).fill(NONE);
  for (let multiplexer = 0; multiplexer < database.multiplexerCount; multiplexer++) {
    if (first[multiplexer] === first[multiplexer + 1]) continue;
    database
      .multiplexerBits(multiplexer)
      .reverse()
      .forEach((bit, index) => (places[MOST_BITS * multiplexer + index] = finder.ofTile(bit)));
  }
  return {
    graph,
    switchDelays,
    connect(bits, id) {
      for (let index = 0; index < MOST_BITS; index++)
        if ((patternOf[id] >> index) & 1) setBit(bits, places[MOST_BITS * multiplexerOf[id] + index], 1);
    },
    switchesOn(bits) {
      const on: number[] = [];
      for (let multiplexer = 0; multiplexer < database.multiplexerCount; multiplexer++) {
        let pattern = 0;
        for (let index = 0; index < MOST_BITS && places[MOST_BITS * multiplexer + index] !== NONE; index++)
          pattern |= bitAt(bits, places[MOST_BITS * multiplexer + index]) << index;
        for (let member = first[multiplexer]; pattern !== 0 && member < first[multiplexer + 1]; member++)
          if (patternOf[members[member]] === pattern) on.push(members[member]);
      }
      return on;
    },
  };
}
