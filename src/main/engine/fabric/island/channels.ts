// An island's wires, and the switch boxes between them.
//
// Channel c runs between rows, or columns, c and c + 1, past positions 1 to `side`. Where a track is cut depends
// on that track alone, so a wider channel leaves the wires of a narrower one where they were.
import { KIND, type GraphBuilder } from '../graph.ts';
import { ROUTING_DELAYS, type Island } from './architecture.ts';

/** One tile's length of a channel. */
export interface Stretch {
  isVertical: boolean;
  channel: number;
  position: number;
}

export class Channels {
  private readonly island: Island;
  private readonly graph: GraphBuilder;
  /** By stretch and track. */
  private readonly wires: Int32Array;

  constructor(island: Island, graph: GraphBuilder) {
    const { side, channelWidth } = island;
    this.island = island;
    this.graph = graph;
    this.wires = new Int32Array(2 * (side + 1) * side * channelWidth);
    for (const isVertical of [false, true]) {
      for (let channel = 0; channel <= side; channel++) {
        for (let track = 0; track < channelWidth; track++) this.layTrack(isVertical, channel, track);
      }
    }
    for (let x = 0; x <= side; x++) {
      for (let y = 0; y <= side; y++) {
        const arms = [
          { isVertical: false, channel: y, position: x },
          { isVertical: true, channel: x, position: y },
          { isVertical: false, channel: y, position: x + 1 },
          { isVertical: true, channel: x, position: y + 1 },
        ].map((arm) => (arm.position >= 1 && arm.position <= side ? arm : undefined));
        if (island.wires === 'one-way') this.joinOneWay(arms, x + y);
        else this.joinTwoWay(arms.filter((arm) => arm !== undefined));
      }
    }
  }

  /** The wires that pass, by track. */
  passing(stretch: Stretch): number[] {
    const first = this.indexOf(stretch);
    return Array.from(this.wires.subarray(first, first + this.island.channelWidth));
  }

  /** Those that a block beside the stretch can drive. */
  drivable(stretch: Stretch): number[] {
    const passing = this.passing(stretch);
    return this.island.wires === 'two-way'
      ? passing
      : passing.filter((_, track) => this.starts(stretch, track));
  }

  private indexOf({ isVertical, channel, position }: Stretch): number {
    const { side, channelWidth } = this.island;
    return ((Number(isVertical) * (side + 1) + channel) * side + position - 1) * channelWidth;
  }

  /** Whether a track is cut between a position and the next. */
  private isCut(channel: number, position: number, track: number): boolean {
    const { side, wireLength, wires } = this.island;
    const stagger = wires === 'one-way' ? track >> 1 : track;
    return position === 0 || position === side || (position + channel + stagger) % wireLength === 0;
  }

  /** Even tracks run towards higher positions, and odd ones back. */
  private starts({ channel, position }: Stretch, track: number): boolean {
    return this.isCut(channel, track % 2 === 0 ? position - 1 : position, track);
  }

  private layTrack(isVertical: boolean, channel: number, track: number): void {
    for (let first = 1, last = 1; last <= this.island.side; last++) {
      if (!this.isCut(channel, last, track)) continue;
      const box = isVertical
        ? { left: channel, right: channel + 1, bottom: first, top: last }
        : { left: first, right: last, bottom: channel, top: channel + 1 };
      const wire = this.graph.node(
        isVertical ? KIND.vertical : KIND.horizontal,
        box,
        ROUTING_DELAYS.wire,
        track,
      );
      for (; first <= last; first++)
        this.wires[this.indexOf({ isVertical, channel, position: first }) + track] = wire;
    }
  }

  /** Every wire that arrives can turn either way, and one that ends can also go on. Arms 0 and 1 are the lower. */
  private joinOneWay(arms: (Stretch | undefined)[], twist: number): void {
    const leaving = arms.map((arm, index) =>
      arm
        ? this.passing(arm).filter((_, track) => track % 2 === Number(index < 2) && this.starts(arm, track))
        : [],
    );
    arms.forEach((arm, from) => {
      if (!arm) return;
      const ahead = arms[(from + 2) % 4];
      const onward = ahead ? this.passing(ahead) : [];
      this.passing(arm).forEach((wire, track) => {
        if (track % 2 === Number(from < 2)) return;
        if (ahead && onward[track] !== wire) this.graph.connect(wire, onward[track]);
        for (const turn of [1, 3]) {
          const choices = leaving[(from + turn) % 4];
          // The shift differs from box to box, so that a few turns lead to any track.
          const shift = turn === 1 ? twist + from : 2 * twist + (track >> 3);
          if (choices.length > 0) this.graph.connect(wire, choices[((track >> 1) + shift) % choices.length]);
        }
      });
    });
  }

  /** A subset switch box: the wires of one track all meet. */
  private joinTwoWay(arms: Stretch[]): void {
    const passing = arms.map((arm) => this.passing(arm));
    for (let track = 0; track < this.island.channelWidth; track++) {
      const meeting = new Set(passing.map((wires) => wires[track]));
      for (const from of meeting) for (const to of meeting) if (from !== to) this.graph.connect(from, to);
    }
  }
}
