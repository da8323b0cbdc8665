// How much of a random selection the trace network carries: a line for each connectivity, against the ideal.
import { line, scaleLinear } from 'd3';
import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatQuantity } from '../../shared/format.ts';
import type { MatchCurve } from '../../shared/overlay.ts';
import { useOverlay } from '../store/overlay.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { useSize } from './useSize.ts';

const MARGIN = { left: 58, right: 20, top: 12, bottom: 42 };
/** From the most trees to the fewest. */
const COLOURS = ['blue', 'green', 'yellow', 'orange', 'red'].map((name) => `var(--wave-${name})`);

function Chart({ clock, curves }: { clock: string; curves: MatchCurve[] }): ReactNode {
  const [frame, { width, height }] = useSize();
  const most = curves[0].points.at(-1)?.requested ?? 0;
  const x = scaleLinear([0, most], [MARGIN.left, width - MARGIN.right]);
  const y = scaleLinear([0, most], [height - MARGIN.bottom, MARGIN.top]);
  const ticks = x.ticks(6).filter(Number.isInteger);
  const path = line<{ requested: number; matched: number }>(
    ({ requested }) => x(requested),
    ({ matched }) => y(matched),
  );
  const colourOf = (index: number): string => COLOURS[curves.length - 1 - index];
  return (
    <figure className="overlay-chart">
      <div ref={frame}>
        <svg role="img" aria-label={`Bits matched against bits requested${clock && ` on ${clock}`}`}>
          {ticks.map((tick) => (
            <g key={tick}>
              <path className="grid" d={`M${x(0)},${y(tick)}H${x(most)}M${x(tick)},${y(0)}V${y(most)}`} />
              <text x={x(tick)} y={y(0) + 16} textAnchor="middle">
                {tick}
              </text>
              <text x={x(0) - 8} y={y(tick) + 4} textAnchor="end">
                {tick}
              </text>
            </g>
          ))}
          <text x={x(most / 2)} y={height - 8} textAnchor="middle">
            Request size (bits{clock && ` on ${clock}`})
          </text>
          <text transform={`translate(16,${y(most / 2)}) rotate(-90)`} textAnchor="middle">
            Mean match size (bits)
          </text>
          {curves.map(({ connectivity, points }, index) => (
            <g key={connectivity} color={colourOf(index)}>
              <path className="curve" d={path([{ requested: 0, matched: 0 }, ...points]) ?? ''} />
              {points.map(({ requested, matched, whole }) => (
                <circle key={requested} cx={x(requested)} cy={y(matched)} r={3}>
                  <title>
                    {`${formatQuantity(connectivity, 'tree')}: ${matched.toFixed(1)} of ${requested} bits, and all of them ${Math.round(100 * whole)}% of the time`}
                  </title>
                </circle>
              ))}
            </g>
          ))}
          <path className="ideal" d={`M${x(0)},${y(0)}L${x(most)},${y(most)}`} />
        </svg>
      </div>
      <figcaption>
        <h3>Trees that a bit may use</h3>
        <span className="row">
          <span className="overlay-key ideal" />
          Ideal: every bit matched
        </span>
        {curves
          .map(({ connectivity, points }, index) => (
            <span key={connectivity} className="row">
              <span className="overlay-key" style={{ color: colourOf(index) }} />
              <span className="grow">
                {formatQuantity(connectivity, 'tree')}
                {index === curves.length - 1 && ', as built'}
              </span>
              <span className="muted">
                {points.at(-1)?.matched.toFixed(0)} of {most}
              </span>
            </span>
          ))
          .reverse()}
        <p className="muted">
          Bits are drawn at random, and matched to the buffers’ pins through the trees alone. A turn also
          looks for detours, so it may do better.
        </p>
      </figcaption>
    </figure>
  );
}

export function Matching(): ReactNode {
  const matching = useOverlay((state) => state.matching);
  if (matching) {
    return (
      <div className="overlay-charts">
        {matching.map((chart) => (
          <Chart key={chart.clock} {...chart} />
        ))}
      </div>
    );
  }
  return (
    <Empty icon={ChartLine} title="See how much of a random selection can be traced">
      <CommandButton command="matchOverlay">Draw the chart</CommandButton>
    </Empty>
  );
}
