// Finds the table in a CSV file, however a spreadsheet or a person has saved it.
import { CsvError, parse } from 'csv-parse/sync';
import { InputError, type Place } from '../../../shared/problem.ts';
import { readText } from '../system/text.ts';

/** Cells are trimmed. A blank line is one empty cell. */
export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  header: Row;
  /** Visits the rows below the header, without keeping them. */
  forEachRow(visit: (row: Row) => void): void;
  placeOf(row: Row, cell: number): Place;
}

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_SEARCH_ROWS = 100;

// A spreadsheet's #N/A, #REF! or ##### is a broken value, and must not vanish as a comment.
const COMMENT = /(?:^"?|(?<=[\s,;|]))(?:\/\/|#(?!N\/A|[A-Z][A-Z/0]+[!?]|#+(?:[,;\t|]|$)(?<!^#+))).*/;

function scan(lines: string[], delimiter: string, visit: (row: Row) => void, comments: Set<number>): void {
  parse(lines.join('\n'), {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    on_record: (cells: string[], { lines: line }) => {
      const bare = cells.map((cell) => cell.trim().replace(/^=?"\s*(.*?)\s*"$/s, '$1'));
      if (!comments.has(line)) visit({ line, cells: bare });
      return null;
    },
  });
}

/** Ranks rows as headers: by the names that are known, and then by looking like a row of names. */
function headerScore({ cells }: Row, isColumn: (name: string) => boolean): number {
  const names = cells.filter((cell) => /^[a-z_\\][^\s,;|]*$/i.test(cell)).length;
  return cells.filter(isColumn).length + names / (names + 1);
}

/** The header is the row that best names columns. What stands above it is a title. */
export function readTable(file: string, isColumn: (name: string) => boolean): Table {
  const original = readText(file).split('\n');
  const comments = new Set<number>();
  const declared = /^"?sep=(.)"?\s*$/i.exec(original[0])?.[1];
  const lines = original.map((text, index) => {
    const kept = index === 0 && declared ? '' : text.replace(COMMENT, '');
    if (kept !== text && kept.trim() === '') comments.add(index + 1);
    return kept;
  });

  let best: { header: Row; delimiter: string; score: number } | undefined;
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    const consider = (header: Row): void => {
      const score = headerScore(header, isColumn);
      if (score > (best?.score ?? 0)) best = { header, delimiter, score };
    };
    const start = lines.findIndex((text) => text.trim() !== '');
    try {
      scan(lines.slice(0, start + HEADER_SEARCH_ROWS), delimiter, consider, comments);
    } catch (error) {
      // Quotes may fail to pair only because the delimiter is the wrong one, or the text is cut short.
      if (!(error instanceof CsvError)) throw error;
    }
  }
  if (!best) throw new InputError('found no header: the first row must name the columns', { file, line: 1 });
  const { header, delimiter } = best;

  return {
    header,
    forEachRow(visit) {
      let lastLine = 0;
      const below = (row: Row): void => {
        lastLine = row.line;
        if (row.line > header.line) visit(row);
      };
      try {
        scan(lines, delimiter, below, comments);
      } catch (error) {
        if (!(error instanceof CsvError)) throw error;
        const line = lines.findIndex((text, index) => index >= lastLine && text.includes('"')) + 1;
        throw new InputError('a quote in this row is never closed', { file, line });
      }
    },
    placeOf({ line, cells }, cell) {
      const text = lines[line - 1];
      let offset = 0;
      for (const earlier of cells.slice(0, cell)) {
        offset = text.indexOf(delimiter, text.indexOf(earlier, offset) + earlier.length) + 1;
      }
      return {
        file,
        line,
        column: Math.max(offset, text.indexOf(cells[cell], offset)) + 1,
        length: cells[cell].length,
      };
    },
  };
}
