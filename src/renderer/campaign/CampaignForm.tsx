// The settings of a campaign, as a form whose values are kept by whoever shows it.
import type { ReactNode } from 'react';
import { campaignSchema, type CampaignSettings } from '../../shared/campaign.ts';
import { Setting } from '../settings/Setting.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import '../settings/settings.css';
import './form.css';

const MODEL_TEXTS = {
  seu: 'Upsets: a register or memory bit flips',
  set: 'Transients: a wire flips for one cycle',
  'stuck-at': 'Stuck-at: a net holds 0 or 1 throughout',
};
const CONFIDENCES = [...campaignSchema.shape.confidence.unwrap().values];
const AMOUNTS = {
  all: { sample: undefined, margin: undefined },
  sample: { sample: 1000, margin: undefined },
  margin: { sample: undefined, margin: 0.01 },
};

export interface CampaignFormProps {
  settings: CampaignSettings;
  onChange: (settings: CampaignSettings) => void;
}

const percentOf = (share: number): number => Number((100 * share).toPrecision(12));
const shareOf = (text: string): number => Number(`${text.replace('%', '').trim()}e-2`);

function globsIn(text: string): string[] | undefined {
  const globs = text.split(/[\s,]+/).filter((glob) => glob !== '');
  return globs.length > 0 ? globs : undefined;
}

function Amount({ settings, onChange }: CampaignFormProps): ReactNode {
  const { sample, margin, confidence, seed } = settings;
  const change = (part: Partial<CampaignSettings>): void => onChange({ ...settings, ...part });
  const amount = sample !== undefined ? 'sample' : margin !== undefined ? 'margin' : 'all';
  return (
    <Setting name="Try">
      <div className="row">
        <select
          aria-label="How many faults"
          value={amount}
          onChange={({ target }) => change(AMOUNTS[target.value as keyof typeof AMOUNTS])}
        >
          <option value="all">Every fault</option>
          <option value="sample">A sample of</option>
          <option value="margin">To a margin of</option>
        </select>
        {sample !== undefined && (
          <CountField
            aria-label="Sample"
            min={1}
            value={sample}
            onCommit={(count) => change({ sample: count })}
          />
        )}
        {margin !== undefined && (
          <Field
            aria-label="Margin"
            className="count short"
            value={`${percentOf(margin)}%`}
            check={(text) =>
              shareOf(text) > 0 && shareOf(text) < 1 ? undefined : 'Enter a percentage, such as 1% or 0.5%.'
            }
            onCommit={(text) => change({ margin: shareOf(text) })}
          />
        )}
        {amount !== 'all' && (
          <>
            <select
              aria-label="Confidence"
              value={confidence}
              onChange={({ target }) => change({ confidence: CONFIDENCES[target.selectedIndex] })}
            >
              {CONFIDENCES.map((each) => (
                <option key={each} value={each}>
                  {percentOf(each)}% confidence
                </option>
              ))}
            </select>
            <label className="row">
              Seed
              <CountField
                className="count short"
                value={seed}
                onCommit={(count) => change({ seed: count })}
              />
            </label>
          </>
        )}
      </div>
    </Setting>
  );
}

export function CampaignForm({ settings, onChange }: CampaignFormProps): ReactNode {
  const { model, sites, cycles, window, simultaneous, pins, observe, detect } = settings;
  const change = (part: Partial<CampaignSettings>): void => onChange({ ...settings, ...part });
  const changeWindow = (first = 0, last = cycles): void =>
    change({ window: first === 0 && last === cycles ? undefined : [first, last] });
  function changeModel(next: CampaignSettings['model']): void {
    change({ model: next, ...(next === 'stuck-at' ? { window: undefined } : { pins: false }) });
  }
  return (
    <div className="campaign-form">
      <Setting name="Model">
        <Select aria-label="Model" options={MODEL_TEXTS} value={model} onChange={changeModel} />
      </Setting>
      <Setting name="Sites">
        <Field
          aria-label="Sites"
          className="code"
          placeholder="Everywhere, or names and globs: cpu.*, dma.state"
          value={sites?.join(', ') ?? ''}
          onCommit={(text) => change({ sites: globsIn(text) })}
        />
      </Setting>
      <Setting name="Each run">
        <label className="row">
          <CountField
            aria-label="Run length"
            value={cycles}
            onCommit={(count) => change({ cycles: count })}
          />
          cycles
        </label>
      </Setting>
      {model === 'stuck-at' ? (
        <Setting name="Pins">
          <label className="row">
            <input
              type="checkbox"
              checked={pins}
              onChange={({ target }) => change({ pins: target.checked })}
            />
            Add fan-out branches, and collapse equivalent faults
          </label>
        </Setting>
      ) : (
        <Setting name="Inject in">
          <div className="row">
            <CountField
              aria-label="First cycle to inject in"
              placeholder="cycle 0"
              value={window?.[0]}
              onCommit={(count) => changeWindow(count, window?.[1])}
              onClear={() => changeWindow(0, window?.[1])}
            />
            to
            <CountField
              aria-label="Last cycle to inject in"
              placeholder="the end"
              value={window?.[1]}
              onCommit={(count) => changeWindow(window?.[0], count)}
              onClear={() => changeWindow(window?.[0])}
            />
          </div>
        </Setting>
      )}
      <Setting name="At once">
        <select
          aria-label="Simultaneous faults"
          value={simultaneous}
          onChange={({ target }) => change({ simultaneous: Number(target.value) })}
        >
          <option value={1}>One fault</option>
          <option value={2}>Two faults</option>
          <option value={3}>Three faults</option>
        </select>
      </Setting>
      <Amount {...{ settings, onChange }} />
      <Setting name="Observe">
        <Field
          aria-label="Observed signals"
          className="code"
          placeholder="The top’s outputs, or the signals that must be right"
          value={observe?.join(', ') ?? ''}
          onCommit={(text) => change({ observe: globsIn(text) })}
        />
      </Setting>
      <Setting name="Detected if">
        <Field
          aria-label="Detection"
          className="code"
          placeholder="Never, or the design’s own alarm: parity_error"
          value={detect ?? ''}
          onCommit={(text) => change({ detect: text || undefined })}
        />
      </Setting>
    </div>
  );
}
