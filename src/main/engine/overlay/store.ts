// An overlay's folder. `overlay.json.gz` is the overlay, and `configuration.bin` the bits of its latest turn.
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../../shared/problem.ts';
import { bitsOfBytes, blankBits, bytesOf, type Bits } from '../fabric/bits.ts';
import { fileOf, withChecksumOf } from '../fabric/ice40/bitstream.ts';
import { ice40Device, ice40Schema } from '../fabric/ice40/device.ts';
import { islandSchema } from '../fabric/island/architecture.ts';
import { islandDevice } from '../fabric/island/device.ts';
import { kindOf } from '../frontend/reads.ts';
import type { Gate } from '../netlist/gates.ts';
import { replaceFile } from '../system/replace-file.ts';
import { fileError } from '../system/text.ts';
import { freeze } from './frozen.ts';
import { openRecord, type Overlay, type OverlayRecord } from './overlay.ts';

const HEADER = { format: 'overscope-overlay', version: 1 };
const [OVERLAY_FILE, CONFIGURATION_FILE] = ['overlay.json.gz', 'configuration.bin'];

/** Paths are relative to the folder. A gate is its operator and then its operands. */
type Stored = typeof HEADER &
  Omit<OverlayRecord, 'bits' | 'gates'> & { bits: string; gates: [Gate['op'], ...number[]][] };

function withPaths(
  { design, coverage }: Pick<OverlayRecord, 'design' | 'coverage'>,
  move: (path: string) => string,
): Pick<OverlayRecord, 'design' | 'coverage'> {
  return {
    design: { ...design, files: design.files.map((file) => ({ ...file, path: move(file.path) })) },
    coverage: coverage && {
      ...coverage,
      branches: coverage.branches.map((branch) => ({
        ...branch,
        source: { ...branch.source, file: move(branch.source.file) },
      })),
    },
  };
}

const write = (file: string, bytes: Uint8Array): Promise<void> =>
  replaceFile(file, (put) => Promise.resolve(put(bytes)));

/** Call it before a long build, too, to fail early. */
export function prepareFolder(folder: string): void {
  if (kindOf(folder) === 'file')
    throw new InputError('this is a file, and an overlay needs a folder', { file: folder });
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

export async function saveOverlay(folder: string, { record }: Overlay): Promise<void> {
  prepareFolder(folder);
  const stored: Stored = {
    ...HEADER,
    ...record,
    ...withPaths(record, (path) => relative(folder, path).split(sep).join('/')),
    bits: bytesOf(record.bits).toString('base64'),
    gates: record.gates.map(({ op, operands }) => [op, ...operands]),
  };
  await write(join(folder, OVERLAY_FILE), gzipSync(JSON.stringify(stored)));
  rmSync(join(folder, CONFIGURATION_FILE), { force: true });
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

function restore({ format, version, ...stored }: Stored, folder: string, file: string): Overlay {
  if (format !== HEADER.format || !Number.isInteger(version)) throw new Error('it has no header');
  if (version > HEADER.version)
    throw new InputError(
      `this overlay is of version ${version}, and this Overscope reads up to ${HEADER.version}; open it with a newer one`,
      { file },
    );
  const bits = bitsOfBytes(Buffer.from(stored.bits, 'base64'));
  const device = stored.ice40
    ? ice40Device(ice40Schema.parse(stored.ice40), bits)
    : islandDevice(islandSchema.parse(stored.island));
  if (bits.length !== blankBits(device.bitCount).length) throw new Error('its bits do not fit its device');
  const gates = stored.gates.map(([op, ...operands]) => ({ op, operands }));
  return openRecord(
    { ...stored, ...withPaths(stored, (path) => resolve(folder, path)), bits, gates },
    freeze(device, bits, stored.sources),
  );
}

export function loadOverlay(folder: string): Overlay {
  const file = join(folder, OVERLAY_FILE);
  if (!existsSync(file)) {
    const cause = {
      folder: `it has no ${OVERLAY_FILE}`,
      file: 'it is a file, not a folder',
      none: 'there is no such folder',
    };
    throw new InputError(`this is not an overlay: ${cause[kindOf(folder) ?? 'none']}`, { file: folder });
  }
  try {
    return restore(JSON.parse(gunzipSync(readBytes(file)).toString()) as Stored, folder, file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `this overlay is damaged (${(error as Error).message.split('\n')[0]}); build it again`,
      { file },
    );
  }
}

/** Returns the file. An iCE40's is a bitstream, ready to be loaded. */
export async function saveConfiguration(folder: string, { record }: Overlay, bits: Bits): Promise<string> {
  const file = join(folder, CONFIGURATION_FILE);
  await write(file, record.ice40 ? fileOf(bits) : bytesOf(bits));
  return file;
}

/** Undefined if there has been no turn on this overlay. */
export function loadConfiguration(folder: string, { record }: Overlay): Bits | undefined {
  const file = join(folder, CONFIGURATION_FILE);
  const bits = existsSync(file) ? bitsOfBytes(readBytes(file)) : undefined;
  if (bits?.length !== record.bits.length) return undefined;
  return record.ice40 ? withChecksumOf(record.bits, bits) : bits;
}
