// The workbench's methods that look at waveforms: those of a run or a file, and of a reference beside them.
import { basename } from 'node:path';
import type { Request, Responses, WorkbenchEvent } from '../../../shared/api.ts';
import type { Alignment, Listed, ReferenceSummary } from '../../../shared/compare.ts';
import type { SignalInfo } from '../../../shared/design.ts';
import { formatCount } from '../../../shared/format.ts';
import { InputError } from '../../../shared/problem.ts';
import { DERIVED } from '../../../shared/wave.ts';
import { frozenRun, type Run } from '../../engine/sim/replay/run.ts';
import { RunSource } from '../../engine/sim/replay/source.ts';
import { firstDifferences } from '../../engine/wave/compare.ts';
import { Comparison, type Viewed } from '../../engine/wave/comparison.ts';
import { openDump } from '../../engine/wave/dump/open.ts';
import type { WaveSource, Work } from '../../engine/wave/source.ts';

/** Does long work that shows its progress, and that `pause` cancels, as does aborting `job`. */
export type RunJob = <Result>(
  label: string,
  work: (options: Required<Work>) => Promise<Result>,
  job?: AbortController,
) => Promise<Result | 'cancelled'>;

const MOST_LISTED = 10_000;
const MOST_DESCRIBED = 20_000;
/** A scope of more members than this is listed once, and then paged through. */
const LARGE_SCOPE = 1000;

const listed = <T>(all: T[]): Listed<T> => ({ items: all.slice(0, MOST_LISTED), total: all.length });

/** What has been worked out for one source, and goes with it. */
interface Known {
  /** Missing a name is slow, since it looks for the nearest. */
  described: Map<string, SignalInfo | null>;
  scopes: Map<string, ReturnType<WaveSource['scope']>>;
}

export class Viewing {
  reference?: WaveSource;

  private readonly source: () => WaveSource;
  private readonly runJob: RunJob;
  private readonly onFilled: (error?: unknown) => void;
  private known?: Known;
  private alignment: Alignment = {};
  private comparison?: Comparison;
  private scanning?: AbortController;

  constructor(source: () => WaveSource, runJob: RunJob, emit: (event: WorkbenchEvent) => void) {
    this.source = () => {
      const current = source();
      current.fillLater?.(this.onFilled);
      return current;
    };
    this.runJob = runJob;
    this.onFilled = (error) => {
      if (error) throw error;
      emit({ name: 'waves', payload: undefined });
    };
  }

  scope({ path, from = 0, limit = Infinity }: Request<'scope'>): Responses['scope'] {
    const { scopes, signals } = this.memory.scopes.get(path) ?? this.source().scope(path);
    const total = scopes.length + signals.length;
    if (total > LARGE_SCOPE) this.memory.scopes.set(path, { scopes, signals });
    const [first, end] = [from, from + limit].map((member) => Math.max(0, member - scopes.length));
    return { scopes: scopes.slice(from, from + limit), signals: signals.slice(first, end), total };
  }

  describe(name: string): SignalInfo | null {
    const [viewed, { described }] = [this.viewed, this.memory];
    if (described.size > MOST_DESCRIBED) described.clear();
    try {
      if (!described.has(name)) described.set(name, viewed.describe(name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      described.set(name, null);
    }
    return described.get(name) ?? null;
  }

  checkExpression(expression: string): Responses['checkExpression'] {
    const source = this.source();
    try {
      source.describe(DERIVED + expression);
      return [];
    } catch (error) {
      if (error instanceof InputError) return error.problems;
      throw error;
    }
  }

  waves({ signals, ...window }: Request<'waves'>): Responses['waves'] {
    return this.forKnown(signals, (known) => this.viewed.tracks(known, window));
  }

  values({ signals, time }: Request<'values'>): Responses['values'] {
    return this.forKnown(signals, (known) => this.viewed.values(known, time));
  }

  findChange(search: Request<'findChange'>): Promise<Responses['findChange']> {
    return this.runJob('Searching', async (job) => (await this.viewed.findChange(search, job)) ?? null);
  }

  openReference(path: string): Promise<ReferenceSummary | 'cancelled'> {
    return this.runJob(`Reading ${basename(path)}`, async (job) => {
      const dump = await openDump(path, job);
      job.signal.throwIfAborted();
      this.setReference(dump);
      return { name: basename(dump.file), file: dump.file, warnings: dump.warnings };
    });
  }

  keepRun(run: Run): ReferenceSummary {
    this.setReference(new RunSource(frozenRun(run), this.onFilled));
    return { name: `${run.netlist.top}, cycles 0 to ${formatCount(run.furthest)}`, warnings: [] };
  }

  setReference(reference: WaveSource | undefined): void {
    this.reference?.close?.();
    reference?.fillLater?.(this.onFilled);
    this.reference = reference;
    this.alignment = {};
    this.forget();
  }

  align(alignment: Alignment): Responses['align'] {
    this.alignment = alignment;
    this.forget();
    const { prefixes, pairs, onlyOurs, onlyReference } = this.compared.matching;
    this.onFilled();
    return {
      prefixes,
      paired: pairs.length,
      onlyOurs: listed(onlyOurs),
      onlyReference: listed(onlyReference),
    };
  }

  differences(): Promise<Responses['differences']> {
    const comparison = this.compared;
    this.scanning?.abort();
    const scan = async (job: Work): Promise<Responses['differences']> => {
      const { from, to } = comparison.shared;
      const { items, total } = listed(
        await firstDifferences(comparison.aligned, comparison.matching.pairs, job),
      );
      const described = items.map(({ pair, time, values }) => ({
        signal: comparison.describe(pair[0]),
        time,
        values,
      }));
      return {
        differing: { items: described, total },
        overlap: from < to ? { start: from, end: to } : undefined,
      };
    };
    return this.runJob('Comparing', scan, (this.scanning = new AbortController()));
  }

  /** For when the source is replaced or its past changes. The reference stays. */
  forget(): void {
    this.scanning?.abort();
    this.comparison?.close();
    this.comparison = this.known = undefined;
  }

  private get memory(): Known {
    return (this.known ??= { described: new Map(), scopes: new Map() });
  }

  private get compared(): Comparison {
    if (!this.reference) throw new InputError('there is no reference to compare with');
    return (this.comparison ??= new Comparison(this.source(), this.reference, this.alignment, this.onFilled));
  }

  private get viewed(): Viewed {
    return this.reference ? this.compared : this.source();
  }

  /** Null for each name that the source lacks, so that one stale row does not empty a whole view. */
  private forKnown<T>(
    names: string[],
    work: (known: string[]) => (T | undefined)[] | undefined,
  ): (T | null)[] {
    const known = [...new Set(names)].filter((name) => (this.describe(name)?.kind ?? 'memory') !== 'memory');
    const results = (known.length > 0 && work(known)) || [];
    const byName = new Map(known.map((name, position) => [name, results[position]]));
    return names.map((name) => byName.get(name) ?? null);
  }
}
