import { beforeEach, expect, it } from 'vitest';
import {
  currentDocument,
  editProject,
  fingerprint,
  isEdited,
  updateDocument,
  useDocument,
} from '../../../src/renderer/store/document.ts';
import { addTrigger, chosenTrigger, editTrigger } from '../../../src/renderer/store/triggers.ts';
import { setGesture, startHistory, travel, useHistory } from '../../../src/renderer/store/undo.ts';
import { projectSchema } from '../../../src/shared/project.ts';

const project = () => currentDocument().project;
const steps = () => useHistory.getState().undo.length;
const editWaves = (change) => editProject(({ waves }) => ({ waves: { ...waves, ...change } }));

function open(more = {}) {
  const opened = projectSchema.parse({ design: { sources: ['top.v'] } });
  useDocument.setState({
    document: {
      id: crypto.randomUUID(),
      name: 'top',
      project: opened,
      baseline: fingerprint(opened),
      ...more,
    },
  });
}

beforeEach(() => {
  const stop = startHistory();
  setGesture(undefined);
  open();
  return stop;
});

it('goes back and forth through every kind of edit, and rebuilds only for settings', () => {
  const edits = [
    () => editWaves({ rows: [{ signal: 'a', radix: 'hex' }] }),
    () => editWaves({ markers: [{ name: 'A', time: '5' }] }),
    addTrigger,
    () => editProject(({ run }) => ({ run: { ...run, seed: 7 } })),
  ];
  const states = [project(), ...edits.map((edit) => (edit(), project()))];
  for (let state = 3; state >= 0; state--) {
    expect(travel('undo')).toBe(state === 3);
    expect(project()).toEqual(states[state]);
    expect(chosenTrigger()).toBeDefined();
  }
  expect(isEdited(currentDocument())).toBe(false);
  for (const state of states.slice(1)) {
    travel('redo');
    expect(project()).toEqual(state);
  }
});

it('makes one step of a gesture on one part, which a save cuts in two', () => {
  setGesture('typing');
  for (const condition of ['a', 'ab']) editTrigger({ condition });
  updateDocument({ baseline: fingerprint(project()) });
  for (const condition of ['abc', 'abcd']) editTrigger({ condition });
  editWaves({ markers: [] });
  expect(steps()).toBe(3);
  travel('undo');
  travel('undo');
  expect([chosenTrigger().condition, isEdited(currentDocument())]).toEqual(['ab', false]);
  travel('undo');
  expect([project().triggers, isEdited(currentDocument())]).toEqual([[], true]);
});

it('leaves out the view and edits that change nothing, and drops redo after a new edit', () => {
  const view = { from: '1', to: '9', cursor: '3' };
  addTrigger();
  editWaves({ view, rows: [] });
  expect(steps()).toBe(1);
  travel('undo');
  expect(project().waves.view).toEqual(view);
  editWaves({ markers: [] });
  expect(useHistory.getState().redo).toEqual([]);
});

it('starts afresh with each project, and after its first rows', () => {
  addTrigger();
  open({ fresh: true });
  expect(steps()).toBe(0);
  editWaves({ rows: [{ signal: 'clk', radix: 'hex' }] });
  updateDocument({ fresh: false });
  expect(steps()).toBe(0);
});
