// The large view of the chosen trigger: as rows, as a diagram or as text, and its capture's settings.
import { FileCode, FileDown, FileUp, LayoutTemplate, TriangleAlert } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Trigger } from '../../shared/project.ts';
import { armedTrigger } from '../store/captures.ts';
import { useProject } from '../store/document.ts';
import { useHits } from '../store/hits.ts';
import { usePanelSight } from '../store/layout.ts';
import { useSession } from '../store/session.ts';
import { chooseTrigger, useChosenTrigger, useTriggerChoice, type TriggerTab } from '../store/triggers.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { Builder } from './builder/Builder.tsx';
import { CaptureSettings } from './CaptureSettings.tsx';
import { Diagram } from './diagram/Diagram.tsx';
import { programOrMistake } from './edits/program.ts';
import { Select } from './fields.tsx';
import { ProblemLine, showInText, TriggerText, useVerdict } from './text/TriggerText.tsx';
import './editor.css';

const TABS: Record<TriggerTab, string> = {
  builder: 'Rows',
  diagram: 'Diagram',
  text: 'Text',
  settings: 'Settings',
};
const TAB_IDS = Object.keys(TABS) as TriggerTab[];
const MOST_PROBLEMS = 3;

function Tabs({ tab }: { tab: TriggerTab }): ReactNode {
  const show = (wanted: TriggerTab): void => useTriggerChoice.setState({ tab: wanted, reveal: undefined });
  function move(list: HTMLElement, by: number): void {
    const index = (TAB_IDS.indexOf(tab) + by + TAB_IDS.length) % TAB_IDS.length;
    show(TAB_IDS[index]);
    list.querySelectorAll('button')[index].focus();
  }
  return (
    <div
      role="tablist"
      aria-label="Editor"
      className="editor-tabs"
      onKeyDown={(event) =>
        handleKeys(event, [
          { keys: ['Left'], run: () => move(event.currentTarget, -1) },
          { keys: ['Right'], run: () => move(event.currentTarget, 1) },
        ])
      }
    >
      {TAB_IDS.map((id) => (
        <button
          key={id}
          type="button"
          role="tab"
          aria-selected={id === tab}
          tabIndex={id === tab ? 0 : -1}
          onClick={() => show(id)}
        >
          {TABS[id]}
        </button>
      ))}
    </div>
  );
}

/** The builder or the diagram, which both need a text that parses. */
function Structure({
  trigger: { name, condition: text },
  tab,
}: {
  trigger: Trigger;
  tab: TriggerTab;
}): ReactNode {
  const program = useMemo(() => programOrMistake(text), [text]);
  const search = useHits(({ found }) => (found?.trigger.condition === text ? found : undefined));
  const present = useSession(({ run }) =>
    armedTrigger(name)?.condition === text
      ? run.capture?.analysers.find((analyser) => analyser.name === name && analyser.phase !== 'complete')
          ?.state
      : undefined,
  );
  if ('message' in program) {
    return (
      <Empty icon={TriangleAlert} title="The text has a mistake">
        <p>
          Line {program.line}, column {program.column}: {program.message}
        </p>
        <Button data-main onClick={() => showInText(program)}>
          Show it in the text
        </Button>
      </Empty>
    );
  }
  if (tab === 'diagram') return <Diagram {...{ text, program, present, search }} />;
  if (program.language !== 'vivado') return <Builder {...{ text, program, present }} />;
  return (
    <Empty icon={FileCode} title="This is a Vivado state machine">
      <p>It is edited as text, so that it stays a .tsm file. The diagram shows it too.</p>
      <CommandButton data-main command="editTriggerText">
        Edit the text
      </CommandButton>
    </Empty>
  );
}

function Editor(): ReactNode {
  const saved = useProject(({ triggers }) => triggers);
  const trigger = useChosenTrigger();
  const { index, tab } = useTriggerChoice();
  const verdict = useVerdict(trigger);
  // The Trigger panel tells of the first problem, if it is in sight.
  const isTold = usePanelSight('trigger') && verdict.problems.length < 2;
  return (
    <>
      <div className="panel-toolbar editor-toolbar">
        <Select
          label="Trigger to edit"
          value={`${index}`}
          options={(saved.length > 0 ? saved : [trigger]).map(({ name }, at) => [`${at}`, name])}
          onChoose={(at) => chooseTrigger(Number(at))}
        />
        <Tabs tab={tab} />
        <span className="grow" />
        <CommandButton command="triggerFromTemplate" icon={LayoutTemplate} tone="quiet">
          <span className="spare">Templates</span>
        </CommandButton>
        <CommandButton command="importTrigger" icon={FileUp} tone="quiet">
          <span className="spare">Import</span>
        </CommandButton>
        <CommandButton command="exportTrigger" icon={FileDown} tone="quiet">
          <span className="spare">Export text</span>
        </CommandButton>
        <CommandButton command="exportTriggerModule" icon={FileCode} tone="quiet">
          <span className="spare">Export Verilog</span>
        </CommandButton>
      </div>
      <div key={index} role="tabpanel" aria-label={TABS[tab]} className="editor-body">
        {tab === 'text' && <TriggerText verdict={verdict} isPage />}
        {tab === 'settings' && <CaptureSettings trigger={trigger} problems={verdict.problems} />}
        {(tab === 'builder' || tab === 'diagram') && <Structure trigger={trigger} tab={tab} />}
      </div>
      {!isTold && verdict.problems.length > 0 && (
        <div className="panel-footer">
          {verdict.problems.slice(0, MOST_PROBLEMS).map((problem, at) => (
            <ProblemLine key={at} problem={problem} trigger={trigger} />
          ))}
        </div>
      )}
    </>
  );
}

export function EditorPanel(): ReactNode {
  return usePanelSight('triggerEditor') && <Editor />;
}
