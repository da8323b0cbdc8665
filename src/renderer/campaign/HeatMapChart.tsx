// Failure rates by register and by time. Choosing a cell narrows the table to its faults.
import { scaleLinear } from 'd3';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import {
  describeCell,
  formatRate,
  heatOf,
  hottestOf,
  type FaultFilter,
  type OpenCampaign,
} from '../../shared/campaign-view.ts';
import { formatCount } from '../../shared/format.ts';
import { attempt } from '../store/toasts.ts';
import { handleKeys } from '../widgets/shortcuts.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { replayWorst } from './actions.ts';

const TICKS = 4;
/** In percent. A label that starts later would not fit. */
const LAST_TICK = 85;

export interface ChartProps {
  campaign: OpenCampaign;
  filter: FaultFilter;
  onChoose: (place: FaultFilter) => void;
}

function Axis({ campaign: { heatMap, settings } }: Pick<ChartProps, 'campaign'>): ReactNode {
  const position = scaleLinear([heatMap.columns[0][0], heatMap.columns.at(-1)![1] + 1], [0, 100]);
  return (
    <div className="heat-row heat-axis" aria-hidden>
      <span className="clip">
        {settings.model === 'stuck-at' ? 'First fails in cycle' : 'Injected in cycle'}
      </span>
      <span>
        {position
          .ticks(TICKS)
          .filter((cycle) => Number.isInteger(cycle) && position(cycle) <= LAST_TICK)
          .map((cycle) => (
            <span key={cycle} style={{ left: `${position(cycle)}%` }}>
              {formatCount(cycle)}
            </span>
          ))}
      </span>
    </div>
  );
}

export function HeatMapChart({ campaign, filter, onChoose }: ChartProps): ReactNode {
  const { rows, columns, faults, failures } = campaign.heatMap;
  const hottest = hottestOf(campaign.heatMap);
  const [hovered, setHovered] = useState<number>();
  const ref = useRef<HTMLDivElement>(null);
  const row = rows.indexOf(filter.register ?? '');
  const column = columns.findIndex(([first]) => first === filter.cycles?.[0]);
  const chosen = row >= 0 && column >= 0 ? row * columns.length + column : undefined;
  useEffect(() => void ref.current?.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' }), [chosen]);

  const placeOf = (cell: number): FaultFilter => ({
    register: rows[Math.floor(cell / columns.length)],
    cycles: columns[cell % columns.length],
  });
  const move = (down: number, right: number) => (): void => {
    const within = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index));
    setHovered(undefined);
    onChoose(
      placeOf(within(row + down, rows.length) * columns.length + within(column + right, columns.length)),
    );
  };
  const bindings = [
    { keys: ['Up'], run: move(-1, 0) },
    { keys: ['Down'], run: move(1, 0) },
    { keys: ['Left'], run: move(0, -1) },
    { keys: ['Right'], run: move(0, 1) },
    { keys: ['Enter'], run: () => attempt(replayWorst(placeOf(chosen ?? 0))) },
    { keys: ['Escape'], run: () => onChoose({}) },
  ];
  const described = hovered ?? chosen;
  const { total } = campaign.registers;
  return (
    <>
      <div
        ref={ref}
        role="application"
        aria-label="Heat map. Arrow keys choose a cell, and Enter replays its first failure"
        className="heat-map"
        tabIndex={0}
        onKeyDown={(event) => handleKeys(event, bindings)}
        onPointerLeave={() => setHovered(undefined)}
      >
        <Axis campaign={campaign} />
        {rows.map((name, index) => (
          <div key={name} className="heat-row">
            <span className="heat-name" title={name} onClick={() => onChoose({ register: name })}>
              <SignalName path={name} />
            </span>
            <span className="heat-cells">
              {columns.map((_, offset) => {
                const cell = index * columns.length + offset;
                const heat = failures[cell] > 0 ? heatOf(failures[cell] / faults[cell], hottest) : undefined;
                return (
                  <span
                    key={offset}
                    className={`${faults[cell] > 0 ? 'tried' : ''} ${cell === chosen ? 'chosen' : ''}`}
                    style={{
                      background: heat && `color-mix(in srgb, var(--error) ${100 * heat}%, transparent)`,
                    }}
                    onPointerEnter={() => setHovered(cell)}
                    onClick={() => onChoose(placeOf(cell))}
                    onDoubleClick={() => attempt(replayWorst(placeOf(cell)))}
                  />
                );
              })}
            </span>
          </div>
        ))}
      </div>
      <p role="status" aria-label="Cell" className="panel-footer row campaign-legend">
        {described !== undefined && described < faults.length ? (
          <span className="clip">{describeCell(campaign, described)}</span>
        ) : (
          <>
            <span className="heat-key tried" /> No failure
            {hottest > 0 && (
              <>
                <span className="heat-key scale" /> Up to {formatRate(hottest)} fail
              </>
            )}
            <span className="heat-key" /> None tried
            <span className="grow" />
            {rows.length < total && (
              <span className="clip">{`The worst ${rows.length} of ${formatCount(total)}`}</span>
            )}
          </>
        )}
      </p>
    </>
  );
}
