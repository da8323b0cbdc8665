// The constants of GTKWave's FST format. A file is a run of blocks, each a type byte, a big-endian 64-bit length
// that counts itself, and a body. Other numbers are mostly LEB128 "varints".

export const Block = {
  header: 0,
  changes: 1,
  blackout: 2,
  geometry: 3,
  hierarchyGzip: 4,
  changesWithAliases: 5,
  hierarchyLz4: 6,
  hierarchyLz4Twice: 7,
  changesWithShortAliases: 8,
  gzipWrapper: 254,
  /** What a block of changes is marked as until it has been written whole. */
  unfinished: 255,
} as const;

export const BLOCK_PREFIX_BYTES = 9;

/** Offsets in the header block, from its type byte. */
export const Header = {
  start: 9,
  end: 17,
  /** The number e, which shows the byte order of reals. */
  byteOrder: 25,
  scopes: 41,
  variables: 49,
  signals: 57,
  blocks: 65,
  exponent: 73,
  version: 74,
  timeZero: 322,
  bytes: 330,
} as const;

/** Entries of the hierarchy. Any other tag is the index of a variable's type. */
export const Tag = { attribute: 252, attributeEnd: 253, scope: 254, scopeEnd: 255 } as const;

export const VARIABLE_TYPES = `event integer parameter real real_parameter reg supply0 supply1 time tri triand
  trior trireg tri0 tri1 wand wire wor port sparray realtime string bit logic int shortint longint byte enum
  shortreal`.split(/\s+/);

export const SCOPE_TYPES = `module task function begin fork generate struct union class interface package
  program vhdl_architecture vhdl_procedure vhdl_function vhdl_record vhdl_process vhdl_block vhdl_for_generate
  vhdl_if_generate vhdl_generate vhdl_package`.split(/\s+/);

export const DIRECTIONS = [undefined, 'input', 'output', 'inout'] as const;

/** The states of a single bit other than 0 and 1, by their code. */
export const OTHER_STATES = Buffer.from('xzhuwl-x');

/** A signal's geometry is its number of digits, or one of these. */
export const Geometry = { real: 0, text: 0xffff_ffff } as const;
export const REAL_BYTES = 8;

/** The bytes that a signal takes in a frame, which is every signal's value at the start of a block. */
export function frameBytes(geometry: number): number {
  if (geometry === Geometry.text) return 0;
  return geometry === Geometry.real ? REAL_BYTES : geometry;
}

// A port of an extended VCD is stored as its states and two sets of strengths, with spaces between.
export const portLength = (width: number): number => 3 * width + 2;
export const portWidth = (length: number): number => Math.floor(length / 3);

/** Takes the first 32 bytes of a file. */
export function isFst(head: Buffer): boolean {
  // No text begins with several zero bytes, and every block's length does.
  return (head[0] === Block.header || head[0] === Block.gzipWrapper) && head.readUInt16BE(1) === 0;
}
