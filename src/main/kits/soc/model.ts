/**
 * An RV32I instruction-set model, the reference for the example's processor.
 * It shares nothing with the assembler: each instruction is the bit pattern from the specification's
 * listing, with its meaning beside it.
 */

export type AccessBytes = 1 | 2 | 4;

/** Little-endian memory. Values are unsigned, and addresses are multiples of the size. */
export interface Memory {
  load(address: number, bytes: AccessBytes): number;
  store(address: number, bytes: AccessBytes, value: number): void;
}

export interface Hart {
  pc: number;
  readonly registers: Uint32Array;
}

/** Register values and the immediate of each format, all as signed 32-bit numbers. */
interface Operands {
  readonly pc: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly immediate: number;
  readonly upper: number;
  readonly storeOffset: number;
  readonly branchOffset: number;
  readonly jumpOffset: number;
}

interface Effect {
  readonly result?: number;
  readonly jump?: number;
  readonly load?: { address: number; bytes: AccessBytes; signed: boolean };
  readonly store?: { address: number; bytes: AccessBytes; value: number };
}

type Meaning = (operands: Operands) => Effect;
type Operation = (left: number, right: number) => number | boolean;

const INSTRUCTION_BYTES = 4;

function signExtend(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

function withRegister(operation: Operation): Meaning {
  return ({ rs1, rs2 }) => ({ result: Number(operation(rs1, rs2)) });
}

function withImmediate(operation: Operation): Meaning {
  return ({ rs1, immediate }) => ({ result: Number(operation(rs1, immediate)) });
}

function branchIf(condition: Operation): Meaning {
  return ({ pc, rs1, rs2, branchOffset }) => (condition(rs1, rs2) ? { jump: pc + branchOffset } : {});
}

function loadOf(bytes: AccessBytes, signed: boolean): Meaning {
  return ({ rs1, immediate }) => ({ load: { address: (rs1 + immediate) >>> 0, bytes, signed } });
}

function storeOf(bytes: AccessBytes): Meaning {
  return ({ rs1, rs2, storeOffset }) => ({
    store: { address: (rs1 + storeOffset) >>> 0, bytes, value: (rs2 >>> 0) % 256 ** bytes },
  });
}

// JavaScript's shifts use the low five bits of their count, as RV32I's do.
const add: Operation = (left, right) => left + right;
const subtract: Operation = (left, right) => left - right;
const shiftLeft: Operation = (left, right) => left << right;
const shiftRight: Operation = (left, right) => left >>> right;
const shiftRightSigned: Operation = (left, right) => left >> right;
const and: Operation = (left, right) => left & right;
const or: Operation = (left, right) => left | right;
const xor: Operation = (left, right) => left ^ right;
const equal: Operation = (left, right) => left === right;
const less: Operation = (left, right) => left < right;
const lessUnsigned: Operation = (left, right) => left >>> 0 < right >>> 0;

function not(condition: Operation): Operation {
  return (left, right) => !condition(left, right);
}

/** Name, then funct7, funct3 and opcode with a dot for each bit of an operand, then meaning. */
const LISTING: readonly (readonly [string, string, Meaning])[] = [
  ['lui', '....... ... 0110111', ({ upper }) => ({ result: upper })],
  ['auipc', '....... ... 0010111', ({ pc, upper }) => ({ result: pc + upper })],
  [
    'jal',
    '....... ... 1101111',
    ({ pc, jumpOffset }) => ({ result: pc + INSTRUCTION_BYTES, jump: pc + jumpOffset }),
  ],
  [
    'jalr',
    '....... 000 1100111',
    ({ pc, rs1, immediate }) => ({ result: pc + INSTRUCTION_BYTES, jump: (rs1 + immediate) & ~1 }),
  ],
  ['beq', '....... 000 1100011', branchIf(equal)],
  ['bne', '....... 001 1100011', branchIf(not(equal))],
  ['blt', '....... 100 1100011', branchIf(less)],
  ['bge', '....... 101 1100011', branchIf(not(less))],
  ['bltu', '....... 110 1100011', branchIf(lessUnsigned)],
  ['bgeu', '....... 111 1100011', branchIf(not(lessUnsigned))],
  ['lb', '....... 000 0000011', loadOf(1, true)],
  ['lh', '....... 001 0000011', loadOf(2, true)],
  ['lw', '....... 010 0000011', loadOf(4, true)],
  ['lbu', '....... 100 0000011', loadOf(1, false)],
  ['lhu', '....... 101 0000011', loadOf(2, false)],
  ['sb', '....... 000 0100011', storeOf(1)],
  ['sh', '....... 001 0100011', storeOf(2)],
  ['sw', '....... 010 0100011', storeOf(4)],
  ['addi', '....... 000 0010011', withImmediate(add)],
  ['slti', '....... 010 0010011', withImmediate(less)],
  ['sltiu', '....... 011 0010011', withImmediate(lessUnsigned)],
  ['xori', '....... 100 0010011', withImmediate(xor)],
  ['ori', '....... 110 0010011', withImmediate(or)],
  ['andi', '....... 111 0010011', withImmediate(and)],
  ['slli', '0000000 001 0010011', withImmediate(shiftLeft)],
  ['srli', '0000000 101 0010011', withImmediate(shiftRight)],
  ['srai', '0100000 101 0010011', withImmediate(shiftRightSigned)],
  ['add', '0000000 000 0110011', withRegister(add)],
  ['sub', '0100000 000 0110011', withRegister(subtract)],
  ['sll', '0000000 001 0110011', withRegister(shiftLeft)],
  ['slt', '0000000 010 0110011', withRegister(less)],
  ['sltu', '0000000 011 0110011', withRegister(lessUnsigned)],
  ['xor', '0000000 100 0110011', withRegister(xor)],
  ['srl', '0000000 101 0110011', withRegister(shiftRight)],
  ['sra', '0100000 101 0110011', withRegister(shiftRightSigned)],
  ['or', '0000000 110 0110011', withRegister(or)],
  ['and', '0000000 111 0110011', withRegister(and)],
  ['fence', '....... 000 0001111', () => ({})],
];

const INSTRUCTIONS = LISTING.map(([name, fields, meaning]) => {
  // The two spaces stand for rs2 and rs1, and for rd.
  const pattern = fields.replace(' ', '.'.repeat(10)).replace(' ', '.'.repeat(5));
  const mask = parseInt(pattern.replace(/\d/g, '1').replaceAll('.', '0'), 2) | 0;
  const match = parseInt(pattern.replaceAll('.', '0'), 2) | 0;
  return { name, mask, match, meaning };
});

/** Every RV32I instruction but `ecall` and `ebreak`, which only trap. */
export const INSTRUCTION_NAMES: readonly string[] = INSTRUCTIONS.map(({ name }) => name);

function readOperands(word: number, { pc, registers }: Hart): Operands {
  const field = (low: number, width: number): number => (word >>> low) % 2 ** width;
  const sign = word >> 31;
  return {
    pc,
    rs1: (registers[field(15, 5)] ?? 0) | 0,
    rs2: (registers[field(20, 5)] ?? 0) | 0,
    immediate: word >> 20,
    upper: word & ~0xfff,
    storeOffset: ((word >> 25) << 5) | field(7, 5),
    branchOffset: (sign << 12) | (field(7, 1) << 11) | (field(25, 6) << 5) | (field(8, 4) << 1),
    jumpOffset: (sign << 20) | (field(12, 8) << 12) | (field(20, 1) << 11) | (field(21, 10) << 1),
  };
}

export function createHart(): Hart {
  return { pc: 0, registers: new Uint32Array(32) };
}

/**
 * Executes one instruction and returns its name. An instruction that traps (`ecall`, `ebreak`, an unknown
 * one, or one with a misaligned address) changes nothing and gives `undefined`.
 */
export function execute(hart: Hart, memory: Memory): string | undefined {
  const word = memory.load(hart.pc, INSTRUCTION_BYTES);
  const instruction = INSTRUCTIONS.find(({ mask, match }) => (word & mask) === match);
  if (!instruction) return undefined;

  const { load, store, jump, result } = instruction.meaning(readOperands(word, hart));
  const nextPc = (jump ?? hart.pc + INSTRUCTION_BYTES) >>> 0;
  const access = load ?? store;
  if (nextPc % INSTRUCTION_BYTES !== 0 || (access && access.address % access.bytes !== 0)) return undefined;

  let value = result;
  if (load) {
    value = memory.load(load.address, load.bytes);
    if (load.signed) value = signExtend(value, 8 * load.bytes);
  }
  if (store) memory.store(store.address, store.bytes, store.value);

  const rd = (word >>> 7) & 31;
  if (value !== undefined && rd !== 0) hart.registers[rd] = value;
  hart.pc = nextPc;
  return instruction.name;
}
