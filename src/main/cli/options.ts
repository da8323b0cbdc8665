// The options of each command, and the syntax of their values.
import { InvalidArgumentError } from 'commander';
import type { Grouping } from '../../shared/coverage.ts';
import type { CampaignSettings } from '../../shared/campaign.ts';
import { parseCount } from '../../shared/format.ts';
import type { ClockSettings, ResetSettings, RunSettings, Trigger } from '../../shared/project.ts';

export const DEFAULT_PORT = 7464;
/** For a `run` that nothing else limits. */
export const DEFAULT_RUN_CYCLES = 1_000_000;
/** For a `capture` that nothing else limits. */
export const DEFAULT_CAPTURE_CYCLES = 10_000_000;

/** For each run of a `campaign` that nothing else limits. */
export const DEFAULT_CAMPAIGN_CYCLES = 1000;

export interface OutputOptions {
  json?: boolean;
}

export interface FaultOptions {
  fault?: string[];
}

export interface ServeOptions extends OutputOptions {
  port?: number;
  open: boolean;
}

/** Overrides of a project. A clock's or a reset's missing parts take the project format's defaults. */
export interface DesignOptions extends OutputOptions {
  top?: string;
  include?: string[];
  define?: [string, string][];
  parameter?: [string, string][];
  clock?: Partial<ClockSettings>[];
  reset?: Partial<ResetSettings>[];
  stimulus?: string;
  instance?: string;
  edgeSees?: RunSettings['edgeSees'];
  trust?: boolean;
  seed?: number;
  cycles?: number;
}

export interface DiffOptions extends OutputOptions {
  signals?: string[];
  common?: boolean;
  ignoreUnknown?: boolean;
}

export interface InitOptions extends DesignOptions {
  output: string;
  force?: boolean;
}

export interface RunOptions extends DesignOptions, FaultOptions {
  print?: string[];
  vcd?: string;
  signals?: string[];
  from?: number;
  to?: number;
}

export interface TriggerOptions extends DesignOptions, FaultOptions {
  trigger?: string;
  triggerFile?: string;
  sampleOn?: string;
  with?: string[];
}

export interface CaptureOptions extends TriggerOptions, Partial<Omit<Trigger, 'name' | 'condition'>> {
  vcd?: string;
  overlay?: string;
}

export interface SearchOptions extends TriggerOptions {
  limit: number;
  terms?: boolean;
}

export interface ExportTriggerOptions extends TriggerOptions {
  output: string;
}

export interface CampaignOptions extends DesignOptions, Partial<Omit<CampaignSettings, 'cycles' | 'seed'>> {
  jobs?: number;
  backEnd?: 'words' | 'lanes';
  output?: string;
  summary?: boolean;
}

export interface SlurmOptions extends CampaignOptions {
  slurm: string;
  shards: number;
  sbatch?: string[];
  retries?: number;
  wait: boolean;
}

export type MergeOptions = Pick<CampaignOptions, 'output' | 'json' | 'summary'>;

export interface HardenOptions extends DesignOptions {
  scheme: string;
  output: string;
  protect?: string[];
  vulnerable?: number;
  report?: string;
  mismatchPort?: string;
}

export interface ConvertOptions extends OutputOptions {
  signals?: string[];
  from?: string;
  to?: string;
}

export interface CheckResetsOptions extends DesignOptions {
  trials?: number;
  distrustInitial?: boolean;
}

export interface CoverageOptions extends DesignOptions {
  output?: string;
  toggles?: string;
  overlay?: string;
  by: Grouping;
  all?: boolean;
  min?: number;
  minToggles?: number;
}

export interface WhyOptions extends DesignOptions {
  signal: string;
  cycle: number;
  depth: number;
}

/** For an option that may be given many times. */
export function repeated<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function parseText(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text;
}

export function parseList(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.every((item) => item === '')) throw new InvalidArgumentError('It names no signal.');
  return [...earlier, ...items.filter((item) => item !== '')];
}

/** `1000000`, `1_000_000`, `1M` or `1e6`. */
export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = parseCount(text) ?? (/^[\d.]+e\d+$/i.test(text) ? Number(text) : NaN);
    if (!Number.isInteger(value)) throw new InvalidArgumentError('Expected a whole number, such as 100.');
    if (value < least) throw new InvalidArgumentError(`The least is ${least}.`);
    if (value > most) throw new InvalidArgumentError(`The most is ${most}.`);
    return value;
  };
}

export function parseDefine(text: string): [string, string] {
  const match = /^([a-z_][\w$]*)(?:=(.*))?$/is.exec(text);
  if (!match) throw new InvalidArgumentError('Expected NAME or NAME=VALUE.');
  return [match[1], match[2] ?? '1'];
}

export function parseParameter(text: string): [string, string] {
  const match = /^([^=\s]+)=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Expected PARAM=VALUE, such as WIDTH=8.');
  return [match[1], match[2]];
}

export function parseClock(text: string): Partial<ClockSettings> {
  const match = /^([^:]+)(?::(\d*\.?\d+)(?:ns)?)?$/.exec(text);
  const period = match?.[2] === undefined ? undefined : Number(match[2]);
  if (!match || period === 0) {
    throw new InvalidArgumentError('Expected NAME[:PERIOD], with a period in nanoseconds, such as clk:10.');
  }
  return { name: match[1], period };
}

export function parseReset(text: string): Partial<ResetSettings> {
  const match = /^([^:]+)(?::(low|high))?(?::(\d+))?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Expected NAME[:low][:CYCLES], such as rst_n:low:4.');
  const [, name, level, cycles] = match;
  return {
    name,
    activeLow: level?.toLowerCase() === 'low',
    cycles: cycles ? wholeNumber()(cycles) : undefined,
  };
}
