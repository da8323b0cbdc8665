import { describe, expect, it } from 'vitest';
import { assemble } from '../../../../src/main/kits/soc/assembler.ts';

/** Each line's words according to `llvm-mc -triple=riscv32 -show-encoding`. */
const ENCODINGS: [string, number[]][] = [
  ['lui a0, 0xfedcb', [0xfedcb537]],
  ['auipc t6, 0x12345', [0x12345f97]],
  ['jalr ra, -4(t0)', [0xffc280e7]],
  ['lb s1, -2048(sp)', [0x80010483]],
  ['lh s2, 2047(gp)', [0x7ff19903]],
  ['lw s11, (tp)', [0x00022d83]],
  ['lbu a7, 1(x31)', [0x001fc883]],
  ['lhu t3, 2(fp)', [0x00245e03]],
  ['sb a1, -1(a2)', [0xfeb60fa3]],
  ['sh a3, 1234(a4)', [0x4cd71923]],
  ['sw a5, -1236(a6)', [0xb2f82623]],
  ['addi t1, t2, -1', [0xfff38313]],
  ['slti s3, s4, 5', [0x005a2993]],
  ['sltiu s5, s6, -6', [0xffab3a93]],
  ['xori s7, s8, 0x555', [0x555c4b93]],
  ['ori s9, s10, 0b1010', [0x00ad6c93]],
  ['andi t4, t5, 255', [0x0fff7e93]],
  ['slli x1, x2, 31', [0x01f11093]],
  ['srli x3, x4, 1', [0x00125193]],
  ['srai x5, x6, 17', [0x41135293]],
  ['add x7, x8, x9', [0x009403b3]],
  ['sub x10, x11, x12', [0x40c58533]],
  ['sll x13, x14, x15', [0x00f716b3]],
  ['slt x16, x17, x18', [0x0128a833]],
  ['sltu x19, x20, x21', [0x015a39b3]],
  ['xor x22, x23, x24', [0x018bcb33]],
  ['srl x25, x26, x27', [0x01bd5cb3]],
  ['sra x28, x29, x30', [0x41eede33]],
  ['or x31, x0, x1', [0x00106fb3]],
  ['and x2, x3, x4', [0x0041f133]],
  ['jal t0, 0xabcde', [0x4dfab2ef]],
  ['jal ra, -1048576', [0x800000ef]],
  ['beq a0, a1, 4094', [0x7eb50fe3]],
  ['bne a0, a1, -4096', [0x80b51063]],
  ['blt a0, a1, 2048', [0x00b540e3]],
  ['bge a0, a1, -2', [0xfeb55fe3]],
  ['bltu a0, a1, 0x554', [0x54b56a63]],
  ['bgeu a0, a1, 0xaaa', [0x2ab575e3]],
  ['fence', [0x0ff0000f]],
  ['ecall', [0x00000073]],
  ['ebreak', [0x00100073]],
  ['nop', [0x00000013]],
  ['mv a0, a1', [0x00058513]],
  ['not a0, a1', [0xfff5c513]],
  ['neg a0, a1', [0x40b00533]],
  ['seqz a0, a1', [0x0015b513]],
  ['snez a0, a1', [0x00b03533]],
  ['beqz a0, 8', [0x00050463]],
  ['bnez a0, 8', [0x00051463]],
  ['bltz a0, 8', [0x00054463]],
  ['bgez a0, 8', [0x00055463]],
  ['bgtz a0, 8', [0x00a04463]],
  ['blez a0, 8', [0x00a05463]],
  ['bgt a0, a1, 8', [0x00a5c463]],
  ['ble a0, a1, 8', [0x00a5d463]],
  ['bgtu a0, a1, 8', [0x00a5e463]],
  ['bleu a0, a1, 8', [0x00a5f463]],
  ['j 16', [0x0100006f]],
  ['jr t0', [0x00028067]],
  ['ret', [0x00008067]],
  ['li a0, -2048', [0x80000513]],
  ['li a0, 0x10000000', [0x10000537]],
  ['li a0, 0xedb88320', [0xedb88537, 0x32050513]],
  ['li a0, 0x12345fff', [0x12346537, 0xfff50513]],
  ['li a0, 0xffffffff', [0xfff00513]],
];

describe('assemble', () => {
  it.each(ENCODINGS)('encodes %s', (line, words) => {
    expect(assemble(line)).toEqual(words);
  });

  it('resolves labels before and after their use', () => {
    const words = assemble('top: li a0, 0x12345fff\n la a1, data\n call top\ndata: .word data, top - 1');
    expect(words.slice(2)).toEqual([0x00000597, 0x00c58593, 0xff1ff0ef, 20, 0xffffffff]);
  });

  it('evaluates products before sums', () => {
    expect(assemble('.equ SIZE, 3\n.word 100 - SIZE * 4 + 1, -SIZE')).toEqual([89, 0xfffffffd]);
  });

  it('lays out strings, gaps and alignment', () => {
    const words = assemble('.asciz "a#,\\"\\n" # a "comment"\r\n.space 3\n.balign 4\n.word 7');
    expect(words).toEqual([0x222c2361, 0x0000000a, 0, 7]);
  });

  it.each([
    ['mul a0, a1, a2', 'unknown instruction "mul"'],
    ['.text', 'unknown directive ".text"'],
    ['add a0, a1', 'add takes rd, rs1, rs2'],
    ['ret a0', 'ret takes no operands'],
    ['mv a0, x32', '"x32" is not a register'],
    ['addi a0, a0, 2048', 'immediate 2048 is outside -2048 to 2047'],
    ['slli a0, a0, 32', 'shift 32 is outside 0 to 31'],
    ['beqz a0, 4100', 'distance 4096 is outside -4096 to 4095'],
    ['j 7', 'target "7" is at an odd address'],
    ['lw a0, a1', '"a1" is not of the form offset(register)'],
    ['j nowhere', '"nowhere" is not defined'],
    ['start: nop', '"start" is already defined'],
    ['.word 1 +', 'expected a number or a symbol, found ""'],
    ['.word 0x100000000', 'value 4294967296 is outside'],
    ['.asciz "open', 'expected one string in double quotes'],
    ['.asciz "\\q"', 'unknown escape \\q'],
  ])('rejects %s', (line, message) => {
    expect(() => assemble(`start: nop\n${line}`)).toThrow(`line 2: ${message}`);
  });

  it('rejects an instruction that follows an odd number of bytes', () => {
    expect(() => assemble('.space 1\nnop')).toThrow('line 2: the instruction is misaligned');
  });
});
