// The building blocks of the settings form.
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { fileName, folderOf } from '../../shared/format.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';

export function Setting({
  name,
  hint,
  children,
}: {
  name: string;
  hint?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div role="group" aria-label={name} className="setting">
      <span className="setting-name">{name}</span>
      <div className="setting-body">
        {children}
        {hint && <p className="muted">{hint}</p>}
      </div>
    </div>
  );
}

export function PathText({ path }: { path: string }): ReactNode {
  return (
    <span className="path grow" title={path}>
      <span>{fileName(path)}</span>
      <span className="clip muted path-folder">
        <bdi dir="ltr">{folderOf(path)}</bdi>
      </span>
    </span>
  );
}

interface LinesProps<T> {
  noun: string;
  lines: T[];
  onChange: (lines: T[]) => void;
  /** The lines that the Add button appends. */
  more: () => T[] | Promise<T[]>;
  children: (line: T, replace: (line: T) => void, index: number) => ReactNode;
}

export function Lines<T>({ noun, lines, onChange, more, children }: LinesProps<T>): ReactNode {
  const add = async (): Promise<void> => onChange([...new Set([...lines, ...(await more())])]);
  return (
    <>
      {lines.map((line, index) => (
        <div key={index} className="row setting-line">
          {children(line, (next) => onChange(lines.with(index, next)), index)}
          <Button
            icon={X}
            label={`Remove this ${noun}`}
            onClick={() => onChange(lines.toSpliced(index, 1))}
          />
        </div>
      ))}
      <Button icon={Plus} tone="quiet" className="link" onClick={() => attempt(add())}>
        Add {noun}
      </Button>
    </>
  );
}
