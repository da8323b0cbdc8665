// Edits the states, branches and declarations of a trigger. Each edit takes a text that parses, and returns one.
import { InputError, type Problem } from '../../../shared/problem.ts';
import { tokenize } from '../../../shared/trigger/lexer.ts';
import { isVivado, parseLoosely } from '../../../shared/trigger/parse.ts';
import { RESERVED_WORDS } from '../../../shared/trigger/states-parser.ts';
import {
  branchesOf,
  type Action,
  type Block,
  type Branch,
  type Declaration,
  type Expression,
  type Span,
  type StorageKind,
  type TriggerProgram,
} from '../../../shared/trigger/syntax.ts';
import { ALWAYS } from './conditions.ts';
import {
  following,
  indentOf,
  plain,
  removing,
  rewriting,
  spliced,
  swapping,
  withComments,
} from './splice.ts';

/** A text with nothing but comments is an expression without a block. */
export function programOf(text: string): TriggerProgram {
  if (isVivado(text) || tokenize(text).length > 1) return parseLoosely(text);
  return { language: 'expression', declarations: [], states: [], always: [], warnings: [] };
}

export function programOrMistake(text: string): TriggerProgram | Problem {
  try {
    return programOf(text);
  } catch (error) {
    if (error instanceof InputError) return error.problems[0];
    throw error;
  }
}

/** Blocks are numbered in this order. */
export const blocksOf = ({ states, always }: TriggerProgram): Block[] => [...states, ...always];

export interface BranchPlace {
  block: number;
  branch: number;
}

export interface ActionParts {
  kind: Action['kind'];
  name?: string;
  value?: string;
}

/** Without a condition, it is an `else`. */
export interface BranchParts {
  condition?: string;
  actions: ActionParts[];
}

export function readBranch(text: string, { condition, actions }: Branch): BranchParts {
  return {
    condition: condition && plain(text, condition.span),
    actions: actions.map((action) => ({
      kind: action.kind,
      ...('name' in action && { name: plain(text, action.name.span) }),
      ...('value' in action && { value: plain(text, action.value.span) }),
    })),
  };
}

function writeAction({ kind, name, value = '0' }: ActionParts): string {
  const special: Partial<Record<Action['kind'], string>> = {
    startStoring: 'start storing',
    stopStoring: 'stop storing',
    increment: `${name}++`,
    decrement: `${name}--`,
    assign: `${name} = ${plain(value)}`,
  };
  return special[kind] ?? (name ? `${kind} ${name}` : kind);
}

const writeBranch = ({ condition, actions }: BranchParts): string =>
  `${condition === undefined ? 'else' : `when ${plain(condition)}`}: ${actions.map(writeAction).join(', ') || 'stay'}`;

const appended = (text: string, part: string): string =>
  text.trim() ? `${text.trimEnd()}\n\n${part}` : part;

/** Why a state or a declaration cannot have this name. */
export function nameMistake(name: string, taken: string[]): string | undefined {
  if (!/^[a-z_][\w$]*$/i.test(name)) return 'A name has letters, digits and _, and starts with no digit.';
  if ([...RESERVED_WORDS, 'and', 'or', 'xor', 'is'].includes(name))
    return `“${name}” is a word of the language.`;
  return taken.includes(name) ? `There is already a “${name}”.` : undefined;
}

