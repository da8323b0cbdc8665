// Failures and area of the original and the hardened design, side by side.
import type { ReactNode } from 'react';
import { formatRate, WORST_FIRST } from '../../shared/campaign-view.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import {
  AREA_LABELS,
  formatGrowth,
  type Area,
  type HardeningComparison,
  type Trial,
} from '../../shared/harden.ts';
import { OutcomeBar, OutcomeName } from '../campaign/OutcomeBar.tsx';

const formatBits = (bits: number): string =>
  bits >= 100 || bits === 0 ? formatCount(Math.round(bits)) : bits.toPrecision(3);

/** The failure rate or a multiple of it, with its interval unless every upset was tried. */
function Estimate({
  trial: { rate, interval },
  format,
}: {
  trial: Trial;
  format: (rate: number) => string;
}): ReactNode {
  return (
    <>
      <strong>{format(rate)}</strong>
      {interval[0] < interval[1] && <span className="muted">{interval.map(format).join(' to ')}</span>}
    </>
  );
}

function Row({
  name,
  hint,
  change,
  children,
}: {
  name: string;
  hint?: string;
  change?: string;
  children: ReactNode[];
}): ReactNode {
  return (
    <tr>
      <th scope="row">
        {name}
        {hint && <span className="muted">{hint}</span>}
      </th>
      {children.map((cell, column) => (
        <td key={column}>{cell}</td>
      ))}
      <td>{change}</td>
    </tr>
  );
}

export function Comparison({
  scheme,
  before,
  after,
  area,
  settings,
  mismatch,
}: HardeningComparison): ReactNode {
  const trials = [before, after];
  const isSample = trials.some(({ interval }) => interval[0] < interval[1]);
  return (
    <div className="harden-comparison" tabIndex={0} role="region" aria-label="Comparison">
      <table>
        <thead>
          <tr>
            <td />
            <th scope="col">Original</th>
            <th scope="col">With {scheme}</th>
            <th scope="col">Ratio</th>
          </tr>
        </thead>
        <tbody>
          <Row name="Failure rate" hint="Of one upset" change={formatGrowth(before.rate, after.rate)}>
            {trials.map((trial, side) => (
              <Estimate key={side} trial={trial} format={formatRate} />
            ))}
          </Row>
          <Row
            name="Expected failures"
            hint="If every bit is upset once"
            change={formatGrowth(before.rate * before.bits, after.rate * after.bits)}
          >
            {trials.map((trial, side) => (
              <Estimate key={side} trial={trial} format={(rate) => formatBits(rate * trial.bits)} />
            ))}
          </Row>
          <Row name="Outcomes">
            {trials.map(({ counts }, side) => (
              <OutcomeBar key={side} counts={counts} />
            ))}
          </Row>
          {mismatch !== undefined && (
            <Row name="Detected">
              {trials.map(({ counts, total }) => formatRate(counts.detected / total))}
            </Row>
          )}
          {(Object.keys(AREA_LABELS) as (keyof Area)[]).map((key) => (
            <Row key={key} name={AREA_LABELS[key]} change={formatGrowth(area.before[key], area.after[key])}>
              {[area.before, area.after].map((each) => formatCount(each[key]))}
            </Row>
          ))}
        </tbody>
      </table>
      <p className="row harden-legend">
        {WORST_FIRST.map((outcome) => (
          <OutcomeName key={outcome} outcome={outcome} />
        ))}
      </p>
      <p className="muted">
        {formatQuantity(before.total, 'upset')}
        {before.total === after.total ? ' in each' : ` and ${formatCount(after.total)}`}, over cycles 0 to{' '}
        {formatCount(settings.cycles)}
        {isSample && `, with intervals at ${100 * settings.confidence}% confidence`}. A failure is a wrong
        output. Gates are one-bit gates before synthesis.
      </p>
    </div>
  );
}
