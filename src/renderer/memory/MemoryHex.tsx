// A memory in rows of hex and text. Only the rows in sight are fetched.
import { useState, type ReactNode } from 'react';
import { valueAt } from '../../shared/wave.ts';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { wordText } from './pixels.ts';
import { useWords, type MemoryViewProps } from './useWords.ts';

const ROW_BYTES = 16;
/** A browser cannot scroll much further, so a longer memory is shown in pages, of which the chosen word picks one. */
const PAGE_ROWS = 2 ** 19;
/** Rows are fetched in blocks, so that scrolling seldom has to ask. */
const BLOCK_ROWS = 64;

export function MemoryHex({ memory, word, onChoose, bindings }: MemoryViewProps): ReactNode {
  const { width, words: { first: lowest, count } = { first: 0, count: 0 } } = memory;
  const rowWords = 2 ** Math.max(0, Math.floor(Math.log2(ROW_BYTES / Math.ceil(width / 8))));
  const row = Math.floor(word / rowWords);
  const topRow = row - (row % PAGE_ROWS);
  const [[firstRow, lastRow], setSight] = useState([0, 0]);
  const [firstBlock, endBlock] = [Math.floor(firstRow / BLOCK_ROWS), Math.floor(lastRow / BLOCK_ROWS) + 1];
  const words = useWords(
    memory,
    (topRow + firstBlock * BLOCK_ROWS) * rowWords,
    (endBlock - firstBlock) * BLOCK_ROWS * rowWords,
  );
  const addressDigits = Math.abs(lowest + count - 1).toString(16).length;
  const digits = Math.ceil(width / 4);

  function cells(start: number): ReactNode {
    const held = Array.from({ length: Math.min(rowWords, count - start) }, (_, column) => {
      const index = start + column - (words?.first ?? 0);
      const isKnown = words && index >= 0 && index < words.changed.length;
      const state = `${isKnown && words.changed[index] ? 'changed' : ''} ${start + column === word ? 'chosen' : ''}`;
      return {
        number: start + column,
        value: isKnown ? valueAt(words.values, width, index) : undefined,
        state,
      };
    });
    return (
      <>
        <code className="muted">{(lowest + start).toString(16).padStart(addressDigits, '0')}</code>
        <code className="memory-words" style={{ width: `${rowWords * (digits + 1)}ch` }}>
          {held.map(({ number, value, state }) => (
            <span
              key={number}
              className={`memory-word ${state} ${value ? '' : 'zero'}`}
              title={`${memory.path}[${lowest + number}]`}
              onPointerDown={(event) => {
                event.stopPropagation();
                onChoose(number);
              }}
            >
              {value?.toString(16).padStart(digits, '0') ?? '–'.repeat(digits)}
            </span>
          ))}
        </code>
        <code className="muted memory-text">
          {held.map(({ number, value, state }) => (
            <span key={number} className={state}>
              {value === undefined ? '' : wordText(value, width)}
            </span>
          ))}
        </code>
      </>
    );
  }

  return (
    <VirtualList
      data-main
      aria-label="Words"
      count={Math.min(PAGE_ROWS, Math.ceil(count / rowWords) - topRow)}
      active={row - topRow}
      onActiveChange={(index) => onChoose((topRow + index) * rowWords + (word % rowWords))}
      onSight={setSight}
      bindings={bindings}
      item={(index) => ({ className: 'memory-row', children: cells((topRow + index) * rowWords) })}
    />
  );
}
