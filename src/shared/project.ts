// The contents of a project. In memory its paths are absolute; in a file they are relative to that file.
import { z } from 'zod';
import { DERIVED } from './wave.ts';

const name = z.string().min(1);
const count = z.number().int().nonnegative();

export const designSchema = z.strictObject({
  sources: z.array(name).min(1),
  top: name.optional(),
  includeDirs: z.array(name).default([]),
  defines: z.record(name, z.string()).default({}),
  /** Values are Verilog constants, such as `8'hff` or `"boot.hex"`. */
  parameters: z.record(name, z.string()).default({}),
});

/** The period is in nanoseconds. */
const clockSchema = z.strictObject({ name, period: z.number().positive().default(10) });

const resetSchema = z.strictObject({
  name,
  activeLow: z.boolean().default(false),
  cycles: count.default(1),
});

export const runSchema = z.strictObject({
  /** The first one counts the cycles. When there are none, they are found in the design. */
  clocks: z.array(clockSchema).default([]),
  resets: z.array(resetSchema).default([]),
  /** A table, a dump or a testbench, told apart by `stimulusKind`; or `random`. */
  stimulus: name.optional(),
  /** The design's dotted path in a dump or a Verilog testbench, where its ports do not single it out. */
  instance: name.optional(),
  /** Which value a clock edge sees of an input that a dump changes in the same time step. Found if absent. */
  edgeSees: z.enum(['old', 'new']).optional(),
  seed: count.default(1),
  /** Where a run stops if nothing else stops it. */
  cycles: count.optional(),
});

export type StimulusKind = 'random' | 'table' | 'dump' | 'script' | 'verilog';

/** By extension. A `script` or a `verilog` testbench is code, which needs the user's trust. */
export function stimulusKind(stimulus: string): StimulusKind {
  if (stimulus === 'random') return 'random';
  if (/\.vcd$/i.test(stimulus)) return 'dump';
  if (/\.[cm]?[jt]s$/i.test(stimulus)) return 'script';
  return /\.s?v$/i.test(stimulus) ? 'verilog' : 'table';
}

/** A trigger and its trace buffer: one analyser. */
export const triggerSchema = z.strictObject({
  name,
  /** An expression, a trigger with states, or the text of a .tsm file. */
  condition: z.string(),
  depth: z.number().int().positive().default(1024),
  pre: count.default(512),
  segments: z.number().int().positive().optional(),
  /** Names or globs to trace. By default, the wave rows. */
  signals: z.array(name).optional(),
  /** A one-bit signal, after `negedge ` for its fall. By default, the first clock. */
  sampleOn: name.optional(),
  /** Expressions: what to store, and where storing starts and stops. */
  storeIf: name.optional(),
  storeStart: name.optional(),
  storeStop: name.optional(),
  /** Stores one in this many of the samples that qualify. */
  storeEvery: z.number().int().positive().optional(),
  /** Stores a sample only if it differs from the last one stored. */
  storeOnChange: z.boolean().optional(),
});

export const radixSchema = z.enum([
  'hex',
  'binary',
  'unsigned',
  'signed',
  'ascii',
  'octal',
  'fixed',
  'signedFixed',
  'float',
  'name',
  'riscv',
]);

export const colourSchema = z.enum(['red', 'orange', 'yellow', 'green', 'cyan', 'blue', 'violet', 'grey']);

/** Rows are a flat list. A group holds the rows after it that are deeper than it is. */
const depth = count.optional();

const signalRowSchema = z.strictObject({
  /** A name, a slice, or an expression after `=`. */
  signal: name,
  radix: radixSchema.default('hex'),
  /** Shown in place of the name. */
  label: name.optional(),
  /** Bits after the point, for fixed point. */
  fraction: count.optional(),
  colour: colourSchema.optional(),
  plot: z.enum(['step', 'line']).optional(),
  /** In rows. */
  height: z.number().int().min(1).max(20).optional(),
  expanded: z.enum(['bits', 'fields']).optional(),
  depth,
});

const groupRowSchema = z.strictObject({ group: z.string(), collapsed: z.boolean().optional(), depth });
const dividerRowSchema = z.strictObject({ divider: z.string(), depth });
const rowSchema = z.union([signalRowSchema, groupRowSchema, dividerRowSchema]);

/** Times are ticks, in decimal digits because they may pass 2^53. */
const ticks = z.string().regex(/^\d+$/);

export const wavesSchema = z.strictObject({
  rows: z.array(rowSchema).default([]),
  markers: z.array(z.strictObject({ name, time: ticks })).optional(),
  view: z.strictObject({ from: ticks, to: ticks, cursor: ticks }).optional(),
});

export const projectSchema = z.strictObject({
  design: designSchema,
  run: runSchema.prefault({}),
  triggers: z.array(triggerSchema).default([]),
  /** In the command line's notation, such as `flip:cpu.pc[3]@100`. */
  faults: z.array(name).default([]),
  waves: wavesSchema.prefault({}),
});

/** What a project file holds when it names a waveform file instead of a design. */
export const waveformProjectSchema = z.strictObject({
  waveform: name,
  triggers: z.array(triggerSchema).optional(),
  waves: wavesSchema.prefault({}),
});

/** Either kind, in memory. With a `waveform`, the design has no sources. */
export const openProjectSchema = projectSchema.extend({
  design: designSchema.extend({ sources: z.array(name) }).prefault({ sources: [] }),
  waveform: name.optional(),
});

export type DesignSettings = z.infer<typeof designSchema>;
export type RunSettings = z.infer<typeof runSchema>;
export type ClockSettings = z.infer<typeof clockSchema>;
export type ResetSettings = z.infer<typeof resetSchema>;
export type Trigger = z.infer<typeof triggerSchema>;
export type Radix = z.infer<typeof radixSchema>;
export type WaveRow = z.infer<typeof rowSchema>;
export type SignalRow = z.infer<typeof signalRowSchema>;
export type Colour = z.infer<typeof colourSchema>;
export type Project = z.infer<typeof openProjectSchema>;
export type Marker = NonNullable<Project['waves']['markers']>[number];

/** What the rows show, once each. */
export function signalsIn(rows: readonly WaveRow[]): string[] {
  return [...new Set(rows.flatMap((row) => ('signal' in row ? [row.signal] : [])))];
}

/** The names or globs that a trigger's buffer holds. */
export function tracedBy({ signals }: Trigger, rows: readonly WaveRow[]): string[] {
  return signals ?? signalsIn(rows).filter((signal) => !signal.startsWith(DERIVED));
}
