// The small controls that the builder, the diagram and the settings share.
import { ChevronDown, ChevronUp, Trash2, X } from 'lucide-react';
import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { latestOnly } from '../connection/latest.ts';
import { reportError } from '../store/toasts.ts';
import { chosenTrigger, editTrigger } from '../store/triggers.ts';
import { reportQueryError } from '../store/useQuery.ts';
import { Button } from '../widgets/Button.tsx';
import { Field } from '../widgets/Field.tsx';
import { mistakeIn } from './edits/conditions.ts';
import { programOf } from './edits/program.ts';
import { signalsLike } from './text/completion.ts';

/** Changes the chosen trigger's text, unless it would then no longer parse. */
export function editText(edit: (text: string) => string): void {
  try {
    const condition = edit(chosenTrigger().condition);
    programOf(condition);
    editTrigger({ condition });
  } catch (error) {
    reportError(error);
  }
}

interface CodeFieldProps extends ComponentProps<typeof Field> {
  label: string;
  /** Offered before the design's signals. */
  names?: string[];
  mayBeEmpty?: boolean;
}

/** An expression on one line. It suggests names for the word that it ends in. */
export function CodeField({
  label,
  names = [],
  mayBeEmpty,
  className = '',
  ...rest
}: CodeFieldProps): ReactNode {
  const list = useId();
  const [suggestions, setSuggestions] = useState<string[]>();
  const [submit] = useState(latestOnly);

  function suggest(text: string): void {
    const word = /[\w$.']*$/.exec(text)![0];
    const lead = text.slice(0, text.length - word.length);
    submit(async () => {
      const signals = /^[a-z_]/i.test(word) ? await signalsLike(word).catch(reportQueryError) : [];
      const all = new Set([...names, ...(signals ?? []).map(({ apply }) => apply as string)]);
      setSuggestions([...all].map((name) => lead + name));
    });
  }

  return (
    <span
      className={`code-field ${className}`}
      onInput={({ target }) => suggest((target as HTMLInputElement).value)}
    >
      <Field
        className="code"
        aria-label={label}
        title={rest.value || label}
        list={list}
        check={(text) => (mayBeEmpty && text.trim() === '' ? undefined : mistakeIn(text))}
        {...rest}
      />
      <datalist id={list}>
        {(suggestions ?? names).map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </span>
  );
}

interface SelectProps<Value extends string> extends Omit<ComponentProps<'select'>, 'value'> {
  label: string;
  value: Value;
  options: [value: Value, label: string][];
  onChoose: (value: Value) => void;
}

export function Select<Value extends string>({
  label,
  options,
  onChoose,
  ...rest
}: SelectProps<Value>): ReactNode {
  return (
    <select
      aria-label={label}
      title={label}
      onChange={({ target }) => onChoose(target.value as Value)}
      {...rest}
    >
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface ItemButtonsProps {
  what: string;
  index: number;
  /** Of those that can change places. */
  count: number;
  onSwap: (other: number) => void;
  onRemove: () => void;
}

export function ItemButtons({ what, index, count, onSwap, onRemove }: ItemButtonsProps): ReactNode {
  /** The keyboard goes with the item, so that it can be moved again. */
  function move(button: HTMLElement, by: number): void {
    const item = button.closest('[data-item]');
    const neighbour = by < 0 ? item?.previousElementSibling : item?.nextElementSibling;
    onSwap(index + by);
    requestAnimationFrame(() => {
      const buttons = [
        ...(neighbour?.querySelectorAll<HTMLElement>(`[aria-label^="Move the ${what} "]:enabled`) ?? []),
      ];
      buttons.at(by < 0 ? 0 : -1)?.focus();
    });
  }
  return (
    <span className="item-buttons">
      {count > 1 && index < count && (
        <>
          <Button
            icon={ChevronUp}
            label={`Move the ${what} up`}
            disabled={index === 0}
            onClick={(event) => move(event.currentTarget, -1)}
          />
          <Button
            icon={ChevronDown}
            label={`Move the ${what} down`}
            disabled={index === count - 1}
            onClick={(event) => move(event.currentTarget, 1)}
          />
        </>
      )}
      <Button
        icon={['branch', 'state', 'block'].includes(what) ? Trash2 : X}
        label={`Remove the ${what}`}
        onClick={onRemove}
      />
    </span>
  );
}

export const swapped = <Item,>(items: Item[], one: number, other: number): Item[] =>
  items.with(one, items[other]).with(other, items[one]);
