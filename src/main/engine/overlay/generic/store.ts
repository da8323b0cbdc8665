// The folder of an overlay for any FPGA: its Verilog, and its record in a format of its own.
import { join } from 'node:path';
import { refuseToReplace } from '../../system/replace-file.ts';
import {
  GENERIC_FORMAT,
  loaded,
  prepareFolder,
  requireHeader,
  storable,
  writeBytes,
  writeRecord,
  type Stored,
} from '../folder.ts';
import type { GenericBuild } from './build.ts';
import { openGeneric, type GenericOverlay, type GenericRecord } from './record.ts';

const HEADER = { format: GENERIC_FORMAT, version: 1 };

export async function saveGeneric(folder: string, { record, texts }: GenericBuild): Promise<void> {
  const own = record.design.files.map(({ path }) => path);
  for (const file of texts.keys()) refuseToReplace(join(folder, file), own);
  prepareFolder(folder);
  for (const [file, text] of texts) await writeBytes(join(folder, file), Buffer.from(text));
  await writeRecord(folder, { ...HEADER, ...storable(record, folder) });
}

export function restoreGeneric(stored: Stored<GenericRecord>, folder: string): GenericOverlay {
  requireHeader(stored, HEADER, folder);
  return openGeneric(loaded(stored, folder));
}
