/** Turns one RV32I instruction or pseudo-instruction into machine words. */

/** What the operands of an instruction may refer to. */
export interface Site {
  /** The address of the instruction. */
  readonly address: number;
  evaluate(expression: string): number;
}

type Encoder = (site: Site, ...operands: string[]) => number;

interface Form {
  /** The operands as a manual would list them, for counting and for messages. */
  readonly operands: readonly string[];
  readonly encode: Encoder;
}

const OPCODE = {
  load: 0x03,
  fence: 0x0f,
  immediate: 0x13,
  auipc: 0x17,
  store: 0x23,
  register: 0x33,
  lui: 0x37,
  branch: 0x63,
  jalr: 0x67,
  jal: 0x6f,
  system: 0x73,
} as const;

/** The funct7 of `sub`, `sra` and `srai`. */
const ALTERNATE = 0x20;
/** The immediate of a fence that orders every kind of access. */
const FENCE_ALL = 0xff;

const REGISTER_NAMES =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6';

const REGISTERS = new Map(
  REGISTER_NAMES.split(' ').flatMap((name, index): [string, number][] => [
    [name, index],
    [`x${index}`, index],
  ]),
);

function register(name: string): number {
  const index = REGISTERS.get(name === 'fp' ? 's0' : name);
  if (index === undefined) throw new Error(`"${name}" is not a register`);
  return index;
}

/** Returns the value, or throws if it is outside the inclusive range. */
export function inRange(what: string, value: number, lowest: number, highest: number): number {
  if (value < lowest || value > highest)
    throw new Error(`${what} ${value} is outside ${lowest} to ${highest}`);
  return value;
}

/** Accepts a 32-bit value written as either signed or unsigned. */
export function toWord(value: number): number {
  return inRange('value', value, -(2 ** 31), 2 ** 32 - 1) >>> 0;
}

function signed(what: string, value: number, width: number): number {
  return inRange(what, value, -(2 ** (width - 1)), 2 ** (width - 1) - 1);
}

function bits(value: number, high: number, low: number): number {
  return (value >>> low) & (2 ** (high - low + 1) - 1);
}

function distanceTo(site: Site, target: string, width: number): number {
  const distance = site.evaluate(target) - site.address;
  if (distance % 2 !== 0) throw new Error(`target "${target}" is at an odd address`);
  return signed('distance', distance, width);
}

function memoryOperand(site: Site, text: string): { offset: number; base: number } {
  const [, offset, base] = /^(.*)\(\s*(\w+)\s*\)$/.exec(text) ?? [];
  if (base === undefined) throw new Error(`"${text}" is not of the form offset(register)`);
  return { offset: offset ? signed('offset', site.evaluate(offset), 12) : 0, base: register(base) };
}

/** Lays out the R format. The other formats put pieces of their immediate in the same fields. */
function pack(funct7: number, rs2: number, rs1: number, funct3: number, rd: number, opcode: number): number {
  return ((funct7 << 25) | (rs2 << 20) | (rs1 << 15) | (funct3 << 12) | (rd << 7) | opcode) >>> 0;
}

function packImmediate(value: number, rs1: number, funct3: number, rd: number, opcode: number): number {
  return pack(bits(value, 11, 5), bits(value, 4, 0), rs1, funct3, rd, opcode);
}

function packUpper(value: number, rd: number, opcode: number): number {
  return ((value << 12) | (rd << 7) | opcode) >>> 0;
}

function form(operands: string, encode: Encoder): Form {
  return { operands: operands ? operands.split(', ') : [], encode };
}

function registerForm(funct3: number, funct7 = 0): Form {
  return form('rd, rs1, rs2', (_site, rd, rs1, rs2) =>
    pack(funct7, register(rs2), register(rs1), funct3, register(rd), OPCODE.register),
  );
}

