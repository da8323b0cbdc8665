// Places blocks on sites so that the nets between them are short, by annealing their bounding boxes.
import { randomSource, shuffled } from '../system/random.ts';
import type { Steps } from '../system/steps.ts';
import { anneal } from './anneal.ts';
import type { Tile } from './device.ts';
import { NONE } from './graph.ts';

export interface Positions {
  x: Int32Array;
  y: Int32Array;
}

export interface PlacementProblem {
  /** By kind. Several may share a tile. */
  sites: Tile[][];
  /** By block. */
  kinds: number[];
  /** The blocks on each net, each once. */
  nets: number[][];
  /** By net, for the blocks as they lie now. */
  weigh?: (positions: Positions) => number[];
  seed: number;
}

const MOVES_A_BLOCK = 1.5;
const LEAST_MOVES = 400;
const SITE_TRIES = 12;

/** A net with many ends needs more wire than half its box's perimeter. This follows Cheng's RISA table. */
const crossings = (ends: number): number =>
  Math.max(1, 0.41 * Math.sqrt(ends) + 0.2 - 0.006 * Math.min(ends, 50));

/** Returns a source of random sites near a tile. */
function sitePicker(sites: Tile[], random: () => number): (x: number, y: number, range: number) => number {
  const side = sites.reduce((most, { x, y }) => Math.max(most, x, y), 0) + 1;
  const onTile = Array.from({ length: side * side }, (): number[] => []);
  sites.forEach(({ x, y }, site) => onTile[x * side + y].push(site));
  const near = (middle: number, range: number): number => {
    const low = Math.max(0, middle - range);
    return low + Math.floor(random() * (Math.min(side - 1, middle + range) - low + 1));
  };
  return (x, y, range) => {
    // Where sites are sparse, the search widens.
    for (let tries = 0; tries < SITE_TRIES; tries++) {
      const reach = Math.round(range) + (tries < SITE_TRIES / 2 ? 0 : tries);
      const tile = near(x, reach) * side + near(y, reach);
      if (tile !== x * side + y && onTile[tile].length > 0)
        return onTile[tile][Math.floor(random() * onTile[tile].length)];
    }
    return Math.floor(random() * sites.length);
  };
}

/** Returns each block's site, among those of its kind. */
export function* place({ sites, kinds, nets, weigh, seed }: PlacementProblem): Steps<number[]> {
  const random = randomSource(seed);
  const unused = sites.map((own) => shuffled([...own.keys()], random));
  const siteOf = kinds.map((kind) => unused[kind].pop() as number);
  if (nets.length === 0) return siteOf;
  const blockAt = sites.map((own) => new Int32Array(own.length).fill(NONE));
  const pickers = sites.map((own) => sitePicker(own, random));
  const [x, y] = [new Int32Array(kinds.length), new Int32Array(kinds.length)];
  const put = (block: number, kind: number, site: number): void => {
    blockAt[kind][site] = block;
    if (block === NONE) return;
    siteOf[block] = site;
    x[block] = sites[kind][site].x;
    y[block] = sites[kind][site].y;
  };
  kinds.forEach((kind, block) => put(block, kind, siteOf[block]));

  const netsOf = kinds.map((): number[] => []);
  nets.forEach((blocks, net) => blocks.forEach((block) => netsOf[block].push(net)));
  /** For each net, the lowest and the highest x, and then y. `saved` holds what a move overwrote. */
  const [bounds, saved] = [new Int32Array(4 * nets.length), new Int32Array(16 * nets.length)];
  const weights = new Float64Array(nets.length);
  let savedCount = 0;
  const measure = (net: number, along: Int32Array, index: number): void => {
    const blocks = nets[net];
    let low = along[blocks[0]];
    let high = low;
    for (let end = 1; end < blocks.length; end++) {
      const at = along[blocks[end]];
      if (at < low) low = at;
      if (at > high) high = at;
    }
    bounds[index] = low;
    bounds[index + 1] = high;
  };
  /** One block has moved along one axis. A box need be measured again only if that block held its edge. */
  const shift = (block: number, along: Int32Array, axis: number, from: number): number => {
    const to = along[block];
    if (to === from) return 0;
    let change = 0;
    for (const net of netsOf[block]) {
      const index = 4 * net + 2 * axis;
      const low = bounds[index];
      const high = bounds[index + 1];
      if (from > low && from < high && to >= low && to <= high) continue;
      saved[savedCount++] = index;
      saved[savedCount++] = low + (high << 16);
      if (from === (to > from ? low : high)) measure(net, along, index);
      else if (to < low) bounds[index] = to;
      else if (to > high) bounds[index + 1] = to;
      change += weights[net] * (bounds[index + 1] - bounds[index] - high + low);
    }
    return change;
  };
  const carry = (block: number, kind: number, site: number): number => {
    const fromX = x[block];
    const fromY = y[block];
    put(block, kind, site);
    return shift(block, x, 0, fromX) + shift(block, y, 1, fromY);
  };

  let [moved, origin, other] = [0, 0, 0];
  yield* anneal({
    random,
    moves: Math.max(LEAST_MOVES, Math.ceil(MOVES_A_BLOCK * kinds.length ** (4 / 3))),
    span: sites.flat().reduce((most, tile) => Math.max(most, tile.x, tile.y), 1),
    terms: nets.length,
    cost() {
      const extra = weigh?.({ x, y });
      return nets.reduce((sum, blocks, net) => {
        const index = 4 * net;
        measure(net, x, index);
        measure(net, y, index + 2);
        weights[net] = crossings(blocks.length) * (extra?.[net] ?? 1);
        return (
          sum + weights[net] * (bounds[index + 1] - bounds[index] + bounds[index + 3] - bounds[index + 2])
        );
      }, 0);
    },
    move(range) {
      moved = Math.floor(random() * kinds.length);
      origin = siteOf[moved];
      const kind = kinds[moved];
      const site = pickers[kind](x[moved], y[moved], range);
      if (site === origin) return undefined;
      other = blockAt[kind][site];
      savedCount = 0;
      blockAt[kind][origin] = NONE;
      return carry(moved, kind, site) + (other === NONE ? 0 : carry(other, kind, origin));
    },
    undo() {
      put(other, kinds[moved], siteOf[moved]);
      put(moved, kinds[moved], origin);
      for (; savedCount > 0; savedCount -= 2) {
        bounds[saved[savedCount - 2]] = saved[savedCount - 1] & 0xffff;
        bounds[saved[savedCount - 2] + 1] = saved[savedCount - 1] >> 16;
      }
    },
  });
  return siteOf;
}
