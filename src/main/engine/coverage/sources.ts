// Reads a run's sources again, for what coverage needs to know of their text.
import { InputError, type Place, type Problem } from '../../../shared/problem.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import { expandFileLists } from '../frontend/file-list.ts';
import { isNetlistFile } from '../frontend/netlist-files.ts';
import { Reads } from '../frontend/reads.ts';
import type { Unit } from '../frontend/verilog/outline.ts';
import type { SourceFile } from '../frontend/verilog/source-file.ts';
import { survey } from '../frontend/verilog/survey.ts';
import { nameOf, textAt, TOKEN } from '../frontend/verilog/tokens.ts';
import type { RunPlan } from '../stimulus/plan.ts';

export interface DesignText {
  settings: DesignSettings;
  /** The user's modules, interfaces and packages that the top may need. */
  units: Unit[];
  /** By module, the variables that count a `for` loop. */
  loopVariables: Map<string, Set<string>>;
  /** Whether a place is between `// coverage off` and `// coverage on`. */
  isExcluded(place: Place): boolean;
}

const SWITCH = /^\/[/*]\s*(?:\w+\s+)?coverage[ _](on|off)\b/;

/** The front end's warning that it has fallen back on what a synthesiser sees. */
export const isSynthesisFallback = ({ message }: Problem): boolean =>
  message.startsWith('code for simulation only is left out');

/** Each from one line up to another, inclusive. */
function excludedLines(file: SourceFile): [number, number][] {
  const ranges: [number, number][] = [];
  if (!file.text.includes('coverage')) return ranges;
  for (const { 0: text, index } of file.text.matchAll(TOKEN)) {
    const state = SWITCH.exec(text)?.[1];
    const open = ranges.find(([, last]) => last === Infinity);
    if (state === 'off' && !open) ranges.push([file.place(index).line ?? 0, Infinity]);
    else if (state === 'on' && open) open[1] = file.place(index).line ?? 0;
  }
  return ranges;
}

function loopVariablesOf({ tokens }: Unit): Set<string> {
  const isCounter = (index: number): boolean =>
    textAt(tokens, index - 2) === 'for' && textAt(tokens, index + 1) === '=';
  return new Set(tokens.filter((_, index) => isCounter(index)).map(nameOf));
}

/** Nothing if the design is a netlist. Throws if a file is no longer what the run was built from. */
export async function readDesignText(
  { origin, warnings }: Pick<RunPlan, 'origin' | 'warnings'>,
  signal?: AbortSignal,
): Promise<DesignText | undefined> {
  if (!origin) return undefined;
  const reads = new Reads();
  const { defines } = origin.settings;
  const settings = {
    ...origin.settings,
    defines: warnings.some(isSynthesisFallback) ? { ...defines, SYNTHESIS: '1' } : defines,
  };
  const { sources } = expandFileLists(settings, reads);
  if (sources.files.some(isNetlistFile)) return undefined;
  for (const [file, digest] of origin.lookups) {
    if (reads.digest(file) !== digest)
      throw new InputError(
        'this file has changed since the design was built; build it again to measure coverage',
        { file },
      );
  }

  const {
    needed,
    units: all,
    files,
  } = await survey({ sources, reads, signal }, 'SYNTHESIS' in sources.defines);
  const units = [...all.values()].filter(
    (unit) =>
      unit.tokens[0].file.path !== undefined && (needed.has(unit) || /^(package|interface)$/.test(unit.kind)),
  );
  const excluded = new Map([...files].map(([path, file]) => [path, excludedLines(file)]));
  return {
    settings,
    units,
    loopVariables: new Map(units.map((unit) => [unit.name, loopVariablesOf(unit)])),
    isExcluded: ({ file = '', line = 0 }) =>
      excluded.get(file)?.some(([first, last]) => first <= line && line <= last) ?? false,
  };
}