function immediateForm(funct3: number): Form {
  return form('rd, rs1, immediate', (site, rd, rs1, immediate) => {
    const value = signed('immediate', site.evaluate(immediate), 12);
    return packImmediate(value, register(rs1), funct3, register(rd), OPCODE.immediate);
  });
}

function shiftForm(funct3: number, funct7 = 0): Form {
  return form('rd, rs1, shift', (site, rd, rs1, shift) => {
    const value = inRange('shift', site.evaluate(shift), 0, 31);
    return pack(funct7, value, register(rs1), funct3, register(rd), OPCODE.immediate);
  });
}

function loadForm(funct3: number, opcode: number = OPCODE.load): Form {
  return form('rd, offset(rs1)', (site, rd, memory) => {
    const { offset, base } = memoryOperand(site, memory);
    return packImmediate(offset, base, funct3, register(rd), opcode);
  });
}

function storeForm(funct3: number): Form {
  return form('rs2, offset(rs1)', (site, rs2, memory) => {
    const { offset, base } = memoryOperand(site, memory);
    return pack(bits(offset, 11, 5), register(rs2), base, funct3, bits(offset, 4, 0), OPCODE.store);
  });
}

function branchForm(funct3: number): Form {
  return form('rs1, rs2, target', (site, rs1, rs2, target) => {
    const distance = distanceTo(site, target, 13);
    const high = (bits(distance, 12, 12) << 6) | bits(distance, 10, 5);
    const low = (bits(distance, 4, 1) << 1) | bits(distance, 11, 11);
    return pack(high, register(rs2), register(rs1), funct3, low, OPCODE.branch);
  });
}

function upperForm(opcode: number): Form {
  return form('rd, immediate', (site, rd, immediate) =>
    packUpper(inRange('immediate', site.evaluate(immediate), 0, 0xfffff), register(rd), opcode),
  );
}

const jumpForm = form('rd, target', (site, rd, target) => {
  const distance = distanceTo(site, target, 21);
  const scrambled =
    (bits(distance, 20, 20) << 19) |
    (bits(distance, 10, 1) << 9) |
    (bits(distance, 11, 11) << 8) |
    bits(distance, 19, 12);
  return packUpper(scrambled, register(rd), OPCODE.jal);
});

/** A pseudo-instruction that stands for one real one. The expansion refers to the operands by name. */
function alias(operands: string, expansion: string): Form {
  const [mnemonic = '', ...templates] = expansion.split(/,? /);
  const names = operands.split(', ');
  return form(operands, (site, ...given) => {
    const fill = (template: string): string =>
      template.replace(/[a-z]\w*/g, (name) => given[names.indexOf(name)] ?? name);
    return encodeSingle(mnemonic, templates.map(fill), site);
  });
}

