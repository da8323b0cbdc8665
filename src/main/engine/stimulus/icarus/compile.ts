// Compiles a Verilog testbench with the design's sources in Icarus, and finds the design's instance in it.
import { writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import type { Sources } from '../../frontend/file-list.ts';
import { defineLines } from '../../frontend/verilog/overrides.ts';
import { findFamily } from '../../frontend/verilog/primitives.ts';
import { readText } from '../../system/text.ts';
import { ambiguity, scopesNamed } from '../dump/instance.ts';
import type { PlanOptions } from '../plan.ts';
import { readHierarchy, type IcarusScope } from './hierarchy.ts';
import { runTool } from './tools.ts';

export interface CompiledBench {
  instance: IcarusScope;
  /** The instance's parameters that differ from the design's defaults, or that the project sets. */
  parameters: Record<string, string>;
  /** One unit of Icarus's time is 10^exponent seconds. */
  exponent: number;
  /** Compiles again with one more file, and returns the program's path. */
  compileWith(file: string): Promise<string>;
}

/** Older Verilog may use SystemVerilog's keywords as names. */
const DIALECTS = ['-g2012', '-g2005'];
const MOST_PROBLEMS = 20;

function problemsOf(lines: string[], file: string): Problem[] {
  const located = lines.flatMap((text): Problem[] => {
    const [, path, line, message] = /^(.+?):(\d+): *(?:error: *)?(.*)$/.exec(text) ?? [];
    if (!path || /^(warning|:|\.\.\.)/.test(message)) return [];
    return [
      {
        severity: 'error',
        file: resolve(dirname(file), path),
        line: Number(line),
        message: `Icarus: ${message}`,
      },
    ];
  });
  if (located.length > 0) return located.slice(0, MOST_PROBLEMS);
  return [{ severity: 'error', file, message: `Icarus cannot compile this testbench: ${lines.join(' ')}` }];
}

/** Yosys's models, if what Icarus lacks is FPGA primitives. */
async function missingModels(
  lines: string[],
  files: string[],
  signal?: AbortSignal,
): Promise<string | undefined> {
  const names = lines.flatMap((line) => /Unknown module type: (\S+)/.exec(line)?.[1] ?? []);
  const hasPortZ = names.length > 0 && files.some((file) => /\.Z\s*\(/.test(readText(file)));
  const family = await findFamily([...new Set(names)], hasPortZ, signal);
  // Icarus 11 cannot read a port's default value.
  return family && `\`define NO_ICE40_DEFAULT_ASSIGNMENTS\n${family.models}`;
}

/** `work` is a folder for its files. */
export async function compileBench(
  file: string,
  sources: Sources & { top: string },
  named: string | undefined,
  work: string,
  { signal, onFile }: PlanOptions,
): Promise<CompiledBench> {
  const [prelude, program, listing] = ['prelude.v', 'program.vvp', 'files'].map((name) => join(work, name));
  // Sources without a time scale get the testbench's, as they would if it came first.
  const [timescale = ''] = /^\s*`timescale.*/m.exec(readText(file)) ?? [];
  await writeFile(prelude, `${defineLines(sources.defines)}${timescale}\n`);
  const folders = new Set([...sources.includeDirs, dirname(file), ...sources.files.map(dirname)]);
  const settings = [
    '-grelative-include',
    ...[...folders].flatMap((folder) => ['-I', resolve(folder)]),
    ...sources.libraryFolders.flatMap((folder) => ['-y', folder]),
    ...sources.extensions.flatMap((extension) => ['-Y', extension]),
    ...sources.libraryFiles.flatMap((library) => ['-l', library]),
    ...['-o', program, `-Minclude=${listing}`],
  ];
  const compile = async (args: string[]): Promise<string[] | undefined> => {
    const lines: string[] = [];
    const onLine = (line: string): void => void lines.push(line);
    const code = await runTool('iverilog', [...settings, ...args], { cwd: dirname(file), signal, onLine });
    return code === 0 ? undefined : lines;
  };

  // A testbench may include the design, which must then not be compiled twice.
  await writeFile(listing, '');
  await compile(['-E', prelude, file]);
  const included = readText(listing)
    .split('\n')
    .filter(Boolean)
    .map((path) => resolve(dirname(file), path));
  for (const path of included) onFile?.(path);
  const files = [...sources.files.filter((path) => path !== file && !included.includes(path)), file];

  let [dialect] = DIALECTS;
  let complaints = await compile([dialect, prelude, ...files]);
  const models = complaints && (await missingModels(complaints, files, signal));
  if (models) {
    const library = join(work, 'primitives.v');
    await writeFile(library, models);
    settings.push('-l', library);
    complaints = await compile([dialect, prelude, ...files]);
  }
  if (complaints && (await compile([(dialect = DIALECTS[1]), prelude, ...files])))
    throw new InputError(problemsOf(complaints, file));
  const { scopes, exponent } = readHierarchy(readText(program));
  const { top } = sources;
  const all = scopes.filter(({ module, isRoot }) => module === top && !isRoot);
  if (all.length === 0) throw new InputError(`this testbench has no instance of ${top}`, { file });
  const candidates = named === undefined ? all : scopesNamed(all, named, file);
  if (candidates.length > 1) throw ambiguity(top, candidates, file);

  const [instance] = candidates;
  const alone = instance.parameters.size > 0 && !(await compile([dialect, '-s', top, prelude, ...files]));
  const defaults = alone
    ? readHierarchy(readText(program)).scopes.find(({ path }) => path === top)
    : undefined;
  const differing = [...instance.parameters].filter(
    ([name, value]) => name in sources.parameters || defaults?.parameters.get(name) !== value,
  );
  return {
    instance,
    exponent,
    parameters: Object.fromEntries(differing),
    async compileWith(extra) {
      const lines = await compile([dialect, prelude, extra, ...files]);
      if (lines) throw new InputError(problemsOf(lines, file));
      return program;
    },
  };
}
