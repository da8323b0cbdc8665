import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { layOut } from '../../../src/renderer/trigger/diagram/layout.ts';
import * as edits from '../../../src/renderer/trigger/edits/program.ts';
import { TEMPLATES } from '../../../src/renderer/trigger/templates.ts';
import { parseTrigger } from '../../../src/shared/trigger/parse.ts';
import { expressions, shapeOf } from './texts.ts';

const TEXT = `// Heading
counter n, m = 2 // both

// Waits
state idle
  when (a==1) // first
    && b: n++, goto busy // go
  else: stay;

state busy
  when n > top.n: trigger`;

it('changes no more of a text than it must', () => {
  const actions = [
    { kind: 'increment', name: 'n' },
    { kind: 'goto', name: 'busy' },
  ];
  const first = { block: 0, branch: 0 };
  expect(edits.setBranch(TEXT, first, { condition: '(a == 1) && c', actions })).toBe(
    TEXT.replace('&& b', '&& c'),
  );
  expect(edits.renameState(TEXT, 1, 'on')).toBe(TEXT.replaceAll('busy', 'on'));
  expect(edits.setDeclaration(TEXT, 0, { kind: 'counter', name: 'k' })).toBe(
    TEXT.replace('n, m', 'k, m').replace('n++', 'k++').replace('when n', 'when k'),
  );
  expect(edits.addBranch(TEXT, 0, { condition: 'c', actions: [] })).toBe(
    TEXT.replace('else', 'when c: stay\n  else'),
  );
  expect(edits.removeBlock(TEXT, 1)).toBe(TEXT.replace(', goto busy', '').replace(/\n\nstate busy[^]*/, ''));
  const [head, idle, busy] = TEXT.split('\n\n');
  expect(edits.swapBlocks(TEXT, 0, 1)).toBe([head, busy, idle].join('\n\n'));
  expect(edits.withStates('// Why\na && b // so')).toBe('// Why\nstate idle\n  when a && b: trigger // so');
  expect(edits.setExpression('// Why\na /* not b */ && b', 'b')).toContain('/* not b */');
});

/** A trigger as plain data, which is edited naively beside its text. */
const print = ({ declarations, states }, gap = () => ' ') =>
  [
    ...declarations.flatMap(({ kind, name }) => [kind, name]),
    ...states.flatMap(({ name, branches }) => [
      'state',
      name,
      ...branches.flatMap(({ condition, actions }) => [
        'when',
        `${condition}`,
        ':',
        actions.map(({ kind, name }) => `${kind} ${name ?? ''}`).join(', ') || 'stay',
      ]),
    ]),
  ]
    .map((word) => word + gap())
    .join('');

const swap = (list, one, other) => ([list[one], list[other]] = [list[other], list[one]]);

/** Each edits the model, and returns the edited text. */
function editsOf(model, text, [one, other, which], condition, fresh) {
  const { states, declarations } = model;
  const [block, second] = [one % states.length, other % states.length];
  const { branches, name } = states[block];
  const place = { block, branch: which % branches.length };
  const parts = {
    condition,
    actions: [{ kind: 'goto', name: states[second].name }, { kind: 'mark' }].slice(0, which % 3),
  };
  const all = states.flatMap((state) => state.branches);
  const always = {
    addBranch: () => (branches.push(parts), edits.addBranch(text, block, parts)),
    addState: () => (states.push({ name: fresh, branches: [] }), edits.addState(text, fresh)),
    declare: () => (
      declarations.push({ kind: 'flag', name: fresh }),
      edits.addDeclaration(text, { kind: 'flag', name: fresh })
    ),
    rename() {
      for (const named of [states[block], ...all.flatMap(({ actions }) => actions)])
        if (named.name === name) named.name = fresh;
      return edits.renameState(text, block, fresh);
    },
  };
  const withBranch = branches.length > 0 && {
    setBranch: () => ((branches[place.branch] = parts), edits.setBranch(text, place, parts)),
    removeBranch: () => (branches.splice(place.branch, 1), edits.removeBranch(text, place)),
  };
  const withBranches = place.branch > 0 && {
    swapBranches: () => (swap(branches, 0, place.branch), edits.swapBranches(text, block, 0, place.branch)),
  };
  const withDeclarations = declarations.length > 1 && {
    swapDeclarations: () => (swap(declarations, 0, 1), edits.swapDeclarations(text, 0, 1)),
    removeDeclaration: () => (declarations.shift(), edits.removeDeclaration(text, 0)),
  };
  const withStates = block !== second && {
    swapStates: () => (swap(states, block, second), edits.swapBlocks(text, block, second)),
    removeState() {
      states.splice(block, 1);
      for (const state of states) {
        state.branches = state.branches.filter(
          ({ actions }) => actions.length !== 1 || actions[0].name !== name,
        );
        for (const branch of state.branches)
          branch.actions = branch.actions.filter((action) => action.name !== name);
      }
      return edits.removeBlock(text, block);
    },
  };
  return Object.entries({ ...always, ...withBranch, ...withBranches, ...withDeclarations, ...withStates });
}

