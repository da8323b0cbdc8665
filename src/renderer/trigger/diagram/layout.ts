// Turns a trigger into boxes and arrows, and places them.
import { Graph, layout } from '@dagrejs/dagre';
import { textOf, type Block, type Branch, type TriggerProgram } from '../../../shared/trigger/syntax.ts';
import { blocksOf, nextBranchOf, stateNames, type BranchPlace } from '../edits/program.ts';
import { plain } from '../edits/splice.ts';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are its middle. */
export type Box = Point & Size;

export interface Transition extends BranchPlace {
  /** Its position in `branchesOf`. */
  number: number;
  /** Its condition, and under that any actions that the arrow does not show. */
  lines: string[];
  title: string;
  fires: boolean;
  /** The node that it leads to. One that leads nowhere else is listed in its own node, and has no points. */
  target: number;
  label: Box;
  points: Point[];
}

/** A block's node has the block's number. The last node is where `trigger` leads. */
export interface Node extends Box {
  kind: 'state' | 'always' | 'fire';
  name: string;
}

export interface Drawing extends Size {
  nodes: Node[];
  transitions: Transition[];
}

export const LINE_HEIGHT = 15;
export const HEAD_HEIGHT = 32;
const CHARACTER_WIDTH = 6.7;
const MOST_CHARACTERS = 34;
const WRAPPED_AT = 22;
const MOST_CONDITION_LINES = 3;

const cut = (text: string): string =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text;

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const piece of text.split(/ (?=&& |\|\| |then |within )/)) {
    const joined = `${lines.at(-1)} ${piece}`;
    if (lines.length > 0 && (joined.length <= WRAPPED_AT || lines.length === MOST_CONDITION_LINES))
      lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return lines.map(cut);
}

const sizeOf = (lines: string[]): Size => ({
  width: Math.max(0, ...lines.map(({ length }) => length)) * CHARACTER_WIDTH + 12,
  height: lines.length * LINE_HEIGHT + 4,
});

function transitionsOf(text: string, program: TriggerProgram, counts?: string[]): Transition[] {
  const [blocks, names] = [blocksOf(program), stateNames(program)];
  const spell = ({ span }: Pick<Block, 'span'>): string =>
    program.language === 'vivado'
      ? textOf(text, span).replace(/#.*/g, '').replace(/\s+/g, ' ')
      : plain(text, span);
  const places = blocks.flatMap(({ branches }, block) =>
    branches.map((found, branch): [Branch, BranchPlace] => [found, { block, branch }]),
  );
  return places.map(([{ condition, actions }, place], number) => {
    const fires = actions.some(({ kind }) => kind === 'trigger');
    const goto = actions.find((action) => action.kind === 'goto');
    const state = goto && 'name' in goto ? names.indexOf(goto.name.text) : -1;
    const target = state >= 0 ? state : fires ? blocks.length : place.block;
    const unshown = actions.filter((action) =>
      action === goto ? state < 0 : action.kind !== 'trigger' || state >= 0,
    );
    const test = condition
      ? spell(condition).replace(/^1$/, 'always')
      : blocks[place.block].branches.length > 1
        ? 'else'
        : 'always';
    const order = nextBranchOf(blocks[place.block]) > 1 && condition ? `${place.branch + 1}. ` : '';
    const effects = unshown.map(spell).join(', ');
    const lines = [
      ...wrapped((target === place.block ? '↻ ' : '') + order + test),
      ...(effects ? [cut(`▸ ${effects}`)] : []),
      ...(counts ? [counts[number]] : []),
    ];
    const title = `${test}: ${program.language === 'expression' ? 'trigger' : actions.map(spell).join(', ') || 'stay'}`;
    return {
      ...place,
      number,
      lines,
      title,
      fires,
      target,
      label: { x: 0, y: 0, ...sizeOf(lines) },
      points: [],
    };
  });
}

/** `counts` are a line more for each state and for each branch. */
export function layOut(
  text: string,
  program: TriggerProgram,
  direction: 'LR' | 'TB',
  counts?: { states: string[]; branches: string[] },
): Drawing {
  const transitions = transitionsOf(text, program, counts?.branches);
  const loopsOf = (node: number): Transition[] =>
    transitions.filter(({ block, target }) => block === node && target === node);
  const headOf = (node: number): number => HEAD_HEIGHT + (counts?.states[node] ? LINE_HEIGHT : 0);
  const heads: Pick<Node, 'kind' | 'name'>[] = [
    ...stateNames(program).map((name) => ({ kind: 'state' as const, name })),
    ...program.always.map(() => ({
      kind: 'always' as const,
      name: program.states.length > 0 ? 'In any state' : 'In every cycle',
    })),
    { kind: 'fire', name: 'Trigger' },
  ];
  const nodes = heads.map((head, index): Node => {
    const loops = loopsOf(index).map(({ label }) => label);
    const { width } = sizeOf([cut(head.name), counts?.states[index] ?? '']);
    return {
      ...head,
      x: 0,
      y: 0,
      width: Math.max(56, width + 20, ...loops.map((loop) => loop.width + 8)),
      height: loops.reduce((sum, { height }) => sum + height, headOf(index) + (loops.length > 0 ? 4 : 0)),
    };
  });

  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: direction, nodesep: 26, edgesep: 14, ranksep: 48, marginx: 26, marginy: 24 });
  nodes.forEach((node, index) => graph.setNode(`${index}`, node));
  const arrows = transitions
    .filter(({ block, target }) => block !== target)
    .map((transition) => {
      const { block, target, number, label } = transition;
      // Heavier arrows are kept straighter, and those that go on from one state to the next tell the story.
      const edge = {
        ...label,
        labelpos: 'c' as const,
        weight: target === block + 1 ? 8 : 1,
        points: [] as Point[],
      };
      graph.setEdge(`${block}`, `${target}`, edge, `${number}`);
      return { transition, edge };
    });
  layout(graph);
  for (const { transition, edge } of arrows) {
    transition.points = edge.points;
    transition.label = { ...transition.label, x: edge.x, y: edge.y };
  }
  nodes.forEach((node, index) => {
    let top = node.y - node.height / 2 + headOf(index);
    for (const { label } of loopsOf(index)) {
      Object.assign(label, { x: node.x, y: top + label.height / 2 });
      top += label.height;
    }
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, nodes, transitions };
}

export const nodeAt = ({ nodes }: Drawing, { x, y }: Point): number =>
  nodes.findIndex(
    (node) => Math.abs(x - node.x) <= node.width / 2 && Math.abs(y - node.y) <= node.height / 2,
  );
