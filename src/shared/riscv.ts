// Disassembles RV32IMC with Zicsr. An instruction does not know its address, so targets are offsets from it.

const REGISTERS =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'.split(
    ' ',
  );

/** Runs of consecutive control and status registers, by the number of the first. */
const CSR_RUNS: [number, string][] = [
  [0x100, 'sstatus'],
  [0x104, 'sie stvec scounteren'],
  [0x140, 'sscratch sepc scause stval sip'],
  [0x180, 'satp'],
  [0x300, 'mstatus misa medeleg mideleg mie mtvec mcounteren'],
  [0x340, 'mscratch mepc mcause mtval mip'],
  [0x7b0, 'dcsr dpc dscratch0 dscratch1'],
  [0xb00, 'mcycle'],
  [0xb02, 'minstret'],
  [0xb80, 'mcycleh'],
  [0xb82, 'minstreth'],
  [0xc00, 'cycle time instret'],
  [0xc80, 'cycleh timeh instreth'],
  [0xf11, 'mvendorid marchid mimpid mhartid'],
];
const CSRS = new Map(
  CSR_RUNS.flatMap(([first, names]) => names.split(' ').map((name, index) => [first + index, name] as const)),
);

/** Names by `funct3`, with `-` where there is no instruction. */
const byFunction = (names: string): (string | undefined)[] =>
  names.split(' ').map((name) => (name === '-' ? undefined : name));

const LOADS = byFunction('lb lh lw - lbu lhu');
const STORES = byFunction('sb sh sw');
const BRANCHES = byFunction('beq bne - - blt bge bltu bgeu');
const IMMEDIATES = byFunction('addi - slti sltiu xori - ori andi');
const CSR_ACCESSES = byFunction('- csrrw csrrs csrrc - csrrwi csrrsi csrrci');
/** These two are by `funct7` first. */
const SHIFTS = new Map([
  [0, byFunction('- slli - - - srli')],
  [0x20, byFunction('- - - - - srai')],
]);
const OPERATIONS = new Map([
  [0, byFunction('add sll slt sltu xor srl or and')],
  [1, byFunction('mul mulh mulhsu mulhu div divu rem remu')],
  [0x20, byFunction('sub - - - - sra')],
]);
const WHOLE_WORDS = new Map([
  [0x0000_0073, 'ecall'],
  [0x0010_0073, 'ebreak'],
  [0x1020_0073, 'sret'],
  [0x3020_0073, 'mret'],
  [0x1050_0073, 'wfi'],
  [0x0000_100f, 'fence.i'],
  [0x0ff0_000f, 'fence'],
]);

/** The first that matches renames an instruction. */
const PSEUDO_INSTRUCTIONS: [RegExp, string][] = [
  [/^addi zero, zero, 0$/, 'nop'],
  [/^addi (\w+), zero,/, 'li $1,'],
  [/^addi (.*), 0$/, 'mv $1'],
  [/^xori (.*), -1$/, 'not $1'],
  [/^sub (\w+), zero,/, 'neg $1,'],
  [/^sltiu (.*), 1$/, 'seqz $1'],
  [/^sltu (\w+), zero,/, 'snez $1,'],
  [/^(beq|bne|blt|bge) (\w+), zero,/, '$1z $2,'],
  [/^blt zero,/, 'bgtz'],
  [/^bge zero,/, 'blez'],
  [/^jal zero,/, 'j'],
  [/^jalr zero, 0\(ra\)$/, 'ret'],
  [/^jalr zero, 0\((\w+)\)$/, 'jr $1'],
  [/^csrrs (.*), zero$/, 'csrr $1'],
  [/^csrr([wsc]i?) zero,/, 'csr$1'],
];

function field(word: number, high: number, low: number): number {
  return (word >>> low) & (2 ** (high - low + 1) - 1);
}

/** Collects an immediate. `places` says which of its bits each bit of the word holds, from bit `top` down. */
function gather(word: number, top: number, places: number[]): number {
  return places.reduce((sum, place, index) => sum | (((word >>> (top - index)) & 1) << place), 0);
}

const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);
const hex = (value: number): string => `0x${value.toString(16)}`;

function written(name: string | undefined, ...operands: (string | number)[]): string | undefined {
  return name && `${name} ${operands.join(', ')}`;
}

function fenceSet(bits: number): string {
  return ['i', 'o', 'r', 'w'].filter((_, index) => bits & (8 >> index)).join('') || '0';
}

