// Slurm's commands, for one job array that is known by its name. No shell sees any of their arguments.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { InputError } from '../../../../shared/problem.ts';

export interface Task {
  index: number;
  /** Slurm's word for it, such as RUNNING or TIMEOUT. */
  state: string;
  isOver: boolean;
}

export interface Submission {
  name: string;
  indices: number[];
  /** The tasks start here. */
  folder: string;
  /** In that folder. `%a` stands for a task's index. */
  log: string;
  /** The script and its arguments. */
  command: string[];
  /** More options for sbatch. */
  options: string[];
}

const ENDINGS = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;

/** They would run something else, submit nothing, or hide the tasks or their logs. */
const RESERVED = [
  ...['array', 'chdir', 'clusters', 'error', 'help', 'job-name', 'open-mode', 'output', 'test-only', 'usage'],
  ...['version', 'wait', 'wrap'],
];

export function checkSbatchOptions(options: string[]): void {
  for (const option of options) {
    const [, name] = /^--([a-z][a-z-]*)(?:=.*)?$/s.exec(option) ?? [];
    if (name === undefined)
      throw new InputError(`write "${option}" as one long option of sbatch, such as --time=1:00:00`);
    // sbatch takes any prefix of a name.
    if (RESERVED.some((reserved) => reserved.startsWith(name)))
      throw new InputError(`a campaign cannot be submitted with sbatch's --${name}`);
  }
}

function call(program: string, args: string[], signal?: AbortSignal): Promise<string> {
  // A user's standing filters would make live tasks seem lost.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^S(QUEUE|CANCEL)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, signal, maxBuffer: Infinity }, (error, output, complaint) => {
      if (!error) resolve(output);
      else if (signal?.aborted) reject(signal.reason);
      else if (error.code === 'ENOENT') reject(new InputError(`Slurm's ${program} is not on the PATH`));
      else reject(new InputError(`${program} failed:\n${complaint.trim() || error.message}`));
    });
  });
}

/** Ascending numbers, as `0-3,7`. */
function rangesOf(indices: number[]): string {
  return indices
    .map((index, position) => {
      if (indices[position - 1] !== index - 1) return `,${index}`;
      return indices[position + 1] === index + 1 ? '' : `-${index}`;
    })
    .join('')
    .slice(1);
}

/** Returns the job's number. */
export async function submitArray({
  name,
  indices,
  folder,
  log,
  command,
  options,
}: Submission): Promise<string> {
  // Slurm reads the whole path as a pattern, in which a backslash would turn `%a` off.
  if (folder.includes('\\'))
    throw new InputError('Slurm cannot keep logs in a folder with a backslash in its path', { file: folder });
  const output = join(folder.replaceAll('%', '%%'), log);
  const own = {
    'job-name': name,
    array: rangesOf(indices),
    chdir: folder,
    output,
    error: output,
    'open-mode': 'append',
  };
  const printed = await call('sbatch', [
    ...options,
    ...Object.entries(own).map(([option, value]) => `--${option}=${value}`),
    '--parsable',
    ...command,
  ]);
  return printed.trim().split(';')[0];
}

/** Oldest first. Those that are over are forgotten after some minutes. */
export async function listTasks(name: string, signal?: AbortSignal): Promise<Task[]> {
  const printed = await call(
    'squeue',
    [`--name=${name}`, '--all', '--states=all', '--array', '--noheader', '--sort=i', '--format=%K %T'],
    signal,
  );
  return Array.from(printed.matchAll(/^(\d+) (\w+)$/gm), ([, index, state]) => ({
    index: Number(index),
    state,
    isOver: ENDINGS.test(state),
  }));
}

export async function cancelTasks(name: string): Promise<void> {
  await call('scancel', [`--name=${name}`]);
}
