// Elaborates Verilog with whichever of Yosys's readers can. `read_verilog` is the quicker and the more lenient;
// slang knows all of SystemVerilog, and says better what is wrong.
import { formatProblem, InputError, type Problem } from '../../../../shared/problem.ts';
import { readRtlil } from '../formats/rtlil.ts';
import type { Elaborated, Module, Modules } from '../module.ts';
import { runYosys } from '../yosys/process.ts';
import { annotate } from './annotate.ts';
import { stopLongFills } from './arrays.ts';
import { isInBranch, takeBranchMarks } from './branches.ts';
import { widenCaseLabels } from './case-labels.ts';
import { isPaddingWord, readWordType } from './data-types.ts';
import { locator, parseLog } from './diagnostics.ts';
import { shadowGenerateNames } from './generate-names.ts';
import { orderImages } from './images.ts';
import { mergeLatches } from './latches.ts';
import { unmixAssignments } from './mixed-assignments.ts';
import { doubtfulConstruct } from './doubts.ts';
import { headerOf, Notes } from './notes.ts';
import { parameterValues } from './overrides.ts';
import { makeJob, WRAPPER, type Reader } from './readers.ts';
import { forSlang, forVerilog, repair } from './repairs.ts';
import { compareSparseLabels } from './sparse-cases.ts';
import { StructNotes } from './structs.ts';
import { survey, type Request, type Survey } from './survey.ts';
import { TESTBENCH } from './timing.ts';
import { nameOf, splitList, type Token } from './tokens.ts';
import { renameHidingTypedefs, sharedTypedefs } from './typedefs.ts';

/** It has `modules` if it succeeded. */
interface Attempt {
  modules?: Modules;
  problems: Problem[];
  /** Set when `read_verilog` may have misread something. It is also among the problems. */
  doubtful?: boolean;
}

const isError = ({ severity }: Problem): boolean => severity === 'error';

const says = ({ problems }: Attempt, pattern: RegExp): boolean =>
  problems.some(({ message }) => pattern.test(message));

async function attempt(
  reader: Reader,
  found: Survey,
  { sources, reads, keepWires, signal }: Request,
): Promise<Attempt> {
  const parameters = found.top ? parameterValues(sources.parameters, found.top) : [];
  const outcome = await runYosys(makeJob(reader, found, parameters, keepWires), signal);
  const { succeeded, log, output, crash, lookups } = outcome;
  for (const [path, digest] of lookups) if (!reads.lookups.has(path)) reads.lookups.set(path, digest);
  const problems = parseLog(log, found);
  if (succeeded) {
    const modules = readRtlil(output, locator(found));
    const construct =
      /verilog/i.test(reader) && doubtfulConstruct([...found.needed.keys()], modules, outcome);
    if (!construct) return { modules, problems };
    const message = `Yosys may misread ${construct}, and its other reader cannot read this design`;
    return { modules, problems: [...problems, { severity: 'warning', message }], doubtful: true };
  }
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
  const undoRepairs = repair(found.needed.keys(), (unit, insert) => {
    forSlang(unit, insert);
    unmixAssignments(unit, insert);
    compareSparseLabels(unit, insert);
  });
  const noted = await eitherWay();
  undoRepairs();
  noted.modules?.forEach((module) => notes.apply(module));
  noted.modules?.forEach(mergeLatches);
  notes.remove();
  // A note in the wrong place must not cost the user their design.
  return !noted.modules && noted.problems.some((problem) => notes.contains(problem)) ? eitherWay() : noted;
}

