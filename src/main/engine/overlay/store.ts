// Saves and loads an overlay that lies in a device's own bits.
import { resolve } from 'node:path';
import { InputError } from '../../../shared/problem.ts';
import { bitsOfBytes, blankBits, bytesOf, type Bits } from '../fabric/bits.ts';
import { fileOf, withChecksumOf } from '../fabric/ice40/bitstream.ts';
import { ice40Device, ice40Schema } from '../fabric/ice40/device.ts';
import { islandSchema } from '../fabric/island/architecture.ts';
import { islandDevice } from '../fabric/island/device.ts';
import {
  GENERIC_FORMAT,
  loaded,
  pathWithin,
  prepareFolder,
  readConfiguration,
  readRecord,
  requireHeader,
  storable,
  writeConfiguration,
  writeRecord,
  type Stored,
} from './folder.ts';
import { freeze } from './frozen.ts';
import { openRecord, type Overlay, type OverlayRecord } from './overlay.ts';

const HEADER = { format: 'overscope-overlay', version: 1 };

export type StoredOverlay = Stored<Omit<OverlayRecord, 'bits'> & { bits: string }>;

const withPaths = (
  coverage: OverlayRecord['coverage'],
  move: (path: string) => string,
): OverlayRecord['coverage'] =>
  coverage && {
    ...coverage,
    branches: coverage.branches.map((branch) => ({
      ...branch,
      source: { ...branch.source, file: move(branch.source.file) },
    })),
  };

export async function saveOverlay(folder: string, { record }: Overlay): Promise<void> {
  prepareFolder(folder);
  const stored: StoredOverlay = {
    ...HEADER,
    ...storable(record, folder),
    coverage: withPaths(record.coverage, (path) => pathWithin(folder, path)),
    bits: bytesOf(record.bits).toString('base64'),
  };
  await writeRecord(folder, stored);
}

export function restoreOverlay(stored: StoredOverlay, folder: string): Overlay {
  if (stored.format === GENERIC_FORMAT)
    throw new InputError('this is a generic overlay, which can only take captures', { file: folder });
  requireHeader(stored, HEADER, folder);
  const bits = bitsOfBytes(Buffer.from(stored.bits, 'base64'));
  const device = stored.ice40
    ? ice40Device(ice40Schema.parse(stored.ice40), bits)
    : islandDevice(islandSchema.parse(stored.island));
  if (bits.length !== blankBits(device.bitCount).length) throw new Error('its bits do not fit its device');
  return openRecord(
    {
      ...loaded(stored, folder),
      coverage: withPaths(stored.coverage, (path) => resolve(folder, path)),
      bits,
    },
    freeze(device, bits, stored.sources),
  );
}

export const loadOverlay = (folder: string): Overlay =>
  readRecord(folder, (stored: StoredOverlay) => restoreOverlay(stored, folder));

/** Returns the file. An iCE40's is a bitstream, ready to be loaded. */
export function saveConfiguration(folder: string, { record }: Overlay, bits: Bits): Promise<string> {
  return writeConfiguration(folder, record.ice40 ? fileOf(bits) : bytesOf(bits));
}

/** Undefined if there has been no turn on this overlay. */
export function loadConfiguration(folder: string, { record }: Overlay): Bits | undefined {
  const bytes = readConfiguration(folder);
  const bits = bytes && bitsOfBytes(bytes);
  if (bits?.length !== record.bits.length) return undefined;
  return record.ice40 ? withChecksumOf(record.bits, bits) : bits;
}
