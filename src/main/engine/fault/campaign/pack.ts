// A campaign's result as bytes, for the window's history.
//
// Deflated: the length of a JSON header, the header, and the columns `ownerOf`, `places`, `variants`, `cycles` and
// `outcomes`. Numbers are little-endian. Stored campaigns must stay readable, so a change needs a new `version`.
import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import { z } from 'zod';
import { campaignSchema, type CampaignResult } from '../../../../shared/campaign.ts';
import { InputError } from '../../../../shared/problem.ts';

const WORD_BYTES = 4;
const MOST_BYTES = 2 ** 30;

const headerSchema = z.object({
  version: z.literal(1),
  faults: z.number().int().nonnegative(),
  design: z.string(),
  top: z.string(),
  settings: campaignSchema,
  fingerprint: z.string(),
  population: z.number(),
  uncollapsed: z.number().optional(),
  sites: z.array(z.string()),
  owners: z.array(z.object({ path: z.string(), scope: z.string() })),
});

/** `design` is the fingerprint of the design alone. */
export interface KeptCampaign {
  result: CampaignResult;
  design: string;
}

export async function packCampaign({ result, design }: KeptCampaign): Promise<Uint8Array> {
  const { ownerOf, places, variants, cycles, outcomes, ...rest } = result;
  const header = Buffer.from(JSON.stringify({ version: 1, faults: outcomes.length, design, ...rest }));
  const parts = [Uint32Array.of(header.length), header, ownerOf, places, variants, cycles, outcomes].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  return new Uint8Array(await promisify(deflate)(Buffer.concat(parts)));
}

export async function unpackCampaign(packed: Uint8Array): Promise<KeptCampaign> {
  try {
    const bytes = await promisify(inflate)(packed, { maxOutputLength: MOST_BYTES });
    let position = 0;
    const take = (length: number): Uint8Array<ArrayBuffer> => {
      if (position + length > bytes.length) throw new RangeError('it is cut short');
      return new Uint8Array(bytes.subarray(position, (position += length)));
    };
    const words = (count: number): Uint32Array => new Uint32Array(take(count * WORD_BYTES).buffer);
    const { version, faults, design, ...rest } = headerSchema.parse(
      JSON.parse(new TextDecoder().decode(take(words(1)[0]))),
    );
    const [ownerOf, places, variants, cycles] = [
      rest.sites.length,
      faults * rest.settings.simultaneous,
      faults,
      faults,
    ].map(words);
    return { design, result: { ...rest, ownerOf, places, variants, cycles, outcomes: take(faults) } };
  } catch {
    throw new InputError('this campaign cannot be read: it is damaged, or a later version kept it');
  }
}
