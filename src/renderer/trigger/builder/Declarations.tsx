// A trigger's counters, timers, flags and variables.
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_WIDTH } from '../../../shared/literal.ts';
import { STORAGE_KINDS, type TriggerProgram } from '../../../shared/trigger/syntax.ts';
import { Button } from '../../widgets/Button.tsx';
import { CountField, Field } from '../../widgets/Field.tsx';
import {
  addDeclaration,
  freshName,
  nameMistake,
  readDeclaration,
  removeDeclaration,
  setDeclaration,
  swapDeclarations,
  type DeclarationParts,
} from '../edits/program.ts';
import { CodeField, editText, ItemButtons, Select } from '../fields.tsx';

export function Declarations({ text, program }: { text: string; program: TriggerProgram }): ReactNode {
  const declared = program.declarations.map((declaration) => readDeclaration(text, declaration));
  const names = declared.map(({ name }) => name);
  return (
    <div role="group" aria-label="Declarations" className="rows">
      {declared.map((parts, index) => {
        const { kind, name, width, signed, initial } = parts;
        const change = (part: Partial<DeclarationParts>): void =>
          editText((now) => setDeclaration(now, index, { ...parts, ...part }));
        return (
          <div key={index} data-item role="group" aria-label={name} className="line">
            <Select
              label="Kind"
              value={kind}
              options={STORAGE_KINDS.map((each) => [each, each])}
              onChoose={(wanted) => change({ kind: wanted })}
            />
            <Field
              aria-label="Name"
              className="code"
              value={name}
              check={(typed) => nameMistake(typed.trim(), names.toSpliced(index, 1))}
              onCommit={(typed) => change({ name: typed })}
            />
            starts at
            <CodeField
              label="First value"
              className="row-count"
              placeholder="0"
              mayBeEmpty
              value={initial ?? ''}
              onCommit={(typed) => change({ initial: typed })}
            />
            {kind !== 'flag' && (
              <label className="row">
                bits
                <CountField
                  className="count short"
                  placeholder={kind === 'variable' ? 'auto' : '32'}
                  value={width}
                  min={1}
                  max={MAX_WIDTH}
                  onCommit={(bits) => change({ width: bits })}
                  onClear={() => change({ width: undefined })}
                />
              </label>
            )}
            {kind === 'variable' && (
              <label className="row">
                <input
                  type="checkbox"
                  checked={signed}
                  onChange={({ target }) => change({ signed: target.checked })}
                />
                signed
              </label>
            )}
            <ItemButtons
              what="declaration"
              index={index}
              count={declared.length}
              onSwap={(other) => editText((now) => swapDeclarations(now, index, other))}
              onRemove={() => editText((now) => removeDeclaration(now, index))}
            />
          </div>
        );
      })}
      <div className="line adders">
        {STORAGE_KINDS.map((kind) => (
          <Button
            key={kind}
            icon={Plus}
            tone="quiet"
            label={`Declare a ${kind}`}
            onClick={() => editText((now) => addDeclaration(now, { kind, name: freshName(kind, names) }))}
          >
            {kind[0].toUpperCase() + kind.slice(1)}
          </Button>
        ))}
      </div>
    </div>
  );
}
