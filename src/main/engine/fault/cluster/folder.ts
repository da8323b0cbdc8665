// The folder that a campaign on a cluster lives in. It holds all that a task or a later submitter needs to know.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { campaignSchema } from '../../../../shared/campaign.ts';
import { InputError } from '../../../../shared/problem.ts';
import { designSchema, runSchema } from '../../../../shared/project.ts';
import { replaceFile } from '../../system/replace-file.ts';
import { fileError, readText } from '../../system/text.ts';
import { differenceOf } from './merge.ts';

const HEADER = { format: 'overscope-cluster-campaign', version: 1 } as const;
const MANIFEST = 'campaign.json';

/** The same for every campaign: all else comes as arguments, which the shell does not read. */
const SCRIPT_TEXT = '#!/bin/sh\nexec "$@"\n';

const manifestSchema = z.object({
  format: z.literal(HEADER.format),
  version: z.literal(HEADER.version),
  fingerprint: z.string(),
  shards: z.number().int().positive(),
  /** Faults, in all shards. */
  total: z.number().int().nonnegative(),
  /** Paths are absolute. */
  design: designSchema,
  run: runSchema,
  settings: campaignSchema,
  /** The submitter's, since includes and data files are looked for there too. */
  workingFolder: z.string(),
});

export type Manifest = Omit<z.infer<typeof manifestSchema>, keyof typeof HEADER>;

export interface Cluster extends Manifest {
  /** Absolute, and without links. */
  folder: string;
  /** Of all its jobs. Slurm is asked by name, so no list of them can be lost with a submitter. */
  jobName: string;
}

export const SCRIPT = 'task.sh';
/** While it exists, nothing is submitted again. */
export const CANCELLED = 'cancelled';

export const shardFile = (shard: number | '%a', kind: 'json' | 'log' | 'progress'): string =>
  `shard-${shard}.${kind}`;

export const reportOf = ({ folder }: Cluster, shard: number): string =>
  join(folder, shardFile(shard, 'json'));

/** Empty if there is none yet. */
export function shardText({ folder }: Cluster, shard: number, kind: 'log' | 'progress'): string {
  try {
    return readFileSync(join(folder, shardFile(shard, kind)), 'utf8');
  } catch {
    return '';
  }
}

export const writeInto = (folder: string, name: string, text: string): Promise<void> =>
  replaceFile(join(folder, name), async (write) => write(Buffer.from(text)));

export function readCluster(path: string): Cluster {
  const file = join(path, MANIFEST);
  if (!existsSync(file))
    throw new InputError('no campaign has been submitted from this folder', { file: path });
  const text = readText(file);
  let manifest: Manifest;
  try {
    manifest = manifestSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError('this campaign cannot be read: it is damaged, or a later version wrote it', {
      file,
    });
  }
  const folder = realpathSync(path);
  const digest = createHash('sha256')
    .update(`${folder}\0${manifest.fingerprint}\0${manifest.shards}`)
    .digest('hex');
  return { ...manifest, folder, jobName: `overscope-${digest.slice(0, 12)}` };
}

/** The folder must be new, empty, or of the same campaign, whose sources may have moved. */
export async function claimFolder(folder: string, manifest: Manifest): Promise<Cluster> {
  let names: string[];
  try {
    mkdirSync(folder, { recursive: true });
    names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError('write', folder, error);
    throw new InputError('this is a file, and a campaign needs a folder', { file: folder });
  }
  if (names.includes(MANIFEST)) {
    const old = readCluster(folder);
    const difference = differenceOf({ ...old, count: old.shards }, { ...manifest, count: manifest.shards });
    if (difference)
      throw new InputError(`this folder holds another campaign: it has ${difference}`, { file: folder });
  } else if (names.length > 0) {
    throw new InputError('this folder holds other files; name a new or an empty one', { file: folder });
  }
  await writeInto(folder, MANIFEST, `${JSON.stringify({ ...HEADER, ...manifest }, undefined, 2)}\n`);
  await writeInto(folder, SCRIPT, SCRIPT_TEXT);
  return readCluster(folder);
}
