import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shiftCircuit } from '../../support/circuit.ts';
import { overscope, startCommand } from '../../support/cli.ts';
import { missingSlurm, startSlurm } from '../../support/slurm.ts';
import { stallAtJournal } from '../../support/stall.ts';
import { scratch } from '../../support/tools.ts';

const SOURCE = `it's a "shift" $(touch ran).bench`;
const FOLDER = `runs; 100%j 'of' "them" \`touch ran\``;
const CAMPAIGN = ['campaign', SOURCE, ...'--model seu --stimulus random --cycles 99'.split(' ')];

describe.skipIf(missingSlurm())('on Slurm', () => {
  let slurm;
  beforeAll(async () => void (slurm = await startSlurm()));
  afterAll(() => slurm?.stop());

  function workplace(env = {}) {
    const cwd = scratch({ [SOURCE]: shiftCircuit() });
    const options = { cwd, env: { ...slurm.env, OVERSCOPE_CACHE: join(cwd, 'cache'), ...env } };
    return { cwd, options, read: (...path) => readFileSync(join(cwd, ...path), 'utf8') };
  }

  it('gives the report of a local run, though its submitter and one task are killed', async () => {
    const stall = stallAtJournal('-1-of-2');
    const { cwd, options, read } = workplace({ ...stall.env, SQUEUE_PARTITION: 'closed' });
    const command = [
      ...CAMPAIGN,
      '--slurm',
      FOLDER,
      '--shards',
      '2',
      '--sbatch=--comment=$(touch ran)',
      '-o',
      'cluster.json',
    ];
    const local = overscope([...CAMPAIGN, '-o', 'local.json'], options);
    const first = startCommand(command, options);
    const job = await first.printed(/(?<=Submitted 2 shards as job )\d+/);
    await first.stop('SIGKILL');
    await stall.stalled();

    const second = startCommand(command, options);
    await second.printed(/Decided [\d,]+ of 2,400 faults\. Shards: .*running/);
    slurm.call('scancel', `${job}_1`);
    const { code, stdout, stderr } = await second.ended;
    expect([code, stdout]).toEqual([0, (await local).stdout]);
    expect(stderr.match(/^(Submitted|Shard ).*/gm)).toEqual([
      expect.stringMatching(/^Shard 1 was lost \(CANCELLED\)/),
    ]);
    expect(read('cluster.json')).toBe(read('local.json'));
    expect(read(FOLDER, 'shard-1.log')).toMatch(/^0 of 1,200 faults were decided before[^]*^512 of 1,200/m);
    expect(readdirSync(join(cwd, FOLDER)).filter((name) => /^ran$|journal|progress/.test(name))).toEqual([]);
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });

  it('submits without waiting, and cancels the tasks and whoever follows them', async () => {
    const { options } = workplace();
    const command = [...CAMPAIGN, '--slurm', 'runs', '--shards', '3', '--sbatch=--partition=closed'];
    const submitted = await overscope([...command, '--no-wait', '--json'], options);
    expect(JSON.parse(submitted.stdout)).toEqual({
      total: 2400,
      decided: 0,
      shards: Array(3).fill({ state: 'waiting' }),
    });
    const follower = startCommand(command, options);
    await follower.printed(/Shards: 3 waiting/);
    expect((await overscope(['slurm', 'cancel', 'runs'], options)).stdout).toContain('Shards: 3 stopped');
    expect(await follower.ended).toMatchObject({ code: 2, stderr: expect.stringContaining('was cancelled') });
    expect(slurm.call('squeue', '--noheader')).toBe('');
  });

  it('gives up on a source that has changed, with the end of the log, and then refuses the folder', async () => {
    const { cwd, options } = workplace();
    const command = [...CAMPAIGN, '--slurm', 'runs', '--shards', '1', '--retries', '1'];
    const held = await overscope([...command.slice(0, -2), '--sbatch=--hold', '--no-wait'], options);
    const follower = startCommand(command, options);
    await follower.printed(/1 waiting/);
    appendFileSync(join(cwd, SOURCE), 'OUTPUT(fed)\n');
    slurm.call('scontrol', 'release', /job (\d+)/.exec(held.stderr)[1]);
    const { code, stderr } = await follower.ended;
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /shard-0.log: error: shard 0 was lost 2 times, last as FAILED[^]*has changed since/,
    );
    expect((await overscope(command, options)).stderr).toContain(
      'another campaign: it has another design or stimulus',
    );
  });

  it("passes on sbatch's refusal", async () => {
    const command = [...CAMPAIGN, '--slurm', 'runs', '--shards', '1', '--sbatch=--partition=absent'];
    expect(await overscope(command, workplace().options)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/sbatch failed:[^]*invalid partition/),
    });
  });
});
