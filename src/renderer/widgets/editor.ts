// CodeMirror, dressed in the window's design tokens and set up for Verilog.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { verilog } from '@codemirror/legacy-modes/mode/verilog';
import type { Extension, Text } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import type { Place } from '../../shared/problem.ts';
import './editor.css';

export const verilogEditor: Extension = [
  StreamLanguage.define(verilog),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--syntax-keyword)' },
      { tag: tags.number, color: 'var(--syntax-number)' },
      { tag: tags.string, color: 'var(--syntax-string)' },
      { tag: tags.comment, color: 'var(--text-muted)' },
      { tag: tags.definition(tags.variableName), color: 'var(--accent)' },
    ]),
  ),
];

/** The characters that a place points at: its length, or else the word there, or else the whole line. */
export function rangeOf(text: Text, { line = 1, column, length }: Place): { from: number; to: number } {
  const row = text.line(Math.max(1, Math.min(line, text.lines)));
  if (column === undefined) return { from: row.to - row.text.trimStart().length, to: row.to };
  // A place past the end, as for something missing, marks the last character.
  const offset = Math.max(0, Math.min(column - 1, row.text.trimEnd().length - 1));
  const marked = Math.max(1, length ?? /^[\w$]*/.exec(row.text.slice(offset))?.[0].length ?? 1);
  return { from: row.from + offset, to: Math.min(row.to, row.from + offset + marked) };
}
