// The choice of a scheme, of what it protects, and of the campaign that tries it.
import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';
import { MOST_WIRES } from '../../shared/harden.ts';
import { Setting } from '../settings/Setting.tsx';
import { firstSettings, useCampaign } from '../store/campaign.ts';
import { choose, useHardening, vulnerableIn, type HardeningChoices } from '../store/hardening.ts';
import { useSession } from '../store/session.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import { SignalName } from '../widgets/SignalName.tsx';
import '../settings/settings.css';

const SCHEMES = {
  tmr: ['Triple modular redundancy', 'Three copies vote, and mask any one upset.'],
  dwc: ['Duplication with comparison', 'An alarm rises when two copies differ.'],
  mux: ['Majority multiplexing', 'Each wire is a bundle that majorities restore.'],
};
const PARTS = { all: 'Everything', ranked: 'The most vulnerable', named: 'By name' };
const MOST_LISTED = 50;

function Ranked({ count }: { count: number }): ReactNode {
  const vulnerable = vulnerableIn(useCampaign(({ open }) => open));
  if (vulnerable.length === 0) {
    return (
      <>
        <p className="muted">
          They come from the latest campaign of upsets with a failure, and there is none.
        </p>
        <CommandButton command="setUpCampaign">Set up a campaign</CommandButton>
      </>
    );
  }
  const chosen = vulnerable.slice(0, count);
  return (
    <ol className="harden-ranked" aria-label="Registers to protect">
      {chosen.slice(0, MOST_LISTED).map(({ name, counts }) => (
        <li key={name} title={name}>
          <SignalName path={name} />
          <span className="muted">{formatCount(counts.failure)} failed</span>
        </li>
      ))}
      {chosen.length > MOST_LISTED && (
        <li className="muted">and {formatCount(chosen.length - MOST_LISTED)} more</li>
      )}
    </ol>
  );
}

function Protect({ part, count, globs }: HardeningChoices): ReactNode {
  return (
    <Setting name="Protect">
      <div className="row">
        <Select
          aria-label="What to protect"
          options={PARTS}
          value={part}
          onChange={(next) => choose({ part: next })}
        />
        {part === 'ranked' && (
          <CountField
            aria-label="How many to protect"
            className="count short"
            min={1}
            value={count}
            onCommit={(next) => choose({ count: next })}
          />
        )}
      </div>
      {part === 'ranked' && <Ranked count={count} />}
      {part === 'named' && (
        <Field
          aria-label="Registers to protect"
          className="code"
          placeholder="Names and globs: cpu.pc, dma.*"
          value={globs}
          onCommit={(text) => choose({ globs: text })}
        />
      )}
    </Setting>
  );
}

function Bundles({ wires, interval }: HardeningChoices): ReactNode {
  const isFit = (text: string): boolean =>
    Number(text) % 2 === 1 && Number(text) >= 3 && Number(text) <= MOST_WIRES;
  return (
    <>
      <Setting name="A bundle has">
        <label className="row">
          <Field
            aria-label="Wires in a bundle"
            className="count short"
            value={`${wires}`}
            check={(text) => (isFit(text) ? undefined : `Enter an odd number from 3 to ${MOST_WIRES}.`)}
            onCommit={(text) => choose({ wires: Number(text) })}
          />
          wires
        </label>
      </Setting>
      <Setting name="Restore every">
        <label className="row">
          <CountField
            aria-label="Levels between restoring stages"
            className="count short"
            min={1}
            value={interval}
            onCommit={(next) => choose({ interval: next })}
          />
          levels of gates
        </label>
      </Setting>
    </>
  );
}

export function HardenForm(): ReactNode {
  const choices = useHardening((state) => state.choices);
  const stopsAt = useSession(({ design }) => design?.stopsAt);
  const usualCycles =
    useCampaign(({ settings }) => settings?.cycles) ?? firstSettings(stopsAt, undefined).cycles;
  const { kind, mismatchPort, cycles = usualCycles, sample } = choices;
  return (
    <div className="harden-form">
      <Setting name="Scheme" hint={SCHEMES[kind][1]}>
        <select
          aria-label="Scheme"
          value={kind}
          onChange={({ target }) => choose({ kind: target.value as typeof kind })}
        >
          {Object.entries(SCHEMES).map(([value, [text]]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      </Setting>
      {kind === 'tmr' && <Protect {...choices} />}
      {kind === 'mux' && <Bundles {...choices} />}
      {kind === 'dwc' && (
        <Setting name="Alarm port">
          <Field
            aria-label="Alarm port"
            className="code"
            placeholder="None, or a name for a new output"
            value={mismatchPort}
            onCommit={(text) => choose({ mismatchPort: text })}
          />
        </Setting>
      )}
      <Setting name="Compare by">
        <label className="row">
          <CountField
            aria-label="Upsets to try"
            min={1}
            value={sample}
            onCommit={(next) => choose({ sample: next })}
          />
          upsets
        </label>
      </Setting>
      <Setting name="Each run">
        <label className="row">
          <CountField
            aria-label="Cycles of each run"
            value={cycles}
            onCommit={(next) => choose({ cycles: next })}
          />
          cycles
        </label>
      </Setting>
    </div>
  );
}
