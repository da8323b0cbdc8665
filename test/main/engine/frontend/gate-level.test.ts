import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { missing, missingData, runTool, scratch, sharedData } from '../../../support/tools.ts';
import { expectAgreement, load, randomValues, refusal } from './support.ts';

const shared = (path) => readFileSync(join(sharedData, path), 'utf8');

describe('.bench', () => {
  it.skipIf(missingData())('multiplies with c6288', async () => {
    const { netlist } = await load({ 'c6288.bench': shared('iscas/c6288.bench') });
    const product = Array.from(shared('iscas/c6288.bench').matchAll(/^OUTPUT\((.*)\)/gm), ([, name]) => name);
    // The file lists the two highest bits of the product the other way round.
    product.push(...product.splice(30).reverse());
    const random = randomValues();
    for (let trial = 0; trial < 20; trial++) {
      const both = random(32);
      const inputs = netlist.inputs.map(({ name }, bit) => [name, (both >> BigInt(bit)) & 1n]);
      const interpreter = new Interpreter(netlist, [], Object.fromEntries(inputs));
      const result = product.reduceRight((sum, name) => sum * 2n + interpreter.get(name), 0n);
      expect(result).toBe((both & 0xffffn) * (both >> 16n));
    }
  });

  it('clocks flip-flops with an input whose name is free', async () => {
    const { netlist } = await load({
      'toggle.bench': 'INPUT(clk) # taken\nOUTPUT(q)\nq = DFF(d)\nd = xnor(q, clk, one, one)\none = vdd\n',
    });
    expect([netlist.top, netlist.inputs.map(({ name }) => name)]).toEqual(['toggle', ['clk', 'clk1']]);
    expect(netlist.signals.get('q')).toMatchObject({
      kind: 'register',
      direction: 'output',
      source: { line: 3 },
    });
    const interpreter = new Interpreter(netlist);
    expect([1, 2, 3].map(() => (interpreter.step(), interpreter.get('q')))).toEqual([1n, 0n, 1n]);
  });

  it.each([
    ['INPUT(a)\ny = NAMD(a, a)', '2:1: error: unknown gate "NAMD"; did you mean "NAND"?'],
    ['INPUT(alpha)\ny = NOT(alpah)', '2:1: error: nothing drives "alpah"; did you mean "alpha"?'],
    ['INPUT(a)\ny = NOT(a)\ny = BUF(a)', '3:1: error: "y" is already driven, on line 2'],
    ['INPUT(a)\ny = NOT(a, a)', '2:1: error: NOT takes one input, not 2'],
    ['INPUT(a)\n  y = AND(a,', '2:3: error: expected INPUT(name)'],
    ['', 'error: the sources hold no module'],
  ])('refuses %j', async (text, expected) => {
    expect(await refusal({ 'bad.bench': text })).toContain(expected);
  });
});

describe('BLIF', () => {
  it.skipIf(missingData() || missing('yosys', 'iverilog'))(
    'agrees with what Yosys and Icarus make of tseng',
    async () => {
      const text = shared('mcnc/tseng.blif').replaceAll('pclk', 'clk');
      const folder = scratch({ 'top.blif': text });
      runTool(
        'yosys',
        ['-q', '-p', 'read_blif top.blif; setundef -zero -init; write_verilog -noattr top.v'],
        folder,
      );
      const { netlist } = await load({ 'top.blif': text });
      const names = [...netlist.signals.values()].filter(
        ({ kind, direction }) => kind === 'register' || direction === 'output',
      );
      expectAgreement(netlist, [join(folder, 'top.v')], { cycles: 30, names: names.map(({ path }) => path) });
    },
  );

  it('reads hierarchy, covers of zeros, constants and initial values', async () => {
    const { netlist, warnings } = await load({
      'top.blif': `.model top\n.inputs a \\\n b\n.outputs y q one zero\n.subckt nand2 x=a w=b z=y\n.cname gate
        .latch y q 1\n.names one\n1\n.names zero\n.end
        .model nand2\n.inputs x w\n.outputs z\n.names x w z # off-set\n11 0\n.end`,
    });
    const interpreter = new Interpreter(netlist, [], { a: 1n, b: 1n });
    const values = () => ['gate.z', 'q', 'one', 'zero'].map((name) => interpreter.get(name));
    expect([values(), warnings]).toEqual([[0n, 1n, 1n, 0n], []]);
    interpreter.step({ b: 0n });
    expect(values()).toEqual([1n, 0n, 1n, 0n]);
  });

  it.each([
    ['.names a y\n11 1', '3:1: error: expected 1 of 0, 1 or -'],
    ['.names a y\n1 1\n0 0', '4:1: error: the rows of a cover must all have one output'],
    ['.latch a q as a', '2:1: error: cannot simulate a latch of type "as"'],
    ['.start_kiss', '2:1: error: cannot read the BLIF command .start_kiss'],
    ['.subckt adder a=a', '2:1: error: unknown module "adder"'],
  ])('refuses %j', async (text, expected) => {
    expect(await refusal({ 'bad.blif': `.inputs a\n${text}` })).toContain(expected);
  });
});
