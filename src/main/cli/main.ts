// The `overscope` command's process: runs the program, and turns its outcome into an exit code.
import { CommanderError } from 'commander';
import { InputError } from '../../shared/problem.ts';
import { EXIT } from './exit.ts';
import { interruption } from './interrupt.ts';
import { clearProgress, note, reportProblems } from './output.ts';
import { createProgram } from './program.ts';

function fail(error: unknown): void {
  clearProgress();
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (interruption()) {
    note('Cancelled.');
    process.exitCode = interruption();
  } else if (error instanceof InputError) {
    reportProblems(error.problems);
    process.exitCode = EXIT.badInput;
  } else {
    console.error('internal error:', error);
    process.exitCode = EXIT.defect;
  }
}

// A reader such as `head` may leave before we are done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
  process.exit();
});

createProgram().parseAsync().catch(fail);
