// The settings of a trigger's buffer: its size, what it traces, its clock and which samples it stores.
import { useEffect, useState, type ReactNode } from 'react';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import { tracedBy, type Trigger } from '../../shared/project.ts';
import { call } from '../connection/backend.ts';
import { isWaveformOpen, useProject } from '../store/document.ts';
import { isReady, useSession } from '../store/session.ts';
import { editTrigger, setTriggerDepth } from '../store/triggers.ts';
import { reportQueryError } from '../store/useQuery.ts';
import { Button } from '../widgets/Button.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { spelled } from './edits/conditions.ts';
import { CodeField } from './fields.tsx';
import { settingOf } from './text/TriggerText.tsx';

const MOST_CLOCKS = 20;

/** Bits that are named like clocks, the outermost first. */
async function likelyClocks(): Promise<string[]> {
  const found = await Promise.all(
    ['clk', 'clock', 'sck'].map((text) => call('searchSignals', { text, limit: 500 })),
  );
  return found
    .flatMap(({ signals }) =>
      signals.filter(({ width, name }) => width === 1 && /(clk|clock|sck)(_?i|\d*)$|^clk/i.test(name)),
    )
    .map(({ path }) => spelled(path))
    .filter((path, index, all) => all.indexOf(path) === index)
    .sort((one, other) => one.split('.').length - other.split('.').length || one.length - other.length)
    .slice(0, MOST_CLOCKS);
}

export function SamplingClock({ sampleOn }: Trigger): ReactNode {
  const [clocks, setClocks] = useState<string[]>([]);
  const build = useSession((session) => isReady(session) && session.buildRevision);
  useEffect(() => {
    if (build !== false) likelyClocks().then(setClocks, reportQueryError);
  }, [build]);
  const isFile = isWaveformOpen();
  return (
    <>
      <CodeField
        label="Sampling clock"
        className="sampling-clock"
        placeholder={isFile ? 'Every change' : 'The first clock'}
        names={clocks.flatMap((clock) => [clock, `negedge ${clock}`])}
        value={sampleOn ?? ''}
        check={() => undefined}
        onCommit={(text) => editTrigger({ sampleOn: text || undefined })}
      />
      {isFile && !sampleOn && clocks.length > 0 && (
        <Button
          tone="quiet"
          className="link suggestion"
          label="Sample at each of its rising edges"
          onClick={() => editTrigger({ sampleOn: clocks[0] })}
        >
          <span className="clip">Use {clocks[0]}</span>
        </Button>
      )}
    </>
  );
}

export function WindowFields({ depth, pre }: Trigger): ReactNode {
  return (
    <>
      <label className="row" title="How many samples a segment holds">
        Depth
        <CountField value={depth} min={1} onCommit={setTriggerDepth} />
      </label>
      <label className="row" title="How many of them come before the trigger">
        Pre-trigger
        <CountField value={pre} max={depth - 1} onCommit={(count) => editTrigger({ pre: count })} />
      </label>
    </>
  );
}

function Setting({
  name,
  hint,
  problem,
  children,
}: {
  name: string;
  hint: string;
  problem?: Problem;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="capture-setting">
      <span>{name}</span>
      <div className="row">{children}</div>
      <p className={problem?.severity ?? 'muted'}>{problem?.message ?? hint}</p>
    </div>
  );
}

const STORAGE_TEXTS = [
  ['storeIf', 'Store if', 'Always', 'Only samples in which this holds'],
  ['storeStart', 'Start storing', 'At once', 'From a sample in which this holds'],
  ['storeStop', 'Stop storing', 'Never', 'Up to one in which this holds'],
] as const;

export function CaptureSettings({ trigger, problems }: { trigger: Trigger; problems: Problem[] }): ReactNode {
  const { name, depth, pre, segments, signals, storeEvery, storeOnChange } = trigger;
  const rows = useProject(({ waves }) => waves.rows);
  const shown = tracedBy({ ...trigger, signals: undefined }, rows);
  const problemIn = (setting: string): Problem | undefined =>
    problems.find((problem) => settingOf(problem, name) === setting);
  const clock = (
    <Setting
      name="Sampling clock"
      hint="A one-bit signal, with negedge before it for its fall"
      problem={problemIn('sampleOn')}
    >
      <SamplingClock {...trigger} />
    </Setting>
  );
  if (isWaveformOpen()) {
    return (
      <div className="capture-settings">
        <section>
          <h3>Sampling</h3>
          {clock}
          <p className="muted">A waveform file is searched rather than captured, so it needs no buffer.</p>
        </section>
      </div>
    );
  }

  function setSignals(text: string): void {
    const listed = text.split(/[\s,]+/).filter(Boolean);
    editTrigger({ signals: listed.length > 0 ? listed : undefined });
  }

  return (
    <div className="capture-settings">
      <section>
        <h3>Buffer</h3>
        <Setting name="Depth" hint="Samples in each segment">
          <CountField
            data-main
            aria-label="Samples in a segment"
            value={depth}
            min={1}
            onCommit={setTriggerDepth}
          />
        </Setting>
        <Setting
          name="Position"
          hint={`${formatQuantity(pre, 'sample')} before the trigger, ${formatCount(depth - pre - 1)} after`}
        >
          <CountField
            aria-label="Samples before the trigger"
            value={pre}
            max={depth - 1}
            onCommit={(count) => editTrigger({ pre: count })}
          />
          <input
            type="range"
            className="grow"
            aria-label="Trigger position"
            min={0}
            max={depth - 1}
            value={pre}
            onChange={(event) => editTrigger({ pre: event.target.valueAsNumber })}
          />
        </Setting>
        <Setting name="Segments" hint="How many times to trigger">
          <CountField
            aria-label="Segments"
            value={segments ?? 1}
            min={1}
            onCommit={(count) => editTrigger({ segments: count > 1 ? count : undefined })}
          />
        </Setting>
        <Setting name="Signals" hint="Names or globs, such as fifo.*, for exports and past captures">
          <Field
            aria-label="Traced signals"
            className="code grow"
            placeholder={`The waveform’s ${formatQuantity(shown.length, 'row')}`}
            value={signals?.join(', ') ?? ''}
            onCommit={setSignals}
          />
          <Button
            disabled={shown.length === 0}
            label="List the rows that the waveform has now"
            onClick={() => editTrigger({ signals: shown })}
          >
            List the rows
          </Button>
        </Setting>
        {clock}
      </section>
      <section>
        <h3>What is stored</h3>
        {STORAGE_TEXTS.map(([setting, label, otherwise, hint]) => (
          <Setting key={setting} name={label} hint={hint} problem={problemIn(setting)}>
            <CodeField
              label={label}
              className="grow"
              placeholder={otherwise}
              mayBeEmpty
              value={trigger[setting] ?? ''}
              onCommit={(text) => editTrigger({ [setting]: text || undefined })}
            />
          </Setting>
        ))}
        <Setting name="One in every" hint="Of the samples that pass the above">
          <CountField
            aria-label="Store one in every"
            value={storeEvery ?? 1}
            min={1}
            onCommit={(count) => editTrigger({ storeEvery: count > 1 ? count : undefined })}
          />
        </Setting>
        <Setting name="On change" hint="The trigger’s own sample is always stored">
          <label className="row">
            <input
              type="checkbox"
              checked={storeOnChange ?? false}
              onChange={({ target }) => editTrigger({ storeOnChange: target.checked || undefined })}
            />
            Only if a traced signal has changed
          </label>
        </Setting>
      </section>
    </div>
  );
}
