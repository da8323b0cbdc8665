// Shows the design's files, and the place of a problem or a declaration.
import { FileX } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { fileName, folderOf } from '../../shared/format.ts';
import { stimulusKind } from '../../shared/project.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { useProject } from '../store/document.ts';
import { showSource, useSourceMark } from '../store/layout.ts';
import { useSession } from '../store/session.ts';
import { Empty } from '../widgets/Empty.tsx';
import { SourceView } from './SourceView.tsx';
import './source.css';

export function SourcePanel(): ReactNode {
  const sources = useProject(({ design }) => design.sources);
  const stimulus = useProject(({ run }) => (run.stimulus === 'random' ? undefined : run.stimulus));
  const read = useSession(({ design }) => design?.files);
  const outcome = useSession(({ build }) =>
    ['empty', 'building'].includes(build.state) ? undefined : build,
  );
  const chosen = useSourceMark((state) => state.mark);
  const mark = useMemo(() => chosen ?? { file: sources.at(0) }, [chosen, sources]);
  const { file = '' } = mark;
  const [loaded, setLoaded] = useState<{ file: string; text?: string; error?: string }>();

  // Each build may have been caused by an edit.
  useEffect(() => {
    if (!outcome || !file) return;
    let isLatest = true;
    call('readSource', { path: file }).then(
      (text) => isLatest && setLoaded({ file, text }),
      (error: unknown) => isLatest && setLoaded({ file, error: problemsOf(error)[0].message }),
    );
    return () => void (isLatest = false);
  }, [file, outcome]);

  return (
    <>
      <div className="panel-toolbar">
        <select aria-label="File" value={file} onChange={(event) => showSource({ file: event.target.value })}>
          {[
            ...new Set([
              ...sources,
              ...(read ?? []),
              ...(stimulus && stimulusKind(stimulus) !== 'dump' ? [stimulus] : []),
              file,
            ]),
          ].map((path) => (
            <option key={path} value={path}>
              {fileName(path)}
            </option>
          ))}
        </select>
        <span className="clip muted grow" title={file}>
          {folderOf(file)}
        </span>
        <span className="muted">Read-only. Saving it in your editor rebuilds.</span>
      </div>
      {loaded?.file === file && loaded.text !== undefined && <SourceView text={loaded.text} mark={mark} />}
      {loaded?.file === file && loaded.error !== undefined && (
        <Empty icon={FileX} title="This file cannot be shown">
          <p>{loaded.error}</p>
        </Empty>
      )}
    </>
  );
}
