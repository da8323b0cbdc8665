// An iCE40's .bin file, as Project IceStorm documents it. A configuration's bits are those of the file itself, so a
// turn edits the file in place and only its checksum is left to mend.
import { bytesOf, type Bits } from '../bits.ts';
import type { Database, TileBit } from './database.ts';

/** So many rows of one bank's cells, from `firstRow`, start at `byte`. */
interface Chunk {
  isRam: boolean;
  bank: number;
  width: number;
  height: number;
  firstRow: number;
  byte: number;
}

export interface FileLayout {
  chunks: Chunk[];
  /** The checksum lies at `checkedEnd`, and covers the bytes before it from `checkedStart`. */
  checkedStart: number;
  checkedEnd: number;
  length: number;
}

const PREAMBLE = Buffer.from([0x7e, 0xaa, 0x99, 0x7e]);
const COMMAND = { action: 0, bank: 1, check: 2, width: 6, height: 7, firstRow: 8 };
const ACTION = { writeCells: 1, writeRam: 3, resetChecksum: 5, wake: 6 };
const TILE_ROWS = 16;
const COLUMN_WIDTHS = { io: 18, ramBottom: 42, ramTop: 42, logic: 54, hard: 54, none: 0 };
/** Where the bits of a tile on the top or the bottom edge lie within its column. */
const EDGE_COLUMNS = [23, 25, 26, 27, 16, 17, 18, 19, 20, 14, 32, 33, 34, 35, 36, 37, 4, 5];
export const RAM_WIDTH = 16;

export function layoutOf(bits: Bits): FileLayout {
  const bytes = bytesOf(bits);
  const layout: FileLayout = { chunks: [], checkedStart: 0, checkedEnd: 0, length: 0 };
  const place = { bank: 0, width: 0, height: 0, firstRow: 0 };
  for (let offset = bytes.indexOf(PREAMBLE) + PREAMBLE.length; layout.length === 0;) {
    const [command, size] = [bytes[offset] >> 4, bytes[offset] & 15];
    const value = bytes.readUIntBE(offset + 1, size);
    if (command === COMMAND.check) layout.checkedEnd = offset + 1;
    offset += 1 + size;
    for (const name of ['bank', 'width', 'height', 'firstRow'] as const)
      if (command === COMMAND[name]) place[name] = value + Number(name === 'width');
    if (command !== COMMAND.action) continue;
    if (value === ACTION.resetChecksum) layout.checkedStart = offset;
    else if (value === ACTION.wake)
      layout.length = offset + 1; // It ends with a byte of padding.
    else if (value === ACTION.writeCells || value === ACTION.writeRam) {
      layout.chunks.push({ ...place, isRam: value === ACTION.writeRam, byte: offset });
      offset += (place.width * place.height) / 8 + 2;
    }
  }
  return layout;
}

/** With its CRC-16/CCITT mended. */
export function fileOf(bits: Bits): Buffer {
  const { checkedStart, checkedEnd, length } = layoutOf(bits);
  const file = Buffer.from(bytesOf(bits).subarray(0, length));
  let sum = 0xffff;
  for (let offset = checkedStart; offset < checkedEnd; offset++) {
    const high = (sum >> 8) ^ file[offset];
    const folded = high ^ (high >> 4);
    sum = ((sum << 8) ^ (folded << 12) ^ (folded << 5) ^ folded) & 0xffff;
  }
  file.writeUInt16BE(sum, checkedEnd);
  return file;
}

/** Undoes that mending, so that the checksum is not counted among the bits that a turn changed. */
export function withChecksumOf(original: Bits, bits: Bits): Bits {
  const { checkedEnd } = layoutOf(original);
  bytesOf(bits).writeUInt16BE(bytesOf(original).readUInt16BE(checkedEnd), checkedEnd);
  return bits;
}

export interface BitFinder {
  ofTile(bit: TileBit): number;
  /** Of the memory whose lower tile this is. */
  ofRam(x: number, y: number, address: number, bit: number): number;
}

/** Each quarter of the die is a bank, which counts from its own corner. */
export function bitFinder(database: Database, { chunks }: FileLayout): BitFinder {
  const { width, height } = database;
  // The upper banks of the UP5K are half as tall as the lower.
  const lowerRows = database.part.die === '5k' ? (2 * (height - 2)) / 3 : (height - 2) / 2;
  const widths = Array.from({ length: width / 2 }, (_, x) => COLUMN_WIDTHS[database.tileKind(x, 1)]);
  const starts = widths.map((_, x) => widths.slice(0, x).reduce((sum, each) => sum + each, 0));
  const bankOf = (x: number, y: number): number => Number(y > lowerRows) + 2 * Number(x >= width / 2);
  const indexOf = (isRam: boolean, bank: number, column: number, row: number): number => {
    const chunk = chunks.find(
      (each) => each.bank === bank && each.isRam === isRam && row < each.firstRow + each.height,
    ) as Chunk;
    // The file has each byte's most significant bit first.
    return (8 * chunk.byte + (row - chunk.firstRow) * chunk.width + column) ^ 7;
  };
  return {
    ofTile({ x, y, row, column }) {
      const [isRight, isUpper, isEdge] = [x >= width / 2, y > lowerRows, y === 0 || y === height - 1];
      const [across, up] = [isRight ? width - 1 - x : x, isUpper ? height - 1 - y : y];
      const isMirrored = isRight || (x === 0 && database.tileKind(x, y) === 'io');
      const ownColumn = isEdge ? EDGE_COLUMNS[column] : column;
      const ownRow = isEdge ? row ^ ((row >> 1) & 1) : row;
      return indexOf(
        false,
        bankOf(x, y),
        starts[across] + (isMirrored ? widths[across] - 1 - ownColumn : ownColumn),
        TILE_ROWS * up + (isUpper || isEdge ? TILE_ROWS - 1 - ownRow : ownRow),
      );
    },
    ofRam(x, y, address, bit) {
      const number = Math.floor((y > lowerRows ? y - lowerRows : y) / 2);
      return indexOf(true, bankOf(x, y), RAM_WIDTH * (number + 1) - 1 - bit, address);
    },
  };
}
