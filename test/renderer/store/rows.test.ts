import { beforeEach, expect, it } from 'vitest';
import {
  currentDocument,
  editProject,
  fingerprint,
  isEdited,
  useDocument,
} from '../../../src/renderer/store/document.ts';
import * as rows from '../../../src/renderer/store/rows.ts';
import { projectSchema } from '../../../src/shared/project.ts';

/** The rows' names, in capitals where they are selected. */
function shown() {
  const { selected } = rows.useRowSelection.getState();
  const names = currentDocument().project.waves.rows.map(({ signal }) => signal);
  return names.map((name, index) => (selected.includes(index) ? name.toUpperCase() : name)).join('');
}

beforeEach(() => {
  const waves = { rows: [...'abcde'].map((signal) => ({ signal })) };
  const project = projectSchema.parse({ design: { sources: ['top.v'] }, waves });
  useDocument.setState({ document: { id: 'one', name: 'top', project, baseline: fingerprint(project) } });
  rows.clearSelection();
});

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
  rows.moveSelectedRows(before);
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
  rows.addRows([{ signal: 'x', radix: 'hex' }], 4);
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
