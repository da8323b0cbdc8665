// The grammar and help of campaigns beyond one machine.
import { Option, type Command } from 'commander';
import {
  parseText,
  repeated,
  wholeNumber,
  type MergeOptions,
  type OutputOptions,
  type SlurmOptions,
} from './options.ts';

const MOST_SHARDS = 100_000;

export function withSlurmOptions(campaign: Command): Command {
  return campaign
    .optionsGroup('On a Slurm cluster:')
    .addOption(
      new Option('--slurm <DIR>', 'run as a job array, kept in a folder that every node can reach')
        .argParser(parseText)
        .conflicts('shard'),
    )
    .option('--shards <N>', 'the number of tasks', wholeNumber(1, MOST_SHARDS))
    .option(
      '--sbatch <OPTION>',
      'an option for sbatch, as in --sbatch=--time=30; repeatable',
      repeated(parseText),
    )
    .option('--retries <N>', 'how many times a lost shard is run again (default: 3)', wholeNumber())
    .addOption(new Option('--no-wait', 'submit, and leave').conflicts(['output', 'summary', 'retries']))
    .hook('preAction', () => {
      const { slurm, shards, sbatch, retries, wait } = campaign.opts<Partial<SlurmOptions>>();
      if (slurm !== undefined && shards === undefined) campaign.error('error: --slurm needs --shards');
      if (slurm === undefined && ((shards ?? sbatch ?? retries) !== undefined || !wait))
        campaign.error('error: --shards, --sbatch, --retries and --no-wait need --slurm');
    });
}

export function addClusterCommands(program: Command): void {
  program
    .command('merge')
    .description("put the reports of a campaign's shards together")
    .argument('<REPORT...>', 'the JSON report of every shard, in any order')
    .option('-o, --output <OUT>', 'write the report: .json, .csv or .html', parseText)
    .option('--summary', 'leave the list of faults out of the JSON or the HTML')
    .option('--json', 'print one JSON document')
    .action(async (files: string[], options: MergeOptions) =>
      (await import('./cluster.ts')).merge(files, options),
    );

  const slurm = program.command('slurm').description('look at or cancel a campaign that runs on Slurm');
  const actions = { status: 'say how far it has come', cancel: 'stop its tasks, and keep what they decided' };
  for (const name of ['status', 'cancel'] as const) {
    slurm
      .command(name)
      .description(actions[name])
      .argument('<DIR>', 'the folder that was given to --slurm')
      .option('--json', 'print one JSON document')
      .action(async (folder: string, options: OutputOptions) =>
        (await import('./cluster.ts'))[name](folder, options),
      );
  }
}
