// Keeps elaborated designs in the user's cache folder. An entry holds the digest of every file that was read,
// and every place where one was looked for in vain, so it is used only while all of that is still so.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import type { Problem } from '../../../shared/problem.ts';
import type { Netlist, Node, Op } from '../netlist/netlist.ts';
import { cacheFolder, packageRoot } from '../system/locations.ts';
import { replaceFile } from '../system/replace-file.ts';
import { digest, kindOf, type Lookup, type Reads } from './reads.ts';

const MOST_BYTES = 512 * 1024 * 1024;
const MOST_ENTRIES = 500;
const CHECKSUM_BYTES = 20;

export interface Entry {
  netlist: Netlist;
  modules?: Uint8Array;
  warnings: Problem[];
  lookups: Lookup[];
}

/** Nodes as numbers: a million small objects are slow to deserialise. */
interface PackedNodes {
  ops: Op[];
  /** For each node its op, width, index and number of operands, and then the operands. */
  numbers: Int32Array;
  constants: bigint[];
}

function describeFiles(folder: string): string[] {
  return readdirSync(folder).flatMap((name) => {
    const status = statSync(join(folder, name));
    return status.isDirectory()
      ? describeFiles(join(folder, name))
      : `${name} ${status.size} ${status.mtimeMs}`;
  });
}

let version: string | undefined;

/** It changes with this code, with the pinned Yosys, and with V8's format for data. */
function toolVersion(): string {
  const manifest = (): string => readFileSync(join(packageRoot(), 'package.json'), 'utf8');
  return (version ??= [
    process.versions.v8,
    manifest(),
    describeFiles(dirname(fileURLToPath(import.meta.url))),
  ].join());
}

/** `inputs` is whatever decides the result. The current folder does too, since files are looked for in it. */
export const cacheKey = (inputs: unknown): string =>
  digest(JSON.stringify([toolVersion(), process.cwd(), inputs]));

function packNodes(nodes: Node[]): PackedNodes {
  const ops = [...new Set(nodes.map(({ op }) => op))];
  const numbers: number[] = [];
  const constants: bigint[] = [];
  for (const { op, width, index, operands, value } of nodes) {
    numbers.push(ops.indexOf(op), width, index, operands.length);
    for (const operand of operands) numbers.push(operand);
    if (op === 'constant') constants.push(value);
  }
  return { ops, numbers: Int32Array.from(numbers), constants };
}

function unpackNodes({ ops, numbers, constants }: PackedNodes): Node[] {
  const nodes: Node[] = [];
  for (let position = 0, constant = 0; position < numbers.length;) {
    const op = ops[numbers[position++]];
    const width = numbers[position++];
    const index = numbers[position++];
    const operands: number[] = [];
    for (let count = numbers[position++]; count > 0; count--) operands.push(numbers[position++]);
    nodes.push({ op, width, operands, index, value: op === 'constant' ? constants[constant++] : 0n });
  }
  return nodes;
}

/** JSON is the quickest way back for names, which hold no BigInt. */
interface Stored extends Omit<Entry, 'netlist'> {
  rest: Omit<Netlist, 'nodes' | 'signals'>;
  nodes: PackedNodes;
  signals: string;
}

const checksum = (bytes: Uint8Array): Buffer => createHash('sha1').update(bytes).digest();

/** Nothing, if the entry is absent, damaged or out of date. */
export function readEntry(key: string, reads: Reads): Entry | undefined {
  try {
    const path = join(cacheFolder('designs'), key);
    const bytes = readFileSync(path);
    const payload = bytes.subarray(CHECKSUM_BYTES);
    if (!checksum(payload).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
    const { lookups, warnings, modules, rest, nodes, signals } = deserialize(payload) as Stored;
    const holds = ([file, known]: Lookup): boolean =>
      known === null ? kindOf(file) !== 'file' : reads.digest(file) === known;
    if (!lookups.every(holds)) return undefined;
    utimesSync(path, new Date(), new Date());
    const named = JSON.parse(signals) as (Netlist['signals'] extends Map<string, infer Named>
      ? Named
      : never)[];
    const netlist = {
      ...rest,
      nodes: unpackNodes(nodes),
      signals: new Map(named.map((each) => [each.path, each])),
    };
    return { netlist, modules, warnings, lookups };
  } catch {
    return undefined;
  }
}

/** Removes the entries that were used longest ago. */
function prune(folder: string): void {
  const entries = readdirSync(folder).map((name) => ({
    path: join(folder, name),
    ...statSync(join(folder, name)),
  }));
  let bytes = 0;
  entries
    .sort((one, other) => other.mtimeMs - one.mtimeMs)
    .forEach(({ path, size }, index) => {
      bytes += size;
      if (index > 0 && (bytes > MOST_BYTES || index >= MOST_ENTRIES)) rmSync(path, { force: true });
    });
}

export async function writeEntry(key: string, { netlist, ...others }: Entry): Promise<void> {
  const { nodes, signals, ...rest } = netlist;
  const folder = cacheFolder('designs');
  try {
    const stored: Stored = {
      ...others,
      rest,
      nodes: packNodes(nodes),
      signals: JSON.stringify([...signals.values()]),
    };
    const payload = serialize(stored);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    await replaceFile(join(folder, key), async (write) =>
      [checksum(payload), payload].forEach((bytes) => write(bytes)),
    );
    prune(folder);
  } catch {
    // A cache that cannot be written costs only time.
  }
}
