// The WebAssembly instructions that we use, with their encodings from the core specification.

export const TYPE = { i32: 0x7f, i64: 0x7e, v128: 0x7b, none: 0x40, function: 0x60 } as const;

export const CONTROL = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  branchTable: 0x0e,
  call: 0x10,
  select: 0x1b,
  getLocal: 0x20,
  setLocal: 0x21,
  wrap: 0xa7,
  extend: 0xad,
} as const;

/** Each as [i32, i64]. */
export const NUMERIC = {
  constant: [0x41, 0x42],
  isZero: [0x45, 0x50],
  equal: [0x46, 0x51],
  lessSigned: [0x48, 0x53],
  less: [0x49, 0x54],
  countOnes: [0x69, 0x7b],
  add: [0x6a, 0x7c],
  subtract: [0x6b, 0x7d],
  multiply: [0x6c, 0x7e],
  divide: [0x6e, 0x80],
  remainder: [0x70, 0x82],
  and: [0x71, 0x83],
  or: [0x72, 0x84],
  xor: [0x73, 0x85],
  shiftLeft: [0x74, 0x86],
  shiftRightSigned: [0x75, 0x87],
  shiftRight: [0x76, 0x88],
  rotateRight: [0x78, 0x8a],
} as const;

export type Numeric = keyof typeof NUMERIC;

/** Each follows the prefix. */
export const VECTOR = {
  prefix: 0xfd,
  load: 0,
  store: 11,
  constant: 12,
  not: 77,
  and: 78,
  or: 80,
  xor: 81,
  mux: 82,
} as const;

/** By the number of bytes. Eight are an i64, and fewer an i32. */
export const LOAD: Record<number, number> = { 1: 0x2d, 2: 0x2f, 4: 0x28, 8: 0x29 };
export const STORE: Record<number, number> = { 1: 0x3a, 2: 0x3b, 4: 0x36, 8: 0x37 };

export const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10, data: 11 } as const;
export const EXTERNAL = { function: 0, memory: 2 } as const;
