// The dockable panels, and keeping their arrangement.
import 'dockview-react/dist/styles/dockview.css';
import { DockviewReact, type DockviewReadyEvent, type DockviewTheme } from 'dockview-react';
import { LayoutPanelLeft, TriangleAlert } from 'lucide-react';
import { Component, useEffect, type FunctionComponent, type ReactNode } from 'react';
import { CampaignPanel } from '../campaign/CampaignPanel.tsx';
import { ComparePanel } from '../compare/ComparePanel.tsx';
import { CoveragePanel } from '../coverage/CoveragePanel.tsx';
import { FaultsPanel } from '../faults/FaultsPanel.tsx';
import { HardenPanel } from '../harden/HardenPanel.tsx';
import { InputsPanel } from '../inputs/InputsPanel.tsx';
import { LogPanel } from '../log/LogPanel.tsx';
import { MemoryPanel } from '../memory/MemoryPanel.tsx';
import { OverlayPanel } from '../overlay/OverlayPanel.tsx';
import { ProblemsPanel } from '../problems/ProblemsPanel.tsx';
import { ResetsPanel } from '../resets/ResetsPanel.tsx';
import { SettingsPanel } from '../settings/SettingsPanel.tsx';
import { SignalsPanel } from '../signals/SignalsPanel.tsx';
import { SourcePanel } from '../source/SourcePanel.tsx';
import { focusPanel, PANELS, resetLayout, setDock, type PanelId } from '../store/layout.ts';
import { setPreferences, usePreferences } from '../store/preferences.ts';
import { isWaveformOpen, useDocument } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import { CapturesPanel } from '../trigger/CapturesPanel.tsx';
import { EditorPanel } from '../trigger/EditorPanel.tsx';
import { HitsPanel } from '../trigger/HitsPanel.tsx';
import { TriggerPanel } from '../trigger/TriggerPanel.tsx';
import { WaveformPanel } from '../waveform/WaveformPanel.tsx';
import { WhyPanel } from '../why/WhyPanel.tsx';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { keepFocusIn } from '../widgets/focus.ts';
import './dock.css';

const CONTENTS: Record<PanelId, FunctionComponent> = {
  waveform: WaveformPanel,
  source: SourcePanel,
  memory: MemoryPanel,
  why: WhyPanel,
  settings: SettingsPanel,
  signals: SignalsPanel,
  trigger: TriggerPanel,
  triggerEditor: EditorPanel,
  hits: HitsPanel,
  captures: CapturesPanel,
  problems: ProblemsPanel,
  inputs: InputsPanel,
  log: LogPanel,
  resets: ResetsPanel,
  compare: ComparePanel,
  coverage: CoveragePanel,
  faults: FaultsPanel,
  campaign: CampaignPanel,
  harden: HardenPanel,
  overlay: OverlayPanel,
};

/** A defect in one panel must not take the window, and the unsaved project, with it. */
class PanelGuard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Empty icon={TriangleAlert} title="This panel failed">
        <p>{this.state.error.message}</p>
        <Button onClick={() => this.setState({ error: undefined })}>Try again</Button>
      </Empty>
    );
  }
}

const COMPONENTS = Object.fromEntries(
  Object.entries(CONTENTS).map(([id, Content]) => [
    id,
    () => (
      <section
        ref={keepFocusIn}
        className="panel"
        data-panel={id}
        aria-label={`${PANELS[id as PanelId].title} panel`}
        tabIndex={-1}
      >
        <PanelGuard>
          <Content />
        </PanelGuard>
      </section>
    ),
  ]),
);

const THEME: DockviewTheme = { name: 'overscope', className: 'dock-theme', dndTabIndicator: 'line' };

function NoPanels(): ReactNode {
  return (
    <Empty icon={LayoutPanelLeft} title="Every panel is closed">
      <CommandButton command="resetLayout">Reset layout</CommandButton>
    </Empty>
  );
}

function arrange({ api }: DockviewReadyEvent): void {
  setDock(api);
  const kind = isWaveformOpen() ? 'waveformLayout' : 'layout';
  const layout = usePreferences.getState()[kind];
  try {
    if (layout) api.fromJSON(layout);
    else resetLayout();
  } catch {
    // The layout was kept by a version with other panels.
    resetLayout();
  }
  api.getPanel('trigger')?.api.setActive();
  focusPanel(useSession.getState().build.state === 'failed' ? 'problems' : 'waveform');
  api.onDidLayoutChange(() => {
    if (useDocument.getState().document && !api.hasMaximizedGroup()) setPreferences({ [kind]: api.toJSON() });
  });
}

export function Dock(): ReactNode {
  useEffect(() => () => setDock(undefined), []);
  return (
    <main className="dock">
      <DockviewReact
        components={COMPONENTS}
        theme={THEME}
        watermarkComponent={NoPanels}
        disableFloatingGroups
        onReady={arrange}
      />
    </main>
  );
}