/** Unless `patient`, it gives up on what it would take minutes over. */
async function withVerilog(
  found: Survey,
  request: Request,
  patient = true,
  structs?: StructNotes,
): Promise<Attempt> {
  const typedefs = sharedTypedefs(found);
  const undoRepairs = repair(found.needed.keys(), (unit, insert) => {
    structs?.add(unit, typedefs, insert);
    renameHidingTypedefs(unit, typedefs, insert);
    if (!patient) stopLongFills(unit, insert);
    widenCaseLabels(unit, insert);
    forVerilog(unit, insert);
    shadowGenerateNames(unit, insert);
  });
  let result = await attempt('verilog', found, request);
  if (!found.needsSlang && says(result, /^syntax error/)) {
    // Older code may use words such as `bit` and `do` as names.
    const older = await attempt('oldVerilog', found, request);
    if (older.modules) result = older;
  }
  undoRepairs();
  // It takes a name in another instance for a new wire.
  const reachingOut = result.problems.filter(({ message }) => /^".*\..*" is not declared/.test(message));
  if (reachingOut.length > 0) {
    const refused = ({ message }: Problem): string => `cannot find ${message.split(' ')[0]}`;
    return { problems: reachingOut.map((each) => ({ ...each, severity: 'error', message: refused(each) })) };
  }
  for (const module of result.modules?.values() ?? []) {
    structs?.apply(module);
    orderImages(module);
    module.wires = module.wires.filter(
      (wire) => !isPaddingWord(wire, found.files.get(wire.source?.file ?? '')),
    );
    for (const array of module.arrays.values()) {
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
    const structs = new StructNotes();
    let verilog = await withVerilog(found, request, true, structs);
    if (!verilog.modules && !structs.isEmpty) verilog = await withVerilog(found, request);
    return verilog.modules ? verilog : slang;
  }
  const verilog = await withVerilog(found, request, false);
  if (verilog.modules && !verilog.doubtful && !says(verilog, /is not declared/)) return verilog;
  if (says(verilog, /^unknown module|has no model|^cannot find the data file/) && !verilog.modules)
    return verilog;
  const slang = await withSlang(found, request);
  if (!slang.modules && says(verilog, /\$stop. executed/)) return withVerilog(found, request);
  if (!verilog.modules) return slang.modules || slang.problems.some(({ line }) => line) ? slang : verilog;
  if (verilog.doubtful && slang.modules) return slang;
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
function surveyProblems(
  { needed, top, units }: Survey,
  applies: (problem: Problem) => boolean,
  modules?: Modules,
): Problem[] {
  const names = modules && new Set([...modules.values()].map(({ name }) => name));
  const problems = [...needed].flatMap(([unit, found]) =>
    names?.has(unit.name) === false ? [] : distinct(found.filter(applies)),
  );
  const inner = top?.instances.map(nameOf).find((name) => units.has(name));
  const advice = inner ? `; to run the design inside it, use --top ${inner}` : '';
  const isTestbench = (problem: Problem): boolean =>
    problem.message.endsWith(TESTBENCH) && top !== undefined && (needed.get(top) ?? []).includes(problem);
  return problems
    .filter(({ file }) => file !== undefined)
    .map((problem) => (isTestbench(problem) ? { ...problem, message: problem.message + advice } : problem));
}

/** Where a header only names its ports, slang numbers them as the body declares them. */
function orderPorts({ ports }: Module, unit: Token[]): void {
  const listed = splitList(headerOf(unit).ports ?? []).map(
    (item) => item.length === 1 && ports.get(nameOf(item[0])),
  );
  if (listed.every((wire) => wire !== false && wire !== undefined))
    listed.forEach((wire, position) => (wire.position = position + 1));
}

async function elaborateView(found: Survey, request: Request): Promise<Elaborated> {
  const { top, needed } = found;
  const isHopeless = top && needed.get(top)?.some((each) => isError(each) && !isInBranch(each));
  const { modules, problems } = isHopeless
    ? ({ problems: [] } as Attempt)
    : await withEitherReader(found, request);
  const isFlat = modules?.size === 1;
  // Without modules it is unknown which branches are taken, so a reader's error in another file comes first.
  const applies = modules
    ? takeBranchMarks(modules)
    : (own: Problem): boolean =>
        !isInBranch(own) || problems.some((each) => isError(each) && (each.file ?? own.file) === own.file);
  const own = surveyProblems(found, applies, isFlat ? undefined : modules);
  if (own.some(isError)) throw new InputError(own.filter(isError));
  if (!modules) throw new InputError(problems.filter(isError));

  const wrapped = modules.get(WRAPPER)?.cells[0].type;
  const topModule = top && modules.get(wrapped ?? top.name);
  if (!topModule) throw new InputError('the sources hold no module', { file: request.sources.files[0] });
  if (topModule.blackBox) {
    throw new InputError(`cannot simulate "${topModule.name}": it is a black box`, topModule.source);
  }

  orderPorts(topModule, top.tokens);
  const outlines = annotate(modules, found, request);
  return { modules, top: topModule, warnings: [...own, ...problems], outlines };
}

/** As a simulator sees it if that is possible, and otherwise as a synthesiser does. */
export async function elaborateVerilog(request: Request): Promise<Elaborated> {
  const isForSynthesis = 'SYNTHESIS' in request.sources.defines;
  const found = await survey(request, isForSynthesis);
  try {
    return await elaborateView(found, request);
  } catch (error) {
    if (!(error instanceof InputError) || isForSynthesis || !found.hasSimulationCode) throw error;
    const elaborated = await elaborateView(await survey(request, true), request).catch((second: unknown) => {
      if (!(second instanceof InputError)) throw second;
      // Mending either view would do, so the user hears of both.
      const known = new Set(error.problems.map(formatProblem));
      const others = second.problems
        .filter((problem) => !known.has(formatProblem(problem)))
        .map((problem) => ({ ...problem, message: `with -D SYNTHESIS: ${problem.message}` }));
      throw new InputError([...error.problems, ...others]);
    });
    const [cause] = error.problems;
    const message = `code for simulation only is left out, as with -D SYNTHESIS, because of this: ${cause.message}`;
    return { ...elaborated, warnings: [{ ...cause, severity: 'warning', message }, ...elaborated.warnings] };
  }
}
