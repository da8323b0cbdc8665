import { describe, expect, it } from 'vitest';
import { buildFirmware } from '../../../../src/main/kits/soc/firmware.ts';
import { runLockstep } from '../../../../src/main/kits/soc/lockstep.ts';
import { INSTRUCTION_NAMES } from '../../../../src/main/kits/soc/model.ts';
import { recordWithIcarus } from './icarus.ts';

const TIMEOUT = 60_000;

function forEach(words: string, line: (word: string) => string): string {
  return words.split(' ').map(line).join('\n');
}

/** Every instruction, on every pair of some awkward values. */
const EVERY_INSTRUCTION = `
        la    s0, values
        la    s2, scratch
left:   la    s1, values
        lw    a0, 0(s0)
${forEach('addi slti sltiu xori ori andi', (name) => forEach('0 1 -1 1024 2047 -2048', (value) => `${name} t0, a0, ${value}`))}
${forEach('slli srli srai', (name) => forEach('0 1 13 31', (shift) => `${name} t1, a0, ${shift}`))}
${forEach('-4 -3 -2 -1', (offset) => `sb a0, ${offset}(s2)\n lb t2, ${offset}(s2)\n lbu t3, ${offset}(s2)\n lw t4, -4(s2)`)}
${forEach('0 2', (offset) => `sh a0, ${offset}(s2)\n lh t2, ${offset}(s2)\n lhu t3, ${offset}(s2)\n lw t4, 0(s2)`)}
        sw    a0, 0(s2)
${forEach('0 1 2 3', (offset) => `lb t5, ${offset}(s2)`)}
        lh    t6, 2(s2)
right:  lw    a1, 0(s1)
${forEach('add sub sll slt sltu xor srl sra or and', (name) => `${name} a2, a0, a1`)}
${forEach('beq bne blt bge bltu bgeu', (name) => `${name} a0, a1, after_${name}\n addi a3, a3, 1\n after_${name}:`)}
        addi  s1, s1, 4
        addi  a4, s2, -4
        bltu  s1, a4, right
        addi  s0, s0, 4
        bltu  s0, a4, left
        lui   zero, 0xfffff
        lui   a5, 0x80001
        auipc a6, 0xfffff
        fence
        jal   a7, far
back:   la    ra, last
        jalr  ra, 1(ra)
last:   ebreak
values: .word 0, 1, -1, 31, 32, 0x7fffffff, 0x80000000, 0x8123f67d, 0x7e80ff01
        .word 0
scratch: .space 2048
far:    beqz  zero, back
`;

describe('the processor under Icarus', { timeout: TIMEOUT }, () => {
  it('executes every instruction as the model does', () => {
    const open = recordWithIcarus(buildFirmware(EVERY_INSTRUCTION), 14_000);
    const { executed, halted, mismatch } = runLockstep(open(), Infinity);
    expect(mismatch).toBeUndefined();
    expect(halted).toBe(true);
    expect([...executed].sort()).toEqual([...INSTRUCTION_NAMES].sort());
  });

  it.each([
    ['ecall', 'ecall'],
    ['an empty word', '.word 0'],
    ['a multiplication', '.word 0x02b50533'],
    ['a 64-bit load', '.word 0x00003503'],
    ['a shift by 32', '.word 0x02051513'],
    ['a misaligned load', 'lw a0, 2(zero)'],
    ['a misaligned store', 'sh a0, 1(zero)'],
    ['a misaligned jump', 'jal a0, 10'],
  ])('halts at %s', (_name, line) => {
    const open = recordWithIcarus(buildFirmware(`li a0, 5\n${line}\nnop`), 100);
    expect(runLockstep(open(), 3)).toMatchObject({ retired: 1, halted: true });
  });
});

describe('runLockstep', { timeout: TIMEOUT }, () => {
  it.each([
    ['cpu.registers.x[10]', 'after addi, cpu.registers.x[10] is 0x4, and the model has 0x5'],
    ['cpu.write_data', 'sb stores 0x4 at 0x40, and the model stores 0x5 at 0x40'],
  ])('reports a wrong bit in %s', (faulty, message) => {
    const sim = recordWithIcarus(buildFirmware('li a0, 5\nsb a0, 64(zero)'), 100)();
    const get = sim.get.bind(sim);
    sim.get = (path) => get(path) ^ (path === faulty ? 1n : 0n);
    expect(runLockstep(sim, 2).mismatch).toContain(message);
  });
});
