// `overscope convert`
import { formatBytes, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { WAVE_FORMATS, waveFormatOf } from '../../shared/wave-formats.ts';
import { convertWaveform } from '../engine/wave/convert.ts';
import { catchInterrupts } from './interrupt.ts';
import type { ConvertOptions } from './options.ts';
import { note, print, reportProblems, showProgress } from './output.ts';

export async function convert(
  input: string,
  output: string,
  { json, ...part }: ConvertOptions,
): Promise<void> {
  const format = waveFormatOf(output);
  if (!format) {
    const extensions = Object.values(WAVE_FORMATS).map(({ extension }) => extension);
    throw new InputError(`its extension must name a format: ${extensions.join(', ')}`, { file: output });
  }
  const { bytes, variables, warnings } = await convertWaveform(input, output, {
    ...part,
    signal: catchInterrupts(),
    onProgress: (fraction) => showProgress(`Converting ${input}: ${Math.floor(fraction * 100)}%`),
  });
  reportProblems(warnings);
  if (json) print(JSON.stringify({ output, format, bytes, variables, warnings }));
  else note(`Wrote ${output} (${formatQuantity(variables, 'variable')}, ${formatBytes(bytes)}).`);
}
