import { expect, it } from 'vitest';
import { tickOf, toggled } from '../../../src/renderer/campaign/picks.ts';

const [cpu, alu] = ['cpu', 'cpu.alu'].map((path) => ({ path, kind: 'scope' }));
const [pc, carry, sum] = ['cpu.pc', 'cpu.alu.carry', 'cpu.alu.sum'].map((path) => ({
  path,
  kind: 'register',
}));
const toggle = (globs, entry) =>
  toggled(globs, entry, (scope) => ({ cpu: [alu, pc], 'cpu.alu': [carry, sum] })[scope]);

it('ticks a scope as one glob, and opens that up to untick something inside it', () => {
  expect(toggle(['cpu.pc[3]', 'cpu2.*'], cpu)).toEqual(['cpu2.*', 'cpu.*']);
  const rest = toggle(['cpu.*'], carry);
  expect(rest).toEqual(['cpu.alu.sum', 'cpu.pc']);
  expect([cpu, alu, pc, carry].map((entry) => tickOf(rest, entry))).toEqual(['mixed', 'mixed', true, false]);
  expect(toggle(['cpu.*'], cpu)).toEqual([]);
});
