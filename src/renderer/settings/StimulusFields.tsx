// The settings that say what drives the inputs.
import type { ReactNode } from 'react';
import { stimulusKind, type RunSettings, type StimulusKind } from '../../shared/project.ts';
import { projectFolder } from '../store/document.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';
import { chooseFiles } from '../widgets/chooseFiles.tsx';
import { CountField } from '../widgets/Field.tsx';
import type { FieldsProps } from './DesignFields.tsx';
import { PathText, Setting } from './Setting.tsx';
import { trust } from './trust.tsx';

type Kind = StimulusKind | 'none';

const KINDS: Record<Kind, { label: string; hint: string }> = {
  none: { label: 'None', hint: 'Inputs stay at 0 until you set them in the Inputs panel.' },
  random: { label: 'Random', hint: 'New values each cycle, the same for the same seed.' },
  table: { label: 'CSV table', hint: 'A header of input names, then a row for each cycle.' },
  dump: { label: 'VCD dump', hint: 'Its inputs are replayed, and its outputs checked.' },
  script: { label: 'TypeScript or JavaScript testbench', hint: 'It is code, and runs with each build.' },
  verilog: { label: 'Verilog testbench', hint: 'It is code, and Icarus Verilog runs it with each build.' },
};

function DumpFields({ form, change }: FieldsProps): ReactNode {
  return (
    <>
      <Setting name="Instance">
        <input
          aria-label="Instance"
          className="code"
          placeholder="Automatic, or a path such as tb.dut"
          value={form.instance ?? ''}
          onChange={(event) => change({ instance: event.target.value })}
        />
      </Setting>
      <Setting name="An edge sees" hint="Of an input that changes in the same time step.">
        <select
          aria-label="An edge sees"
          value={form.edgeSees ?? ''}
          onChange={({ target }) =>
            change({ edgeSees: (target.value || undefined) as RunSettings['edgeSees'] })
          }
        >
          <option value="">Whichever value agrees</option>
          <option value="old">The old value</option>
          <option value="new">The new value</option>
        </select>
      </Setting>
    </>
  );
}

export function StimulusFields({ form, change }: FieldsProps): ReactNode {
  const { stimulus } = form;
  const kind = stimulus === undefined ? 'none' : stimulusKind(stimulus);
  // What was said of one dump does not hold for the next.
  const replace = (next?: string): void =>
    change({ stimulus: next, instance: undefined, edgeSees: undefined });

  async function choose(wanted: Kind): Promise<void> {
    if (wanted === 'none' || wanted === 'random') return replace(wanted === 'none' ? undefined : wanted);
    const [path] = await chooseFiles(wanted, projectFolder());
    if (!path) return;
    // Choosing a file as a testbench is agreeing to run it. One chosen as data that proves to be code is asked about.
    if (wanted === 'script' || wanted === 'verilog') await trust(path);
    replace(path);
  }

  return (
    <>
      <Setting name="Stimulus" hint={KINDS[kind].hint}>
        <select
          id="stimulus-kind"
          aria-label="Kind of stimulus"
          value={kind}
          onChange={({ target }) => attempt(choose(target.value as Kind))}
        >
          {Object.entries(KINDS).map(([value, { label }]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        {stimulus !== undefined && kind !== 'random' && (
          <div className="row">
            <PathText path={stimulus} />
            <Button onClick={() => attempt(choose(kind))}>Change…</Button>
          </div>
        )}
      </Setting>
      {(kind === 'random' || kind === 'script') && (
        <Setting name="Seed">
          <CountField aria-label="Seed" value={form.seed} onCommit={(seed) => change({ seed })} />
        </Setting>
      )}
      {(kind === 'dump' || kind === 'verilog') && <DumpFields form={form} change={change} />}
    </>
  );
}
