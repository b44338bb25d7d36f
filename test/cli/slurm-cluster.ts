import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { lookup } from 'node:dns/promises';
import { onTestFinished, vi } from 'vitest';

export const eventually = (check) => vi.waitUntil(check, { timeout: 200_000, interval: 20 });

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a Slurm of one node on loopback for the present test, or skips the test. Returns the way to call its tools. */
export async function startSlurm(context) {
  const missing = ['munged', 'slurmctld', 'slurmd', 'sbatch'].find((tool) => spawnSync('which', [tool]).status !== 0);
  context.skip(missing !== undefined, `${missing} is not installed (Debian: slurmctld slurmd slurm-client munge)`);
  context.skip(process.getuid() !== 0, 'a Slurm of its own needs root');
  // Slurm listens on the address of the host's name.
  const { address } = await lookup(hostname(), 4);
  context.skip(!address.startsWith('127.'), "this host's name is not a loopback address");

  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  const at = (name) => join(folder, name);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('key'), randomBytes(1024), { mode: 0o400 });
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${hostname().split('.')[0]}(${address})`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    SlurmUser: 'root',
    // A requeued job waits for its old credential to expire.
    AuthInfo: `socket=${at('munge.sock')},cred_expire=5`,
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('slurmctld.pid'),
    SlurmdPidFile: at('slurmd.pid'),
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SchedulerParameters: 'sched_interval=1,batch_sched_delay=0',
    SlurmdParameters: 'config_overrides',
    NodeName: `n1 NodeHostname=localhost NodeAddr=${address} CPUs=2 State=UNKNOWN`,
    PartitionName: 'main Nodes=n1 Default=YES State=UP',
  };
  writeFileSync(
    at('slurm.conf'),
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(''),
  );
  vi.stubEnv('SLURM_CONF', at('slurm.conf'));

  const daemons = [];
  const start = (tool, ...words) => daemons.push(spawn(tool, words, { stdio: 'ignore' }));
  const call = (tool, ...words) => execFileSync(tool, words, { encoding: 'utf8', stdio: 'pipe' }).trim();
  onTestFinished(async () => {
    spawnSync('scancel', ['--partition=main', '--signal=KILL']);
    for (const daemon of daemons.toReversed()) if (daemon.kill()) await once(daemon, 'exit');
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true });
  });
  const files = { 'key-file': 'key', socket: 'munge.sock', 'pid-file': 'munged.pid', 'seed-file': 'munged.seed' };
  start('munged', '-F', '--force', ...Object.entries(files).map(([option, name]) => `--${option}=${at(name)}`));
  await eventually(() => existsSync(at('munge.sock')));
  start('slurmctld', '-D');
  start('slurmd', '-D', '-N', 'n1');
  await eventually(() => `${spawnSync('sinfo', ['-h', '-o', '%T']).stdout}`.trim() === 'idle');
  return call;
}
