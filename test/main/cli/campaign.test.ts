import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shiftCircuit } from '../../support/circuit.ts';
import { overscope, startCommand } from '../../support/cli.ts';
import { stallAtJournal } from '../../support/stall.ts';
import { scratch } from '../../support/tools.ts';

const DESIGN = 'top.bench --stimulus open.csv';

/** `b` is 1 and `a` is 0, so a flip of `shownN` in cycle C is `y` in cycle C + 2 - N. */
function workplace(env = {}) {
  const cwd = scratch({ 'top.bench': shiftCircuit(3), 'open.csv': 'a,b\n0,1\n' });
  // With no Slurm on the PATH, a mistake here can submit nothing.
  const options = { cwd, env: { OVERSCOPE_CACHE: join(cwd, 'cache'), PATH: cwd, ...env } };
  const run = (line) => overscope(line.split(' '), options);
  return { cwd, options, run, json: async (line) => JSON.parse((await run(`${line} --json`)).stdout) };
}

it('prints the JSON of the contract, and merges shards that count from 0 or from 1', async () => {
  const { cwd, run, json } = workplace();
  const campaign = `campaign ${DESIGN} --model seu --cycles 4 --sites shown0,hidden0 --window 2-3`;
  const [whole, summary] = await Promise.all([
    run(`${campaign} --json`),
    json(`${campaign} --summary --detect shown1`),
    ...[0, 1, 2].map((shard) => run(`${campaign} --shard ${shard}/2 -o ${shard}.json`)),
  ]);
  expect(JSON.parse(whole.stdout)).toMatchObject({
    total: 4,
    counts: { masked: 0, latent: 3, failure: 1, detected: 0 },
    faults: [
      { fault: 'flip:shown0@2', outcome: 'failure', cycle: 4 },
      { fault: 'flip:hidden0@2', outcome: 'latent' },
      { fault: 'flip:shown0@3', outcome: 'latent' },
      { fault: 'flip:hidden0@3', outcome: 'latent' },
    ],
  });
  expect([summary.counts, summary.faults]).toEqual([
    { masked: 0, latent: 2, failure: 0, detected: 2 },
    undefined,
  ]);
  expect(readFileSync(join(cwd, '2.json'), 'utf8')).toBe(readFileSync(join(cwd, '0.json'), 'utf8'));
  const [merged, repeated] = await Promise.all([
    run('merge 1.json 2.json --json'),
    run('merge 0.json 2.json'),
  ]);
  expect(merged.stdout).toBe(whole.stdout);
  expect(repeated).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('shard 1/2 is missing'),
  });
});

it('goes on after SIGKILL, with nothing lost', async () => {
  const stall = stallAtJournal();
  const { cwd, options, run } = workplace(stall.env);
  const campaign = `campaign ${DESIGN} --model seu --cycles 199 --jobs 1 --json`;
  const killed = startCommand(campaign.split(' '), options);
  process.kill(await stall.stalled(), 'SIGKILL');
  expect(await killed.ended).toMatchObject({ signal: 'SIGKILL', stdout: '' });
  const [resumed, whole] = await Promise.all([run(campaign), workplace().run(campaign)]);
  expect(resumed.stderr).toContain('Going on from 512 faults');
  expect([JSON.parse(resumed.stdout).total, resumed.stdout]).toEqual([1200, whole.stdout]);
  expect(readdirSync(join(cwd, 'cache/campaigns'))).toEqual([]);
});

it('refuses bad options', async () => {
  const { run } = workplace();
  const cases = Object.entries({
    '--shard 3/2': 'Expected I/N',
    '--window 9-2': 'the window ends in cycle 2',
    '--sites absent': 'absent',
    '--shards 2': 'need --slurm',
    '--slurm runs': '--slurm needs --shards',
    '--slurm runs --shards 2 --sbatch=--wra=true': "cannot be submitted with sbatch's --wra",
    '--slurm . --shards 2': 'this folder holds other files',
    '--slurm runs --shards 2': "Slurm's squeue is not on the PATH",
  });
  const results = await Promise.all(
    cases.map(([options]) => run(`campaign ${DESIGN} --model seu ${options}`)),
  );
  expect(results).toMatchObject(
    cases.map(([, text]) => ({ code: 2, stdout: '', stderr: expect.stringContaining(text) })),
  );
});

it('injects single faults into run and capture', async () => {
  const { run, json } = workplace();
  const [ran, captured, bad] = await Promise.all([
    json(`run ${DESIGN} --cycles 5 --print y,hidden0 --fault flip:shown0@3 --fault stuck1:fed@4-4`),
    json(
      `capture ${DESIGN} --cycles 20 --trigger y --signals shown2 --depth 3 --pre 1 --fault flip:shown1@7`,
    ),
    run(`run ${DESIGN} --fault flip:shown0`),
  ]);
  expect(ran).toMatchObject({ cycles: 5, values: { y: '0x1', hidden0: '0x1' } });
  expect(captured.segments).toMatchObject([
    { trigger: 8, cycles: [7, 8, 9], values: { shown2: ['0x0', '0x1', '0x0'] } },
  ]);
  expect(bad).toMatchObject({ code: 2, stderr: expect.stringContaining('expected flip:SIGNAL@CYCLE') });
});

it.each([
  `campaign ${DESIGN} --model seu -o ./top.bench`,
  `campaign ${DESIGN} --model seu -o open.csv`,
  `coverage ${DESIGN} --toggles open.csv`,
  `run ${DESIGN} --vcd top.bench`,
  `export-trigger ${DESIGN} --trigger a -o top.bench`,
])('writes over no source: %s', async (line) => {
  const { cwd, run } = workplace();
  const contents = () => ['top.bench', 'open.csv'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  const before = contents();
  expect((await run(line)).stderr).toContain("one of the design's own sources");
  expect(contents()).toEqual(before);
});
