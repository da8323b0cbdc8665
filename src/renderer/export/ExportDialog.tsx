// Asks which signals and cycles to export, and writes the VCD.
import { useState, type ReactNode } from 'react';
import type { Request } from '../../shared/api.ts';
import { fileName, formatBytes, formatCount, formatQuantity } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import { openDialog } from '../store/dialogs.ts';
import { currentDocument, suggestedStem } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { visibleCycles } from '../store/view.ts';
import { Button } from '../widgets/Button.tsx';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';
import { Dialog } from '../widgets/Dialog.tsx';

type Extent = Omit<Request<'exportVcd'>, 'path'>;

/** An option without a value cannot be chosen. */
interface Option<T> {
  label: string;
  detail: string;
  value?: T;
}

function useChoice<T>(legend: string, options: Option<T>[]): [T | undefined, ReactNode] {
  const [chosen, setChosen] = useState(options.findIndex(({ value }) => value));
  const fields = (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {options.map(({ label, detail, value }, index) => (
        <label key={label} className="row">
          <input
            type="radio"
            name={legend}
            disabled={!value}
            checked={index === chosen}
            onChange={() => setChosen(index)}
          />
          <span className="grow">{label}</span>
          <span className="muted">{detail}</span>
        </label>
      ))}
    </fieldset>
  );
  return [options[chosen].value, fields];
}

function cycleOption(
  label: string,
  range?: { first: number; last: number },
): Option<Pick<Extent, 'from' | 'to'>> {
  if (!range) return { label, detail: 'none yet' };
  const { first, last } = range;
  return { label, detail: `${formatCount(first)} to ${formatCount(last)}`, value: { from: first, to: last } };
}

function ExportDialog({ shown, close }: { shown: string[]; close: (extent?: Extent) => void }): ReactNode {
  const { capture, furthest } = useSession(({ run }) => run);
  const [signals, signalFields] = useChoice<Pick<Extent, 'signals'>>('Signals', [
    {
      label: 'Shown in the waveform',
      detail: formatQuantity(shown.length, 'signal'),
      value: shown.length > 0 ? { signals: shown } : undefined,
    },
    { label: 'All signals', detail: 'every wire and register', value: {} },
  ]);
  const [cycles, cycleFields] = useChoice('Cycles', [
    cycleOption('The capture', capture?.window),
    cycleOption('The visible range', visibleCycles()),
    cycleOption('The whole run', { first: 0, last: furthest }),
  ]);
  return (
    <Dialog
      title="Export VCD"
      onDismiss={close}
      onSubmit={() => close(cycles && { ...signals, ...cycles })}
      buttons={
        <Button data-main type="submit" tone="primary">
          Export…
        </Button>
      }
    >
      {signalFields}
      {cycleFields}
    </Dialog>
  );
}

export async function exportVcd(): Promise<void> {
  const names = [...new Set(currentDocument().project.waves.rows.map(({ signal }) => signal))];
  const described = await call('describeSignals', { signals: names });
  const shown = names.filter((_, index) => described[index]);
  const extent = await openDialog<Extent>((close) => <ExportDialog shown={shown} close={close} />);
  const path = extent && (await chooseSavePath('vcd', suggestedStem()));
  if (!extent || !path) return;
  const outcome = await call('exportVcd', { path, ...extent });
  if (outcome === 'cancelled') return showToast({ tone: 'info', message: 'The export was cancelled.' });
  const detail = `${formatQuantity(extent.to - extent.from + 1, 'cycle')}, ${formatBytes(outcome.bytes)}`;
  showToast({ tone: 'success', message: `Exported ${fileName(path)}`, detail });
}
