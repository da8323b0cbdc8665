// Verdicts on disk as they come, so that a campaign that is cancelled or killed goes on where it stopped.
//
// A record is the number of its first fault, its count of faults, their cycles, their outcomes, and a checksum. One
// that was cut off in mid-write is dropped.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import type { CampaignResult, Verdicts } from '../../../../shared/campaign.ts';
import { cacheFolder } from '../../system/locations.ts';
import { fileError } from '../../system/text.ts';

const [HEADER_BYTES, FAULT_BYTES, CHECKSUM_BYTES] = [8, 5, 8];

const checksum = (bytes: Uint8Array): Buffer =>
  createHash('sha1').update(bytes).digest().subarray(0, CHECKSUM_BYTES);

export class Journal {
  private readonly folder: string;
  private readonly file: string;

  constructor(
    { fingerprint, settings: { shard } }: Pick<CampaignResult, 'fingerprint' | 'settings'>,
    folder = cacheFolder('campaigns'),
  ) {
    this.folder = folder;
    this.file = join(folder, `${fingerprint}${shard ? `-${shard.index}-of-${shard.count}` : ''}.journal`);
  }

  /** Fills in the verdicts that it holds. */
  replay({ outcomes, cycles }: Verdicts): void {
    if (!existsSync(this.file)) return;
    const bytes = readFileSync(this.file);
    let start = 0;
    while (start + HEADER_BYTES <= bytes.length) {
      const [first, count] = [bytes.readUInt32LE(start), bytes.readUInt32LE(start + 4)];
      const end = start + HEADER_BYTES + count * FAULT_BYTES;
      if (!checksum(bytes.subarray(start, end)).equals(bytes.subarray(end, end + CHECKSUM_BYTES))) break;
      for (let fault = 0; fault < count; fault++)
        cycles[first + fault] = bytes.readUInt32LE(start + HEADER_BYTES + 4 * fault);
      outcomes.set(bytes.subarray(end - count, end), first);
      start = end + CHECKSUM_BYTES;
    }
    if (start < bytes.length) truncateSync(this.file, start);
  }

  add(first: number, { outcomes, cycles }: Verdicts): void {
    const record = Buffer.alloc(HEADER_BYTES + outcomes.length * FAULT_BYTES);
    [first, outcomes.length, ...cycles].forEach((number, position) =>
      record.writeUInt32LE(number, 4 * position),
    );
    record.set(outcomes, record.length - outcomes.length);
    try {
      mkdirSync(this.folder, { recursive: true });
      appendFileSync(this.file, Buffer.concat([record, checksum(record)]));
    } catch (error) {
      throw fileError('write', this.file, error);
    }
  }

  /** Once the result is safe somewhere else. */
  discard(): void {
    rmSync(this.file, { force: true });
  }
}
