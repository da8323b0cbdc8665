// Overlays: building one, its floor plan, debug turns, and what is measured through it.
import { Check, CircuitBoard, FolderOpen, Hammer, Save, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isEnabled } from '../store/commands.ts';
import { deviceOf, matchOverlay, useOverlay, type OverlayTab } from '../store/overlay.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { JobProgress } from '../widgets/JobProgress.tsx';
import { Switch } from '../widgets/Switch.tsx';
import { BuildForm } from './BuildForm.tsx';
import { Capacity } from './Capacity.tsx';
import { FloorPlanView } from './FloorPlanView.tsx';
import { Loading } from './Loading.tsx';
import { Matching } from './Matching.tsx';
import { OverlayCoverage } from './OverlayCoverage.tsx';
import { Summary } from './Summary.tsx';
import { TurnButtons, TurnForm } from './TurnForm.tsx';
import { TurnOutcome } from './TurnOutcome.tsx';
import '../settings/settings.css';
import './overlay.css';

const COMMON_TABS = { build: 'Build', turn: 'Debug turn' };
const TABS = {
  generic: COMMON_TABS,
  ice40: { ...COMMON_TABS, matching: 'Matching' },
  island: { ...COMMON_TABS, matching: 'Matching', coverage: 'Coverage' },
};

function showTab(tab: OverlayTab): void {
  useOverlay.setState({ tab });
  if (tab === 'matching' && !useOverlay.getState().matching && isEnabled('matchOverlay'))
    attempt(matchOverlay());
}

function Progress(): ReactNode {
  const stage = useSession(({ progress }) => progress?.label);
  const [stages, setStages] = useState<string[]>([]);
  if (stage !== undefined && stage !== stages.at(-1))
    setStages([...stages.filter((each) => each !== stage), stage]);
  return (
    <div className="overlay-progress">
      {stages.slice(0, -1).map((done) => (
        <span key={done} className="row muted">
          <Check className="success" aria-label="done" />
          {done}
        </span>
      ))}
      <JobProgress
        label="Overlay"
        cancelLabel="Cancel the overlay’s work"
        stageAt={() => `${stages.at(-1) ?? 'Working'}…`}
      />
    </div>
  );
}

function Introduction(): ReactNode {
  return (
    <Empty icon={CircuitBoard} title="Change what you trace on an FPGA, without recompiling">
      <p>
        An overlay compiles your design once and lays trace wires in what it leaves spare, so that choosing
        other signals or another trigger only flips a few configuration bits.
      </p>
      <p>
        Every device can be simulated under your project’s stimulus. An iCE40, or any FPGA that is given the
        generic overlay’s Verilog, can also be read over a serial port. No physical board was tested.
      </p>
    </Empty>
  );
}

/** Why the overlay cannot be used, or else why the last attempt gave nothing. */
function Complaint(): ReactNode {
  const { open, refusal, tab, job } = useOverlay();
  const stale = useQuery('checkOverlay', open && {}, open)?.result.at(0);
  const isBuilding = job?.tab === 'build';
  const text = refusal?.tab === tab ? refusal.text : open && !isBuilding && stale?.message;
  if (!text) return null;
  return (
    <p role="alert" className="note caution row overlay-complaint">
      <TriangleAlert className="warning" aria-hidden />
      <span className="grow">{text}</span>
    </p>
  );
}

function Body(): ReactNode {
  const { open, tab, job, port } = useOverlay();
  const isBusy = job?.tab === tab;
  if (open && tab === 'matching') return isBusy ? <Progress /> : <Matching />;
  if (open && tab === 'coverage') return isBusy ? <Progress /> : <OverlayCoverage />;
  const isTurn = open && tab === 'turn';
  return (
    <div className="overlay">
      {isTurn ? <TurnForm open={open} /> : <BuildForm />}
      {open && job?.tab !== 'build' ? (
        <>
          {open.plan ? <FloorPlanView plan={open.plan} /> : <Capacity summary={open.summary} />}
          <div className="overlay-outcome">
            {isBusy && port && <Loading />}
            {isBusy ? <Progress /> : isTurn ? <TurnOutcome open={open} /> : <Summary {...open} />}
          </div>
        </>
      ) : (
        <div className="overlay-wide">{job ? <Progress /> : <Introduction />}</div>
      )}
    </div>
  );
}

export function OverlayPanel(): ReactNode {
  const tab = useOverlay((state) => state.tab);
  const device = useOverlay(({ open }) => deviceOf(open));
  const isGeneric = useOverlay((state) => state.isGeneric);
  const isOpen = device !== undefined;
  return (
    <>
      <div className="panel-toolbar overlay-toolbar">
        {isOpen && (
          <>
            <Switch label="View" options={TABS[device]} value={tab} onChange={showTab} />
            <span className="divider" />
          </>
        )}
        {tab === 'build' && (
          <CommandButton data-main command="buildOverlay" tone={isOpen ? 'plain' : 'primary'} icon={Hammer}>
            {isGeneric ? 'Write the Verilog' : isOpen ? 'Build again' : 'Build the overlay'}
          </CommandButton>
        )}
        {tab === 'turn' && <TurnButtons />}
        <span className="grow" />
        <CommandButton command="openOverlay" tone="quiet" icon={FolderOpen}>
          Open
        </CommandButton>
        {device !== 'generic' && (
          <CommandButton command="saveOverlay" tone="quiet" icon={Save}>
            Save
          </CommandButton>
        )}
      </div>
      <Complaint />
      <Body />
    </>
  );
}
