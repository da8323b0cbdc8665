// Elaborates Verilog with whichever of Yosys's readers can. `read_verilog` is the quicker and the more lenient;
// slang knows all of SystemVerilog, and says better what is wrong.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { readRtlil } from '../formats/rtlil.ts';
import type { Elaborated, Module, Modules } from '../module.ts';
import { runYosys } from '../yosys/process.ts';
import { readWordType } from './data-types.ts';
import { locator, parseLog } from './diagnostics.ts';
import { Notes } from './notes.ts';
import { parameterValues } from './overrides.ts';
import { makeJob, WRAPPER, type Reader } from './readers.ts';
import { survey, type Request, type Survey } from './survey.ts';
import { TESTBENCH } from './timing.ts';
import { nameOf } from './tokens.ts';

/** It has `modules` if it succeeded. */
interface Attempt {
  modules?: Modules;
  problems: Problem[];
}

const isError = ({ severity }: Problem): boolean => severity === 'error';

const says = ({ problems }: Attempt, pattern: RegExp): boolean =>
  problems.some(({ message }) => pattern.test(message));

async function attempt(reader: Reader, found: Survey, { sources, reads, signal }: Request): Promise<Attempt> {
  const parameters = found.top ? parameterValues(sources.parameters, found.top) : [];
  const { succeeded, log, output, crash, lookups } = await runYosys(
    makeJob(reader, found, parameters),
    signal,
  );
  for (const [path, digest] of lookups) if (!reads.lookups.has(path)) reads.lookups.set(path, digest);
  const problems = parseLog(log, found);
  if (succeeded) return { modules: readRtlil(output, locator(found)), problems };
  const message = `Yosys could not elaborate the design: ${crash ?? 'it gave no reason'}`;
  return {
    problems: problems.some(isError) ? problems : [{ file: sources.files[0], severity: 'error', message }],
  };
}

async function withSlang(found: Survey, request: Request): Promise<Attempt> {
  const eitherWay = async (): Promise<Attempt> => {
    const kept = await attempt('slang', found, request);
    return says(kept, /module boundary|modport|RTLIL identifiers|could not elaborate/)
      ? attempt('flatSlang', found, request)
      : kept;
  };
  const notes = new Notes();
  for (const unit of found.units.values()) {
    if (found.needed.has(unit) || unit.kind === 'interface') notes.add(unit.tokens);
  }
  const noted = await eitherWay();
  noted.modules?.forEach((module) => notes.apply(module));
  notes.remove();
  // Errors are taken from the text as the user wrote it, in which the notes can have no part.
  return noted.modules ? noted : eitherWay();
}

async function withVerilog(found: Survey, request: Request): Promise<Attempt> {
  let result = await attempt('verilog', found, request);
  if (!found.needsSlang && says(result, /^syntax error/)) {
    // Older code may use words such as `bit` and `do` as names.
    const older = await attempt('oldVerilog', found, request);
    if (older.modules) result = older;
  }
  // It takes a name in another instance for a new wire.
  const reachingOut = result.problems.filter(({ message }) => /^".*\..*" is not declared/.test(message));
  if (reachingOut.length > 0) {
    const refused = ({ message }: Problem): string => `cannot find ${message.split(' ')[0]}`;
    return { problems: reachingOut.map((each) => ({ ...each, severity: 'error', message: refused(each) })) };
  }
  for (const { arrays } of result.modules?.values() ?? []) {
    for (const array of arrays.values()) {
      const file = found.files.get(array.source?.file ?? '');
      if (file) readWordType(array, file);
    }
  }
  return result;
}

