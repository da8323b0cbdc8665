// Runs compiled code: one design, its logged inputs and at most one observer, in one WebAssembly memory.
// It needs no netlist, so a replay thread can have one too.
import type { Executable } from '../compile/generate.ts';
import { hostArithmetic } from '../compile/host-arithmetic.ts';
import { bytesFor, readNumber, writeNumber, writeSlot } from '../compile/layout.ts';
import { FLIP, positionAt, type InputLog } from '../stimulus/input-log.ts';
import type { DesignCode } from './program/design.ts';
import type { ObserverCode } from './program/observer.ts';

type Procedures = Record<string, () => void>;

/** The state at a sample point, in pages that checkpoints may share. */
export interface Snapshot {
  /** It includes every edge and every change of inputs before this time. */
  time: number;
  pages: Uint8Array[];
}

const WASM_PAGE_BYTES = 65_536;

export class Machine {
  /** Replaced whenever the memory grows. */
  view: DataView<ArrayBuffer>;
  /** Changes may be appended at any time. Other logs take effect at the next `restore`. */
  logs: InputLog[];
  /** Hears of effects, and of loops that do not settle. */
  onNotify: (code: number) => void = () => undefined;

  private readonly code: DesignCode;
  private readonly memory = new WebAssembly.Memory({ initial: 0 });
  private readonly design: Procedures;
  /** In each log, the next change to apply. */
  private cursors: number[];
  private observer?: { code: ObserverCode; procedures: Procedures; sampledCycle: number };
  private target = 0;

  constructor(code: DesignCode, logs: InputLog[] = []) {
    this.code = code;
    this.logs = logs;
    this.cursors = logs.map(() => 0);
    this.view = new DataView(this.memory.buffer);
    this.design = this.instantiate(code);
  }

  get cycle(): number {
    return readNumber(this.view, this.code.control.cycle);
  }

  get time(): number {
    return readNumber(this.view, this.code.control.time);
  }

  get atSample(): boolean {
    return this.view.getUint8(this.code.control.atSample) === 1;
  }

  get observed(): boolean {
    return this.observer !== undefined;
  }

  /** Whether the observer asked for a pause at its last sample. */
  get paused(): boolean {
    return this.observer !== undefined && this.view.getUint8(this.observer.code.pause) === 1;
  }

