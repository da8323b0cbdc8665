// What the user is told when their input is wrong, in a form that every host can show or send.

/** Lines and columns count from 1. `file` is absent for text that was typed in, such as a trigger. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  /** How many characters to underline. */
  length?: number;
}

export interface Problem extends Place {
  severity: 'error' | 'warning';
  message: string;
  /** For a place in one of a trigger's texts: the trigger's name, and which of its settings holds that text. */
  origin?: { trigger: string; setting: string };
}

/** `file:line:column: error: message`, which editors and terminals turn into a link. */
export function formatProblem({ file, line, column, severity, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${place ? `${place}: ` : ''}${severity}: ${message}`;
}

/** Bad input, as opposed to a defect of ours: exit code 2 on the command line, a problem in the window. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: Problem[];

  constructor(problems: Problem[]);
  constructor(message: string, place?: Place);
  constructor(cause: string | Problem[], place: Place = {}) {
    const problems: Problem[] =
      typeof cause === 'string' ? [{ ...place, severity: 'error', message: cause }] : cause;
    super(problems.map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

/** What is wrong with the input of some work. Empty if it succeeds. */
export function problemsOf(work: () => unknown): Problem[] {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** Does some work, and says more of where any bad input came from. */
export function relocated<Result>(work: () => Result, relocate: (problem: Problem) => Problem): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(relocate)) : error;
  }
}