export function freshName(stem: string, taken: string[]): string {
  let number = 1;
  while (taken.includes(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

export const stateNames = ({ states }: TriggerProgram): string[] => states.map(({ name }) => name.text);

/** Of a trigger that is one expression, or none yet. */
export function setExpression(text: string, condition: string): string {
  const span = programOf(text).always.at(0)?.span;
  const wanted = condition === ALWAYS ? '' : condition;
  if (span) return spliced(text, [rewriting(text, span, wanted)]);
  return text.trim() ? `${text.trimEnd()}\n${wanted}` : wanted;
}

/** An expression becomes the one branch of a first state, and fires as it did. */
export function withStates(text: string): string {
  const { language, always } = programOf(text);
  if (language !== 'expression') return text;
  if (always.length === 0) return appended(text, 'state idle');
  const [{ span }] = always;
  const gap = plain(text, span).endsWith(' ') ? ' ' : '';
  return spliced(text, [
    { offset: span.offset, length: 0, insert: 'state idle\n  when ' },
    { offset: span.offset + span.length, length: 0, insert: `${gap}: trigger` },
  ]);
}

export function setBranch(text: string, { block, branch }: BranchPlace, parts: BranchParts): string {
  const { span } = blocksOf(programOf(text))[block].branches[branch];
  const ending = plain(text, span).endsWith(';') ? ';' : '';
  return spliced(text, [rewriting(text, span, writeBranch(parts) + ending)]);
}

/** Where `addBranch` puts one: last, but before an `else`. */
export const nextBranchOf = ({ branches }: Block): number =>
  branches.filter(({ condition }) => condition).length;

export function addBranch(text: string, index: number, parts: BranchParts): string {
  const block = blocksOf(programOf(text))[index];
  const { branches, span } = block;
  const indent = (branches[0] && indentOf(text, branches[0].span)) ?? `${indentOf(text, span) ?? ''}  `;
  const otherwise = branches.at(nextBranchOf(block));
  if (!otherwise) return spliced(text, [following(text, span, `\n${indent}${writeBranch(parts)}`)]);
  const { offset } = withComments(text, otherwise.span);
  return spliced(text, [{ offset, length: 0, insert: `${writeBranch(parts)}\n${indent}` }]);
}

/** An `always` goes with its last branch. */
export function removeBranch(text: string, { block, branch }: BranchPlace): string {
  const program = programOf(text);
  const { span, branches } = blocksOf(program)[block];
  const isEmptied = block >= program.states.length && branches.length === 1;
  return spliced(text, [removing(text, isEmptied ? span : branches[branch].span)]).trimStart();
}

export function swapBranches(text: string, block: number, one: number, other: number): string {
  const { branches } = blocksOf(programOf(text))[block];
  return spliced(text, swapping(text, branches[one].span, branches[other].span));
}

export function addState(text: string, name: string): string {
  const last = programOf(text).states.at(-1);
  return last
    ? spliced(text, [following(text, last.span, `\n\nstate ${name}`)])
    : appended(text, `state ${name}`);
}

export const addAlways = (text: string): string => appended(text, `always\n  when ${ALWAYS}: stay`);

export function swapBlocks(text: string, one: number, other: number): string {
  const blocks = blocksOf(programOf(text));
  return spliced(text, swapping(text, blocks[one].span, blocks[other].span));
}

const actionsOf = (program: TriggerProgram): Action[] =>
  branchesOf(program).flatMap(({ actions }) => actions);
const renamed = (text: string, spans: Span[], name: string): string =>
  spliced(
    text,
    spans.map((span) => rewriting(text, span, name)),
  );

export function renameState(text: string, index: number, name: string): string {
  const program = programOf(text);
  const old = program.states[index].name;
  const uses = actionsOf(program).flatMap((action) =>
    action.kind === 'goto' && action.name.text === old.text ? action.name.span : [],
  );
  return renamed(text, [old.span, ...uses], name);
}

/** Drops some actions everywhere, and with them any branch that did nothing else. */
function withoutActions(text: string, isDropped: (action: Action) => boolean): string {
  const places = blocksOf(programOf(text)).flatMap(({ branches }, block) =>
    branches.flatMap((found, branch) => (found.actions.some(isDropped) ? { block, branch, found } : [])),
  );
  return places.reduceRight((edited, { found, ...place }) => {
    const parts = readBranch(text, found);
    const actions = parts.actions.filter((_, index) => !isDropped(found.actions[index]));
    return actions.length > 0 ? setBranch(edited, place, { ...parts, actions }) : removeBranch(edited, place);
  }, text);
}

/** A state takes the ways into it along. */
export function removeBlock(text: string, index: number): string {
  const program = programOf(text);
  const name = program.states.at(index)?.name.text;
  const rest = spliced(text, [removing(text, blocksOf(program)[index].span)]).trimStart();
  return withoutActions(rest, (action) => action.kind === 'goto' && action.name.text === name);
}

export interface DeclarationParts {
  kind: StorageKind;
  name: string;
  width?: number;
  signed?: boolean;
  initial?: string;
}

export function readDeclaration(text: string, declaration: Declaration): DeclarationParts {
  const { kind, name, width, signed, initial } = declaration;
  return { kind, name: plain(text, name.span), width, signed, initial: initial && plain(text, initial.span) };
}

/** Neighbours of one type share a line. */
function writeDeclarations(declarations: DeclarationParts[]): string {
  const types = declarations.map(({ kind, width, signed }) =>
    [kind, signed && kind === 'variable' && 'signed', width && kind !== 'flag' && `[${width - 1}:0]`]
      .filter(Boolean)
      .join(' '),
  );
  const written = declarations.map(({ name, initial }, index) => {
    const lead = types[index] === types[index - 1] ? ',' : `\n${types[index]}`;
    return `${lead} ${name}${initial ? ` = ${plain(initial)}` : ''}`;
  });
  return written.join('').trimStart();
}

export function addDeclaration(text: string, parts: DeclarationParts): string {
  const program = programOf(text);
  const [last, written] = [program.declarations.at(-1), writeDeclarations([parts])];
  if (last) return spliced(text, [following(text, last.span, `\n${written}`)]);
  const offset = Math.min(...blocksOf(program).map(({ span }) => withComments(text, span).offset));
  return spliced(text, [{ offset, length: 0, insert: `${written}\n\n` }]);
}

/** Rewrites the line that declares it, with whatever else is declared there. */
function redeclare(text: string, index: number, parts: DeclarationParts[]): string {
  const { declarations } = programOf(text);
  const { span } = declarations[index];
  const line = declarations.flatMap((each, at) =>
    at === index ? parts : each.span.offset === span.offset ? [readDeclaration(text, each)] : [],
  );
  if (line.length === 0) return spliced(text, [removing(text, span)]).trimStart();
  return spliced(text, [rewriting(text, span, writeDeclarations(line))]);
}

/** Where a tree reads a plain name. The head of a dotted path is a scope. */
function readsOf(tree: unknown, name: string): Span[] {
  if (typeof tree !== 'object' || tree === null) return [];
  const node = tree as Expression;
  if (node.kind === 'name') return node.name === name ? [node.span] : [];
  const isScoped = node.kind === 'path' && node.steps.some(({ kind }) => kind === 'member');
  return (isScoped ? node.steps : Object.values(tree)).flatMap((part) => readsOf(part, name));
}

/** A new name is taken up wherever the old one is used. */
export function setDeclaration(text: string, index: number, parts: DeclarationParts): string {
  const program = programOf(text);
  const old = program.declarations[index].name.text;
  const writes = actionsOf(program).flatMap((action) =>
    'name' in action && action.kind !== 'goto' && action.name.text === old ? action.name.span : [],
  );
  const uses = old === parts.name ? [] : [...writes, ...readsOf(branchesOf(program), old)];
  return redeclare(renamed(text, uses, parts.name), index, [parts]);
}

/** With the actions that change it. */
export function removeDeclaration(text: string, index: number): string {
  const { name } = programOf(text).declarations[index];
  const isChange = (action: Action): boolean =>
    'name' in action && action.kind !== 'goto' && action.name.text === name.text;
  return withoutActions(redeclare(text, index, []), isChange);
}

export function swapDeclarations(text: string, one: number, other: number): string {
  const [first, second] = [one, other].map((index) =>
    readDeclaration(text, programOf(text).declarations[index]),
  );
  return redeclare(redeclare(text, one, [second]), other, [first]);
}