  get state(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.code.stateEnd);
  }

  instantiate({ module, hostOperations, end }: Executable): Procedures {
    this.reserve(end);
    const host = {
      memory: this.memory,
      notify: (code: number) => this.onNotify(code),
      ...hostArithmetic(hostOperations),
    };
    return new WebAssembly.Instance(module, { host, design: this.design ?? {} }).exports as Procedures;
  }

  /** Begins at time 0, from the state that `initialise` writes over zeros. */
  start(initialise: (view: DataView) => void): void {
    this.cursors = this.logs.map(() => 0);
    initialise(this.view);
    this.applyChangesAt(0);
    this.design.start();
  }

  restore({ time, pages }: Snapshot): void {
    this.observer = undefined;
    const { state } = this;
    pages.forEach((page, position) => state.set(page, position * pages[0].length));
    this.resumeAt(time);
  }

  /** For a caller that has put the state of a snapshot in place itself. Any observer stays, and samples it first. */
  resumeAt(time: number): void {
    this.cursors = this.logs.map((log) => positionAt(log, time));
    if (this.observer) this.observer.sampledCycle = -1;
  }

  /** Lets the design come to rest after its state has been altered. */
  rest(): void {
    this.design.rest();
  }

  /** Its first sample is of the present cycle or instant. */
  attach(code: ObserverCode | undefined): void {
    this.observer = undefined;
    if (!code) return;
    this.observer = { code, procedures: this.install(code), sampledCycle: -1 };
    this.sampleInstant();
  }

  /** Puts an observer in its first state, and leaves its sampling to the caller. */
  install(code: ObserverCode): Procedures {
    new Uint8Array(this.view.buffer).fill(0, code.start, code.end);
    const procedures = this.instantiate(code);
    for (const register of code.registers) writeSlot(this.view, register, register.initial);
    return procedures;
  }

  /** Ends the present `advance` at the next sample point. For use within `onNotify`. */
  stopSoon(): void {
    this.target = 0;
    writeNumber(this.view, this.code.control.until, 0);
  }

  /** Goes to the sample point of a cycle, unless the observer pauses it first. */
  advance(cycle: number): void {
    this.target = cycle;
    this.resume();
    while (!this.paused) {
      const due = this.nextChange();
      if (due >= this.upcoming && this.atSample) {
        if (this.sampleCycle()) continue;
        if (this.cycle >= this.target) return;
        // Whole cycles in which no input changes never leave the compiled code.
        const until = Math.min(this.target, Math.floor(due / this.code.ticksPerCycle) - 1);
        if (until > this.cycle) {
          writeNumber(this.view, this.code.control.until, until);
          (this.observer?.procedures ?? this.design).run();
          if (this.observer) this.observer.sampledCycle = this.cycle;
          continue;
        }
      }
      this.step(due);
    }
  }

  /** Goes forwards until everything that happens up to a tick, and in it, has happened. */
  reach(time: number): void {
    const cycle = Math.floor(time / this.code.ticksPerCycle);
    if (cycle > 0) this.advance(cycle - 1);
    while (this.upcoming <= time) this.passEdge();
    this.catchUp(time + 1);
  }

  /** Goes just past the next clock edge. */
  passEdge(): void {
    this.catchUp(this.upcoming);
    if (this.atSample) this.sampleCycle();
    this.step(this.nextChange());
  }

  /** Does the next thing that happens, unless the cycle's sample point has come. Returns whether it did. */
  stepWithinCycle(): boolean {
    const due = this.nextChange();
    if (due >= this.upcoming && this.atSample) return false;
    this.step(due);
    return true;
  }

  /** Applies the changes that are due before a time, which must not be after the next clock edge. */
  catchUp(time: number): void {
    for (let due = this.nextChange(); due < time; due = this.nextChange()) this.step(due);
  }

  get upcoming(): number {
    return readNumber(this.view, this.code.control.upcoming);
  }

  private resume(): void {
    if (this.observer) this.view.setUint8(this.observer.code.pause, 0);
  }

  /** Does the next thing that happens: a change of inputs, due at `due`, or a clock edge. */
  private step(due: number): void {
    const { upcoming } = this;
    if (due < upcoming) {
      writeNumber(this.view, this.code.control.time, Math.floor(due));
      this.applyBatch(this.logs.findIndex((_, log) => this.dueIn(log) === due));
    } else {
      if (due === upcoming && this.code.loggedClocks) this.applyClocksAt(due, this.code.loggedClocks);
      this.design.edge();
      if (due === upcoming) this.applyChangesAt(due);
    }
    this.design.rest();
    this.sampleInstant();
  }

  private sampleInstant(): void {
    if (this.observer?.code.onInstant) this.observer.procedures[this.observer.code.onInstant]();
  }

  /** Returns whether a sample was still to be taken. */
  private sampleCycle(): boolean {
    const { observer } = this;
    if (observer?.code.sampling !== 'cycle' || observer.sampledCycle === this.cycle) return false;
    observer.sampledCycle = this.cycle;
    this.resume();
    observer.procedures.sample();
    return true;
  }

  private dueIn(log: number): number {
    const cursor = this.cursors[log];
    return cursor < this.logs[log].length ? this.logs[log].times[cursor] : Infinity;
  }

  private nextChange(): number {
    let soonest = Infinity;
    for (let log = 0; log < this.logs.length; log++) soonest = Math.min(soonest, this.dueIn(log));
    return soonest;
  }

  private applyChangesAt(time: number): void {
    for (let log = 0; log < this.logs.length; log++) while (this.dueIn(log) === time) this.applyBatch(log);
  }

  private applyClocksAt(time: number, clocks: number[]): void {
    const input = this.logs[0].inputs[this.cursors[0]];
    if (this.dueIn(0) === time && clocks.includes(input < 0 ? ~input : input)) this.applyBatch(0);
  }

  private applyBatch(log: number): void {
    const { inputs, offsets, words } = this.logs[log];
    const { view } = this;
    for (let input = -1; input < 0;) {
      const entry = this.cursors[log]++;
      input = inputs[entry];
      const first = offsets[entry];
      if (input === FLIP) return view.setUint8(words[first], view.getUint8(words[first]) ^ words[first + 1]);
      const { address, width } = this.code.inputs[input < 0 ? ~input : input];
      const bytes = bytesFor(width);
      if (bytes === 1) view.setUint8(address, words[first]);
      else if (bytes === 2) view.setUint16(address, words[first], true);
      else
        for (let word = first; word < offsets[entry + 1]; word++)
          view.setUint32(address + 4 * (word - first), words[word], true);
    }
  }

  private reserve(end: number): void {
    const missing = end - this.memory.buffer.byteLength;
    if (missing <= 0) return;
    this.memory.grow(Math.ceil(missing / WASM_PAGE_BYTES));
    this.view = new DataView(this.memory.buffer);
  }
}
