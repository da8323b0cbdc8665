// The command line's grammar and help. A command's code is loaded only when it runs, to start quickly.
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { didYouMean } from '../engine/system/suggest.ts';
import { packageVersion } from '../workbench/version.ts';
import { DEFAULT_PORT, wholeNumber, type ServeOptions } from './options.ts';

function withServeOptions(command: Command): Command {
  return command
    .argument('[FILE...]', 'a project, or sources')
    .option(
      '--port <N>',
      `the port to serve on (default: ${DEFAULT_PORT}, or a free one)`,
      wholeNumber(0, 65_535),
    )
    .option('--no-open', 'do not start a browser')
    .option('--json', 'print the address as JSON');
}

export function createProgram(): Command {
  const program = new Command('overscope')
    .description(
      'Simulate Verilog, trigger on the rare event, and see any signal at any cycle.\nWith no command, opens the desktop app.',
    )
    .usage('[FILE...] | COMMAND [options]')
    .version(packageVersion())
    .helpCommand(true)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();

  withServeOptions(program).action(async (files: string[], options: ServeOptions) => {
    const [first] = files;
    if (first !== undefined && /^[\w-]+$/.test(first) && !existsSync(first)) {
      const names = program.commands.map((command) => command.name());
      program.error(`error: "${first}" is neither a command nor a file${didYouMean(first, names)}`);
    }
    await (await import('./desktop.ts')).desktop(files, options);
  });

  withServeOptions(program.command('serve'))
    .description('open the same workbench in a browser, on loopback')
    .action(async (files: string[], options: ServeOptions) =>
      (await import('./serve.ts')).serve(files, options),
    );

  return program;
}
