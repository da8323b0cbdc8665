// Elements on the slots of a cell overlay, and their nets passed from cell to cell by other slots.
//
// A slot owns its links, so slots are all that there is to compete for, besides each cell's room for the user's
// signals. Both may be overused for a while, and the overuse is negotiated away as in PathFinder, except that an
// element can move too.
import FlatQueue from 'flatqueue';
import { BUFFER } from '../../fabric/device.ts';
import { NONE } from '../../fabric/graph.ts';
import type { Element, Net } from '../../fabric/logic.ts';
import type { CellOverlay } from './cells.ts';
import { dependenciesOf, type Dependencies, type Placement } from './instrument.ts';

/** A slot that passes a net on, and the slot that it has the net from. */
interface Relay {
  slot: number;
  from: number;
}

/** By cell: the cost of the cheapest way, and the slot by which that enters the cell. */
interface Distances {
  cost: Float64Array;
  via: Int32Array;
}

const PRESSURE_GROWTH = 1.3;
const MOST_PRESSURE = 50;
const HISTORY_GAIN = 1;
/** An element with more readers is placed by the first few. */
const MOST_PULLS = 5;

export class Embedding {
  readonly slotOf: Int32Array;
  readonly dependencies: Dependencies;
  readonly slotsOf: number[][];
  /** By cell: the slots that have a link to it. */
  readonly feeders: number[][];
  readonly overlay: CellOverlay;
  readonly elements: Element[];

  readonly isBanked: boolean;
  private readonly random: () => number;
  /** By element, for the net that it drives. Each comes after the one that feeds it. */
  private readonly relays: Relay[][];
  private readonly users: Int32Array;
  private readonly history: Float64Array;
  /** By cell: how many elements read each of the user's signals. */
  private readonly tapped: Map<Net, number>[];
  private readonly cellHistory: Float64Array;
  private readonly queue = new FlatQueue<number>();
  private pressure = 4;

  /** With `isBanked`, only the bank has flip-flops. */
  constructor(overlay: CellOverlay, elements: Element[], isBanked: boolean, random: () => number) {
    const { cells, slots } = overlay;
    [this.overlay, this.elements, this.isBanked, this.random] = [overlay, elements, isBanked, random];
    this.dependencies = dependenciesOf(elements);
    this.slotOf = new Int32Array(elements.length).fill(NONE);
    this.relays = elements.map(() => []);
    this.users = new Int32Array(slots.length);
    this.history = new Float64Array(slots.length);
    this.tapped = cells.map(() => new Map());
    this.cellHistory = new Float64Array(cells.length);
    [this.slotsOf, this.feeders] = [0, 1].map(() => cells.map((): number[] => []));
    slots.forEach(({ cell, links }, slot) => {
      this.slotsOf[cell].push(slot);
      for (const link of links) this.feeders[link.cell].push(slot);
    });
  }

  cellOf(element: number): number {
    return this.slotOf[element] === NONE ? NONE : this.overlay.slots[this.slotOf[element]].cell;
  }

  /** Routes its nets as far as their other ends are placed. */
  put(element: number, slot: number): void {
    this.slotOf[element] = slot;
    this.users[slot]++;
    this.countTaps(element, 1);
    for (const driver of [element, ...this.dependencies.drivers[element]]) this.connect(driver);
  }

  /** Moves it to the slot that is cheapest to reach from its drivers, and to leave for its readers. */
  settle(element: number, bias?: (cell: number) => number): void {
    const { drivers, readers, taps } = this.dependencies;
    const { cells, slots } = this.overlay;
    this.lift(element);
    const isPlaced = (other: number): boolean => this.slotOf[other] !== NONE;
    const arriving = drivers[element]
      .filter(isPlaced)
      .map((driver) => this.spread(this.suppliers(driver).keys(), true).cost);
    const goals = [...new Set(readers[element].filter(isPlaced).map((reader) => this.cellOf(reader)))];
    const leaving = goals.slice(0, MOST_PULLS).map((cell) => this.spread([cell], false).cost);
    const wantsBank = this.isBanked && this.elements[element].storage !== undefined;

    let [best, bestCost] = [NONE, Infinity];
    for (let cell = 0; cell < cells.length; cell++) {
      if (cells[cell].isBank !== wantsBank) continue;
      let base = 0;
      for (const cost of arriving) base += cost[cell];
      if (base >= bestCost) continue;
      const fresh = taps[element].filter((net) => !this.tapped[cell].has(net)).length;
      const excess = Math.min(fresh, Math.max(0, this.tapped[cell].size + fresh - cells[cell].room));
      base +=
        excess * this.pressure + fresh * this.cellHistory[cell] + (bias?.(cell) ?? 0) + 0.1 * this.random();
      for (const slot of this.slotsOf[cell]) {
        let total = base + this.price(slot);
        for (let goal = 0; goal < leaving.length && total < bestCost; goal++) {
          let nearest = leaving[goal][cell];
          for (const link of slots[slot].links) nearest = Math.min(nearest, leaving[goal][link.cell]);
          total += nearest;
        }
        if (total < bestCost) [best, bestCost] = [slot, total];
      }
    }
    this.put(
      element,
      best === NONE ? this.slotsOf[cells.findIndex(({ isBank }) => isBank === wantsBank)][0] : best,
    );
  }

