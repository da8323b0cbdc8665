// Simulated annealing, on the adaptive schedule of Betz and Rose's VPR. What is moved is the caller's business.
import type { Steps } from '../system/steps.ts';

export interface Annealing {
  random: () => number;
  /** How many to try at each temperature. */
  moves: number;
  /** The furthest that a move can go. */
  span: number;
  /** How many terms the cost has. Cooling ends when the temperature is small beside one. */
  terms: number;
  /** Called before each temperature, so it may change the weights. */
  cost: () => number;
  /** Makes a random move, and returns the change of cost. Undefined if it found none to make. */
  move: (range: number) => number | undefined;
  undo: () => void;
}

const BEST_ACCEPTANCE = 0.44;
const FROZEN = 0.005;
const MOVES_A_PAUSE = 4096;

const cooling = (acceptance: number): number =>
  acceptance > 0.96 ? 0.5 : acceptance > 0.8 ? 0.9 : acceptance > 0.15 ? 0.95 : 0.8;

export function* anneal({ random, moves, span, terms, cost, move, undo }: Annealing): Steps<void> {
  cost();
  const samples = Array.from({ length: Math.min(moves, 200) }, () => {
    const change = move(span);
    if (change !== undefined) undo();
    return Math.abs(change ?? 0);
  });
  const hottest = (2 * samples.reduce((sum, change) => sum + change, 0)) / samples.length;
  const attempt = (count: number, temperature: number, range: number): number => {
    let accepted = 0;
    for (let tried = 0; tried < count; tried++) {
      const change = move(range);
      if (change === undefined) continue;
      if (change <= 0 || random() < Math.exp(-change / temperature)) accepted++;
      else undo();
    }
    return accepted;
  };

  for (let [temperature, range] = [hottest, span]; ;) {
    const coldest = (FROZEN * cost()) / terms;
    if (!(temperature > coldest && coldest > 0)) return void attempt(moves, 0, range);
    let accepted = 0;
    for (let tried = 0; tried < moves; tried += MOVES_A_PAUSE) {
      accepted += attempt(Math.min(MOVES_A_PAUSE, moves - tried), temperature, range);
      yield Math.log(hottest / temperature) / Math.log(hottest / coldest);
    }
    temperature *= cooling(accepted / moves);
    range = Math.min(span, Math.max(1, range * (1 - BEST_ACCEPTANCE + accepted / moves)));
  }
}
