// The top of the window: the run controls, the project's name and the commonest commands.
import {
  Download,
  GitCompareArrows,
  Keyboard,
  Moon,
  Pause,
  Play,
  RefreshCw,
  RotateCcw,
  Save,
  StepBack,
  StepForward,
  Sun,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { isEdited, useDocument, viewedFile } from '../store/document.ts';
import { seek } from '../store/running.ts';
import { isReady, useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { attempt } from '../store/toasts.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { CountField } from '../widgets/Field.tsx';
import { MenuBar } from './MenuBar.tsx';

function RunControls(): ReactNode {
  const running = useSession(({ run }) => run.running);
  const cycle = useSession(({ run }) => run.cycle);
  return (
    <div role="group" aria-label="Run controls" className="row tight">
      <CommandButton command="run" className="run-button" tone="plain" icon={running ? Pause : Play}>
        {running ? 'Pause' : 'Run'}
      </CommandButton>
      <CommandButton command="restart" icon={RotateCcw} />
      <CommandButton command="stepBack" icon={StepBack} />
      <CommandButton command="step" icon={StepForward} />
      <label className="row cycle-field" title="The cycle that the run is at. Type one to go there.">
        Cycle
        <CountField
          id="current-cycle"
          value={cycle}
          disabled={!useSession(isReady)}
          onCommit={(wanted) => attempt(seek(wanted))}
        />
      </label>
    </div>
  );
}

function FileControls(): ReactNode {
  return (
    <div role="group" aria-label="File controls" className="row tight">
      <CommandButton command="reload" tone="quiet" icon={RefreshCw}>
        Reload
      </CommandButton>
      <CommandButton command="compareWithFile" tone="quiet" icon={GitCompareArrows}>
        Compare…
      </CommandButton>
    </div>
  );
}

export function Toolbar(): ReactNode {
  const { document } = useDocument();
  const { isDark } = useTheme();
  return (
    <header className="toolbar">
      {!window.overscope && <MenuBar />}
      {document && (document.project.waveform ? <FileControls /> : <RunControls />)}
      <div className="project-title" title={document?.path ?? document?.project.waveform}>
        {document && <strong className="clip">{document.name}</strong>}
        {isEdited(document) ? (
          <span className="tag">Edited</span>
        ) : (
          document && !document.path && !viewedFile(document) && <span className="tag">Not saved</span>
        )}
      </div>
      <div className="row tight">
        {document && (
          <>
            <CommandButton command="save" tone="quiet" icon={Save}>
              <span className="optional">Save</span>
            </CommandButton>
            <CommandButton command="exportWaves" tone="quiet" icon={Download}>
              <span className="optional">Export</span>
            </CommandButton>
            <span className="divider" />
          </>
        )}
        <CommandButton command="toggleTheme" icon={isDark ? Sun : Moon} />
        <CommandButton command="showShortcuts" icon={Keyboard} />
      </div>
    </header>
  );
}