  /** Returns whether all is legal in the end. `effort` is how many moves it may make. */
  negotiate(effort: number): boolean {
    const { users, history, tapped, cellHistory, dependencies } = this;
    const isCrowded = (cell: number): boolean => tapped[cell].size > this.overlay.cells[cell].room;
    const isMisplaced = (element: number): boolean =>
      users[this.slotOf[element]] > 1 ||
      (dependencies.taps[element].length > 0 && isCrowded(this.cellOf(element)));
    for (let moves = 0; moves < effort;) {
      const troubled = [...this.slotOf.keys()].filter(
        (element) => isMisplaced(element) || this.starvedBy(element).length > 0,
      );
      if (troubled.length === 0) return true;
      users.forEach((count, slot) => count > 1 && (history[slot] += HISTORY_GAIN));
      tapped.forEach((_, cell) => isCrowded(cell) && (cellHistory[cell] += HISTORY_GAIN / 2));
      this.pressure = Math.min(MOST_PRESSURE, this.pressure * PRESSURE_GROWTH);
      for (const element of troubled) {
        moves++;
        this.prune(element, (slot) => users[slot] > 1);
        this.connect(element);
        const starved = this.starvedBy(element);
        if (!isMisplaced(element) && starved.length === 0) continue;
        for (const each of [element, ...starved.slice(0, MOST_PULLS)]) this.settle(each);
        moves += Math.min(MOST_PULLS, starved.length);
      }
    }
    return false;
  }

  /** Each relay becomes an element with a net of its own, numbered from `firstNet`. */
  placement(firstNet: Net): Placement {
    const { slots } = this.overlay;
    const placed = this.elements.map((element, index) => ({
      ...element,
      site: slots[this.slotOf[index]].element,
    }));
    const links = new Map<Net, number[]>();
    this.elements.forEach(({ output }, driver) => {
      const nets = new Map([[this.slotOf[driver], output]]);
      const read = (slot: number, cell: number): Net => {
        const net = nets.get(slot) as Net;
        const link =
          slots[slot].cell === cell ? undefined : slots[slot].links.find((each) => each.cell === cell);
        if (link) links.set(net, [...new Set([...(links.get(net) ?? []), ...link.switches])]);
        return net;
      };
      for (const { slot, from } of this.relays[driver]) {
        nets.set(slot, firstNet + placed.length);
        placed.push({
          inputs: [read(from, slots[slot].cell)],
          table: BUFFER,
          output: firstNet + placed.length,
          site: slots[slot].element,
        });
      }
      const suppliers = this.suppliers(driver);
      for (const reader of this.dependencies.readers[driver]) {
        const cell = this.cellOf(reader);
        placed[reader].inputs = placed[reader].inputs.map((net) =>
          net === output ? read(suppliers.get(cell) as number, cell) : net,
        );
      }
    });
    return { elements: placed, links };
  }

  private price(slot: number): number {
    return (1 + this.history[slot]) * (1 + this.pressure * this.users[slot]);
  }

  private countTaps(element: number, change: number): void {
    const counts = this.tapped[this.cellOf(element)];
    for (const net of this.dependencies.taps[element]) {
      counts.set(net, (counts.get(net) ?? 0) + change);
      if (counts.get(net) === 0) counts.delete(net);
    }
  }

  private lift(element: number): void {
    if (this.slotOf[element] === NONE) return;
    this.prune(element, () => true);
    this.countTaps(element, -1);
    this.users[this.slotOf[element]]--;
    this.slotOf[element] = NONE;
    for (const driver of this.dependencies.drivers[element]) this.prune(driver, () => false);
  }

