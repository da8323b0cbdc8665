// Builds an overlay for any FPGA: the design as vendor-neutral Verilog, with an instrument that is set up at run time.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { formatQuantity } from '../../../../shared/format.ts';
import {
  GENERIC_DEFAULTS,
  GENERIC_LIMITS,
  type EngineSize,
  type GenericSettings,
  type GenericSummary,
} from '../../../../shared/generic-overlay.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { clocksPerBitAt, controllerSources, DEFAULT_BAUD, instrumentSource } from '../../link/controller.ts';
import { resolveClocks } from '../../sim/clocks.ts';
import { readText } from '../../system/text.ts';
import { identityOf } from '../identity.ts';
import type { Subject } from '../subject.ts';
import { probe } from './probes.ts';
import { PORTS, type GenericRecord } from './record.ts';
import { designModule, probedDesign, topModule } from './verilog.ts';

export interface GenericBuild {
  record: GenericRecord;
  /** The Verilog, by the name of its file. */
  texts: Map<string, string>;
  warnings: Problem[];
}

const MODULES = [
  ...['instrument', 'concentrator', 'butterfly', 'trigger', 'fields'],
  ...['patterns', 'operands', 'register', 'array', 'settings'],
];
/** At a scale of 1. */
const ENGINE: EngineSize = {
  taps: 6,
  patterns: 3,
  fields: 2,
  comparators: 2,
  registers: 2,
  flags: 6,
  terms: 24,
};

function checkSizes(settings: GenericSettings): void {
  for (const size of ['width', 'samples', 'triggerScale'] as const) {
    const [value = GENERIC_DEFAULTS[size], [least, most]] = [settings[size], GENERIC_LIMITS[size]];
    const [what, kind, whole] =
      size === 'triggerScale'
        ? ["the trigger's scale", 'a whole number', value]
        : [size === 'width' ? 'the width' : 'the number of samples', 'a power of two', Math.log2(value)];
    if (!Number.isInteger(whole) || value < least || value > most)
      throw new InputError(`${what} must be ${kind} from ${least} to ${most}, not ${value}`);
  }
}

const fileOf = (module: string): string => `${module.replace(/\W/g, '_')}.v`;

export function buildGeneric(subject: Subject, settings: GenericSettings = {}): GenericBuild {
  checkSizes(settings);
  const { netlist, origin } = subject;
  const { top, effects } = netlist;
  const { clocks, warnings } = resolveClocks(netlist, subject.clocks);
  const [{ name, period, pin: clock }] = clocks;
  const { width, samples, triggerScale, baud, frequency } = {
    width: settings.width ?? GENERIC_DEFAULTS.width,
    samples: settings.samples ?? GENERIC_DEFAULTS.samples,
    triggerScale: settings.triggerScale ?? GENERIC_DEFAULTS.triggerScale,
    baud: settings.baud ?? DEFAULT_BAUD,
    frequency: settings.frequency ?? Number((1000 / period).toPrecision(6)),
  };
  const clocksPerBit = clocksPerBitAt(frequency * 1e6, baud);
  const probed = probe(netlist, clock, settings.signals);
  const { gates, names, probes } = probed;
  const design = probedDesign(netlist, probed);

  const library = [...MODULES.map(instrumentSource), ...controllerSources()];
  const sources = [fileOf(top), fileOf(designModule(top)), ...library.map((path) => basename(path))];
  if (new Set(sources).size < sources.length)
    throw new InputError(`the top module cannot be called "${top}", as one of the instrument's is`);
  const summary: GenericSummary = {
    device: 'generic',
    top,
    signals: probes.length,
    connected: probes.length,
    pins: Math.max(GENERIC_LIMITS.width[0], Math.min(width, 2 ** Math.ceil(Math.log2(probes.length)))),
    ...{ clock: name, frequency, baud, samples },
    engine: Object.fromEntries(
      Object.entries(ENGINE).map(([part, count]) => [part, count * triggerScale]),
    ) as EngineSize,
    ports: [...(clock ? [] : [PORTS.clock]), PORTS.rx, PORTS.tx],
    sources,
  };
  const rest = [design.text, ...library.map((path) => readText(path))];
  const identity = createHash('sha256')
    .update(JSON.stringify([summary, rest]))
    .digest()
    .readUInt16LE();
  const texts = [topModule(netlist, design.ports, summary, { clock, clocksPerBit, identity }), ...rest];

  if (effects.length > 0) {
    const message = `the instrumented design leaves out ${formatQuantity(effects.length, 'statement')} for simulation only, such as $display, $finish and assertions`;
    warnings.push({ ...effects[0].source, severity: 'warning', message });
  }
  return {
    record: { design: identityOf(top, origin), summary, identity, gates, names, probes },
    texts: new Map(sources.map((file, index) => [file, texts[index]])),
    warnings,
  };
}
