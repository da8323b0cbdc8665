// Reads the ISCAS .bench format: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`.
import { parse } from 'node:path';
import { InputError, type Place } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import { newBits, ONE, ZERO, type Bit, type Modules } from '../module.ts';
import { GateLevelModule } from './gate-level.ts';

/** The reduction that each gate does, and whether it then inverts. */
const GATES: Record<string, [cell: string, inverts: boolean] | undefined> = {
  AND: ['$reduce_and', false],
  NAND: ['$reduce_and', true],
  OR: ['$reduce_or', false],
  NOR: ['$reduce_or', true],
  XOR: ['$reduce_xor', false],
  XNOR: ['$reduce_xor', true],
};
const ONE_INPUT = ['NOT', 'BUF', 'BUFF', 'DFF'];
const CONSTANTS: Record<string, Bit | undefined> = { GND: ZERO, VDD: ONE };

function addGate(circuit: GateLevelModule, gate: string, A: Bit[], Y: Bit[], place: Place): void {
  const [cell, inverts] = GATES[gate] ?? [];
  if (cell) {
    const reduced = inverts ? newBits(circuit.module, 1) : Y;
    if (A.length === 0) throw new InputError(`${gate} needs an input`, place);
    circuit.cell(cell, { A, Y: reduced }, place);
    if (inverts) circuit.cell('$_NOT_', { A: reduced, Y }, place);
  } else if (!ONE_INPUT.includes(gate)) {
    throw new InputError(
      `unknown gate "${gate}"${didYouMean(gate, [...Object.keys(GATES), ...ONE_INPUT])}`,
      place,
    );
  } else if (A.length !== 1) throw new InputError(`${gate} takes one input, not ${A.length}`, place);
  else if (gate === 'DFF') circuit.flipFlop(A, Y, place);
  else circuit.cell(gate === 'NOT' ? '$_NOT_' : '$_BUF_', { A, Y }, place);
}

export function readBench(text: string, file: string): Modules {
  const circuit = new GateLevelModule(parse(file).name, { file, line: 1 });
  text.split('\n').forEach((written, index) => {
    const line = written.replace(/#.*/, '').trim();
    if (!line) return;
    const place = { file, line: index + 1, column: written.search(/\S/) + 1 };
    const [, target, word = '', list] =
      /^(?:([^\s=(),]+)\s*=\s*)?(\w+)\s*(?:\(([^()]*)\))?$/.exec(line) ?? [];
    const gate = word.toUpperCase();
    const names = list?.match(/[^\s,]+/g) ?? [];
    const constant = list === undefined ? CONSTANTS[gate] : undefined;
    if (target && constant !== undefined) {
      circuit.module.assignments.push({ target: circuit.drive(target, place), value: [constant] });
    } else if (target && list !== undefined) {
      const inputs = names.flatMap((name) => circuit.read(name, place));
      addGate(circuit, gate, inputs, circuit.drive(target, place), place);
    } else if (!target && names.length === 1 && (gate === 'INPUT' || gate === 'OUTPUT')) {
      circuit.port(names[0], gate === 'INPUT' ? 'input' : 'output', place);
    } else throw new InputError('expected INPUT(name), OUTPUT(name) or name = GATE(inputs)', place);
  });
  const undriven = circuit.undriven('error');
  if (undriven.length > 0) throw new InputError(undriven);
  const module = circuit.finish();
  return new Map(module.wires.length > 0 ? [[module.name, module]] : []);
}
