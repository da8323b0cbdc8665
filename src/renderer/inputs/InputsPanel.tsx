// Sets the design's inputs by hand, at the cycle where the run is paused.
import { ToggleLeft, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { isSettled, useSession } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import { sampleTime } from '../store/view.ts';
import { RunToCursor } from '../waveform/RunToCursor.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { HandSetList } from './HandSetList.tsx';
import { InputRow } from './InputRow.tsx';
import './inputs.css';

function PastWarning(): ReactNode {
  const { running, cycle, furthest, handSet = [] } = useSession(({ run }) => run);
  const later = handSet
    .filter((set) => set.cycle > cycle)
    .flatMap(({ values }) => Object.keys(values)).length;
  if (running || (cycle >= furthest && later === 0)) return null;
  return (
    <p role="note" className="note caution row">
      <TriangleAlert className="warning" aria-hidden />
      <span>
        The run is in the past. Setting an input here replaces all that followed, up to cycle{' '}
        {formatCount(furthest)}
        {later > 0 && `, including ${formatQuantity(later, 'change')} made by hand`}.
      </span>
    </p>
  );
}

export function InputsPanel(): ReactNode {
  const design = useSession((session) => session.design);
  const running = useSession(({ run }) => run.running);
  const cycle = useSession((session) => (session.run.running ? undefined : session.run.cycle));
  const revision = useSession((session) => session.wavesRevision);
  const canSet = useSession(isSettled) && cycle !== undefined;
  const signals = design?.inputs.map(({ path }) => path) ?? [];
  const answer = useQuery('values', canSet ? { signals, time: sampleTime(cycle) } : undefined, revision);
  const numbers = answer?.result.map((value) => (typeof value === 'bigint' ? value : undefined));
  const values = new Map(answer?.request.signals.map((signal, index) => [signal, numbers?.[index]]));

  if (!design) return <Empty icon={ToggleLeft} title="Inputs appear here once the design is built" />;
  const periods = new Map(design.clocks.map(({ name, period }) => [name, period]));
  if (signals.every((signal) => periods.has(signal))) {
    return (
      <Empty icon={ToggleLeft} title="No inputs to set">
        <p>
          <code>{design.top}</code> has no inputs
          {signals.length > 0 && ' but its clocks, which run by themselves'}.
        </p>
      </Empty>
    );
  }
  return (
    <>
      <div className="panel-toolbar inputs-toolbar">
        <span className="clip grow muted">
          {running ? (
            'Pause the run to set inputs'
          ) : (
            <>
              At cycle <strong>{formatCount(cycle ?? 0)}</strong>
            </>
          )}
        </span>
        <RunToCursor place="cursor" />
      </div>
      <div className="inputs">
        <ul aria-label="Inputs">
          {design.inputs.map((input) => (
            <InputRow
              key={input.path}
              input={input}
              value={values.get(input.path)}
              period={periods.get(input.path)}
              disabled={!canSet}
            />
          ))}
        </ul>
        <PastWarning />
      </div>
      <HandSetList />
    </>
  );
}
