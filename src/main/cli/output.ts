// What a command writes: results to standard output, and problems and progress to standard error.
import { isAbsolute, relative } from 'node:path';
import { formatProblem, type Problem } from '../../shared/problem.ts';

const CLEAR_LINE = '\r\x1b[K';
let progressShown = false;
/** The stream on which the design has left a line unfinished. */
let unfinished: NodeJS.WriteStream | undefined;

/** One line that is rewritten in place, and only on a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || unfinished?.isTTY) return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || Infinity) - 1));
  progressShown = true;
}

export const percentage =
  (label: string) =>
  (fraction: number): void =>
    showProgress(`${label}: ${Math.floor(100 * fraction)}%`);

export function showStage(stage: string, fraction?: number): void {
  if (fraction === undefined) showProgress(`${stage}…`);
  else percentage(stage)(fraction);
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** The design's own text, exactly as it wrote it. */
export function relay(stream: NodeJS.WriteStream, text: string): void {
  if (text === '') return;
  clearProgress();
  stream.write(text);
  unfinished = text.endsWith('\n') ? undefined : stream;
}

function writeLine(stream: NodeJS.WriteStream, text: string): void {
  if (unfinished && (unfinished === stream || unfinished.isTTY)) relay(unfinished, '\n');
  clearProgress();
  stream.write(`${text}\n`);
}

export const print = (text: string): void => writeLine(process.stdout, text);
export const note = (text: string): void => writeLine(process.stderr, text);

/** Times, which may pass 2^53, become strings of digits. */
export const printJson = (document: object): void =>
  print(JSON.stringify(document, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)));

/** The cells of each column are padded to one width. */
export function tableLines(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

export const printTable = (rows: string[][]): void => tableLines(rows).forEach((line) => print(line));

/** Relative if it is below the working folder, as a compiler would name it. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short === '' || short.startsWith('..') || isAbsolute(short) ? path : short;
}

export function reportProblems(problems: Problem[]): void {
  for (const problem of problems)
    note(formatProblem({ ...problem, file: problem.file && shortPath(problem.file) }));
}

export const hex = (value: bigint): string => `0x${value.toString(16)}`;
