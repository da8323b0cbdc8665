// The formats in which waveforms are written. A file's extension chooses among them.

export const WAVE_FORMATS = {
  vcd: { name: 'VCD', extension: '.vcd', summary: 'text that every tool reads' },
  gzip: { name: 'Gzipped VCD', extension: '.vcd.gz', summary: 'the same, compressed' },
  fst: { name: 'FST', extension: '.fst', summary: 'compact, for GTKWave and Surfer' },
  csv: { name: 'CSV', extension: '.csv', summary: 'a table, for scripts and spreadsheets' },
} as const;

export type WaveFormat = keyof typeof WAVE_FORMATS;

export function waveFormatOf(path: string): WaveFormat | undefined {
  const formats = Object.keys(WAVE_FORMATS) as WaveFormat[];
  return formats.find((format) => path.toLowerCase().endsWith(WAVE_FORMATS[format].extension));
}

/** Whether it can be opened: a table is only written. */
export const isWaveformFile = (path: string): boolean => (waveFormatOf(path) ?? 'csv') !== 'csv';
