// The errors and warnings of the last build. Choosing one shows it in the source.
import { CircleCheck, CircleX, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { showSource } from '../store/layout.ts';
import { buildProblems, useSession } from '../store/session.ts';
import { shortPlace } from '../store/toasts.ts';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';

/** A message of more characters may be cut short in the list, and without a line the source cannot show it. */
const LONG_MESSAGE = 100;

export function ProblemsPanel(): ReactNode {
  const found = useSession(buildProblems);
  const state = useSession(({ build }) => build.state);
  const [active, setActive] = useState(0);
  const problems = found.toSorted((a, b) => a.severity.localeCompare(b.severity));

  function choose(index: number): void {
    setActive(index);
    const problem = problems.at(index);
    if (problem?.file && problem.line) showSource(problem);
  }

  if (problems.length === 0) {
    return state === 'ready' ? (
      <Empty icon={CircleCheck} title="The design built without errors or warnings" />
    ) : (
      <Empty title="Errors and warnings appear here once the design is built" />
    );
  }
  const chosen = problems.at(active);
  return (
    <>
      <VirtualList
        data-main
        aria-label="Problems"
        count={problems.length}
        active={active}
        onActiveChange={choose}
        bindings={[{ keys: ['Enter'], run: () => choose(active) }]}
        item={(index) => {
          const problem = problems[index];
          const Icon = problem.severity === 'error' ? CircleX : TriangleAlert;
          return {
            title: problem.message,
            children: (
              <>
                <Icon className={problem.severity} aria-label={problem.severity} />
                <span className="clip">{problem.message}</span>
                <span className="muted" title={problem.file}>
                  {shortPlace(problem)}
                </span>
              </>
            ),
          };
        }}
      />
      {chosen && !chosen.line && chosen.message.length > LONG_MESSAGE && (
        <p className="panel-footer">{chosen.message}</p>
      )}
    </>
  );
}
