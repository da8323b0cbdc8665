// Turns gates into sums of products, by Minato and Morreale's irredundant cover of a binary decision diagram.
import { lazily } from '../../../compile/optimise/walk.ts';
import { HIGH, LOW, type GateId, type Gates } from '../../../netlist/gates.ts';
import { Shortage } from '../../trigger/instrument.ts';

/** Leaves, each with the value that it must have. */
export type Product = [leaf: GateId, value: boolean][];

export interface Cover {
  products: Product[];
  isInverted: boolean;
}

const MOST_DECISIONS = 100_000;

/** A function is an index into `decisions`. `LOW` and `HIGH` are the constant ones. */
class Diagram {
  private readonly decisions = [LOW, HIGH].map((value) => ({ rank: Infinity, low: value, high: value }));
  private readonly known = new Map<string, number>();

  decide(rank: number, low: number, high: number): number {
    if (low === high) return low;
    return this.remember(`${rank}:${low},${high}`, () => this.decisions.push({ rank, low, high }) - 1);
  }

  /** The first variable of some functions, and what they are when it is 0 and when it is 1. */
  split(functions: number[]): { rank: number; low: number[]; high: number[] } {
    const rank = Math.min(...functions.map((each) => this.decisions[each].rank));
    const given = (side: 'low' | 'high'): number[] =>
      functions.map((each) => (this.decisions[each].rank === rank ? this.decisions[each][side] : each));
    return { rank, low: given('low'), high: given('high') };
  }

  choose(...functions: number[]): number {
    const [condition, whenTrue, whenFalse] = functions;
    if (condition <= HIGH || whenTrue === whenFalse) return condition === LOW ? whenFalse : whenTrue;
    return this.remember(functions.join(), () => {
      const { rank, low, high } = this.split(functions);
      return this.decide(rank, this.choose(...low), this.choose(...high));
    });
  }

  not(operand: number): number {
    return this.choose(operand, LOW, HIGH);
  }

  private remember(key: string, make: () => number): number {
    if (this.known.size > MOST_DECISIONS)
      throw new Shortage('its logic is far too large for a sum of products');
    const result = this.known.get(key) ?? make();
    this.known.set(key, result);
    return result;
  }
}

/** Undefined if it takes more than `most` products. */
function productsOf(diagram: Diagram, root: number, leaves: GateId[], most: number): Product[] | undefined {
  const products: Product[] = [];
  const without = (one: number, other: number): number => diagram.choose(other, LOW, one);
  /** Covers all of `least` and nothing outside `allowed`, and returns what it covered. */
  const cover = (least: number, allowed: number, path: Product): number => {
    if (least === LOW || products.length > most) return LOW;
    if (allowed === HIGH) return (products.push(path), HIGH);
    const { rank, low, high } = diagram.split([least, allowed]);
    const whenLow = cover(without(low[0], high[1]), low[1], [...path, [leaves[rank], false]]);
    const whenHigh = cover(without(high[0], low[1]), high[1], [...path, [leaves[rank], true]]);
    const rest = diagram.choose(without(low[0], whenLow), HIGH, without(high[0], whenHigh));
    const either = cover(rest, diagram.choose(low[1], high[1], LOW), path);
    return diagram.choose(either, HIGH, diagram.decide(rank, whenLow, whenHigh));
  };
  cover(root, root, []);
  return products.length > most ? undefined : products;
}

/** The result covers a gate or its inverse, whichever takes fewer products, unless both take more than `most`. */
export function coverer(
  { list }: Gates,
  leaves: GateId[],
  most: number,
): (gate: GateId) => Cover | undefined {
  const diagram = new Diagram();
  const functionOf = lazily<number>(
    (gate) => (gate <= HIGH || list[gate].op === 'leaf' ? [] : list[gate].operands),
    (gate, [first, second, third]) => {
      switch (list[gate].op) {
        case 'constant':
          return gate;
        case 'leaf':
          return diagram.decide(leaves.indexOf(gate), LOW, HIGH);
        case 'not':
          return diagram.not(first);
        case 'and':
          return diagram.choose(first, second, LOW);
        case 'or':
          return diagram.choose(first, HIGH, second);
        case 'xor':
          return diagram.choose(first, diagram.not(second), second);
        case 'mux':
          return diagram.choose(first, second, third);
      }
    },
  );
  return (gate) =>
    [functionOf(gate), diagram.not(functionOf(gate))]
      .flatMap((root, side) => {
        const products = productsOf(diagram, root, leaves, most);
        return products ? { products, isInverted: side === 1 } : [];
      })
      .sort((one, other) => one.products.length - other.products.length)
      .at(0);
}
