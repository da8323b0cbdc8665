// A memory drawn as an image, from one word on. Clicking a pixel chooses its word.
import { useEffect, useRef, type MouseEvent, type ReactNode } from 'react';
import { wordsFor } from '../../shared/wave.ts';
import { MOST_MEMORY_BYTES } from '../../shared/explain.ts';
import { handleKeys } from '../widgets/shortcuts.ts';
import { pixelsPerWord, toPixels, type PixelFormat } from './pixels.ts';
import { useWords, type MemoryViewProps } from './useWords.ts';

const MOST_PIXELS = 2 ** 20;
/** Below the height at which a browser refuses a canvas. */
const MOST_ROWS = 8192;

export function MemoryImage({
  memory,
  word,
  onChoose,
  bindings,
  format,
  rowPixels,
}: MemoryViewProps & { format: PixelFormat; rowPixels: number }): ReactNode {
  const { width } = memory;
  const perWord = pixelsPerWord(width, format);
  const count = Math.floor(
    Math.min(Math.min(MOST_PIXELS, MOST_ROWS * rowPixels) / perWord, MOST_MEMORY_BYTES / 4 / wordsFor(width)),
  );
  // A memory that is too large for one image is shown a page at a time.
  const words = useWords(memory, word - (word % count), count);
  const canvas = useRef<HTMLCanvasElement>(null);
  const values = words?.values;
  const rows = values ? Math.ceil((words.changed.length * perWord) / rowPixels) : 0;
  useEffect(() => {
    if (!values || values.length === 0) return;
    canvas.current
      ?.getContext('2d')
      ?.putImageData(new ImageData(toPixels(values, width, format, rowPixels), rowPixels), 0, 0);
  }, [values, width, format, rowPixels]);
  const mark = useRef<HTMLDivElement>(null);
  useEffect(() => void mark.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [word]);

  function choose({ currentTarget, clientX, clientY }: MouseEvent<HTMLCanvasElement>): void {
    const box = currentTarget.getBoundingClientRect();
    const scale = box.width / rowPixels;
    const pixel =
      Math.floor((clientY - box.top) / scale) * rowPixels + Math.floor((clientX - box.left) / scale);
    onChoose((words?.first ?? 0) + Math.floor(pixel / perWord));
  }

  const zoom = Math.max(1, Math.min(16, Math.floor(512 / rowPixels)));
  const rowWords = Math.max(1, Math.round(rowPixels / perWord));
  const pixel = (word % count) * perWord;
  const column = pixel % rowPixels;
  return (
    <div
      data-main
      role="group"
      aria-label="Pixels"
      className="memory-image"
      tabIndex={0}
      onKeyDown={(event) =>
        handleKeys(event, [
          ...bindings,
          { keys: ['Up'], run: () => onChoose(word - rowWords) },
          { keys: ['Down'], run: () => onChoose(word + rowWords) },
        ])
      }
    >
      <canvas
        ref={canvas}
        role="img"
        aria-label={`${memory.path} as an image`}
        width={rowPixels}
        height={rows}
        style={{ width: zoom * rowPixels }}
        onClick={choose}
      />
      <div
        ref={mark}
        className="memory-mark"
        style={{
          left: zoom * column,
          top: zoom * Math.floor(pixel / rowPixels),
          width: zoom * Math.min(perWord, rowPixels - column),
          height: zoom,
        }}
      />
    </div>
  );
}
