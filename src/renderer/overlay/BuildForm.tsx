// What an overlay is built with. The sizes, which few need, are folded away.
import { FolderOpen, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { fileName } from '../../shared/format.ts';
import {
  ICE40_BUFFERS,
  OVERLAY_DEFAULTS,
  OVERLAY_LIMITS,
  type Ice40Part,
  type OverlaySettings,
  type TriggerMethod,
} from '../../shared/overlay.ts';
import { Setting } from '../settings/Setting.tsx';
import { chooseDevice, setOverlaySettings, useOverlay } from '../store/overlay.ts';
import { useQuery } from '../store/useQuery.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { CountField } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import { GenericForm } from './GenericForm.tsx';

const DEVICE_NAMES: Record<OverlaySettings['device'] | 'generic', string> = {
  island: 'Island (simulated)',
  'ice40-hx1k': 'iCE40 HX1K',
  'ice40-hx8k': 'iCE40 HX8K',
  'ice40-up5k': 'iCE40 UP5K',
  generic: 'Any FPGA (generic)',
};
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

function Pins({ device }: { device: Ice40Part }): ReactNode {
  const { package: chosen, pcf } = useOverlay((state) => state.settings);
  const answer = useQuery('listPackages', { device });
  const { packages = [], usual = '' } = answer?.request.device === device ? answer.result : {};
  return (
    <>
      <Setting name="Package">
        <Select
          aria-label="Package"
          options={Object.fromEntries(packages.map((name) => [name, name]))}
          value={chosen ?? usual}
          onChange={(next) => setOverlaySettings({ package: next })}
        />
      </Setting>
      <Setting
        name="Pin file"
        hint={pcf ? undefined : 'A real board needs one, with overscope_rx and overscope_tx for the UART.'}
      >
        <div className="row tight">
          <CommandButton command="choosePinFile" icon={FolderOpen} className="overlay-file" label={pcf}>
            <span className="clip">{pcf ? fileName(pcf) : 'Choose a .pcf'}</span>
          </CommandButton>
          {pcf && (
            <Button icon={X} label="Use no pin file" onClick={() => setOverlaySettings({ pcf: undefined })} />
          )}
        </div>
      </Setting>
    </>
  );
}

function FabricForm(): ReactNode {
  const settings = useOverlay((state) => state.settings);
  const triggers = settings.coverage ? 'triangular' : (settings.triggers ?? 'incremental');
  const isIsland = settings.device === 'island';
  const usual = isIsland ? OVERLAY_DEFAULTS : { ...OVERLAY_DEFAULTS, buffers: ICE40_BUFFERS };
  return (
    <>
      {settings.device !== 'island' && <Pins device={settings.device} />}
      <Setting name="Triggers in" hint={METHOD_HINTS[triggers]}>
        <Select
          aria-label="Where triggers go"
          options={METHOD_NAMES}
          value={triggers}
          disabled={settings.coverage}
          onChange={(next) => setOverlaySettings({ triggers: next })}
        />
      </Setting>
      {isIsland && (
        <Setting name="Coverage" hint={settings.coverage ? 'Its monitors need the triangle.' : undefined}>
          <Tick setting="coverage">Keep every branch</Tick>
        </Setting>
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
    </>
  );
}

export function BuildForm(): ReactNode {
  const device = useOverlay(({ isGeneric, settings }) => (isGeneric ? 'generic' : settings.device));
  return (
    <div className="overlay-form">
      <Setting name="Device">
        <Select aria-label="Device" options={DEVICE_NAMES} value={device} onChange={chooseDevice} />
      </Setting>
      {device === 'generic' ? <GenericForm /> : <FabricForm />}
    </div>
  );
}
