// What an overlay is built with. The sizes, which few need, are folded away.
import type { ReactNode } from 'react';
import {
  DEVICES,
  ICE40_BUFFERS,
  OVERLAY_DEFAULTS,
  OVERLAY_LIMITS,
  type TriggerMethod,
} from '../../shared/overlay.ts';
import { Setting } from '../settings/Setting.tsx';
import { chooseDevice, setOverlaySettings, useOverlay } from '../store/overlay.ts';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';

export const METHOD_NAMES: Record<TriggerMethod, string> = {
  incremental: 'Spare logic',
  torus: 'Torus of cells',
  triangular: 'Triangle of cells',
};
const METHOD_HINTS: Record<TriggerMethod, string> = {
  incremental: 'Each trigger is placed and routed in what is left over.',
  torus: 'Cells are linked now, and each trigger is annealed onto them.',
  triangular: 'Cells are linked now, and each trigger is laid level by level.',
};
const KEPT = { all: 'Every name', registers: 'Registers only' };

/** `isOptional` ones are left to the build while they are empty. */
const SIZES = [
  { key: 'connectivity', name: 'Connectivity', unit: 'trees a signal', min: 1, isOptional: false },
  { key: 'buffers', name: 'Buffers', unit: 'for traces', min: 1, isOptional: true },
  { key: 'spareClusters', name: 'Spare', unit: 'clusters', min: 0, isOptional: true },
  { key: 'channelWidth', name: 'Channels', unit: 'tracks', min: 2, isOptional: true },
  { key: 'flipFlops', name: 'Triangle’s bank', unit: 'flip-flops', min: 1, isOptional: false },
] as const;

const ISLAND_SIZES = ['spareClusters', 'channelWidth'];
const PIN_FIELDS = [
  { key: 'package', name: 'Package', placeholder: 'The usual one' },
  { key: 'pcf', name: 'Pin file', placeholder: 'A .pcf’s full path' },
] as const;

function Tick({ setting, children }: { setting: 'coverage' | 'tight'; children: string }): ReactNode {
  const checked = useOverlay(({ settings }) => settings[setting]);
  return (
    <label className="row overlay-tick">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => setOverlaySettings({ [setting]: target.checked })}
      />
      {children}
    </label>
  );
}

export function BuildForm(): ReactNode {
  const settings = useOverlay((state) => state.settings);
  const triggers = settings.coverage ? 'triangular' : (settings.triggers ?? 'incremental');
  const isIsland = settings.device === 'island';
  const usual = isIsland ? OVERLAY_DEFAULTS : { ...OVERLAY_DEFAULTS, buffers: ICE40_BUFFERS };
  return (
    <div className="overlay-form">
      <Setting name="Device">
        <Select
          aria-label="Device"
          options={Object.fromEntries(DEVICES.map((device) => [device, device]))}
          value={settings.device}
          onChange={chooseDevice}
        />
      </Setting>
      <Setting name="Triggers in" hint={METHOD_HINTS[triggers]}>
        <Select
          aria-label="Where triggers go"
          options={METHOD_NAMES}
          value={triggers}
          disabled={settings.coverage}
          onChange={(next) => setOverlaySettings({ triggers: next })}
        />
      </Setting>
      {isIsland ? (
        <Setting name="Coverage" hint={settings.coverage ? 'Its monitors need the triangle.' : undefined}>
          <Tick setting="coverage">Keep every branch</Tick>
        </Setting>
      ) : (
        PIN_FIELDS.map(({ key, name, placeholder }) => (
          <Setting key={key} name={name}>
            <Field
              aria-label={name}
              className="code"
              placeholder={placeholder}
              value={settings[key] ?? ''}
              onCommit={(text) => setOverlaySettings({ [key]: text || undefined })}
            />
          </Setting>
        ))
      )}
      <details>
        <summary>Advanced</summary>
        <Setting name="Wires for" hint="A name without a wire is recomputed from those that have one.">
          <Select
            aria-label="Names that keep a wire"
            options={KEPT}
            value={settings.keep ?? (isIsland ? 'all' : 'registers')}
            onChange={(keep) => setOverlaySettings({ keep })}
          />
        </Setting>
        {isIsland && (
          <Setting name="Size">
            <Tick setting="tight">Smallest that fits</Tick>
          </Setting>
        )}
        {SIZES.filter(({ key }) => isIsland || !ISLAND_SIZES.includes(key)).map(
          ({ key, name, unit, min, isOptional }) => (
            <Setting key={key} name={name}>
              <label className="row">
                <CountField
                  aria-label={`${name}, ${unit}`}
                  className="count short"
                  min={min}
                  max={OVERLAY_LIMITS[key]}
                  placeholder={settings.tight ? 'least' : `${usual[key]}`}
                  value={settings[key]}
                  onCommit={(count) => setOverlaySettings({ [key]: count })}
                  onClear={isOptional ? () => setOverlaySettings({ [key]: undefined }) : undefined}
                />
                {unit}
              </label>
            </Setting>
          ),
        )}
        <Setting name="Seed">
          <CountField
            aria-label="Seed of the placement"
            value={settings.seed}
            onCommit={(seed) => setOverlaySettings({ seed })}
          />
        </Setting>
      </details>
    </div>
  );
}
