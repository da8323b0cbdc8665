// How the reference lines up: the scopes that correspond, its offset in time, and what unknown bits match.
import { WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Prefixes } from '../../shared/compare.ts';
import { useCompare } from '../store/compare.ts';
import { realign } from '../store/comparing.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';
import { Field } from '../widgets/Field.tsx';
import { offsetText, parseOffset } from './text.ts';

export function AlignmentFields({ prefixes }: { prefixes: Prefixes }): ReactNode {
  const { offset = 0n, ignoreUnknown = false, prefixes: chosen } = useCompare(({ alignment }) => alignment);
  const timebase = useSession(({ design }) => design?.timebase);
  if (!timebase) return null;
  const scopeField = (side: keyof Prefixes, label: string): ReactNode => (
    <label className="row">
      {label}
      <Field
        placeholder="The top"
        value={prefixes[side].replace(/\.$/, '')}
        onCommit={(scope) =>
          attempt(realign({ prefixes: { ...prefixes, [side]: scope && scope.replace(/\.?$/, '.') } }))
        }
      />
    </label>
  );
  return (
    <div role="group" aria-label="Alignment" className="panel-toolbar compare-alignment">
      {scopeField('ours', 'Scope here')}
      {scopeField('reference', 'In the reference')}
      {chosen && (
        <Button
          icon={WandSparkles}
          label="Find the scopes again"
          onClick={() => attempt(realign({ prefixes: undefined }))}
        />
      )}
      <label className="row" title="Moves the reference later, or earlier if negative">
        Offset
        <Field
          className="offset"
          value={offsetText(offset, timebase)}
          check={(text) =>
            parseOffset(text, timebase) === undefined
              ? `Enter a time, such as ${offsetText(-20n, timebase)}.`
              : undefined
          }
          onCommit={(text) => attempt(realign({ offset: parseOffset(text, timebase) }))}
        />
      </label>
      <label className="row" title="A bit that is neither 0 nor 1 matches anything">
        <input
          type="checkbox"
          checked={ignoreUnknown}
          onChange={(event) => attempt(realign({ ignoreUnknown: event.target.checked }))}
        />
        Ignore x and z
      </label>
    </div>
  );
}
