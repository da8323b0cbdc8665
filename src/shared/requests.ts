// What the window may ask of the workbench. Every host checks requests against these schemas.
import { z } from 'zod';
import { faultFilterSchema } from './campaign-view.ts';
import { campaignSchema } from './campaign.ts';
import { alignmentSchema } from './compare.ts';
import { COVERAGE_KINDS } from './coverage.ts';
import { subjectSchema } from './explain.ts';
import { hardenSchema, trialSchema } from './harden.ts';
import { ICE40_PARTS, overlaySettingsSchema, TRIGGER_METHODS } from './overlay.ts';
import { openProjectSchema, projectSchema, triggerSchema } from './project.ts';

const path = z.string().min(1);
const cycle = z.number().int().nonnegative();
const time = z.bigint().nonnegative();
const signals = z.array(z.string().min(1));
const positive = z.number().int().positive();
const nothing = z.strictObject({});
/** `others` are the project's other triggers, for `triggered` to name. */
const oneTrigger = z.strictObject({ trigger: triggerSchema, others: z.array(triggerSchema).optional() });

export const requestSchemas = {
  /** Where the window starts: the files named on the command line, and the examples. */
  welcome: nothing,
  /** One project file, or sources or a waveform file that become an unsaved project. Reads only; `build` elaborates. */
  open: z.strictObject({ paths: z.array(path).min(1) }),
  /** An unsaved project that uses the example's sources. */
  openExample: z.strictObject({ name: z.string() }),
  save: z.strictObject({ path, project: openProjectSchema }),
  /**
   * Elaborates and compiles, records any dump or testbench, and starts a run at cycle 0. Progress and the
   * outcome arrive as events. A testbench is code: without `trusted`, which says that the user has agreed to
   * run it, the build fails with `needsTrust`. Trust lasts through the rebuilds that follow a save. With `keepInputs`,
   * the inputs that were set by hand are set again, unless the stimulus is another.
   */
  build: projectSchema
    .pick({ design: true, run: true })
    .extend({ trusted: z.boolean().optional(), keepInputs: z.boolean().optional() }),
  /** In place of `build`, for a waveform file, with the same events. It is read again when it changes. */
  load: z.strictObject({ path }),
  close: nothing,

  /** Its scopes and then its signals: all of them, or `limit` of them from the one numbered `from`. */
  scope: z.strictObject({ path: z.string(), from: cycle.optional(), limit: cycle.optional() }),
  searchSignals: z.strictObject({ text: z.string(), limit: z.number().int().positive().max(10_000) }),
  /** Names may have an index or a slice. */
  describeSignals: z.strictObject({ signals }),
  /** Those of the top module that can be set. */
  parameters: nothing,
  /** Only the design's own files, and its stimulus. */
  readSource: z.strictObject({ path }),

  /** Runs to `until`, or else to `DesignSummary.stopsAt`, or else until paused. Resolves on stopping. */
  run: z.strictObject({ until: cycle.optional() }),
  /** Stops the run and all other work, such as a build, an export or a reset check; or `only` one of the two. */
  pause: z.strictObject({ only: z.enum(['run', 'work']).optional() }),
  /** Moves to any cycle, earlier or later. A step is a seek to the neighbouring cycle. */
  seek: z.strictObject({ cycle }),
  /** Errors, or else warnings. Each one's `origin` says which of the trigger's texts it is in. */
  checkTrigger: z.union([z.strictObject({ condition: z.string() }), oneTrigger]),
  /**
   * Runs with the trigger armed from cycle `from` until the capture is full, or as far as `run` would. The others
   * that it depends on are armed with it, or `all` of them. One that names no signals traces `rows`, if they fit.
   */
  arm: oneTrigger.extend({
    from: cycle,
    until: cycle.optional(),
    all: z.boolean().optional(),
    rows: signals.optional(),
  }),
  disarm: nothing,
  /** For each analyser of `RunStatus.capture`. Ask when the run has stopped. */
  captureLayout: nothing,
  /** What one analyser's buffer holds, by default the first's. The extension chooses the format. */
  exportCapture: z.strictObject({ path, analyser: z.string().optional() }),
  /** The same as the bytes of a file, to keep. */
  packCapture: z.strictObject({ analyser: z.string().optional() }),
  /** Makes those bytes a file again, in the cache, to open or to compare with. */
  unpackCapture: z.strictObject({ name: z.string().min(1), bytes: z.instanceof(Uint8Array) }),
  /**
   * Lists the hits in the run so far, or in the file, with progress. `from` and `to` are cycles of a run.
   * A later request cancels it.
   */
  searchTrigger: oneTrigger.extend({ from: cycle.optional(), to: cycle.optional(), limit: cycle.optional() }),
  /** The text of a .trigger or .tsm file. */
  readTrigger: z.strictObject({ path }),
  /** As synthesizable Verilog if the extension is .v, or else as its text. */
  exportTrigger: z.strictObject({ path, trigger: triggerSchema }),
  /**
   * Pauses, and changes inputs together at the run's cycle. Values are written as in a table: `12`, `-3`,
   * `0x1f`, `0b101`, `8'hff`. What came after that cycle is forgotten: waves, printed lines, later inputs set by
   * hand, and a stimulus's verdict. A `waves` event follows. The inputs outlast a save; see also `build`.
   */
  setInputs: z.strictObject({ values: z.record(z.string().min(1), z.string()) }),
  /** Up to `limit` lines of what the design and its testbench have printed, from the line numbered `from`. */
  printed: z.strictObject({ from: cycle, limit: z.number().int().positive().max(10_000) }),
  /** Looks for missing resets beside the run, with `progress` events. With no stimulus, inputs are random. */
  checkResets: z.strictObject({
    /** By default, as far as the run goes, up to 10,000. */
    cycles: cycle.optional(),
    /** Pairs of power-up states to compare: 16 by default. */
    trials: z.number().int().positive().optional(),
    /** Treats declared initial values as unknown too, as they are in an ASIC. */
    distrustInitial: z.boolean().optional(),
  }),
  /** Replays the run so far beside it, with `progress` events. */
  measureCoverage: nothing,
  /** The latest measurement, as an LCOV tracefile. */
  exportCoverage: z.strictObject({ path, kind: z.enum(COVERAGE_KINDS) }),

  /**
   * Starts the run again at cycle 0 with these faults in place of any others, with the events of a build. They last
   * through rebuilds. If one is refused, nothing changes. `triggers` are those that a fault may name.
   */
  inject: z.strictObject({ faults: z.array(z.string().min(1)), triggers: z.array(triggerSchema).optional() }),
  stopInjecting: nothing,
  /** What is wrong with their notation, names, widths or values. */
  checkFaults: z.strictObject({ faults: z.array(z.string()) }),
  /** Makes the reference the same run without its faults, as far as this one has gone. */
  keepFaultFreeRun: nothing,

  /** The members of a scope in which a model has sites. */
  campaignSites: z.strictObject({ model: campaignSchema.shape.model, scope: z.string() }),
  sizeCampaign: campaignSchema,
  /**
   * On the fault-free design, with `campaign` events, and going on from any earlier attempt. It becomes the open
   * campaign, which outlasts builds, until `close`. Once it has begun, a cancelled one answers with what it has.
   */
  runCampaign: campaignSchema,
  stopCampaign: nothing,
  /** Of the open campaign: `limit` of the faults that pass a filter, from the one numbered `from` among them. */
  campaignFaults: z.strictObject({ filter: faultFilterSchema, from: cycle, limit: cycle.max(10_000) }),
  /** The extension chooses JSON, CSV or HTML. */
  exportCampaign: z.strictObject({ path }),
  /** The open campaign as bytes to keep, and such bytes as the open campaign. */
  packCampaign: nothing,
  unpackCampaign: z.strictObject({ bytes: z.instanceof(Uint8Array) }),
  /** Removes the verdicts that a campaign would go on from. */
  dropJournal: z.strictObject({ fingerprint: z.string().regex(/^[\da-f]+$/), settings: campaignSchema }),
  /** Equal for the same design, stimulus and inputs set by hand, whatever the faults. */
  designFingerprint: nothing,

  writeHardened: z.strictObject({ hardening: hardenSchema, path }),
  /** Runs one upset campaign on the fault-free design, and on its hardened Verilog. */
  compareHardening: z.strictObject({ hardening: hardenSchema, trial: trialSchema }),

  /** With `progress` events that name each stage. It becomes the open overlay, which outlasts builds and `close`. */
  buildOverlay: overlaySettingsSchema,
  /** For any FPGA. Its Verilog is written to the folder `path`, and it becomes the open overlay. */
  buildGenericOverlay: z.strictObject({
    path,
    signals: signals.optional(),
    width: positive.optional(),
    samples: positive.optional(),
    triggerScale: positive.optional(),
    frequency: z.number().positive().optional(),
    baud: positive.optional(),
  }),
  listPackages: z.strictObject({ device: z.enum(ICE40_PARTS) }),
  /** `path` is a folder. An overlay of another design is refused. */
  openOverlay: z.strictObject({ path }),
  saveOverlay: z.strictObject({ path }),
  closeOverlay: nothing,
  /** Why the open overlay no longer fits the design, if it does not. Turns, captures and coverage are then refused. */
  checkOverlay: nothing,
  /** `signals` are names or globs. Those of `rows` that the overlay does not know are left out. */
  takeTurn: z.strictObject({
    signals,
    rows: signals.optional(),
    priorities: z.array(z.tuple([z.string().min(1), z.number().int().positive()])).optional(),
    trigger: triggerSchema.optional(),
    sampleOn: z.string().optional(),
    method: z.enum(TRIGGER_METHODS).optional(),
    /** Of a real board's UART. An iCE40 has it in its bitstream. */
    baud: positive.optional(),
  }),
  /** That of the latest turn on an iCE40. */
  saveBitstream: z.strictObject({ path }),
  listPorts: nothing,
  /** Which of the latest turn's paths carry a signal, or what it is recomputed from. */
  turnPaths: z.strictObject({ signal: z.string().min(1) }),
  /**
   * Loads the latest turn into the simulated board, and runs that until its buffers are full, for at most `cycles`.
   * A static load starts the board's run again, and a dynamic one goes on from where it stopped.
   * With a `port` it waits for a real board until it is cancelled, and `again` drops the capture that the board holds.
   */
  captureThroughOverlay: z.strictObject({
    reconfiguration: z.enum(['static', 'dynamic']),
    cycles: cycle,
    port: path.optional(),
    again: z.boolean().optional(),
  }),
  /** For each clock, how much of a random selection the network carries. */
  matchOverlay: nothing,
  coverThroughOverlay: z.strictObject({ cycles: cycle }),

  /** Wherever a waveform's signal is named, it may be derived, a reference or a difference: see `wave.ts`. */
  waves: z.strictObject({
    signals,
    from: time,
    to: time,
    pixels: z.number().int().positive().max(32_768),
    /** These get an entry for every bucket in which they change, and their extremes. */
    plotted: z.record(z.string(), z.enum(['unsigned', 'signed', 'float'])).optional(),
  }),
  /**
   * The nearest time after (or before) `time` at which a signal changes: to anything, or else to `value`.
   * To search for an expression, look for its derived signal changing to 1. Long searches show progress.
   */
  findChange: z.strictObject({
    signal: z.string().min(1),
    time,
    direction: z.enum(['next', 'previous']),
    value: z.union([z.bigint(), z.string()]).optional(),
  }),
  /** What is wrong with the expression of a derived signal, given without its `=`. */
  checkExpression: z.strictObject({ expression: z.string() }),
  values: z.strictObject({ signals, time }),
  /** Without `signals`, every wire and register. The extension chooses the format. `to` is left out. */
  exportWaves: z.strictObject({ path, signals: signals.optional(), from: time, to: time }),

  /** A reference is a waveform file, or the run as it is now. It outlasts builds, until `close`. */
  openReference: z.strictObject({ path }),
  keepRun: nothing,
  dropReference: nothing,
  /** Says how the reference lines up with the open waveforms, and pairs their signals. */
  align: alignmentSchema,
  /** Looks for the first difference of every pair, with progress. A later request cancels it. */
  differences: nothing,

  /** A GTKWave save file, with its names matched to the open signals. */
  readSignalList: z.strictObject({ path }),
  /** One step a cycle. Without cycles, one for each rise of `clock`, or else for each change. Refused if many. */
  steps: z.strictObject({ signals, from: time, to: time, clock: z.string().min(1).optional() }),
  savePicture: z.strictObject({ path, bytes: z.instanceof(Uint8Array) }),

  /** One step of "Why this value?": for a signal, or for a cause from an earlier step. Long searches show progress. */
  explain: z.union([
    z.strictObject({ signal: z.string().min(1), time }),
    z.strictObject({ subject: subjectSchema }),
  ]),
  /** The modules of a file that the design uses. */
  sourceModules: z.strictObject({ path }),
  /** The signals that plain names stand for in a scope. */
  sourceSignals: z.strictObject({ scope: z.string() }),
  memories: nothing,
  /** `first` counts from 0, whatever the declared indices. */
  readMemory: z.strictObject({ signal: z.string().min(1), time, first: cycle, count: cycle }),

  /** For the browser's file chooser; the desktop uses the system's. */
  listDirectory: z.strictObject({ path: path.optional() }),
} as const;
