// Plans a run by recording a behavioural Verilog testbench in Icarus, and replaying that as any other dump.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import type { Ending } from '../../../../shared/api.ts';
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { DesignSettings, RunSettings } from '../../../../shared/project.ts';
import { expandFileLists, type Sources } from '../../frontend/file-list.ts';
import type { Design } from '../../frontend/load.ts';
import { Reads } from '../../frontend/reads.ts';
import { resolveClocks } from '../../sim/clocks.ts';
import { planDump } from '../dump/plan.ts';
import { stoppedEarly, type PlanOptions, type RunPlan } from '../plan.ts';
import { compileBench } from './compile.ts';
import { CYCLE_MARK, LIMIT_MARK, recorderText } from './recorder.ts';
import { runTool } from './tools.ts';

/** For a testbench that never calls `$finish`, when nothing else limits the run. */
const DEFAULT_LIMIT = 1_000_000;
const CYCLES_BETWEEN_REPORTS = 2048;

/** Where Icarus is to look for `$readmemh` data: first wherever elaboration found some. */
function searchPath(file: string, read: string[], { files, includeDirs }: Sources): string[] {
  const found = read.filter((path) => !files.includes(path)).map(dirname);
  const folders = [...found, ...found.map(dirname), ...includeDirs, ...files.map(dirname), '.'];
  // Icarus refuses a list with any character beyond ASCII, which a relative path is less likely to have.
  const near = folders.map((folder) => relative(dirname(file), folder) || '.');
  return [...new Set(near)].filter((folder) => /^[ -~]+$/.test(folder));
}

/** Relays what the testbench prints. Its first `$error` or `$fatal` is a failure. */
async function runBench(
  program: string,
  file: string,
  { signal, onStage, onPrint }: PlanOptions,
): Promise<{ failure?: Ending; limited: boolean }> {
  const cwd = dirname(file);
  let [cycle, limited, last] = [0, false, ''];
  let failure: Ending | undefined;
  const onLine = (line: string): void => {
    if (line.startsWith('VCD info: dumping is suppressed')) return;
    const mark = [CYCLE_MARK, LIMIT_MARK].find((each) => line.endsWith(each));
    const text = mark ? line.slice(0, -1) : `${(last = line)}\n`;
    const [, path, number, message] = /^(?:ERROR|FATAL): (.+?):(\d+): ?(.*)/.exec(line) ?? [];
    const source = path ? { file: resolve(cwd, path), line: Number(number) } : undefined;
    if (source)
      failure ??= { kind: 'failure', cycle, message: `in cycle ${cycle}: ${message || 'it failed'}`, source };
    if (text !== '') onPrint?.({ cycle, text, source }, cycle + 1);
    limited ||= mark === LIMIT_MARK;
    if (mark === CYCLE_MARK && ++cycle % CYCLES_BETWEEN_REPORTS === 0)
      onStage?.(`Running the testbench in Icarus: cycle ${formatCount(cycle)}`);
  };
  onStage?.('Running the testbench in Icarus');
  const code = await runTool('vvp', ['-n', program, '-none'], { cwd, signal, onLine });
  if (code !== 0 && !failure) throw new InputError(`Icarus could not run this testbench: ${last}`, { file });
  return { failure, limited };
}

/** `elaborate` builds the design again, with the parameters that the testbench gives its instance. */
export async function planIcarus(
  given: Design,
  { design, run }: { design: DesignSettings; run: RunSettings },
  file: string,
  elaborate: (design: DesignSettings) => Promise<Design>,
  options: PlanOptions,
): Promise<RunPlan> {
  const { top } = given.netlist;
  const { sources } = expandFileLists(design, new Reads());
  const work = await mkdtemp(join(tmpdir(), 'overscope-icarus-'));
  try {
    options.onStage?.('Compiling the testbench in Icarus');
    const bench = await compileBench(file, { ...sources, top }, run.instance, work, options);
    const { parameters } = bench;
    const { netlist, files } =
      Object.keys(parameters).length > 0 ? await elaborate({ ...design, top, parameters }) : given;

    const [recorder, dump] = ['recorder.v', 'ports.vcd'].map((name) => join(work, name));
    const limit = run.cycles ?? DEFAULT_LIMIT;
    const dataFolders = searchPath(file, files, sources);
    const [clock] = resolveClocks(netlist, run.clocks).clocks;
    await writeFile(recorder, recorderText(netlist, clock, bench, { dump, limit, dataFolders }));
    const { failure, limited } = await runBench(await bench.compileWith(recorder), file, options);

    const plan = await planDump(netlist, { ...run, instance: undefined }, dump, options, 'Icarus').catch(
      (error: unknown) => {
        // The recording is about to be deleted, so the testbench takes the blame.
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.problems.map(({ severity, message }) => ({ severity, message, file })));
      },
    );
    const lastCycle = Math.min(plan.lastCycle ?? limit, limit);
    return {
      ...plan,
      lastCycle,
      printedUntil: (lastCycle + 1) * plan.timebase.ticksPerCycle - 1,
      failure: failure && failure.cycle < (plan.failure?.cycle ?? Infinity) ? failure : plan.failure,
      warnings: limited ? [...plan.warnings, stoppedEarly(file, limit)] : plan.warnings,
    };
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}
