/** Builds the image that the example's RAM loads. */
import { assemble } from './assembler.ts';
import { RAM_WORDS } from './machine.ts';

/** Assembles a program into `$readmemh` text that gives every word of the RAM a value. */
export function buildFirmware(source: string): string {
  const words = assemble(source);
  if (words.length > RAM_WORDS) {
    throw new Error(`the program takes ${words.length} words, and the RAM holds ${RAM_WORDS}`);
  }
  const line = (index: number): string => `${(words[index] ?? 0).toString(16).padStart(8, '0')}\n`;
  return Array.from({ length: RAM_WORDS }, (_, index) => line(index)).join('');
}
