// Which registers and memories to protect: those that globs name, or those that failed most in a campaign.
import { z } from 'zod';
import { parseFaults } from '../../../shared/fault.ts';
import { InputError } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import type { FaultVerdict } from '../fault/campaign/report.ts';
import { selectSignal } from '../netlist/names.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { globMatcher } from '../system/glob.ts';
import { readText } from '../system/text.ts';
import { pathsOf, readBehind, type Schematic, type State } from './schematic.ts';

/** A memory and its read registers are one block RAM, so to choose one of them is to choose all. */
export function matchState(schematic: Schematic, globs: readonly string[]): Set<State> {
  const { top, graph, storage, memories } = schematic;
  const all = [...storage, ...memories];
  const chosen = new Set<State>(
    globs.flatMap((glob) => {
      const matches = globMatcher(glob);
      const matching = (prefix: string): State[] =>
        all.filter(({ path }) => path !== undefined && matches(prefix + path));
      // As in `--sites`, a glob may start with the top module's name.
      const found = [matching(''), matching(`${top}.`)].find(({ length }) => length > 0);
      if (found) return found;
      throw new InputError(
        `"${glob}" names no whole register or memory to protect${didYouMean(glob, pathsOf(all))}`,
      );
    }),
  );
  const blocks = memories.map((memory): State[] => [memory]);
  for (const register of storage) {
    const read = readBehind(schematic, register);
    if (read !== undefined) blocks[graph.nodes[read].index].push(register);
  }
  for (const block of blocks)
    if (block.some((part) => chosen.has(part))) block.forEach((part) => chosen.add(part));
  return chosen;
}

/** Most failures first. A fault with several sites counts for each, and one on a wire for nothing. */
export function mostVulnerable(netlist: Netlist, verdicts: Iterable<FaultVerdict>, count: number): string[] {
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`cannot protect the ${count} most vulnerable`);
  const failures = new Map<string, number>();
  for (const { fault, outcome } of verdicts) {
    for (const { signal: site } of outcome === 'failure' ? parseFaults([fault]) : []) {
      if (site.includes('->')) continue;
      const { path, kind } = selectSignal(netlist, site).signal;
      if (kind !== 'wire') failures.set(path, (failures.get(path) ?? 0) + 1);
    }
  }
  if (failures.size === 0)
    throw new InputError('no register or memory failed in the campaign, so none is the most vulnerable');
  return [...failures]
    .sort(([one, ones], [other, others]) => others - ones || (one < other ? -1 : 1))
    .slice(0, count)
    .map(([path]) => path);
}

const reportSchema = z.object({
  top: z.string().optional(),
  counts: z.object({}),
  faults: z.array(z.object({ fault: z.string(), outcome: z.string() })).optional(),
});

/** The same, from a campaign's JSON report. */
export function mostVulnerableIn(netlist: Netlist, file: string, count: number): string[] {
  const text = readText(file);
  let report;
  try {
    report = reportSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError("this is not a campaign's JSON report", { file });
  }
  if (report.top !== undefined && report.top !== netlist.top)
    throw new InputError(`this report is of "${report.top}", and the design is "${netlist.top}"`, { file });
  if (!report.faults)
    throw new InputError('this report lists no faults; run the campaign without --summary', { file });
  try {
    return mostVulnerable(netlist, report.faults as FaultVerdict[], count);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}
