// What a command writes: results to standard output, and problems and progress to standard error.
import { isAbsolute, relative } from 'node:path';
import { formatProblem, type Problem } from '../../shared/problem.ts';

const CLEAR_LINE = '\r\x1b[K';
let progressShown = false;

/** One line that is rewritten in place, and only on a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || Infinity) - 1));
  progressShown = true;
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

/** Relative if it is below the working folder, as a compiler would name it. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short === '' || short.startsWith('..') || isAbsolute(short) ? path : short;
}

export function reportProblems(problems: Problem[]): void {
  for (const problem of problems)
    note(formatProblem({ ...problem, file: problem.file && shortPath(problem.file) }));
}

export const count = (value: number): string => value.toLocaleString('en-US');
export const hex = (value: bigint): string => `0x${value.toString(16)}`;
