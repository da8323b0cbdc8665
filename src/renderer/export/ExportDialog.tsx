// Asks which signals and times to export, and in which format, and writes the file.
import type { ReactNode } from 'react';
import type { Request } from '../../shared/api.ts';
import { fileName, formatBytes, formatCount, formatMoment, formatQuantity } from '../../shared/format.ts';
import { WAVE_FORMATS, type WaveFormat } from '../../shared/wave-formats.ts';
import { DIFFERENCE, REFERENCE, type Time, type Timebase } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { useCaptures } from '../store/captures.ts';
import { openDialog } from '../store/dialogs.ts';
import { currentDocument, suggestedStem } from '../store/document.ts';
import { knownTimes, useSession, type Session } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { useView } from '../store/view.ts';
import { endOf } from '../store/viewport.ts';
import { Button } from '../widgets/Button.tsx';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';
import { Dialog } from '../widgets/Dialog.tsx';
import { useChoice, type Option } from '../widgets/useChoice.tsx';

type Span = Pick<Request<'exportWaves'>, 'from' | 'to'>;
/** With an `analyser`, its buffer is written, whatever the span. */
type Choices = Omit<Request<'exportWaves'>, 'path'> & { format: WaveFormat; analyser?: string };

let lastFormat: WaveFormat = 'vcd';

function spanText({ from, to }: Span, timebase: Timebase): string {
  const spell = (time: Time): string =>
    timebase.clockless ? formatMoment(time, timebase) : formatCount(time / BigInt(timebase.ticksPerCycle));
  return `${spell(from)} to ${spell(to - 1n)}`;
}

function spanOptions(session: Session, timebase: Timebase): Option<Span>[] {
  const { start, end } = knownTimes(session);
  const cycle = BigInt(timebase.ticksPerCycle);
  /** Widened to whole cycles, and narrowed to what is known. */
  const option = (label: string, first: Time, last: Time, otherwise: string): Option<Span> => {
    const [wideFrom, wideTo] = [first - (first % cycle), last - (last % cycle) + cycle];
    const value = { from: wideFrom > start ? wideFrom : start, to: wideTo < end ? wideTo : end };
    return value.from < value.to
      ? { label, detail: spanText(value, timebase), value }
      : { label, detail: otherwise };
  };
  const { viewport } = useView.getState();
  const visible = option('The visible range', viewport.origin, endOf(viewport) - 1n, 'nothing in sight');
  if (timebase.clockless) return [visible, option('The whole file', start, end, '')];
  const { first, last } = session.run.capture?.window ?? { first: 0, last: -1 };
  return [
    option('The capture', BigInt(first) * cycle, BigInt(last) * cycle, 'none yet'),
    visible,
    option('The whole run', start, end, ''),
  ];
}

interface Props {
  shown: string[];
  timebase: Timebase;
  close: (choices?: Choices) => void;
}

function ExportDialog({ shown, timebase, close }: Props): ReactNode {
  const session = useSession();
  const captured = useCaptures().layouts.filter(({ triggers }) => triggers.length > 0);
  const [signals, signalFields] = useChoice<Pick<Choices, 'signals' | 'analyser'>>('Signals', [
    {
      label: 'Shown in the waveform',
      detail: formatQuantity(shown.length, 'signal'),
      value: shown.length > 0 ? { signals: shown } : undefined,
    },
    {
      label: 'All signals',
      detail: timebase.clockless ? 'as the file declares them' : 'every wire and register',
      value: {},
    },
    ...captured.map(({ name, triggers }) => ({
      label: captured.length > 1 ? `What “${name}” stored` : 'What the trigger stored',
      detail: `${formatQuantity(triggers.length, 'segment')}, with marks and gaps`,
      value: { analyser: name },
    })),
  ]);
  const [span, spanFields] = useChoice(
    timebase.clockless ? 'Times' : 'Cycles',
    spanOptions(session, timebase),
  );
  const formats = (Object.keys(WAVE_FORMATS) as WaveFormat[]).map((value) => ({
    label: WAVE_FORMATS[value].name,
    detail: WAVE_FORMATS[value].summary,
    value,
  }));
  const [format, formatFields] = useChoice('Format', formats, lastFormat);
  return (
    <Dialog
      title="Export waveforms"
      onDismiss={close}
      onSubmit={() => close(span && format && { ...signals, ...span, format })}
      buttons={
        <Button data-main type="submit" tone="primary">
          Export…
        </Button>
      }
    >
      {signalFields}
      {signals?.analyser === undefined && spanFields}
      {formatFields}
    </Dialog>
  );
}

/** The rows that the run or the file itself has values for. */
async function shownSignals(): Promise<string[]> {
  const { rows } = currentDocument().project.waves;
  const names = [...new Set(rows.flatMap((row) => ('signal' in row ? [row.signal] : [])))].filter(
    (name) => !name.startsWith(REFERENCE) && !name.startsWith(DIFFERENCE),
  );
  const described = await call('describeSignals', { signals: names });
  return names.filter((_, index) => (described[index]?.kind ?? 'memory') !== 'memory');
}

export async function exportWaves(): Promise<void> {
  const { design } = useSession.getState();
  if (!design) return;
  const { timebase, waveform } = design;
  const shown = await shownSignals();
  const choices = await openDialog<Choices>((close) => (
    <ExportDialog shown={shown} timebase={timebase} close={close} />
  ));
  if (!choices) return;
  const { format, analyser, ...extent } = choices;
  lastFormat = format;
  // The name that is offered must not be that of the open file.
  const stem = waveform ? `${waveform.file.replace(/\.(vcd(\.gz)?|fst)$/i, '')}-export` : suggestedStem();
  const path = await chooseSavePath(format, stem);
  if (!path) return;
  const outcome = await (analyser === undefined
    ? call('exportWaves', { path, ...extent })
    : call('exportCapture', { path, analyser }));
  if (outcome === 'cancelled') return showToast({ tone: 'info', message: 'The export was cancelled.' });
  const contents = analyser ?? `${timebase.clockless ? '' : 'Cycles '}${spanText(extent, timebase)}`;
  const detail = `${contents}, ${formatBytes(outcome.bytes)}`;
  showToast({ tone: 'success', message: `Exported ${fileName(path)}`, detail });
}
