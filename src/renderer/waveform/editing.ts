// The changes to rows that ask the user something first.
import { sliceOf } from '../store/lines.ts';
import { addRows, gapAfterSelection, groupSelectedRows, replaceRow, selectedLine } from '../store/rows.ts';
import { askName } from './NameDialog.tsx';
import { askSignal } from './SignalDialog.tsx';

export async function addGroup(): Promise<void> {
  const name = await askName({ title: 'New group', name: 'Group' });
  if (name) groupSelectedRows(name);
}

export async function addDivider(): Promise<void> {
  const divider = await askName({ title: 'New divider', name: '', mayBeEmpty: true });
  if (divider !== undefined) addRows([{ divider }], gapAfterSelection());
}

export async function addDerivedSignal(signal?: string): Promise<void> {
  const row = await askSignal('New slice or derived signal', { signal });
  if (row) addRows([row], gapAfterSelection());
}

/** Offers the lower half of the selected bus, to be edited. */
export function addSlice(): Promise<void> {
  const { signal, info } = selectedLine() ?? {};
  return addDerivedSignal(signal && info ? sliceOf(signal, info, 0, Math.ceil(info.width / 2)) : signal);
}

/** A bit or a field has nothing of its own to keep changes in, so it becomes a row beside its whole. */
export async function editSelectedRow(): Promise<void> {
  const line = selectedLine();
  if (!line) return;
  const { row, index, isPart } = line;
  if ('signal' in row) {
    const edited = await askSignal(isPart ? 'New row for this part' : 'Edit the row', row);
    if (edited && isPart) addRows([edited], gapAfterSelection());
    else if (edited) replaceRow(index, edited);
    return;
  }
  const kind = 'group' in row ? 'group' : 'divider';
  const name = await askName({
    title: `Rename the ${kind}`,
    name: line.label,
    mayBeEmpty: kind === 'divider',
  });
  if (name !== undefined) replaceRow(index, { ...row, [kind]: name });
}
