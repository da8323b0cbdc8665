// Draws the boxes and arrows of a state diagram.
import { curveBasis, line } from 'd3';
import type { ReactNode } from 'react';
import {
  HEAD_HEIGHT,
  LINE_HEIGHT,
  type Box,
  type Drawing,
  type Node,
  type Point,
  type Transition,
} from './layout.ts';

/** A node, or with `branch` one of its transitions. */
export interface Item {
  block: number;
  branch?: number;
}

export const idOf = ({ block, branch }: Item): string => `diagram-${block}-${branch ?? 'node'}`;

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

const frameOf = ({ x, y, width, height }: Box): Box => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

function NodeShape({ node, note, isFirst }: { node: Node; note?: string; isFirst: boolean }): ReactNode {
  const frame = frameOf(node);
  const middle = frame.y + HEAD_HEIGHT / 2;
  return (
    <>
      {isFirst && (
        <g className="entry">
          <circle cx={frame.x - 15} cy={frame.y - 15} r={4} />
          <path d={`M${frame.x - 15},${frame.y - 15}l17,17`} markerEnd="url(#arrowhead)" />
        </g>
      )}
      <rect {...frame} rx={node.kind === 'fire' ? HEAD_HEIGHT / 2 : 8} />
      <text x={node.x} y={middle} className="name">
        {node.name.length > 34 ? `${node.name.slice(0, 33)}…` : node.name}
      </text>
      {note && (
        <text x={node.x} y={middle + LINE_HEIGHT} className="count">
          {note}
        </text>
      )}
    </>
  );
}

function Label({
  transition: { label, lines, title },
  isCounted,
}: {
  transition: Transition;
  isCounted: boolean;
}): ReactNode {
  const frame = frameOf(label);
  return (
    <>
      <title>{title}</title>
      <rect {...frame} rx={4} />
      {lines.map((text, index) => (
        <text
          key={index}
          x={label.x}
          y={frame.y + 2 + (index + 0.5) * LINE_HEIGHT}
          className={
            isCounted && index === lines.length - 1 ? 'count' : text.startsWith('▸') ? 'effects' : ''
          }
        >
          {text}
        </text>
      ))}
    </>
  );
}

interface PictureProps {
  drawing: Drawing;
  chosen?: Item;
  /** The state that the trigger is in. */
  present?: string;
  /** After a search: the line for each state, and how often each branch was taken. */
  counts?: { states: string[]; taken: number[] };
  /** The transition being drawn, and the node that it is over. */
  rubber?: { from: Point; to: Point; over: number };
  onChoose: (item: Item) => void;
}

export function Picture({ drawing, chosen, present, counts, rubber, onChoose }: PictureProps): ReactNode {
  const { nodes, transitions } = drawing;
  const isChosen = (item: Item): boolean => chosen !== undefined && idOf(chosen) === idOf(item);
  const classOf = (transition: Transition): string =>
    `transition ${transition.fires ? 'fires' : ''} ${counts?.taken[transition.number] === 0 ? 'untaken' : ''} ${isChosen(transition) ? 'chosen' : ''}`;
  return (
    <>
      <defs>
        {['arrowhead', 'arrowhead-fires', 'arrowhead-chosen'].map((id) => (
          <marker
            key={id}
            id={id}
            viewBox="0 0 10 10"
            refX={9}
            refY={5}
            markerWidth={9}
            markerHeight={9}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0,1L10,5L0,9z" />
          </marker>
        ))}
      </defs>
      {transitions.map((transition) => {
        const { points, number, fires, block, branch } = transition;
        const head = isChosen(transition) ? '-chosen' : fires ? '-fires' : '';
        return (
          points.length > 0 && (
            <g
              key={number}
              aria-hidden
              className={classOf(transition)}
              onPointerDown={() => onChoose({ block, branch })}
            >
              <path d={curve(points)!} className="reach" />
              <path d={curve(points)!} markerEnd={`url(#arrowhead${head})`} />
            </g>
          )
        );
      })}
      {nodes.map((node, block) => {
        const isPresent = node.kind === 'state' && node.name === present;
        return (
          <g
            key={block}
            id={idOf({ block })}
            role="option"
            aria-label={node.kind === 'state' ? `State ${node.name}` : node.name}
            aria-selected={isChosen({ block })}
            aria-current={isPresent}
            className={`node ${node.kind} ${isChosen({ block }) || rubber?.over === block ? 'chosen' : ''}`}
            onPointerDown={() => node.kind !== 'fire' && onChoose({ block })}
          >
            <NodeShape
              node={node}
              note={counts?.states[block]}
              isFirst={block === 0 && node.kind === 'state'}
            />
          </g>
        );
      })}
      {transitions.map((transition) => (
        <g
          key={transition.number}
          id={idOf(transition)}
          role="option"
          aria-label={`From ${nodes[transition.block].name}, ${transition.title}`}
          aria-selected={isChosen(transition)}
          className={`${classOf(transition)} ${transition.points.length === 0 ? 'loop' : ''}`}
          onPointerDown={() => onChoose({ block: transition.block, branch: transition.branch })}
        >
          <Label transition={transition} isCounted={counts !== undefined} />
        </g>
      ))}
      {rubber && (
        <path className="rubber" d={curve([rubber.from, rubber.to])!} markerEnd="url(#arrowhead-chosen)" />
      )}
    </>
  );
}
