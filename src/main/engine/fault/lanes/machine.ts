// 128 copies of a design, in step with one fault-free machine. That one keeps time, gives the inputs, and is what
// the lanes are compared with.
import { bytesFor, type Slot } from '../../compile/layout.ts';
import { call } from '../../compile/program.ts';
import type { Netlist, NodeId } from '../../netlist/netlist.ts';
import { writeInitialState } from '../../sim/initial-state.ts';
import { compileLike, describeDesign, type CompiledDesign } from '../../sim/program/design.ts';
import { settledView } from '../../sim/program/views.ts';
import { Golden, probeOf } from '../campaign/golden.ts';
import type { Rig } from '../campaign/rig.ts';
import type { Injection } from '../injection.ts';
import { QUARTERS, type LaneStore } from './store.ts';
import { LaneProgram, Translator } from './translate.ts';

/** A set of lanes. */
export type Lanes = Int32Array;

/** Some bits, in the fault-free machine and in the lanes. */
interface Pair extends Slot {
  first: number;
}

/** The same state in the same places, but with taps that are never used, and so compile to nothing. */
function withoutTaps({ netlist, firstTap, clocks }: Rig): Netlist {
  const nodes = [...netlist.nodes];
  netlist.inputs.forEach(({ node }, input) => {
    if (input >= firstTap && input !== clocks[0].pin?.input)
      nodes[node] = { ...nodes[node], op: 'constant', index: 0 };
  });
  return { ...netlist, nodes };
}

export class LaneMachine {
  /** Bits that `differing` looks at. */
  readonly stateBits: number;
  private readonly design: CompiledDesign;
  private readonly golden: Golden;
  private readonly store: LaneStore;
  private readonly everyLane: number;
  private readonly actions: Record<'start' | 'edge' | 'rest', () => void>;
  private readonly pairs: Record<'inputs' | 'stimulus' | 'registers' | 'levels' | 'nextLevels', Pair[]>;
  private readonly memories: (Pair & { depth: number })[];
  private readonly comparers: Record<'observed' | 'detect' | 'kept', (lanes: Lanes) => void>;
  private readonly ownMemories: number;

  constructor(rig: Rig) {
    const { netlist, clocks, firstTap } = rig;
    const program = new LaneProgram();
    const { placement, steps } = describeDesign(program, netlist, clocks);
    const translator = new Translator(program);
    const { store } = translator;
    const pairOf = <Place extends Slot>(slot: Place): Place & Pair => ({
      ...slot,
      first: store.placeOf(slot),
    });
    const pairsOf = (nodes: NodeId[]): Pair[] =>
      nodes.map((node) => pairOf(placement.variables.get(node) as Slot));
    const inputs = pairsOf(netlist.inputs.map(({ node }) => node));
    const levels = placement.clockLevels.map(pairOf);
    this.memories = placement.memories.map(pairOf);
    this.pairs = {
      inputs,
      stimulus: inputs.slice(0, firstTap),
      registers: pairsOf(netlist.registers.map(({ stored }) => stored)),
      levels,
      nextLevels: steps.nextLevels.map((level, clock) => ({
        ...levels[clock],
        first: store.placeOf(program.slotOf(level)),
      })),
    };
    this.actions = {
      start: translator.steps(steps.start),
      edge: translator.steps(steps.edge),
      rest: translator.steps([call('rest')]),
    };
    const view = settledView(program, netlist, netlist.nodes, placement, clocks);
    const watched = [rig.observed, [rig.detect], rig.kept];
    const computed = watched.map((nodes) => translator.compute(nodes.map(view)));
    translator.link();

    const design = (this.design = compileLike(rig, withoutTaps(rig)));
    const golden = (this.golden = new Golden(design, rig.logs, rig.cycles));
    const [observed, detect, kept] = watched.map((nodes, position) => {
      const { sample, results } = probeOf(design, golden.machine, nodes);
      const { first, action } = computed[position];
      return (lanes: Lanes): void => {
        action();
        sample();
        const { bytes } = this;
        results.reduce(
          (vector, { address, width }) => (
            store.noteDifferences(lanes, vector, bytes, address, width),
            vector + width
          ),
          first,
        );
      };
    });
    this.comparers = { observed, detect, kept };
    this.store = store;
    this.everyLane = translator.everyLane;
    this.ownMemories = rig.ownMemories;
    this.stateBits = [...this.pairs.registers, ...this.memories].reduce(
      (sum, pair) => sum + pair.width * ('depth' in pair ? (pair.depth as number) : 1),
      0,
    );
  }

