// The settings that say what the design is.
import { ArrowUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { projectFolder } from '../store/document.ts';
import { usePanelSight } from '../store/layout.ts';
import { useSession } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import { Button } from '../widgets/Button.tsx';
import { chooseFiles } from '../widgets/chooseFiles.tsx';
import type { Form, Pair } from './form.ts';
import { Lines, PathText, Setting } from './Setting.tsx';

export interface FieldsProps {
  form: Form;
  change: (change: Partial<Form>) => void;
}

function Pairs(props: {
  noun: string;
  example: string;
  lines: Pair[];
  onChange: (pairs: Pair[]) => void;
}): ReactNode {
  const { noun, example } = props;
  return (
    <Lines<Pair> {...props} more={() => [['', '']]}>
      {([name, value], replace) => (
        <>
          <input
            aria-label={`Name of the ${noun}`}
            placeholder="NAME"
            className="code grow"
            autoFocus={name === ''}
            value={name}
            onChange={(event) => replace([event.target.value, value])}
          />
          =
          <input
            aria-label={`Value of the ${noun}`}
            placeholder={example}
            className="code grow"
            value={value}
            onChange={(event) => replace([name, event.target.value])}
          />
        </>
      )}
    </Lines>
  );
}

/** Those that the top module declares have a field each. Others can be named, as for a top that is yet to be built. */
function Parameters({ form, change }: FieldsProps): ReactNode {
  const declared = useQuery('parameters', usePanelSight('settings') ? {} : undefined)?.result ?? [];
  // A line that is being named stays where it is, even once it spells a declared name.
  const [named, setNamed] = useState<Pair[]>([]);
  const hasField = (pair: Pair): boolean =>
    !named.includes(pair) && declared.some(({ name }) => name === pair[0]);
  const [listed, others] = [
    form.parameters.filter(hasField),
    form.parameters.filter((pair) => !hasField(pair)),
  ];

  function set(name: string, value: string): void {
    const own: Pair[] = value.trim() === '' ? [] : [[name, value]];
    change({ parameters: [...listed.filter((pair) => pair[0] !== name), ...own, ...others] });
  }

  return (
    <>
      {declared.map(({ name, defaultValue }) => (
        <label
          key={name}
          className="row parameter"
          title={`${name} = ${defaultValue}, unless it is set here`}
        >
          <code className="clip">{name}</code>
          <input
            aria-label={name}
            className="code grow"
            placeholder={defaultValue}
            value={listed.find((pair) => pair[0] === name)?.[1] ?? ''}
            onChange={(event) => set(name, event.target.value)}
          />
        </label>
      ))}
      <Pairs
        noun="parameter"
        example="8'hff"
        lines={others}
        onChange={(pairs) => {
          setNamed(pairs);
          change({ parameters: [...listed, ...pairs] });
        }}
      />
    </>
  );
}

export function DesignFields({ form, change }: FieldsProps): ReactNode {
  const top = useSession(({ design }) => design?.top);
  const { sources } = form;
  return (
    <section>
      <h3>Design</h3>
      <Setting name="Top module">
        <input
          data-main
          aria-label="Top module"
          className="code"
          placeholder={top ? `Automatic (${top})` : 'Automatic'}
          value={form.top ?? ''}
          onChange={(event) => change({ top: event.target.value })}
        />
      </Setting>
      <Setting name="Parameters">
        <Parameters form={form} change={change} />
      </Setting>
      <Setting name="Defines">
        <Pairs
          noun="define"
          example="optional"
          lines={form.defines}
          onChange={(defines) => change({ defines })}
        />
      </Setting>
      <Setting name="Includes">
        <Lines
          noun="folder"
          lines={form.includeDirs}
          onChange={(includeDirs) => change({ includeDirs })}
          more={() => chooseFiles('includeFolder', projectFolder())}
        >
          {(path) => <PathText path={path} />}
        </Lines>
      </Setting>
      <Setting name="Sources">
        <Lines
          noun="source"
          lines={sources}
          onChange={(next) => change({ sources: next })}
          more={() => chooseFiles('sources', projectFolder())}
        >
          {(path, _, index) => (
            <>
              <PathText path={path} />
              <Button
                icon={ArrowUp}
                label="Read this source earlier"
                disabled={index === 0}
                onClick={() => change({ sources: sources.toSpliced(index - 1, 2, path, sources[index - 1]) })}
              />
            </>
          )}
        </Lines>
      </Setting>
    </section>
  );
}
