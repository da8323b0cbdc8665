// Finds the assignment that gave a signal its value, from the muxes that the value came through.
import type { SignalInfo } from '../../../shared/design.ts';
import type { Place } from '../../../shared/problem.ts';
import type { Netlist, Node, NodeId } from '../netlist/netlist.ts';
import { nodePlace, placeAt, positionOf, spans, type Branch, type Statement } from '../netlist/origins.ts';
import { decidingBits, isWiring, type Bits } from './influence.ts';
import type { Moment } from './moment.ts';
import { namingOf } from './naming.ts';

/** The logic that one of the bits passes unchanged, and then the node that makes it. It ends before another name. */
function dataPath(netlist: Netlist, start: Bits, moment: Moment, own?: NodeId): NodeId[] {
  const { nodes } = moment;
  const path: NodeId[] = [];
  for (let bits: Bits | undefined = { ...start, mask: start.mask & -start.mask }; bits;) {
    const node: Node = nodes[bits.node];
    if (node.op === 'constant' || (bits.node !== own && namingOf(netlist).namesOf(bits).length > 0)) break;
    if (!isWiring(node)) path.push(bits.node);
    bits = node.op === 'mux' || isWiring(node) ? decidingBits(nodes, bits, moment).at(-1) : undefined;
  }
  return path;
}

/** The arm of a `case` that a true condition stands for, if its labels tell. */
function armOf(
  netlist: Netlist,
  { labels = [] }: Branch,
  condition: NodeId,
  moment: Moment,
): number | undefined {
  const { nodes } = netlist;
  let test = condition;
  // An arm with several labels is an OR of comparisons.
  while (nodes[test].op !== 'equal') {
    const [next] = decidingBits(nodes, { node: test, mask: 1n }, moment).filter(
      ({ node }) => nodes[node].op !== 'constant',
    );
    if (!next) return undefined;
    test = next.node;
  }
  const [subject] = nodes[test].operands;
  const value = `${moment.value(subject)}`;
  const names = namingOf(netlist)
    .namesOf({ node: subject, mask: 1n })
    .map(({ signal }) => signal.labels?.[value]);
  const arm = labels.findIndex((texts) => texts.some((text) => text === value || names.includes(text)));
  return arm < 0 ? undefined : arm;
}

/** `data` is what was assigned. For a wire it is the signal's own node, which `own` says. */
export function findAssignment(
  netlist: Netlist,
  signal: SignalInfo,
  data: Bits,
  moment: Moment,
  own?: NodeId,
): Place | undefined {
  const naming = namingOf(netlist);
  const outline = naming.outlineOf(signal.scope);
  const assignments = naming.assignmentsTo(signal);
  const path = dataPath(netlist, data, moment, own);
  const nearest = path.map((node) => nodePlace(netlist.places, node)).findLast((place) => place);
  if (!outline || assignments.length === 0) return nearest;
  const { file, branches, statements } = outline;
  if (assignments.length === 1) return placeAt(file, assignments[0].from);

  /** By branch, the arm that was taken: -1 for a `case` without a match, and undefined if there is no telling. */
  const taken = new Map<number, number | undefined>();
  for (const node of path) {
    const place = nodePlace(netlist.places, node);
    if (place?.file !== file) continue;
    const position = positionOf(place);
    const within = assignments.find((each) => spans(each, position));
    if (within) return placeAt(file, within.from);
    const { op, operands } = netlist.nodes[node];
    const branch = branches.findLastIndex((each) => spans(each, position));
    if (op !== 'mux' || branch < 0 || statements.some((each) => spans(each, position))) continue;
    const { labels } = branches[branch];
    const holds = moment.value(operands[0]) === 1n;
    if (!labels) taken.set(branch, holds ? 0 : 1);
    else if (holds) taken.set(branch, armOf(netlist, branches[branch], operands[0], moment));
    else
      taken.set(
        branch,
        labels.findIndex((texts) => texts.length === 0),
      );
  }

  // A branch that assigns in only one of its arms may leave no mux, so an assignment is ruled out, not in.
  const possible = assignments.filter(({ guards }) =>
    guards.every(({ branch, arm }) => (taken.get(branch) ?? arm) === arm),
  );
  const isCertain = ({ guards }: Statement): boolean =>
    guards.every(({ branch, arm }) => taken.get(branch) === arm);
  const isInDoubt = [...taken.values()].includes(undefined);
  const chosen = possible.length === 1 ? possible[0] : isInDoubt ? undefined : possible.findLast(isCertain);
  return chosen ? placeAt(file, chosen.from) : nearest;
}
