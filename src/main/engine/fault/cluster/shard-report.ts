// Reads the JSON report of one shard: its heading at once, and its faults a line at a time.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import type { FaultVerdict } from '../../../../shared/campaign-view.ts';
import { campaignSchema, OUTCOMES } from '../../../../shared/campaign.ts';
import { InputError } from '../../../../shared/problem.ts';
import { fileError, readText } from '../../system/text.ts';

const LIST_START = ',"faults":[';
const LIST_END = ']}';

const count = z.number().int().nonnegative();

const headingSchema = z.object({
  total: count,
  counts: z.record(z.enum(OUTCOMES), count),
  top: z.string(),
  population: z.number(),
  uncollapsed: z.number().optional(),
  settings: campaignSchema,
  fingerprint: z.string(),
  owners: z.array(z.object({ path: z.string(), scope: z.string() })).default([]),
});

const verdictSchema = z.object({ fault: z.string(), outcome: z.enum(OUTCOMES), cycle: count.optional() });

export interface ShardReport extends z.infer<typeof headingSchema> {
  file: string;
  index: number;
  count: number;
  /** Reads the file again. It may stop short of `total`. */
  verdicts(): AsyncIterable<FaultVerdict>;
}

async function* linesOf(file: string): AsyncGenerator<string> {
  const input = createReadStream(file);
  try {
    yield* createInterface({ input, crlfDelay: Infinity });
  } catch (error) {
    throw fileError('read', file, error);
  } finally {
    input.destroy();
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function* listed(file: string): AsyncGenerator<FaultVerdict> {
  let line = 0;
  for await (const text of linesOf(file)) {
    if (++line === 1) continue;
    if (text === LIST_END) return;
    const { data } = verdictSchema.safeParse(parse(text.endsWith(',') ? text.slice(0, -1) : text));
    if (!data) throw new InputError('this report is cut off or damaged', { file, line });
    yield data;
  }
  throw new InputError('this report is cut off', { file, line });
}

/** For a report that another program has laid out anew. */
async function* reformatted(file: string): AsyncGenerator<FaultVerdict> {
  const { data } = z.object({ faults: z.array(verdictSchema) }).safeParse(parse(readText(file)));
  if (!data) throw new InputError('the list of faults is damaged', { file });
  yield* data.faults;
}

export async function openShardReport(file: string): Promise<ShardReport> {
  let first = '';
  for await (first of linesOf(file)) break;
  const streamed = first.endsWith(LIST_START) ? parse(first + LIST_END) : undefined;
  const document = streamed ?? parse(readText(file));
  const { data: heading } = headingSchema.safeParse(document);
  if (!heading) {
    const isCut = document === undefined && (first === '' || first.startsWith('{'));
    throw new InputError(isCut ? 'this report is cut off' : "this is not a campaign's JSON report", { file });
  }
  const { shard } = heading.settings;
  if (!shard || shard.index >= shard.count)
    throw new InputError('this is the report of a whole campaign, and not of a shard', { file });
  if (!('faults' in (document as object))) {
    throw new InputError(
      `this is only a summary; run shard ${shard.index}/${shard.count} again without --summary`,
      { file },
    );
  }
  return { ...heading, ...shard, file, verdicts: () => (streamed ? listed : reformatted)(file) };
}