function decodeFull(word: number): string | undefined {
  const [rd, rs1, rs2] = [7, 15, 20].map((low) => REGISTERS[field(word, low + 4, low)]);
  const [funct3, funct7, immediate] = [field(word, 14, 12), field(word, 31, 25), word >> 20];
  const split = (immediate & ~31) | field(word, 11, 7);
  switch (field(word, 6, 0)) {
    case 0x37:
      return written('lui', rd, hex(word >>> 12));
    case 0x17:
      return written('auipc', rd, hex(word >>> 12));
    case 0x6f:
      return written('jal', rd, (immediate & ~0xff801) | ((immediate & 1) << 11) | (word & 0xff000));
    case 0x67:
      return written(funct3 === 0 ? 'jalr' : undefined, rd, `${immediate}(${rs1})`);
    case 0x63:
      return written(BRANCHES[funct3], rs1, rs2, (split & ~0x801) | ((split & 1) << 11));
    case 0x03:
      return written(LOADS[funct3], rd, `${immediate}(${rs1})`);
    case 0x23:
      return written(STORES[funct3], rs2, `${split}(${rs1})`);
    case 0x13:
      return (
        written(IMMEDIATES[funct3], rd, rs1, immediate) ??
        written(SHIFTS.get(funct7)?.[funct3], rd, rs1, immediate & 31)
      );
    case 0x33:
      return written(OPERATIONS.get(funct7)?.[funct3], rd, rs1, rs2);
    case 0x0f:
      if ((word & 0xf00f_ff80) !== 0) return undefined;
      return written('fence', fenceSet(field(word, 27, 24)), fenceSet(field(word, 23, 20)));
    case 0x73: {
      const csr = CSRS.get(word >>> 20) ?? hex(word >>> 20);
      return written(CSR_ACCESSES[funct3], rd, csr, funct3 > 4 ? field(word, 19, 15) : rs1);
    }
    default:
      return undefined;
  }
}

/** Gives the full instruction that a compressed one stands for. */
function decodeCompressed(word: number): string | undefined {
  const [rd, rs2] = [REGISTERS[field(word, 11, 7)], REGISTERS[field(word, 6, 2)]];
  const [upper, lower] = [REGISTERS[8 + field(word, 9, 7)], REGISTERS[8 + field(word, 4, 2)]];
  const flag = field(word, 12, 12);
  const small = signed((flag << 5) | field(word, 6, 2), 6);
  const immediate = (high: number[], low: number[] = []): number =>
    gather(word, 12, high) | gather(word, 6, low);
  const unless = (isReserved: boolean, name: string): string | undefined => (isReserved ? undefined : name);
  const jump = signed(immediate([11, 4, 9, 8, 10, 6], [7, 3, 2, 1, 5]), 12);
  const branch = signed(immediate([8, 4, 3], [7, 6, 2, 1, 5]), 9);

  // The quadrant, and then `funct3`.
  switch (`${word & 3}.${field(word, 15, 13)}`) {
    case '0.0': {
      const offset = immediate([5, 4, 9, 8, 7, 6], [2, 3]);
      return written(unless(offset === 0, 'addi'), lower, 'sp', offset);
    }
    case '0.2':
      return written('lw', lower, `${immediate([5, 4, 3], [2, 6])}(${upper})`);
    case '0.6':
      return written('sw', lower, `${immediate([5, 4, 3], [2, 6])}(${upper})`);
    case '1.0':
      return written('addi', rd, rd, small);
    case '1.1':
      return written('jal', 'ra', jump);
    case '1.2':
      return written('addi', rd, 'zero', small);
    case '1.3':
      if (rd !== 'sp') return written(unless(small === 0, 'lui'), rd, hex(small & 0xfffff));
      return written(unless(small === 0, 'addi'), rd, rd, signed(immediate([9], [4, 6, 8, 7, 5]), 10));
    case '1.4': {
      const kind = field(word, 11, 10);
      if (kind === 2) return written('andi', upper, upper, small);
      if (flag) return undefined;
      if (kind < 2) return written(kind ? 'srai' : 'srli', upper, upper, small);
      return written(['sub', 'xor', 'or', 'and'][field(word, 6, 5)], upper, upper, lower);
    }
    case '1.5':
      return written('jal', 'zero', jump);
    case '1.6':
      return written('beq', upper, 'zero', branch);
    case '1.7':
      return written('bne', upper, 'zero', branch);
    case '2.0':
      return written(unless(flag === 1, 'slli'), rd, rd, small);
    case '2.2':
      return written(unless(rd === 'zero', 'lw'), rd, `${immediate([5], [4, 3, 2, 7, 6])}(sp)`);
    case '2.4':
      if (rs2 !== 'zero') return flag ? written('add', rd, rd, rs2) : written('addi', rd, rs2, 0);
      if (rd === 'zero') return unless(!flag, 'ebreak');
      return written('jalr', flag ? 'ra' : 'zero', `0(${rd})`);
    case '2.6':
      return written('sw', rs2, `${immediate([5, 4, 3, 2, 7, 6])}(sp)`);
    default:
      return undefined;
  }
}

/** Undefined for what is no instruction. Of a compressed one, only the low 16 bits count. */
export function disassemble(word: number): string | undefined {
  const text = (word & 3) === 3 ? (WHOLE_WORDS.get(word) ?? decodeFull(word)) : decodeCompressed(word);
  const pseudo = text && PSEUDO_INSTRUCTIONS.find(([pattern]) => pattern.test(text));
  return pseudo ? text.replace(...pseudo) : text;
}