  get cycle(): number {
    return this.golden.machine.cycle;
  }

  private cachedBytes = new Uint8Array();

  private get bytes(): Uint8Array {
    const { buffer } = this.golden.machine.view;
    return this.cachedBytes.buffer === buffer
      ? this.cachedBytes
      : (this.cachedBytes = new Uint8Array(buffer));
  }

  /** Goes to the sample point of a cycle, fault-free until then. `inject` is called as that cycle starts. */
  begin(cycle: number, inject: () => void): void {
    const { golden, store, pairs, design } = this;
    const { machine } = golden;
    const takeState = (): void => {
      store.words.fill(0).fill(-1, this.everyLane * QUARTERS, (this.everyLane + 1) * QUARTERS);
      this.take(pairs.registers);
      this.forEachWord(this.memories, (first, address, width) =>
        store.broadcast(first, this.bytes, address, width),
      );
    };
    if (cycle > 0) {
      golden.seek(cycle - 1);
      takeState();
    } else {
      machine.state.fill(0);
      machine.start((view) => {
        writeInitialState(design, view);
        takeState();
      });
    }
    [pairs.stimulus, pairs.levels, pairs.nextLevels].forEach((each) => this.take(each));
    if (cycle === 0) inject();
    this.actions.start();
    if (cycle > 0) this.nextCycle(inject);
    else this.finishCycle();
  }

  nextCycle(inject: () => void): void {
    this.golden.machine.passEdge();
    this.follow(inject);
    this.finishCycle();
  }

  inject(injection: Injection, lane: number): void {
    const { store, pairs } = this;
    if ('input' in injection) {
      const { first, width } = pairs.inputs[injection.input];
      for (let bit = 0; bit < width; bit++)
        store.poke(first + bit, lane, ((injection.value >> bit) & 1) === 1);
    } else if ('register' in injection.flip) {
      store.poke(pairs.registers[injection.flip.register].first + injection.flip.bit, lane);
    } else {
      const { memory, word, bit } = injection.flip;
      store.poke(this.memories[memory].first + word * this.memories[memory].width + bit, lane);
    }
  }

  /** Those lanes that now differ from the fault-free run: in some nodes, in the named state, or in any state. */
  differing(what: 'observed' | 'detect' | 'named' | 'state', lanes: Lanes): Lanes {
    lanes.fill(0);
    const note = (first: number, address: number, width: number): void =>
      this.store.noteDifferences(lanes, first, this.bytes, address, width);
    if (what === 'state')
      this.pairs.registers.forEach(({ first, address, width }) => note(first, address, width));
    else this.comparers[what === 'named' ? 'kept' : what](lanes);
    if (what === 'state' || what === 'named')
      this.forEachWord(what === 'state' ? this.memories : this.memories.slice(0, this.ownMemories), note);
    return lanes;
  }

  private finishCycle(): void {
    while (this.golden.machine.stepWithinCycle()) this.follow();
  }

  /** Does in the lanes what the fault-free machine has just done. */
  private follow(inject?: () => void): void {
    const { actions, pairs } = this;
    this.take(pairs.nextLevels);
    actions.edge();
    this.take(pairs.stimulus);
    inject?.();
    actions.rest();
  }

  private take(pairs: Pair[]): void {
    const { store, bytes } = this;
    for (const { first, address, width } of pairs) store.broadcast(first, bytes, address, width);
  }

  private forEachWord(
    memories: LaneMachine['memories'],
    visit: (first: number, address: number, width: number) => void,
  ): void {
    for (const { first, address, width, depth } of memories) {
      for (let word = 0; word < depth; word++)
        visit(first + word * width, address + word * bytesFor(width), width);
    }
  }
}
