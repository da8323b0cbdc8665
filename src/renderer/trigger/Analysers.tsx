// Each armed analyser as it is now: its state, what it has counted and remembered, and how full its buffer is.
import type { ReactNode } from 'react';
import type { AnalyserStatus } from '../../shared/capture.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { useSession } from '../store/session.ts';
import { storedText } from './status.ts';

const PHASES = { waiting: 'Waiting', triggered: 'Triggered', complete: 'Full' };

function Analyser({
  name,
  phase,
  state,
  storage,
  full,
  segments,
  held,
  depth,
  marks,
}: AnalyserStatus): ReactNode {
  const [stored, room] = [Math.min(full * depth + held, segments * depth), segments * depth];
  const segment = segments > 1 ? `Segment ${formatCount(full + 1)} of ${formatCount(segments)}: ` : '';
  const values = [
    ...(state ? [['state', state]] : []),
    ...storage.map((each) => [each.name, storedText(each)]),
  ];
  return (
    <li aria-label={name} className={`analyser ${phase}`}>
      <div className="row">
        <strong className="clip grow">{name}</strong>
        {marks > 0 && <span className="muted">{formatQuantity(marks, 'mark')}</span>}
        <span className="analyser-phase">{PHASES[phase]}</span>
      </div>
      <div className="row">
        <progress aria-label="Buffer" className="grow" value={stored} max={room} />
        <span className="muted">
          {phase === 'complete'
            ? formatQuantity(segments, 'segment')
            : `${segment}${formatCount(held)} / ${formatCount(depth)}`}
        </span>
      </div>
      {values.length > 0 && (
        <dl>
          {values.map(([label, value]) => (
            <div key={label} title={`${label} ${value}`}>
              <dt>{label}</dt>
              <dd className="clip">{value}</dd>
            </div>
          ))}
        </dl>
      )}
    </li>
  );
}

export function Analysers(): ReactNode {
  const analysers = useSession(({ run }) => run.capture?.analysers);
  if (!analysers) return null;
  return (
    <ul aria-label="Analysers" className="analysers" tabIndex={0}>
      {analysers.map((analyser) => (
        <Analyser key={analyser.name} {...analyser} />
      ))}
    </ul>
  );
}