it('makes every edit parse to what was meant, whatever the layout, and keeps the comments', () => {
  const gaps = fc.array(fc.constantFrom(' ', ' ', '\n', '\n\n  ', ' // #\n', ' /* # */', '\n// #\n'), {
    minLength: 7,
  });
  const step = fc.tuple(fc.nat(99), fc.tuple(fc.nat(9), fc.nat(9), fc.nat(9)), expressions);
  const comments = (text) => (text.match(/note\d+/g) ?? []).sort();
  fc.assert(
    fc.property(
      gaps,
      expressions,
      fc.array(step, { minLength: 8, maxLength: 12 }),
      (layout, first, steps) => {
        const branch = (condition, name) => ({ condition, actions: [{ kind: 'goto', name }] });
        const model = {
          declarations: [
            { kind: 'counter', name: 'n' },
            { kind: 'timer', name: 't' },
          ],
          states: [
            { name: 'one', branches: [branch(first, 'two'), branch('a', 'one')] },
            { name: 'two', branches: [branch('b', 'one')] },
          ],
        };
        let count = 0;
        let text = print(model, () => layout[count++ % layout.length].replace('#', `note${count}`));
        steps.forEach(([choice, numbers, condition], index) => {
          const possible = editsOf(model, text, numbers, condition, `new${index}`);
          const [name, edit] = possible[choice % possible.length];
          const edited = edit();
          expect(shapeOf(edits.programOf(edited)), name).toBe(shapeOf(edits.programOf(print(model))));
          if (!name.startsWith('remove')) expect(comments(edited), name).toEqual(comments(text));
          text = edited;
        });
      },
    ),
    { seed: 5, numRuns: 80 },
  );
});

it('has templates that are free of mistakes and warnings', () => {
  for (const { write } of TEMPLATES) expect(parseTrigger(write('a', 'b', 'c')).warnings).toEqual([]);
});

it('places any states and transitions inside the drawing', () => {
  const targets = fc.array(fc.array(fc.nat(6), { maxLength: 6 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(targets, fc.constantFrom('LR', 'TB'), (states, direction) => {
      const branch = (to) => `when a: ${to < states.length ? `goto s${to}` : 'trigger'}`;
      const text = states.map((tos, from) => `state s${from} ${tos.map(branch).join(' ')}`).join('\n');
      const { width, height, nodes, transitions } = layOut(text, edits.programOf(text), direction);
      const places = [...nodes, ...transitions.flatMap(({ label, points }) => [label, ...points])];
      expect(places.filter(({ x, y }) => !(x >= 0 && x <= width && y >= 0 && y <= height))).toEqual([]);
    }),
    { seed: 5, numRuns: 40 },
  );
});

it('draws an arrow for each branch that leads elsewhere, and lists the others in their state', () => {
  const { nodes, transitions } = layOut(TEXT, edits.programOf(TEXT), 'LR');
  expect(
    transitions.map(({ target, lines, points }) => [nodes[target].name, lines, points.length > 0]),
  ).toEqual([
    ['busy', ['(a==1) && b', '▸ n++'], true],
    ['idle', ['↻ else'], false],
    ['Trigger', ['n > top.n'], true],
  ]);
  expect(nodes.map(({ x }) => x)).toEqual(nodes.map(({ x }) => x).sort((one, other) => one - other));
});
