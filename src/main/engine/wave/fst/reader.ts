// Reads an FST file, holding one block at a time.
import { appendFileSync, existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { pacer } from '../../system/pace.ts';
import { fileError } from '../../system/text.ts';
import { cutOffWarning, withFileBytes, type FileBytes } from '../file-bytes.ts';
import type { Work } from '../source.ts';
import { timescaleOf } from '../timescale.ts';
import type { Definitions } from '../vcd/definitions.ts';
import type { DumpListener } from '../vcd/parser.ts';
import { openChangesBlock } from './block.ts';
import { ByteReader, Damage } from './bytes.ts';
import { HierarchyReader, readGeometry, unpackHierarchy, type Declarations } from './hierarchy.ts';
import { Block, BLOCK_PREFIX_BYTES, Header } from './layout.ts';
import { Player, type Blackout } from './player.ts';

type Begin = (definitions: Definitions) => DumpListener;

interface Extent {
  type: number;
  offset: number;
  /** With its prefix. */
  length: number;
  cutOff: boolean;
}

const CHANGES: number[] = [Block.changes, Block.changesWithAliases, Block.changesWithShortAliases];
const HIERARCHIES: number[] = [Block.hierarchyGzip, Block.hierarchyLz4, Block.hierarchyLz4Twice];
const KNOWN = new Set<number>([...CHANGES, ...HIERARCHIES, Block.blackout, Block.geometry, Block.unfinished]);
const LARGEST_BLOCK_BYTES = 2 ** 32 - 1;
const WRAPPER_PREFIX_BYTES = BLOCK_PREFIX_BYTES + 8;
/** The share of the progress that unwrapping a gzipped file takes. */
const UNWRAPPING = 0.2;

function damaged({ file }: FileBytes, offset: number, cause: string): InputError {
  return new InputError(`the FST block at byte ${offset} is damaged: ${cause}`, { file });
}

/** Gives a block's body to `use`, and says where any damage that it finds is. */
async function inBlock<Result>(
  bytes: FileBytes,
  { offset, length }: Extent,
  use: (body: Buffer) => Result | Promise<Result>,
): Promise<Result> {
  try {
    if (Math.min(length, bytes.size - offset) > LARGEST_BLOCK_BYTES) throw new Damage('it is over 4 GB long');
    return await use(await bytes.at(offset + BLOCK_PREFIX_BYTES, length - BLOCK_PREFIX_BYTES));
  } catch (error) {
    throw error instanceof Damage ? damaged(bytes, offset, error.message) : error;
  }
}

async function listBlocks(bytes: FileBytes, { signal }: Work): Promise<Extent[]> {
  const blocks: Extent[] = [];
  for (let offset: number = Header.bytes; offset < bytes.size;) {
    signal?.throwIfAborted();
    const prefix = await bytes.at(offset, BLOCK_PREFIX_BYTES);
    const [type] = prefix;
    const length = prefix.length === BLOCK_PREFIX_BYTES ? 1 + Number(prefix.readBigUInt64BE(1)) : 1;
    // A writer fills a block's length in last.
    if (length === 1) return [...blocks, { type: Block.unfinished, offset, length, cutOff: true }];
    if (!KNOWN.has(type)) throw damaged(bytes, offset, `its type, ${type}, is unknown`);
    if (length < BLOCK_PREFIX_BYTES || length > Number.MAX_SAFE_INTEGER)
      throw damaged(bytes, offset, 'its length is impossible');
    blocks.push({ type, offset, length, cutOff: offset + length > bytes.size });
    offset += length;
  }
  return blocks;
}

async function readDeclarations(
  bytes: FileBytes,
  blocks: Extent[],
): Promise<Declarations & { whole: boolean }> {
  const { file } = bytes;
  const hierarchy = new HierarchyReader();
  const names = blocks.find(({ type }) => HIERARCHIES.includes(type));
  const widths = blocks.find(({ type, cutOff }) => type === Block.geometry && !cutOff);
  const whole = names?.cutOff === false;
  // Until a writer closes the file, it keeps the hierarchy beside it.
  const beside = `${file}.hier`;
  if (!whole && existsSync(beside)) {
    hierarchy.read(await withFileBytes(beside, (other) => other.at(0, other.size)), true);
  } else if (names && (whole || bytes.size - names.offset > 2 * WRAPPER_PREFIX_BYTES)) {
    await inBlock(bytes, names, (body) => hierarchy.read(unpackHierarchy(names.type, body, !whole), !whole));
  }
  if (widths)
    return { ...(await inBlock(bytes, widths, (body) => hierarchy.finish(readGeometry(body)))), whole };
  if (whole || hierarchy.signals > 0) return { ...hierarchy.finish(), whole };
  throw new InputError(
    `this FST file is cut off at byte ${bytes.size}, before the names and widths of its signals, ` +
      'and the .hier file that holds them during a simulation is not beside it',
    { file },
  );
}

function readBlackouts(body: Buffer): Blackout[] {
  const reader = new ByteReader(body);
  const blackouts: Blackout[] = [];
  for (const count = reader.varint(); blackouts.length < count;)
    blackouts.push({ active: reader.byte() !== 0, time: reader.timeAfter(blackouts.at(-1)?.time ?? 0) });
  return blackouts;
}

async function readUnwrapped(bytes: FileBytes, begin: Begin, work: Work): Promise<Problem[]> {
  const { file, size } = bytes;
  const header = await bytes.at(0, Header.bytes);
  if (header.length < Header.bytes)
    throw new InputError(`this FST file is cut off at byte ${size}, within its header`, { file });
  const bigEndian = header.readDoubleBE(Header.byteOrder) === Math.E;
  if (header[0] !== Block.header || (!bigEndian && header.readDoubleLE(Header.byteOrder) !== Math.E))
    throw damaged(bytes, 0, 'it is not a header');

  const blocks = await listBlocks(bytes, work);
  const declarations = await readDeclarations(bytes, blocks);
  const { definitions, geometry } = declarations;
  definitions.timescale = timescaleOf(header.readInt8(Header.exponent));
  const timeZero = header.readBigInt64BE(Header.timeZero);
  if (timeZero !== 0n) definitions.timeZero = timeZero;
  const pauses = blocks.find(({ type, cutOff }) => type === Block.blackout && !cutOff);
  const blackouts = pauses ? await inBlock(bytes, pauses, readBlackouts) : [];

  const player = new Player(begin(definitions), declarations, blackouts, bigEndian);
  const changes = blocks.filter(({ type, cutOff }) => CHANGES.includes(type) && !cutOff);
  let done = 0;
  const pace = pacer(work.signal, () => work.onProgress?.(done / size));
  for (const block of changes) {
    await inBlock(bytes, block, async (body) => {
      for (const fraction of player.play(openChangesBlock(block.type, body, geometry.length))) {
        done = block.offset + fraction * block.length;
        await pace();
      }
    });
  }
  work.onProgress?.(1);

  const warnings: Problem[] = [];
  const lacksBlocks = changes.length < header.readBigUInt64BE(Header.blocks);
  if (!declarations.whole && changes.length === 0) {
    const message =
      'this file is cut off before its first values, which a simulator holds in memory until $dumpflush or its end';
    warnings.push({ ...cutOffWarning(file), message });
  } else if (!declarations.whole || lacksBlocks || blocks.some(({ cutOff }) => cutOff)) {
    warnings.push(cutOffWarning(file));
  }
  if (player.sawStrangeDigit)
    warnings.push({
      severity: 'warning',
      file,
      message: 'some values have unknown digits, which are read as x',
    });
  return warnings;
}

/** Blocks are found by seeking, so a file that is gzipped as a whole is first unpacked to a temporary one. */
async function readWrapped(bytes: FileBytes, begin: Begin, { signal, onProgress }: Work): Promise<Problem[]> {
  const share = (from: number, to: number): Work => ({
    signal,
    onProgress: (fraction) => onProgress?.(from + fraction * (to - from)),
  });
  const folder = await mkdtemp(join(tmpdir(), 'overscope-')).catch((error: unknown) => {
    throw fileError('write', tmpdir(), error);
  });
  const plain = join(folder, 'unwrapped.fst');
  const append = (block: Buffer): void => {
    try {
      appendFileSync(plain, block);
    } catch (error) {
      throw fileError('write', plain, error);
    }
  };
  try {
    append(Buffer.alloc(0));
    const whole = await bytes.inflate(WRAPPER_PREFIX_BYTES, append, share(0, UNWRAPPING));
    const read = (inner: FileBytes): Promise<Problem[]> => readUnwrapped(inner, begin, share(UNWRAPPING, 1));
    const warnings = await withFileBytes(plain, read, bytes.file);
    return whole || warnings.length > 0 ? warnings : [cutOffWarning(bytes.file)];
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function readFst(file: string, begin: Begin, work: Work = {}): Promise<Problem[]> {
  return withFileBytes(file, async (bytes) => {
    const [type] = await bytes.at(0, 1);
    return (type === Block.gzipWrapper ? readWrapped : readUnwrapped)(bytes, begin, work);
  });
}
