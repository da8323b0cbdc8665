// A small sequential circuit as a .bench file, which is read without Yosys.

/** A shift register that `a` feeds and `b` lets out, and beside it one that reaches no output. */
export function shiftCircuit(length = 12) {
  const stages = (name, input) =>
    Array.from({ length }, (_, stage) => `${name}${stage} = DFF(${stage ? name + (stage - 1) : input})`);
  return [
    ...['INPUT(a)', 'INPUT(b)', 'OUTPUT(y)'],
    ...stages('shown', 'a'),
    `y = AND(shown${length - 1}, b)`,
    ...stages('hidden', 'fed'),
    `fed = XOR(hidden${length - 1}, a)\n`,
  ].join('\n');
}
