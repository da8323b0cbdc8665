// Decides faults one at a time, on the word-level code of an ordinary run.
//
// Each starts from a checkpoint, and stops at its first wrong output or once its state is the fault-free one again.
// While only words of memories are wrong, it leaps to the next cycle that touches one.
import { OUTCOMES, type Outcome, type Verdicts } from '../../../../shared/campaign.ts';
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { bytesFor, readSlot, type Slot } from '../../compile/layout.ts';
import { Observer } from '../../netlist/observer.ts';
import { writeInitialState } from '../../sim/initial-state.ts';
import { Machine } from '../../sim/machine.ts';
import { compileLike, type CompiledDesign } from '../../sim/program/design.ts';
import { compileObserver } from '../../sim/program/observer.ts';
import { emptyLog } from '../../stimulus/input-log.ts';
import { addressOfBit } from '../bits.ts';
import { logOf, type Injection } from '../injection.ts';
import { Golden, probeOf } from './golden.ts';
import { Pages } from './pages.ts';
import { injectionsOf, type Faults, type Rig } from './rig.ts';
import { Touches } from './touches.ts';

const MOST_TRACE_MEBIBYTES = 512;
/** In checkpoints. A fault that has lasted is compared ever less often, but at least this often. */
const LONGEST_STRIDE = 64;

export class WordRunner {
  private readonly rig: Rig;
  private readonly design: CompiledDesign;
  private readonly golden: Golden;
  private readonly touches?: Touches;
  private readonly pages: Pages;
  private readonly machine: Machine;
  private readonly log = emptyLog();
  /** One bit: the last sample was a detection. */
  private readonly detected: Slot;
  private readonly isLatent: () => boolean;

  constructor(rig: Rig) {
    const { netlist, cycles, observed, detect, kept, logs, ownMemories } = rig;
    const design = (this.design = compileLike(rig, netlist));
    this.rig = rig;
    const withTrace = (): [Observer, trace: number, outputs: number] => {
      const observer = new Observer(netlist);
      const outputs = observer.concat(observed);
      return [observer, observer.memory(observer.width(outputs), cycles + 1), outputs];
    };

    const [recorder, recorded, outputs] = withTrace();
    const traceBytes = bytesFor(recorder.width(outputs)) * (cycles + 1);
    if (traceBytes > MOST_TRACE_MEBIBYTES * 2 ** 20) {
      throw new InputError(
        `the observed signals take over ${MOST_TRACE_MEBIBYTES} MiB in ${formatCount(cycles)} cycles; observe fewer, or run for fewer`,
      );
    }
    recorder.write(recorded, recorder.constant(1, 1), recorder.cycle, outputs);
    this.touches = Touches.record(recorder, design, [...observed, detect], cycles);
    const recording = compileObserver(design, recorder, 'cycle');
    const golden = (this.golden = new Golden(design, logs, cycles, recording));
    this.touches?.read(recording, golden.machine.view.buffer);

    const [checker, expected, actual] = withTrace();
    const isWrong = checker.not(
      checker.equal(actual, checker.read(expected, checker.width(actual), checker.cycle)),
    );
    checker.pause = checker.or(detect, isWrong);
    checker.register(1).next = detect;
    this.pages = new Pages(checker, design);
    const checking = compileObserver(design, checker, 'cycle');
    const machine = (this.machine = new Machine(design.code, [...logs, this.log]));
    machine.attach(checking);
    const trace = new Uint8Array(golden.machine.view.buffer, recording.memories[0].address, traceBytes);
    new Uint8Array(machine.view.buffer).set(trace, checking.memories[0].address);
    [this.detected] = checking.registers;

    const finalRegisters = probeOf(design, golden.machine, kept).read();
    const finalMemories = golden.memoryBytes(golden.machine, ownMemories).slice();
    const registers = probeOf(design, machine, kept);
    this.isLatent = () =>
      registers.read().some((value, position) => value !== finalRegisters[position]) ||
      Buffer.compare(golden.memoryBytes(machine, ownMemories), finalMemories) !== 0;
    this.pages.bind(machine, checking);
  }

  decide(faults: Faults): Verdicts {
    const { length } = faults.variants;
    const verdicts = { outcomes: new Uint8Array(length), cycles: new Uint32Array(length) };
    for (let fault = 0; fault < length; fault++) {
      const outcome = this.follow(injectionsOf(this.rig, faults, fault));
      verdicts.outcomes[fault] = OUTCOMES.indexOf(outcome);
      if (outcome === 'failure' || outcome === 'detected') verdicts.cycles[fault] = this.machine.cycle;
    }
    return verdicts;
  }

  private follow(written: Injection[]): Outcome {
    const { machine, golden, pages, touches } = this;
    const { cycles, ownMemories } = this.rig;
    const injections = this.postponed(written);
    if (!injections) return 'latent';
    this.begin(injections);

    let cycle = golden.floor(injections[injections.length - 1].cycle + golden.spacing - 1);
    for (let stride = 1; cycle < cycles; stride = Math.min(2 * stride, LONGEST_STRIDE)) {
      machine.advance(cycle);
      if (machine.paused) return this.verdict();
      const differences = pages.differences(golden.at(cycle));
      if (differences?.length === 0) return 'masked';
      if (differences && touches) {
        const words = differences.map(({ address }) => touches.wordAt(address));
        const touch = Math.min(...words.map(([memory, word]) => touches.next(memory, word, cycle)));
        if (touch === Infinity) return words.some(([memory]) => memory < ownMemories) ? 'latent' : 'masked';
        if (golden.floor(touch) > cycle) {
          [cycle, stride] = [golden.floor(touch), 1];
          pages.restore(golden.at(cycle), differences);
        }
      }
      cycle += stride * golden.spacing;
    }
    machine.advance(cycles);
    if (machine.paused) return this.verdict();
    return this.isLatent() ? 'latent' : 'masked';
  }

  /** Flips of memories may as well happen when one of their words is next touched. Nothing if none ever is. */
  private postponed(injections: Injection[]): Injection[] | undefined {
    const { touches } = this;
    let cycle = Infinity;
    for (const injection of injections) {
      if (!touches || !('flip' in injection && 'memory' in injection.flip)) return injections;
      cycle = Math.min(cycle, touches.next(injection.flip.memory, injection.flip.word, injection.cycle));
    }
    return cycle === Infinity ? undefined : injections.map((injection) => ({ ...injection, cycle }));
  }

  private begin(injections: Injection[]): void {
    const { machine, design, golden, pages } = this;
    const [{ cycle }] = injections;
    logOf(design, injections, this.log);
    if (cycle > 0) pages.restore(golden.at(golden.floor(cycle - 1)));
    else {
      machine.state.fill(0);
      machine.resumeAt(0);
      machine.start((view) => writeInitialState(design, view));
      pages.forget();
    }
    for (const injection of injections) {
      if ('flip' in injection) pages.note(addressOfBit(design.netlist, design.placement, injection.flip) / 8);
    }
  }

  private verdict(): Outcome {
    return readSlot(this.machine.view, this.detected) ? 'detected' : 'failure';
  }
}
