// Asks what a row shows, which may be a signal, a slice or an expression, and how it is labelled and scaled.
import { useState, type ReactNode } from 'react';
import { formatQuantity } from '../../shared/format.ts';
import type { Radix, SignalRow } from '../../shared/project.ts';
import { DERIVED } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { openDialog } from '../store/dialogs.ts';
import { rowFor, TALLEST } from '../store/rows.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { ConditionEditor } from '../trigger/ConditionEditor.tsx';
import { Button } from '../widgets/Button.tsx';
import { Dialog } from '../widgets/Dialog.tsx';
import { CountField } from '../widgets/Field.tsx';
import { RadixSelect } from './RadixSelect.tsx';
import { useExpressionProblems } from './useExpressionProblems.ts';

const MOST_FRACTION_BITS = 256;

/** A name stays a name, and anything else is derived. */
const readingsOf = (text: string): string[] => [text.trim(), DERIVED + text.trim()];

interface SignalDialogProps {
  title: string;
  /** Without a radix, the row gets the one that suits its signal. */
  start: Partial<SignalRow>;
  close: (row?: SignalRow) => void;
}

function SignalDialog({ title, start, close }: SignalDialogProps): ReactNode {
  const { signal = '' } = start;
  const [text, setText] = useState(signal.startsWith(DERIVED) ? signal.slice(DERIVED.length) : signal);
  const [row, setRow] = useState(start);
  const change = (part: Partial<SignalRow>): void => setRow((now) => ({ ...now, ...part }));
  const isEmpty = text.trim() === '';
  const info = useQuery('describeSignals', isEmpty ? undefined : { signals: readingsOf(text) })?.result.find(
    Boolean,
  );
  const checked = useExpressionProblems(text);
  // Some names in a waveform file are not expressions.
  const problem = info ? undefined : checked?.at(0);
  const radix: Radix = row.radix ?? (info ? rowFor(info).radix : 'hex');

  async function submit(): Promise<void> {
    if (isEmpty) return;
    const signals = readingsOf(text);
    const infos = await call('describeSignals', { signals });
    const known = infos.find((each) => each && !each.words);
    if (!known) return;
    const chosen = rowFor({ ...known, path: signals[infos.indexOf(known)] });
    close({
      ...row,
      signal: chosen.signal,
      radix: row.radix ?? chosen.radix,
      label: row.label?.trim() || undefined,
    });
  }

  return (
    <Dialog
      title={title}
      className="wave-dialog"
      onDismiss={close}
      onSubmit={() => attempt(submit())}
      buttons={
        <Button type="submit" tone="primary" disabled={isEmpty || problem !== undefined}>
          OK
        </Button>
      }
    >
      <div className="row">
        <ConditionEditor
          label="Signal, slice or expression"
          example="valid && !ready, or data[15:8]"
          value={text}
          problems={checked && info ? [] : checked}
          onChange={setText}
          onSubmit={() => attempt(submit())}
        />
      </div>
      <p role="status" className={problem ? 'error' : 'muted'}>
        {problem?.message ??
          (info && !isEmpty
            ? formatQuantity(info.width, 'bit')
            : 'A signal, a slice, or a Verilog expression.')}
      </p>
      <label>
        <span>Label</span>
        <input
          spellCheck={false}
          placeholder="Shown in place of the name"
          value={row.label ?? ''}
          onChange={(event) => change({ label: event.target.value })}
        />
      </label>
      <label>
        <span>Radix</span>
        <RadixSelect value={radix} onChoose={(chosen) => change({ radix: chosen })} />
      </label>
      {(radix === 'fixed' || radix === 'signedFixed') && (
        <label>
          <span>Fraction bits</span>
          <CountField
            placeholder="Half"
            max={MOST_FRACTION_BITS}
            value={row.fraction}
            onCommit={(fraction) => change({ fraction })}
            onClear={() => change({ fraction: undefined })}
          />
        </label>
      )}
      <label>
        <span>Height in rows</span>
        <CountField
          min={1}
          max={TALLEST}
          value={row.height ?? 1}
          onCommit={(height) => change({ height: height > 1 ? height : undefined })}
        />
      </label>
    </Dialog>
  );
}

export function askSignal(title: string, start: Partial<SignalRow>): Promise<SignalRow | undefined> {
  return openDialog<SignalRow>((close) => <SignalDialog title={title} start={start} close={close} />);
}
