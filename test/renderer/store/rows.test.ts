import * as fc from 'fast-check';
import { beforeEach, expect, it } from 'vitest';
import {
  currentDocument,
  editProject,
  fingerprint,
  isEdited,
  useDocument,
} from '../../../src/renderer/store/document.ts';
import { currentLines, ROW_HEIGHT, useSignalInfos } from '../../../src/renderer/store/lines.ts';
import * as rows from '../../../src/renderer/store/rows.ts';
import { projectSchema } from '../../../src/shared/project.ts';

/** The lines' labels, in capitals where they are selected, each after a dot for every level of its depth. */
function shown() {
  const { selected } = rows.useRowSelection.getState();
  return currentLines()
    .map(
      ({ label, depth }, line) => '.'.repeat(depth) + (selected.includes(line) ? label.toUpperCase() : label),
    )
    .join('');
}

/** The letters g and h are groups. */
function open(outline) {
  const listed = [...outline.matchAll(/(\.*)(\w)/g)].map(([, dots, name]) => ({
    [/[gh]/.test(name) ? 'group' : 'signal']: name,
    ...(dots && { depth: dots.length }),
  }));
  const project = projectSchema.parse({ design: { sources: ['top.v'] }, waves: { rows: listed } });
  useDocument.setState({ document: { id: 'one', name: 'top', project, baseline: fingerprint(project) } });
  useSignalInfos.setState({ infos: new Map() });
  rows.clearSelection();
}

const saved = () => currentDocument().project.waves.rows;

beforeEach(() => open('abcde'));

it('selects ranges from the anchor, and toggles single rows', () => {
  rows.selectRow(2);
  rows.selectRow(4, 'extend');
  expect(shown()).toBe('abCDE');
  rows.selectRow(0, 'extend');
  rows.selectRow(1, 'toggle');
  expect(shown()).toBe('AbCde');
});

it.each([
  [0, 'BDace'],
  [2, 'aBDce'],
  [3, 'acBDe'],
  [5, 'aceBD'],
])('gathers scattered rows before row %i', (before, expected) => {
  rows.selectRow(1);
  rows.selectRow(3, 'toggle');
  rows.moveSelectedRows({ before, depth: 0 });
  expect(shown()).toBe(expected);
});

it('nudges rows as far as the ends', () => {
  rows.selectRow(3);
  rows.nudgeSelectedRows(1);
  rows.nudgeSelectedRows(1);
  expect(shown()).toBe('abceD');
  for (let step = 0; step < 6; step++) rows.nudgeSelectedRows(-1);
  expect(shown()).toBe('Dabce');
});

it('selects what was added, and the neighbour of what was removed', () => {
  rows.addRows([{ signal: 'x', radix: 'hex' }], { before: 4, depth: 0 });
  expect(shown()).toBe('abcdXe');
  rows.selectRow(5, 'extend');
  rows.removeSelectedRows();
  expect(shown()).toBe('abcD');
  rows.selectAllRows();
  rows.removeSelectedRows();
  expect(rows.useRowSelection.getState().selected).toEqual([]);
});

it('counts a changed row as an edit, but not the view or a change that was taken back', () => {
  editProject(({ waves }) => ({ waves: { ...waves, view: { from: '5', to: '9', cursor: '7' } } }));
  expect(isEdited(currentDocument())).toBe(false);
  rows.selectRow(0);
  rows.setSelectedRadix('signed');
  expect(isEdited(currentDocument())).toBe(true);
  rows.setSelectedRadix('hex');
  expect(isEdited(currentDocument())).toBe(false);
});

it('nudges a row into and out of open groups, and past shut ones', () => {
  open('ag.b.h..c');
  rows.selectRow(0);
  const steps = ['g.A.b.h..c', 'g.b.A.h..c', 'g.b.h..A..c', 'g.b.h..c..A', 'g.b.h..c.A', 'g.b.h..cA'];
  for (const step of steps) {
    rows.nudgeSelectedRows(1);
    expect(shown()).toBe(step);
  }
  for (const step of [...steps.slice(0, -1).reverse(), 'Ag.b.h..c']) {
    rows.nudgeSelectedRows(-1);
    expect(shown()).toBe(step);
  }
  rows.foldRows([currentLines()[1]], false);
  rows.selectRow(0);
  rows.nudgeSelectedRows(1);
  expect(shown()).toBe('gA');
  rows.revealRow(3);
  expect(shown()).toBe('g.b.h..Ca');
});

it('groups, restyles, ungroups and removes with all that a group holds', () => {
  open('ag.bcd');
  rows.selectRow(1);
  rows.selectRow(4, 'toggle');
  rows.groupSelectedRows('h');
  expect(shown()).toBe('aH.g..b.dc');
  rows.setSelectedRadix('octal');
  expect(saved().flatMap(({ signal, radix }) => (radix === 'octal' ? [signal] : []))).toEqual(['b', 'd']);
  rows.ungroupSelectedRows();
  expect(shown()).toBe('aG.bdc');
  rows.removeSelectedRows();
  expect(shown()).toBe('aDc');
});

it('tells the end of a group from what follows it, and drops no group into itself', () => {
  open('g.ab');
  expect(rows.gapAt(2 * ROW_HEIGHT - 1)).toEqual({ before: 2, depth: 1, y: 2 * ROW_HEIGHT });
  expect(rows.gapAt(2 * ROW_HEIGHT + 1)).toEqual({ before: 2, depth: 0, y: 2 * ROW_HEIGHT });
  rows.selectRow(0);
  for (const before of [1, 2]) rows.moveSelectedRows({ before, depth: 1 });
  expect(shown()).toBe('G.ab');
});

it('loses no row and keeps every depth valid, whatever is dragged where', async () => {
  const drags = fc.array(fc.tuple(fc.uniqueArray(fc.nat(6), { maxLength: 3 }), fc.nat(8 * ROW_HEIGHT)));
  await fc.assert(
    fc.property(drags, (all) => {
      open('ag.b.h..c.de');
      for (const [lines, y] of all) {
        rows.clearSelection();
        for (const line of lines) rows.selectRow(line, 'toggle');
        rows.moveSelectedRows(rows.gapAt(y));
        expect([...shown().replaceAll('.', '').toLowerCase()].sort().join('')).toBe('abcdegh');
        expect(saved().map(({ depth = 0 }) => depth)).toEqual(currentLines().map(({ depth }) => depth));
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});

it.each([
  ['a', { left: 5, right: 2 }, 'bits', 'a[5] a[4] a[3] a[2]'],
  ['a', { left: 0, right: 3 }, 'fields', 'a[0:2] a[3]'],
  ['a[11:8]', { left: 3, right: 0 }, 'fields', 'a[11:9] a[8]'],
])('expands %s with the range %o into %s', (signal, range, expanded, parts) => {
  const fields = [
    { name: 'tag', offset: 1, width: 3 },
    { name: 'valid', offset: 0, width: 1 },
  ];
  open('');
  rows.addRows([{ signal, radix: 'hex', expanded }]);
  useSignalInfos.setState({ infos: new Map([[signal, { width: 4, range, fields }]]) });
  expect(
    currentLines()
      .map((line) => line.signal)
      .join(' '),
  ).toBe(`${signal} ${parts}`);
  rows.selectRow(2);
  expect(rows.selectedSignal()).toBe(parts.split(' ')[1]);
});
