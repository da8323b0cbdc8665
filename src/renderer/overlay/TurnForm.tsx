// What a debug turn traces and triggers on, and the buttons that take it and capture.
import { Crosshair, Download, Plus, RotateCw, Shuffle, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OverlayView } from '../../shared/floor-plan.ts';
import type { OverlaySummary, TriggerMethod } from '../../shared/overlay.ts';
import { Lines, Setting } from '../settings/Setting.tsx';
import { useProject } from '../store/document.ts';
import {
  chooseForTurn,
  deviceOf,
  triggerOf,
  useOverlay,
  waitOf,
  type TurnChoices,
} from '../store/overlay.ts';
import { useSession } from '../store/session.ts';
import { isBlank } from '../store/triggers.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { CountField, Field } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import { BoardChoice } from './BoardChoice.tsx';
import { METHOD_NAMES } from './BuildForm.tsx';

const RAISED_PRIORITY = 10;

export function TurnButtons(): ReactNode {
  const device = useOverlay(({ open }) => deviceOf(open));
  const isReal = useOverlay(({ port }) => port !== undefined);
  return (
    <div className="row">
      <CommandButton data-main command="takeTurn" tone="primary" icon={Shuffle}>
        Take the turn
      </CommandButton>
      {device === 'ice40' && (
        <CommandButton command="saveBitstream" icon={Download}>
          Save the .bin
        </CommandButton>
      )}
      {isReal ? (
        <CommandButton command="armBoard" icon={Crosshair} label="Wait for the board and its trigger">
          Arm the board
        </CommandButton>
      ) : (
        <CommandButton
          command="captureStatically"
          icon={Crosshair}
          label="Static reconfiguration: the board’s run starts again"
        >
          Capture from the start
        </CommandButton>
      )}
      {isReal && device === 'ice40' && (
        <CommandButton
          command="armBoardAgain"
          icon={RotateCw}
          label="Drop the capture that the board holds, and wait for another"
        >
          Arm again
        </CommandButton>
      )}
      {device === 'island' && (
        <CommandButton
          command="captureDynamically"
          icon={StepForward}
          label="Dynamic reconfiguration: the board keeps its state, and runs on"
        >
          Capture onward
        </CommandButton>
      )}
    </div>
  );
}

function Priorities({ priorities }: TurnChoices): ReactNode {
  return (
    <Setting
      name="Priority"
      hint={priorities.length > 0 ? 'When pins run out, higher wins. Others have 1.' : undefined}
    >
      <Lines
        noun="priority"
        lines={priorities}
        onChange={(next) => chooseForTurn({ priorities: next })}
        more={() => [{ glob: '', priority: RAISED_PRIORITY }]}
      >
        {(line, replace) => (
          <>
            <Field
              aria-label="Signals of this priority"
              className="code grow"
              placeholder="cpu.*"
              value={line.glob}
              onCommit={(glob) => replace({ ...line, glob })}
            />
            <CountField
              aria-label="Priority"
              className="count short"
              min={1}
              value={line.priority}
              onCommit={(priority) => replace({ ...line, priority })}
            />
          </>
        )}
      </Lines>
    </Setting>
  );
}

function Mapping({ cells, domains, settings }: OverlaySummary): ReactNode {
  const choices = useOverlay((state) => state.choices);
  const trigger = triggerOf(
    choices,
    useProject((project) => project.triggers),
  );
  const edges = domains.flatMap(({ clock }): [string, string][] =>
    clock === ''
      ? []
      : [
          [`posedge ${clock}`, `Rise of ${clock}`],
          ...(settings.device === 'island'
            ? [[`negedge ${clock}`, `Fall of ${clock}`] as [string, string]]
            : []),
        ],
  );
  const methods = {
    '': cells ? 'Cells, else spare logic' : METHOD_NAMES.incremental,
    ...(cells && { [cells.shape]: METHOD_NAMES[cells.shape], incremental: METHOD_NAMES.incremental }),
  };
  return (
    <>
      <Setting name="Map it to">
        <Select<TriggerMethod | ''>
          aria-label="Method"
          options={methods}
          value={choices.method ?? ''}
          disabled={!trigger || !cells}
          onChange={(method) => chooseForTurn({ method: method || undefined })}
        />
      </Setting>
      <Setting name="Sample on">
        <Select
          aria-label="Sampling clock"
          options={{ '': trigger?.sampleOn ?? 'The first clock', ...Object.fromEntries(edges) }}
          value={choices.sampleOn ?? ''}
          onChange={(sampleOn) => chooseForTurn({ sampleOn: sampleOn || undefined })}
        />
      </Setting>
    </>
  );
}

export function TurnForm({ open }: { open: OverlayView }): ReactNode {
  const choices = useOverlay((state) => state.choices);
  const isVirtual = useOverlay(({ port }) => port === undefined);
  const triggers = useProject((project) => project.triggers);
  const stopsAt = useSession(({ design }) => design?.stopsAt);
  const names = triggers.filter((each) => !isBlank(each)).map(({ name }): [string, string] => [name, name]);
  const trigger = triggerOf(choices, triggers);
  return (
    <div className="overlay-form">
      {deviceOf(open) !== 'island' && <BoardChoice open={open} />}
      <Setting name="Trace">
        <label className="row overlay-tick">
          <input
            type="checkbox"
            checked={choices.withRows}
            onChange={({ target }) => chooseForTurn({ withRows: target.checked })}
          />
          The waveform’s rows
        </label>
        <Field
          aria-label="Signals to trace"
          className="code"
          placeholder="Names and globs"
          value={choices.globs}
          onCommit={(globs) => chooseForTurn({ globs })}
        />
        <CommandButton command="traceSelectedSignal" tone="quiet" className="link" icon={Plus}>
          Add the selected one
        </CommandButton>
      </Setting>
      <Priorities {...choices} />
      <Setting
        name="Trigger"
        hint={names.length === 0 ? 'To capture, write one in the Trigger panel.' : undefined}
      >
        <Select
          aria-label="Trigger of the turn"
          options={{ ...Object.fromEntries(names), '': 'None' }}
          value={trigger?.name ?? ''}
          onChange={(name) => chooseForTurn({ trigger: name })}
        />
      </Setting>
      {open.plan && <Mapping {...open.summary} />}
      {isVirtual && (
        <Setting name="Wait up to">
          <label className="row">
            <CountField
              aria-label="Cycles to wait for the trigger"
              min={1}
              value={waitOf(choices, stopsAt)}
              onCommit={(cycles) => chooseForTurn({ cycles })}
            />
            cycles
          </label>
        </Setting>
      )}
    </div>
  );
}