  /** By each cell that sees an element's net, the slot that brings it there. */
  private suppliers(driver: number): Map<number, number> {
    const suppliers = new Map([[this.cellOf(driver), this.slotOf[driver]]]);
    for (const slot of [this.slotOf[driver], ...this.relays[driver].map((relay) => relay.slot)])
      for (const { cell } of this.overlay.slots[slot].links)
        if (!suppliers.has(cell)) suppliers.set(cell, slot);
    return suppliers;
  }

  /** The readers that its net reaches only by a shared slot, or not at all. */
  private starvedBy(driver: number): number[] {
    const tainted = new Set<number>();
    for (const { slot, from } of this.relays[driver])
      if (this.users[slot] > 1 || tainted.has(from)) tainted.add(slot);
    const suppliers = this.suppliers(driver);
    return this.dependencies.readers[driver].filter((reader) => {
      const supplier = suppliers.get(this.cellOf(reader));
      return supplier === undefined || tainted.has(supplier);
    });
  }

  /** Rips up the relays that are bad, those after them, and those that no reader needs. */
  private prune(driver: number, isBad: (slot: number) => boolean): void {
    const before = this.relays[driver];
    if (before.length === 0) return;
    const cut = new Set<number>();
    for (const { slot, from } of before) if (isBad(slot) || cut.has(from)) cut.add(slot);
    this.relays[driver] = before.filter(({ slot }) => !cut.has(slot));
    const suppliers = this.suppliers(driver);
    const needed = new Set(
      this.dependencies.readers[driver].map((reader) => suppliers.get(this.cellOf(reader))),
    );
    for (const { slot, from } of [...this.relays[driver]].reverse()) if (needed.has(slot)) needed.add(from);
    this.relays[driver] = this.relays[driver].filter(({ slot }) => needed.has(slot));
    for (const { slot } of before) if (!needed.has(slot) || cut.has(slot)) this.users[slot]--;
  }

  /** Extends a net to its placed readers, the nearest first. */
  private connect(driver: number): void {
    if (this.slotOf[driver] === NONE) return;
    const { slots } = this.overlay;
    const goals = this.dependencies.readers[driver]
      .map((reader) => this.cellOf(reader))
      .filter((cell) => cell !== NONE);
    for (;;) {
      const suppliers = this.suppliers(driver);
      const missing = new Set(goals.filter((cell) => !suppliers.has(cell)));
      if (missing.size === 0) return;
      const { via, found } = this.spread(suppliers.keys(), true, missing);
      if (found === NONE) return;
      const path: number[] = [];
      for (let slot = via[found]; slot !== NONE; slot = via[slots[slot].cell]) path.unshift(slot);
      path.forEach((slot, step) => {
        this.relays[driver].push({
          slot,
          from: step > 0 ? path[step - 1] : (suppliers.get(slots[slot].cell) as number),
        });
        this.users[slot]++;
      });
    }
  }

  /** Dijkstra's search from some cells, along the links or against them, as far as the first of `goals`. */
  private spread(
    starts: Iterable<number>,
    isForwards: boolean,
    goals?: Set<number>,
  ): Distances & { found: number } {
    const { queue } = this;
    const { cells, slots } = this.overlay;
    const [cost, via] = [
      new Float64Array(cells.length).fill(Infinity),
      new Int32Array(cells.length).fill(NONE),
    ];
    const reach = (cell: number, slot: number, total: number): void => {
      if (total >= cost[cell]) return;
      cost[cell] = total;
      via[cell] = slot;
      queue.push(cell, total);
    };
    queue.clear();
    for (const cell of starts) reach(cell, NONE, 0);
    while (queue.length > 0) {
      const sofar = queue.peekValue() as number;
      const cell = queue.pop() as number;
      if (sofar > cost[cell]) continue;
      if (goals?.has(cell)) return { cost, via, found: cell };
      for (const slot of isForwards ? this.slotsOf[cell] : this.feeders[cell]) {
        if (cells[slots[slot].cell].isBank) {
          if (!isForwards) continue;
          break;
        }
        const total = sofar + this.price(slot);
        if (!isForwards) reach(slots[slot].cell, slot, total);
        else for (const link of slots[slot].links) reach(link.cell, slot, total);
      }
    }
    return { cost, via, found: NONE };
  }
}
