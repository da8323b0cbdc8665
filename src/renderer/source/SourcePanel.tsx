// Shows the design's files with the values at the cursor, and the place of a problem, a declaration or a driver.
import { CircleHelp, CornerLeftUp, ListPlus, Tag } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { fileName } from '../../shared/format.ts';
import { stimulusKind } from '../../shared/project.ts';
import { useCoverage, useStaleness, type SourceCoverage } from '../store/coverage.ts';
import { useProject } from '../store/document.ts';
import { useSourceName } from '../store/explaining.ts';
import { showSignals } from '../store/jumps.ts';
import { showSource, usePanelSight, useSourceMark, type SourceMark } from '../store/layout.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { useView } from '../store/view.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { AnnotatedSource, type Caret } from './AnnotatedSource.tsx';
import { lineCoverage } from './lineCoverage.ts';

function CoverageChoice(): ReactNode {
  const inSource = useCoverage((state) => state.inSource);
  const staleness = useStaleness();
  return (
    <label className="row muted" title={staleness?.message}>
      {staleness ? <span className="warning">Stale coverage</span> : 'Coverage'}
      <select
        value={inSource}
        disabled={staleness?.isRebuilt}
        onChange={(event) => useCoverage.setState({ inSource: event.target.value as SourceCoverage })}
      >
        <option value="summed">All instances</option>
        <option value="instance">This instance</option>
        <option value="hidden">Hidden</option>
      </select>
    </label>
  );
}

export function SourcePanel(): ReactNode {
  const sources = useProject(({ design }) => design.sources);
  const stimulus = useProject(({ run }) => (run.stimulus === 'random' ? undefined : run.stimulus));
  const design = useSession((session) => session.design);
  const chosen = useSourceMark((state) => state.mark);
  const mark = useMemo(() => chosen ?? { file: sources.at(0) }, [chosen, sources]);
  const { file = '' } = mark;
  const [showsValues, setShowsValues] = useState(true);
  const isInSight = usePanelSight('source');
  const time = useView(({ cursor }) => (showsValues && isInSight ? cursor : undefined));
  const [{ module, scope, signal }, setCaret] = useState<Caret>({});
  // A jump says which instance it means, so a choice lasts only until the next.
  const [choice, setChoice] = useState<{ mark: SourceMark; scopes: Record<string, string> }>();
  const scopes = choice?.mark === mark ? choice.scopes : undefined;
  const named = isInSight ? signal?.path : undefined;
  useEffect(() => useSourceName.setState({ signal: named }), [named]);
  const report = useCoverage(({ measured }) => measured?.report);
  const inSource = useCoverage((state) => state.inSource);
  // After a rebuild the lines may have moved.
  const isHidden = useStaleness()?.isRebuilt || inSource === 'hidden';
  const only = inSource === 'instance' ? scope : undefined;
  const coverage = useMemo(
    () => (report && !isHidden ? lineCoverage(report, file, only) : undefined),
    [report, isHidden, file, only],
  );

  const files = [
    ...sources,
    ...(design?.files ?? []),
    ...(stimulus && stimulusKind(stimulus) !== 'dump' ? [stimulus] : []),
    file,
  ];
  return (
    <>
      <div className="panel-toolbar source-toolbar">
        <select
          aria-label="File"
          title={`${file}\nRead-only. Saving it in your editor rebuilds.`}
          value={file}
          onChange={(event) => showSource({ file: event.target.value })}
        >
          {[...new Set(files)].map((path) => (
            <option key={path} value={path}>
              {fileName(path)}
            </option>
          ))}
        </select>
        {module && (
          <label className="row muted">
            Instance
            <select
              value={scope}
              onChange={(event) =>
                setChoice({ mark, scopes: { ...scopes, [module.name]: event.target.value } })
              }
            >
              {module.scopes.map((path) => (
                <option key={path} value={path}>
                  {path || design?.top}
                </option>
              ))}
            </select>
          </label>
        )}
        <label className="row muted">
          <input
            type="checkbox"
            checked={showsValues}
            onChange={(event) => setShowsValues(event.target.checked)}
          />
          Values at the cursor
        </label>
        {report && <CoverageChoice />}
        <span className={`clip grow source-chosen ${signal ? '' : 'muted'}`}>
          {signal?.path ?? (module && 'Click a name to follow it')}
        </span>
        {signal && (
          <span className="row tight">
            <Button
              icon={ListPlus}
              label="Show in the waveform (Enter)"
              onClick={() => attempt(showSignals([signal.path]))}
            />
            <CommandButton command="goToDeclaration" icon={Tag} />
            <CommandButton command="goToDriver" icon={CornerLeftUp} />
            <CommandButton command="explainValue" icon={CircleHelp} />
          </span>
        )}
      </div>
      <AnnotatedSource {...{ mark, time, scopes, coverage }} onCaret={setCaret} />
    </>
  );
}
