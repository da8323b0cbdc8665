// A simulated island: it runs what a configuration's bits describe, under a design's own stimulus.
//
// The user's circuit is decoded into the netlist of a run, and the instruments into an observer of that run. So a
// turn can be loaded statically, which starts the run again, or dynamically, which keeps the circuit's state.
import { InputError } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import { lazily } from '../compile/optimise/walk.ts';
import { changeOf, type Bits } from '../fabric/bits.ts';
import type { TraceSetting } from '../fabric/device.ts';
import { decodeCircuit, islandDecoder } from '../fabric/island/decode.ts';
import type { IslandDevice } from '../fabric/island/device.ts';
import { clockLineName } from '../fabric/pinout.ts';
import { HIGH, type GateId } from '../netlist/gates.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverRegister } from '../netlist/observer.ts';
import { Simulation } from '../sim/simulation.ts';
import type { RunPlan } from '../stimulus/plan.ts';
import { buildAnalysers, type Feeder } from '../trace/analyser.ts';
import { Arming } from '../trace/arming.ts';
import { disturbs } from './frozen.ts';
import type { Overlay } from './overlay.ts';
import { planFor, requireSameRun } from './run.ts';
import type { Readout } from './turn.ts';

export interface Loaded {
  arming: Arming;
  /** Reads back the flip-flop of one of the instruments' elements. */
  stateOf(element: number): boolean;
}

export class Board {
  /** Of the decoded circuit. A static load replaces it. */
  simulation: Simulation;

  private readonly overlay: Overlay;
  private readonly device: IslandDevice;
  private readonly original: RunPlan;
  private readonly settings: RunSettings;
  private bits: Bits;
  /** Of the decoded circuit: its run, and the node of each of its signals. */
  private circuit: { plan: RunPlan; values: Map<number, NodeId> };

  /** `plan` is a run of the design itself, of which only the stimulus is used. `folder` names the overlay in errors. */
  constructor(overlay: Overlay, plan: RunPlan, settings: RunSettings, folder?: string) {
    requireSameRun(overlay, plan, folder);
    if (!overlay.record.island) throw new InputError('only an island can be reconfigured while it runs');
    this.device = overlay.frozen.device as IslandDevice;
    [this.overlay, this.original, this.settings, this.bits] = [overlay, plan, settings, overlay.frozen.bits];
    this.circuit = this.decode();
    this.simulation = this.start();
  }

  /** Configures the device, and arms its buffers. */
  load(
    { bits, readout }: { bits: Bits; readout: Readout },
    reconfiguration: 'static' | 'dynamic' = 'static',
    name = 'Overlay',
  ): Loaded {
    const isDisturbed = disturbs(this.overlay.frozen, changeOf(this.bits, bits));
    if (isDisturbed && reconfiguration === 'dynamic')
      throw new InputError("this configuration changes the user's circuit, which must then start again");
    this.bits = bits;
    if (isDisturbed) this.circuit = this.decode();
    if (reconfiguration === 'static') this.simulation = this.start();

    const { simulation, overlay } = this;
    const setting = this.device.readMemory(bits, readout.buffers[0]);
    if (setting?.mode !== 'trace') throw new InputError('the configuration has no trace buffer');
    const { clock, depth, pre, segments } = setting;
    const isFirst = clock.rising && clock.line === overlay.domains[0].line;
    const sampleOn = isFirst
      ? undefined
      : `${clock.rising ? 'posedge' : 'negedge'} ${clockLineName(clock.line)}`;
    const registers = new Map<number, ObserverRegister>();
    // With no history to replay, the analyser can hold only what reached its pins.
    const { netlist, timebase, clocks } = simulation;
    const settings = {
      name,
      condition: '',
      depth,
      pre,
      segments,
      sampleOn,
      signals: [...readout.signals.keys()],
    };
    const arming = new Arming(
      simulation,
      buildAnalysers({ netlist, timebase, clocks }, [settings], this.feeder(readout, setting, registers)),
    );
    return {
      arming,
      stateOf: (element) => arming.state.get(registers.get(element) as ObserverRegister) === 1n,
    };
  }

  private decode(): Board['circuit'] {
    const { frozen, record } = this.overlay;
    const { netlist, values } = decodeCircuit(this.device, this.bits, record.pinout, frozen.sources);
    return { plan: planFor(netlist, this.original), values };
  }

  private start(): Simulation {
    const { plan } = this.circuit;
    return new Simulation(plan.design.netlist, this.settings, { plan });
  }

  /** The buffers act as one, so each of them must see a trigger, or a sample to store. */
  private feeder(
    readout: Readout,
    { clock, qualified }: TraceSetting,
    registers: Map<number, ObserverRegister>,
  ): Feeder {
    const { device } = this;
    return (observer, _, armed) => {
      const controls = readout.buffers.map((buffer) => device.memories[buffer].control);
      const given = new Map([
        ...this.circuit.values,
        ...controls.map((control) => [control.armed, armed] as const),
      ]);
      const decoder = islandDecoder(device, this.bits, observer, given);
      const atAll = (pin: 'trigger' | 'store'): NodeId =>
        observer.all(decoder.tracer.word(controls.map((control) => control[pin])));
      const valueOf = this.recomputer(observer, (gate) =>
        readout.pins.has(gate) ? decoder.tracer.value(readout.pins.get(gate) as number) : undefined,
      );
      const feed = {
        signals: { trigger: atAll('trigger') },
        qualifies: qualified ? atAll('store') : undefined,
        probes: new Map(
          [...readout.signals].map(([name, gates]) => [name, observer.concat(gates.map(valueOf))]),
        ),
      };
      for (const { element, stored, initial, clock: own } of decoder.storage) {
        const ticks = own?.line === clock.line && own.rising === clock.rising;
        const register = {
          stored,
          next: ticks ? decoder.lutValue(element) : stored,
          initial: BigInt(initial),
        };
        observer.registers.push(register);
        registers.set(element, register);
      }
      return feed;
    };
  }

  /** A gate's value from those that are traced, as the host would work it out from one sample. */
  private recomputer(
    observer: Observer,
    traced: (gate: GateId) => NodeId | undefined,
  ): (gate: GateId) => NodeId {
    const { list } = this.overlay.names.gates;
    return lazily(
      (gate) => (gate <= HIGH || traced(gate) !== undefined ? [] : list[gate].operands),
      (gate, operands) => {
        const { op } = list[gate];
        if (op === 'constant') return observer.constant(1, gate);
        return op === 'leaf' || operands.length === 0
          ? (traced(gate) as NodeId)
          : observer.make(op, 1, operands);
      },
    );
  }
}
