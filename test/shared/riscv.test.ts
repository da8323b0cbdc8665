import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { assemble } from '../../src/main/kits/soc/assembler.ts';
import { disassemble } from '../../src/shared/riscv.ts';

it('gives text that the assembler turns back into the same word', async () => {
  const opcodes = [0x37, 0x17, 0x6f, 0x67, 0x63, 0x03, 0x23, 0x13, 0x33];
  // Emptying fields reaches the register operations, the shifts and the pseudo-instructions.
  const emptied = fc.subarray([0xbe00_0000, 0x4000_0000, 0x01f0_0000, 0x000f_8000, 0x7000, 0x0f80]);
  const samples = await fc.sample(
    fc.tuple(fc.noBias(fc.nat(2 ** 25 - 1)), fc.constantFrom(...opcodes), emptied),
    {
      seed: 1,
      numRuns: 5000,
    },
  );
  const names = new Set();
  for (const [rest, opcode, masks] of samples) {
    const word = masks.reduce((bits, mask) => bits & ~mask, (rest << 7) | opcode) >>> 0;
    const text = disassemble(word);
    // The assembler has no M extension.
    if (text === undefined || /^(mul|div|rem)/.test(text)) continue;
    names.add(text.split(' ')[0]);
    expect(assemble(text), text).toEqual([word]);
  }
  expect(names.size).toBeGreaterThan(48);
});

// The words are those of `llvm-mc -triple=riscv32 -mattr=+m,+c -show-encoding`.
it.each([
  ['mul a0, a1, a2', 0x02c58533],
  ['mulhsu t0, t1, t2', 0x027322b3],
  ['divu s0, s1, s2', 0x0324d433],
  ['remu a3, a4, a5', 0x02f776b3],
  ['csrr a0, mcause', 0x34202573],
  ['csrw mtvec, t0', 0x30529073],
  ['csrsi mstatus, 8', 0x30046073],
  ['csrrc a0, mip, a1', 0x3445b573],
  ['csrrwi a0, 0x7c0, 31', 0x7c0fd573],
  ['csrr t0, cycleh', 0xc80022f3],
  ['mret', 0x30200073],
  ['wfi', 0x10500073],
  ['fence.i', 0x0000100f],
  ['fence rw, w', 0x0310000f],
  ['addi s0, sp, 676', 0x1540],
  ['addi a5, sp, 344', 0x0abc],
  ['lw a0, 84(a1)', 0x49e8],
  ['sw a5, 40(s0)', 0xd41c],
  ['nop', 0x0001],
  ['addi t0, t0, -22', 0x12a9],
  ['jal ra, -1366', 0x346d],
  ['j 1364', 0xab91],
  ['li a0, 21', 0x4555],
  ['lui a0, 0xfffea', 0x7529],
  ['addi sp, sp, -352', 0x710d],
  ['addi sp, sp, 336', 0x6171],
  ['srli a0, a0, 21', 0x8155],
  ['srai a1, a1, 10', 0x85a9],
  ['andi a2, a2, -11', 0x9a55],
  ['sub a0, a0, a1', 0x8d0d],
  ['xor s0, s0, a5', 0x8c3d],
  ['or a2, a2, a3', 0x8e55],
  ['and a4, a4, s1', 0x8f65],
  ['beqz a0, -172', 0xd931],
  ['bnez s1, 170', 0xe4cd],
  ['slli t3, t3, 13', 0x0e36],
  ['lw ra, 168(sp)', 0x50aa],
  ['sw s11, 84(sp)', 0xcaee],
  ['ret', 0x8082],
  ['jr t0', 0x8282],
  ['mv a0, t6', 0x857e],
  ['add a0, a0, s7', 0x955e],
  ['ebreak', 0x9002],
])('reads %s', (text, word) => {
  expect(disassemble(word)).toBe(text);
});

it.each([0, 0xffff_ffff, 0x0000_3003, 0x0200_1013, 0x0000_2063, 0x8002])(
  'knows that %i is no instruction',
  (word) => {
    expect(disassemble(word)).toBeUndefined();
  },
);
