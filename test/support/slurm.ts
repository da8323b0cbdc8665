// A private Slurm of one node, on loopback, with its own configuration, key and state in a temporary folder.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { absent, findTool, missing } from './tools.ts';

const DAEMONS = ['munged', 'slurmctld', 'slurmd'];

/** Only root has /usr/sbin on the PATH. */
const findDaemon = (name) => findTool(name) ?? [join('/usr/sbin', name)].find(existsSync);

export const missingSlurm = () =>
  missing('sbatch', 'squeue', 'scancel', 'sinfo') || DAEMONS.some((name) => absent(name, findDaemon(name)));

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
PlugStackConfig=${folder}/plugstack.conf
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=node Default=YES
PartitionName=closed Nodes=node State=DOWN
`;
}

/** `env` points Slurm's commands at it, and `call` runs one of them. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'overscope-slurm-'));
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  const options = { env: { ...process.env, ...env }, cwd: folder };
  const call = (program, ...args) =>
    execFileSync(program, args, { ...options, encoding: 'utf8', stdio: 'pipe' }).trim();

  let log = '';
  const daemons = [];
  const start = (name, ...args) => {
    const daemon = spawn(findDaemon(name), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    daemon.stderr.on('data', (text) => (log += text));
    daemons.unshift({ daemon, ended: once(daemon, 'exit') });
  };
  const until = (what, holds) =>
    vi.waitFor(
      () => {
        if (!holds()) throw new Error(`${what} is not ready:\n${log}`);
      },
      { timeout: 60_000, interval: 50 },
    );
  const killDaemons = async () => {
    for (const { daemon } of daemons) daemon.kill('SIGKILL');
    await Promise.all(daemons.map(({ ended }) => ended));
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
    // It would otherwise insist on a socket that other users can reach.
    start(
      'munged',
      '--foreground',
      '--force',
      ...Object.entries(files).map(([option, ending]) => `--${option}=${folder}/munge.${ending}`),
    );
    await until('munged', () => existsSync(join(folder, 'munge.socket')));
    start('slurmctld', '-D');
    await until('slurmctld', () => log.includes('Running as primary controller'));
    start('slurmd', '-D', '-N', 'node');
    await until('slurmd', () => call('sinfo', '--noheader', '--partition=main', '--format=%T') === 'idle');
  } catch (error) {
    await killDaemons();
    throw error;
  }

  const stop = async () => {
    try {
      call('scancel', '--me');
      await until('the queue', () => call('squeue', '--noheader') === '');
    } finally {
      await killDaemons();
    }
  };
  return { env, call, stop };
}
