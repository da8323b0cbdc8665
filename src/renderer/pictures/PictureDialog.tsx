// Asks how to picture the view, and saves or copies the picture.
import { useState, type ReactNode } from 'react';
import { SAVED_KINDS } from '../../shared/desktop.ts';
import { fileName, formatBytes, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { LARGEST_FILE } from '../../shared/wire.ts';
import { call } from '../connection/backend.ts';
import { openDialog } from '../store/dialogs.ts';
import { suggestedStem } from '../store/document.ts';
import { currentLines } from '../store/lines.ts';
import { selectedLines } from '../store/rows.ts';
import { isSettled, useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { showToast } from '../store/toasts.ts';
import { isClockless } from '../store/view.ts';
import { Button } from '../widgets/Button.tsx';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';
import { copyText } from '../widgets/clipboard.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { useChoice } from '../widgets/useChoice.tsx';
import { renderPicture, type PictureFormat, type PictureOptions } from './render.ts';

type Answer = PictureOptions & { deliver: (options: PictureOptions) => Promise<void> };

let lastFormat: PictureFormat = 'png';

function shownTheme(): PictureOptions['theme'] {
  return useTheme.getState().isDark ? 'dark' : 'light';
}

async function save(options: PictureOptions): Promise<void> {
  // First, so that a refusal comes before the question of where.
  const picture = await renderPicture(options);
  if (!window.overscope && picture.size > LARGEST_FILE) {
    throw new InputError(
      `A browser can save at most ${formatBytes(LARGEST_FILE)}. Select fewer rows, or zoom in.`,
    );
  }
  const path = await chooseSavePath(options.format, suggestedStem());
  if (!path) return;
  await call('savePicture', { path, bytes: new Uint8Array(await picture.arrayBuffer()) });
  showToast({ tone: 'success', message: `Exported ${fileName(path)}`, detail: formatBytes(picture.size) });
}

async function copy(options: PictureOptions): Promise<void> {
  const picture = await renderPicture(options);
  if (options.format !== 'png') copyText(await picture.text());
  else if (window.overscope) await window.overscope.copyImage(new Uint8Array(await picture.arrayBuffer()));
  else await navigator.clipboard.write([new ClipboardItem({ [picture.type]: picture })]);
  showToast({ tone: 'success', message: `Copied the view as ${SAVED_KINDS[options.format].name}` });
}

function PictureDialog({ close }: { close: (answer?: Answer) => void }): ReactNode {
  const [all, selected] = [currentLines(), selectedLines()];
  const bits = [
    ...new Set(all.flatMap(({ signal, format }) => (format?.width === 1 && !format.type && signal) || [])),
  ];
  const [clock, setClock] = useState(bits.find((signal) => /cl(oc)?k[^.]*$/i.test(signal)) ?? '');
  const [format = lastFormat, formatFields] = useChoice<PictureFormat>(
    'Format',
    [
      { label: 'PNG', detail: 'an image', value: 'png' },
      { label: 'SVG', detail: 'vectors and text', value: 'svg' },
      { label: 'WaveDrom', detail: 'a timing diagram to edit', value: 'wavedrom' },
    ],
    lastFormat,
  );
  const [rows, rowFields] = useChoice('Rows', [
    { label: 'All', detail: formatQuantity(all.length, 'row'), value: 'all' },
    {
      label: 'Selected',
      detail: formatQuantity(selected.length, 'row'),
      value: selected.some((line) => line.format) ? 'selected' : undefined,
    },
  ]);
  const [theme = 'light', themeFields] = useChoice<PictureOptions['theme']>(
    'Theme',
    [
      { label: 'Light', detail: '', value: 'light' },
      { label: 'Dark', detail: '', value: 'dark' },
    ],
    shownTheme(),
  );
  const answer = (deliver: Answer['deliver']): void =>
    close({ format, theme, lines: rows === 'selected' ? selected : all, clock: clock || undefined, deliver });

  return (
    <Dialog
      title="Export a picture of the view"
      onDismiss={close}
      onSubmit={() => answer(save)}
      buttons={
        <>
          <Button onClick={() => answer(copy)}>Copy</Button>
          <Button data-main type="submit" tone="primary">
            Save…
          </Button>
        </>
      }
    >
      {formatFields}
      {format === 'wavedrom' && isClockless() && (
        <label className="row">
          A step for
          <select className="grow" value={clock} onChange={(event) => setClock(event.target.value)}>
            <option value="">each change</option>
            {bits.map((signal) => (
              <option key={signal} value={signal}>
                each rise of {signal}
              </option>
            ))}
          </select>
        </label>
      )}
      {rowFields}
      {themeFields}
    </Dialog>
  );
}

export function hasWaves(): boolean {
  return isSettled(useSession.getState()) && currentLines().some(({ signal }) => signal !== undefined);
}

export async function exportPicture(): Promise<void> {
  const answer = await openDialog<Answer>((close) => <PictureDialog close={close} />);
  if (!answer) return;
  lastFormat = answer.format;
  await answer.deliver(answer);
}

export function copyPicture(): Promise<void> {
  return copy({ format: 'png', theme: shownTheme(), lines: currentLines() });
}
