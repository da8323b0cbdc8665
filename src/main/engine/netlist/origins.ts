// Where a netlist's logic is in the source: the place of each node, and each module's assignments and branches.
import type { Place } from '../../../shared/problem.ts';

/** A line and a column in one number, so that positions can be compared. */
export type Position = number;

const COLUMNS = 2 ** 16;

export const positionOf = ({ line = 0, column = 1 }: Place): Position =>
  line * COLUMNS + Math.min(column, COLUMNS - 1);

export const placeAt = (file: string, position: Position): Required<Omit<Place, 'length'>> => ({
  file,
  line: Math.floor(position / COLUMNS),
  column: position % COLUMNS,
});

/** The positions of the first and the last token. */
export interface Span {
  from: Position;
  to: Position;
}

/** Not at its very start: slang places the mux of a branch at the start of the statement that is its arm. */
export const spans = ({ from, to }: Span, position: Position): boolean => from < position && position <= to;

/** An `if`, whose arms are 0 and 1, or a `case`. */
export interface Branch extends Span {
  /** For each arm of a `case`, its labels: decimal digits where the value is known. The default has none. */
  labels?: string[][];
}

export interface Statement extends Span {
  /** The variables that it assigns. */
  targets: string[];
  /** The arms that it lies in, outermost first. `branch` is an index into `Outline.branches`. */
  guards: { branch: number; arm: number }[];
}

/** The text of one module. Both lists are in the order of the source. */
export interface Outline extends Span {
  file: string;
  statements: Statement[];
  branches: Branch[];
}

/** By node: 1 more than an index into `files`, or 0 for a node without a place, and the position there. */
export interface NodePlaces {
  files: string[];
  fileOf: Uint32Array;
  positions: Float64Array;
}

export function packPlaces(places: readonly (Place | undefined)[]): NodePlaces {
  const numbers = new Map<string, number>();
  const [fileOf, positions] = [new Uint32Array(places.length), new Float64Array(places.length)];
  places.forEach((place, node) => {
    if (!place?.file) return;
    fileOf[node] = numbers.get(place.file) ?? numbers.size + 1;
    numbers.set(place.file, fileOf[node]);
    positions[node] = positionOf(place);
  });
  return { files: [...numbers.keys()], fileOf, positions };
}

export function nodePlace(places: NodePlaces | undefined, node: number): Place | undefined {
  const file = places?.fileOf[node];
  return file ? placeAt(places.files[file - 1], places.positions[node]) : undefined;
}
