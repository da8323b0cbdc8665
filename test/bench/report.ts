// Figures as Markdown, and progress on standard error.

export function progress(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Three significant digits. */
export const figure = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
export const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;
/** Rounded down, so that only all is 100%. */
export const percent = (share: number, digits = 2): string =>
  `${(Math.floor(100 * share * 10 ** digits + 1e-9) / 10 ** digits).toFixed(digits)}%`;
export const verdict = (met: boolean): string => (met ? 'met' : '**missed**');

export function median(values: number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The first column is text, and the others are aligned as numbers. */
export function table(headings: string[], rows: string[][]): string {
  const widths = headings.map((_, column) =>
    Math.max(3, ...[headings, ...rows].map((row) => row[column].length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[column]))).join(' | ')} |`;
  const rule = widths.map((width, column) => (column ? ':'.padStart(width, '-') : '-'.repeat(width)));
  return [headings, rule, ...rows].map(line).join('\n');
}

export const paragraphs = (...texts: string[]): string => texts.filter(Boolean).join('\n\n');
