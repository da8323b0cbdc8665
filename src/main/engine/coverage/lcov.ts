// Writes coverage as an LCOV tracefile. Toggles get one of their own, in which a bit's rise and fall are two branches.
import { resolve } from 'node:path';
import {
  groupCoverage,
  lineCounts,
  sum,
  type Coverage,
  type CoverageKind,
  type ToggleCoverage,
} from '../../../shared/coverage.ts';
import { replaceFile } from '../system/replace-file.ts';

/** Each block is one decision, with a count for each way that it can go. */
interface FileRecord {
  lines: Map<number, number>;
  blocks: { line: number; counts: number[]; isReached: boolean }[];
}

function branchRecord({ branches }: Coverage): FileRecord {
  const blocks = branches.map(({ source, hits, reached }) => ({
    line: source.line,
    counts: hits,
    isReached: reached > 0,
  }));
  return { lines: lineCounts(branches), blocks };
}

/** A count is the number of instances in which the bit did so. */
function toggleRecord({ toggles }: Coverage): FileRecord {
  const declared = new Map<string, { line: number; bits: Map<number, number[]> }>();
  const add = ({ name, bits, neverRose, neverFell }: ToggleCoverage, line: number): void => {
    const entry = declared.get(`${line} ${name}`) ?? { line, bits: new Map<number, number[]>() };
    declared.set(`${line} ${name}`, entry);
    const missed = [new Set(neverRose), new Set(neverFell)];
    for (const bit of bits)
      entry.bits.set(
        bit,
        missed.map((never, way) => (entry.bits.get(bit)?.[way] ?? 0) + Number(!never.has(bit))),
      );
  };
  for (const toggle of toggles) if (toggle.source?.line) add(toggle, toggle.source.line);

  const blocks = [...declared.values()]
    .sort((one, other) => one.line - other.line)
    .map(({ line, bits }) => {
      const counts = [...bits].sort(([one], [other]) => one - other).flatMap(([, ways]) => ways);
      return { line, counts, isReached: true };
    });
  const lines = new Map<number, number>();
  for (const { line, counts } of blocks) lines.set(line, (lines.get(line) ?? 0) + sum(counts));
  return { lines, blocks };
}

export function formatLcov(coverage: Coverage, kind: CoverageKind): string {
  const hit = (counts: number[]): number => counts.filter((count) => count > 0).length;
  const records = [...groupCoverage(coverage, 'file')].flatMap(([file, own]) => {
    const { lines, blocks } = kind === 'branches' ? branchRecord(own) : toggleRecord(own);
    if (blocks.length === 0) return [];
    let number = 0;
    const ways = blocks.flatMap(({ line, counts, isReached }, index) => {
      number = blocks[index - 1]?.line === line ? number + 1 : 0;
      return counts.map((count, way) => `BRDA:${line},${number},${way},${isReached ? count : '-'}`);
    });
    return [
      `TN:${kind}`,
      `SF:${resolve(file)}`,
      ...ways,
      `BRF:${ways.length}`,
      `BRH:${hit(blocks.flatMap(({ counts }) => counts))}`,
      ...[...lines].map(([line, count]) => `DA:${line},${count}`),
      `LF:${lines.size}`,
      `LH:${hit([...lines.values()])}`,
      'end_of_record',
    ];
  });
  return records.map((line) => `${line}\n`).join('');
}

export function writeLcov(path: string, coverage: Coverage, kind: CoverageKind): Promise<void> {
  return replaceFile(path, async (write) => write(Buffer.from(formatLcov(coverage, kind))));
}
