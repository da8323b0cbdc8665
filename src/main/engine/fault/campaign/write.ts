// Writes a campaign's report, in the format that the file's name asks for.
import type { CampaignResult } from '../../../../shared/campaign.ts';
import { pacer } from '../../system/pace.ts';
import { replaceFile } from '../../system/replace-file.ts';
import { htmlReport } from './html/report.ts';
import { csvReport, jsonReport } from './report.ts';

export interface ReportOptions {
  /** Leaves the list of faults out of JSON and HTML. */
  summary?: boolean;
  signal?: AbortSignal;
}

/** JSON, unless the extension says otherwise. */
export function writeReport(
  path: string,
  result: CampaignResult,
  { summary, signal }: ReportOptions = {},
): Promise<void> {
  const report = /\.csv$/i.test(path) ? csvReport : /\.html?$/i.test(path) ? htmlReport : jsonReport;
  const pieces = report(result, !summary);
  const pace = pacer(signal);
  return replaceFile(path, async (write) => {
    for (const piece of pieces) {
      write(Buffer.from(piece));
      await pace();
    }
  });
}
