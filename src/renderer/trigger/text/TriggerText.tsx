// The chosen trigger as text, and what the workbench finds wrong with it.
import { CircleX, TriangleAlert } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Problem } from '../../../shared/problem.ts';
import type { Trigger } from '../../../shared/project.ts';
import { runCommand } from '../../store/commands.ts';
import { isWaveformOpen, useProject } from '../../store/document.ts';
import { focusPanel } from '../../store/layout.ts';
import { editTrigger, isBlank, useChosenTrigger, useTriggerChoice } from '../../store/triggers.ts';
import { requestKey, useQuery } from '../../store/useQuery.ts';
import { ConditionEditor } from '../ConditionEditor.tsx';
import { programOrMistake } from '../edits/program.ts';

const NO_PROBLEMS: Problem[] = [];

export interface Verdict {
  /** Errors, or else warnings. They stay until the text has been checked again. */
  problems: Problem[];
  isCurrent: boolean;
}

export function useVerdict(trigger: Trigger): Verdict {
  const others = useProject(({ triggers }) => triggers).filter(
    (other) => other !== trigger && !isBlank(other),
  );
  const request = isBlank(trigger) ? undefined : { trigger, others };
  const checked = useQuery('checkTrigger', request);
  if (!request) return { problems: NO_PROBLEMS, isCurrent: true };
  return {
    problems: checked?.result ?? NO_PROBLEMS,
    isCurrent: requestKey(checked?.request) === requestKey(request),
  };
}

/** Which of a trigger's texts a problem has a place in, if any. */
export function settingOf({ origin, line }: Problem, name: string): string | undefined {
  if (origin) return origin.trigger === name ? origin.setting : undefined;
  return line === undefined ? undefined : 'condition';
}

export function showInText(place: Problem): void {
  useTriggerChoice.setState({ tab: 'text', reveal: { ...place } });
  focusPanel('triggerEditor');
}

function showProblem(problem: Problem, name: string): void {
  if (settingOf(problem, name) === 'condition') return showInText(problem);
  useTriggerChoice.setState({ tab: 'settings' });
  focusPanel('triggerEditor');
}

export function ProblemLine({ problem, trigger }: { problem: Problem; trigger: Trigger }): ReactNode {
  const { severity, message, line, origin } = problem;
  const Icon = severity === 'error' ? CircleX : TriangleAlert;
  const isForeign = origin !== undefined && origin.trigger !== trigger.name;
  const hasLines = settingOf(problem, trigger.name) === 'condition' && trigger.condition.includes('\n');
  return (
    <button
      type="button"
      className={`trigger-problem ${severity}`}
      title={message}
      disabled={isForeign}
      onClick={() => showProblem(problem, trigger.name)}
    >
      <Icon aria-hidden />
      <span className="clip">
        {isForeign && `In “${origin.trigger}”: `}
        {hasLines && `Line ${line}: `}
        {message}
      </span>
    </button>
  );
}

/** Enter submits only an expression that is whole and on one line. */
function isOneLine(text: string): boolean {
  if (text.includes('\n') || text.trim() === 'always') return false;
  const program = programOrMistake(text);
  return 'language' in program && program.language === 'expression' && program.always.length > 0;
}

export function TriggerText({ verdict, isPage }: { verdict: Verdict; isPage?: boolean }): ReactNode {
  const { name, condition } = useChosenTrigger();
  const { index, reveal } = useTriggerChoice();
  const { problems, isCurrent } = verdict;
  const placed = useMemo(
    () => problems.filter((each) => settingOf(each, name) === 'condition'),
    [problems, name],
  );
  const isRefused = isCurrent && problems.some(({ severity }) => severity === 'error');
  return (
    <ConditionEditor
      key={index}
      label={isPage ? 'Trigger text' : 'Condition'}
      kind={isPage ? 'page' : 'trigger'}
      isMultiline={isPage || !isOneLine(condition)}
      reveal={isPage ? reveal : undefined}
      value={condition}
      problems={isCurrent ? placed : undefined}
      onChange={(text) => editTrigger({ condition: text })}
      onSubmit={() => isRefused || runCommand(isWaveformOpen() ? 'searchTrigger' : 'arm')}
    />
  );
}