async function withEitherReader(found: Survey, request: Request): Promise<Attempt> {
  if (!found.top || found.needsSlang) {
    const slang = await withSlang(found, request);
    if (slang.modules || !found.top || says(slang, /concurrent assertion|undeclared identifier/))
      return slang;
    const verilog = await withVerilog(found, request);
    return verilog.modules ? verilog : slang;
  }
  const verilog = await withVerilog(found, request);
  if (verilog.modules && !says(verilog, /is not declared/)) return verilog;
  if (says(verilog, /^unknown module|has no model|^cannot find the data file/) && !verilog.modules)
    return verilog;
  const slang = await withSlang(found, request);
  if (!verilog.modules) return says(slang, /could not elaborate/) ? verilog : slang;
  // Verilog declares a wire that is only connected or assigned, but one that is only read is a typing error.
  const undeclared = slang.problems.filter(({ message }) => message.includes('undeclared identifier'));
  return undeclared.length > 0 ? { problems: undeclared } : verilog;
}

/** One of each warning a module, since a delay on every assignment is one habit. */
function distinct(problems: Problem[]): Problem[] {
  return problems.filter(
    ({ message }, index) => problems.findIndex((each) => each.message === message) === index,
  );
}

/** What the survey found in the modules that were elaborated, or in all that might have been. */
function surveyProblems({ needed, top, units }: Survey, modules?: Modules): Problem[] {
  const names = modules && new Set([...modules.values()].map(({ name }) => name));
  const problems = [...needed].flatMap(([unit, found]) =>
    names?.has(unit.name) === false ? [] : distinct(found),
  );
  const inner = top?.instances.map(nameOf).find((name) => units.has(name));
  const advice = inner ? `; to run the design inside it, use --top ${inner}` : '';
  const isTestbench = (problem: Problem): boolean =>
    problem.message.endsWith(TESTBENCH) && top !== undefined && (needed.get(top) ?? []).includes(problem);
  return problems
    .filter(({ file }) => file !== undefined)
    .map((problem) => (isTestbench(problem) ? { ...problem, message: problem.message + advice } : problem));
}

async function elaborateView(found: Survey, request: Request): Promise<Elaborated> {
  const { top, needed } = found;
  const isHopeless = top && needed.get(top)?.some(isError);
  const { modules, problems } = isHopeless
    ? ({ problems: [] } as Attempt)
    : await withEitherReader(found, request);
  const isFlat = modules?.size === 1;
  const own = surveyProblems(found, isFlat ? undefined : modules);
  if (own.some(isError)) throw new InputError(own.filter(isError));
  if (!modules) throw new InputError(problems.filter(isError));

  const wrapped = modules.get(WRAPPER)?.cells[0].type;
  const topModule = top && modules.get(wrapped ?? top.name);
  if (!topModule) throw new InputError('the sources hold no module', { file: request.sources.files[0] });
  if (topModule.blackBox) {
    throw new InputError(`cannot simulate "${topModule.name}": it is a black box`, topModule.source);
  }
  for (const module of modules.values()) markHollow(module, found);
  return { modules, top: topModule, warnings: [...own, ...problems] };
}

/** Some of Yosys's models of primitives have only ports and timing. */
function markHollow(module: Module, { family }: Survey): void {
  const isEmpty = module.cells.length === 0 && module.assignments.length === 0;
  if (isEmpty && module.source === undefined && family?.modelled.has(module.name)) module.blackBox = true;
}

/** As a simulator sees it if that is possible, and otherwise as a synthesiser does. */
export async function elaborateVerilog(request: Request): Promise<Elaborated> {
  const isForSynthesis = 'SYNTHESIS' in request.sources.defines;
  const found = await survey(request, isForSynthesis);
  try {
    return await elaborateView(found, request);
  } catch (error) {
    if (!(error instanceof InputError) || isForSynthesis || !found.hasSimulationCode) throw error;
    const elaborated = await elaborateView(await survey(request, true), request);
    const [cause] = error.problems;
    const message = `code for simulation only is left out, as with -D SYNTHESIS, because of this: ${cause.message}`;
    return { ...elaborated, warnings: [{ ...cause, severity: 'warning', message }, ...elaborated.warnings] };
  }
}