const FORMS = new Map<string, Form>(
  Object.entries({
    lui: upperForm(OPCODE.lui),
    auipc: upperForm(OPCODE.auipc),
    jal: jumpForm,
    jalr: loadForm(0, OPCODE.jalr),
    beq: branchForm(0),
    bne: branchForm(1),
    blt: branchForm(4),
    bge: branchForm(5),
    bltu: branchForm(6),
    bgeu: branchForm(7),
    lb: loadForm(0),
    lh: loadForm(1),
    lw: loadForm(2),
    lbu: loadForm(4),
    lhu: loadForm(5),
    sb: storeForm(0),
    sh: storeForm(1),
    sw: storeForm(2),
    addi: immediateForm(0),
    slti: immediateForm(2),
    sltiu: immediateForm(3),
    xori: immediateForm(4),
    ori: immediateForm(6),
    andi: immediateForm(7),
    slli: shiftForm(1),
    srli: shiftForm(5),
    srai: shiftForm(5, ALTERNATE),
    add: registerForm(0),
    sub: registerForm(0, ALTERNATE),
    sll: registerForm(1),
    slt: registerForm(2),
    sltu: registerForm(3),
    xor: registerForm(4),
    srl: registerForm(5),
    sra: registerForm(5, ALTERNATE),
    or: registerForm(6),
    and: registerForm(7),
    fence: form('', () => packImmediate(FENCE_ALL, 0, 0, 0, OPCODE.fence)),
    ecall: form('', () => packImmediate(0, 0, 0, 0, OPCODE.system)),
    ebreak: form('', () => packImmediate(1, 0, 0, 0, OPCODE.system)),

    nop: alias('', 'addi zero, zero, 0'),
    mv: alias('rd, rs', 'addi rd, rs, 0'),
    not: alias('rd, rs', 'xori rd, rs, -1'),
    neg: alias('rd, rs', 'sub rd, zero, rs'),
    seqz: alias('rd, rs', 'sltiu rd, rs, 1'),
    snez: alias('rd, rs', 'sltu rd, zero, rs'),
    beqz: alias('rs, target', 'beq rs, zero, target'),
    bnez: alias('rs, target', 'bne rs, zero, target'),
    bltz: alias('rs, target', 'blt rs, zero, target'),
    bgez: alias('rs, target', 'bge rs, zero, target'),
    bgtz: alias('rs, target', 'blt zero, rs, target'),
    blez: alias('rs, target', 'bge zero, rs, target'),
    bgt: alias('rs1, rs2, target', 'blt rs2, rs1, target'),
    ble: alias('rs1, rs2, target', 'bge rs2, rs1, target'),
    bgtu: alias('rs1, rs2, target', 'bltu rs2, rs1, target'),
    bleu: alias('rs1, rs2, target', 'bgeu rs2, rs1, target'),
    j: alias('target', 'jal zero, target'),
    call: alias('target', 'jal ra, target'),
    jr: alias('rs', 'jalr zero, 0(rs)'),
    ret: alias('', 'jalr zero, 0(ra)'),
  }),
);

/** Throws unless there is one operand for each name. */
export function expectOperands(
  mnemonic: string,
  operands: readonly string[],
  names: readonly string[],
): void {
  if (operands.length === names.length) return;
  throw new Error(`${mnemonic} takes ${names.length > 0 ? names.join(', ') : 'no operands'}`);
}

function encodeSingle(mnemonic: string, operands: readonly string[], site: Site): number {
  const found = FORMS.get(mnemonic);
  if (!found) throw new Error(`unknown instruction "${mnemonic}"`);
  expectOperands(mnemonic, operands, found.operands);
  return found.encode(site, ...operands);
}

/** Splits a word into the parts that `lui` or `auipc`, and then `addi`, put together again. */
function splitWord(value: number): { upper: number; lower: number } {
  const lower = (value << 20) >> 20;
  return { upper: (value - lower) >>> 12, lower };
}

function encodeConstant(mnemonic: 'li' | 'la', operands: readonly string[], site: Site): number[] {
  expectOperands(mnemonic, operands, ['rd', 'value']);
  const [name = '', expression = ''] = operands;
  const rd = register(name);
  const value = toWord(site.evaluate(expression));
  const { upper, lower } = splitWord(mnemonic === 'la' ? value - site.address : value);
  const addLower = (base: number): number => packImmediate(lower, base, 0, rd, OPCODE.immediate);

  if (mnemonic === 'la') return [packUpper(upper, rd, OPCODE.auipc), addLower(rd)];
  if (upper === 0) return [addLower(0)];
  return [packUpper(upper, rd, OPCODE.lui), ...(lower === 0 ? [] : [addLower(rd)])];
}

export function encode(mnemonic: string, operands: readonly string[], site: Site): number[] {
  if (mnemonic === 'li' || mnemonic === 'la') return encodeConstant(mnemonic, operands, site);
  return [encodeSingle(mnemonic, operands, site)];
}

/** The number of words that `encode` gives. Only `li` needs its operand's value for this. */
export function countWords(mnemonic: string, operands: readonly string[], site: Site): number {
  if (mnemonic === 'li') return encodeConstant(mnemonic, operands, site).length;
  return mnemonic === 'la' ? 2 : 1;
}
