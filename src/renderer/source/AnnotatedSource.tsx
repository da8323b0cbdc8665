// A source file with the values of one instance's signals after their names. Only the lines in sight are asked for.
import { FileX } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { valueText, type SourceModule } from '../../shared/explain.ts';
import type { Time } from '../../shared/wave.ts';
import { call, problemsOf } from '../connection/backend.ts';
import type { SourceMark } from '../store/layout.ts';
import { showSignals } from '../store/jumps.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { Empty } from '../widgets/Empty.tsx';
import type { LineCoverage } from './lineCoverage.ts';
import { findNames } from './names.ts';
import { SourceView, type Sight } from './SourceView.tsx';
import './source.css';

interface AnnotatedSourceProps {
  mark: SourceMark;
  /** Without one, no values are shown. */
  time?: Time;
  /** By module, the instance that the user chose. Otherwise it is the mark's, or the first. */
  scopes?: Record<string, string>;
  coverage?: LineCoverage;
  wraps?: boolean;
  /** Hears what the caret is in: a module, the scope whose values are shown, and a signal's name. */
  onCaret?: (caret: Caret) => void;
}

export interface Caret {
  module?: SourceModule;
  scope?: string;
  signal?: SignalInfo;
}

function useFileText(file: string): { text?: string; error?: string } {
  const outcome = useSession(({ build }) =>
    ['empty', 'building'].includes(build.state) ? undefined : build,
  );
  const [loaded, setLoaded] = useState<{ file: string; text?: string; error?: string }>();
  // Each build may have been caused by an edit.
  useEffect(() => {
    if (!outcome || !file) return;
    let isLatest = true;
    call('readSource', { path: file }).then(
      (text) => isLatest && setLoaded({ file, text: text.replace(/\r\n?/g, '\n') }),
      (error: unknown) => isLatest && setLoaded({ file, error: problemsOf(error)[0].message }),
    );
    return () => void (isLatest = false);
  }, [file, outcome]);
  return loaded?.file === file ? loaded : {};
}

/** The module that the caret is in while that is in sight, and otherwise the first in sight. */
function moduleInSight(
  modules: SourceModule[],
  { firstLine, lastLine, caretLine }: Sight,
): SourceModule | undefined {
  const visible = modules.filter((each) => each.firstLine <= lastLine && each.lastLine >= firstLine);
  return visible.find((each) => each.firstLine <= caretLine && caretLine <= each.lastLine) ?? visible.at(0);
}

export function AnnotatedSource({
  mark,
  time,
  scopes,
  coverage,
  wraps,
  onCaret,
}: AnnotatedSourceProps): ReactNode {
  const { file = '' } = mark;
  const { text, error } = useFileText(file);
  const [sight, setSight] = useState<Sight>();
  // After a failed build the text may have moved on from the design.
  const isBuilt = useSession(({ build }) => build.state === 'ready');
  const modules = useQuery('sourceModules', file ? { path: file } : undefined);
  const module =
    isBuilt && sight && modules?.request.path === file ? moduleInSight(modules.result, sight) : undefined;
  const scope =
    module &&
    [scopes?.[module.name], mark.scope, module.scopes[0]].find(
      (each) => each !== undefined && module.scopes.includes(each),
    );
  const declared = useQuery('sourceSignals', scope === undefined ? undefined : { scope });

  const uses = useMemo(() => {
    if (!module || !sight || text === undefined || !declared || declared.request.scope !== scope) return [];
    const lines = text.split('\n', Math.min(sight.lastLine, module.lastLine));
    const first = Math.max(sight.firstLine, module.firstLine) - 1;
    const offset = lines.slice(0, first).reduce((sum, line) => sum + line.length + 1, 0);
    return findNames(
      lines.slice(first).join('\n'),
      offset,
      new Map(declared.result.map((signal) => [signal.name, signal])),
    );
  }, [module, sight, text, declared, scope]);

  const signals = [
    ...new Set(uses.filter(({ signal }) => !signal.words).map(({ signal }) => signal.path)),
  ].sort();
  const revision = useSession(({ wavesRevision }) => wavesRevision);
  const answer = useQuery(
    'values',
    time !== undefined && signals.length > 0 ? { signals, time } : undefined,
    revision,
  );
  const values = useMemo(
    () =>
      uses.map(({ from, to, signal: { path, width, labels } }) => {
        const value = time === undefined ? undefined : answer?.result[answer.request.signals.indexOf(path)];
        return {
          from,
          to,
          text:
            typeof value === 'bigint' ? valueText({ value, width, label: labels?.[`${value}`] }) : undefined,
        };
      }),
    [uses, answer, time],
  );

  const signalAt = (offset = -1): SignalInfo | undefined =>
    uses.find(({ from, to }) => from <= offset && offset <= to)?.signal;
  const signal = signalAt(sight?.caret);
  useEffect(() => onCaret?.({ module, scope, signal }), [onCaret, module, scope, signal]);

  function showInWaveform(offset: number): void {
    const named = signalAt(offset);
    if (named) attempt(showSignals([named.path]));
  }

  if (error !== undefined) {
    return (
      <Empty icon={FileX} title="This file cannot be shown">
        <p>{error}</p>
      </Empty>
    );
  }
  return (
    text !== undefined && (
      <SourceView {...{ text, mark, values, coverage, wraps }} onSight={setSight} onChoose={showInWaveform} />
    )
  );
}
