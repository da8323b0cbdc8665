// A list of any length with one active item, moved by the arrow keys.
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useLayoutEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { handleKeys, type Binding } from './shortcuts.ts';

export const ITEM_HEIGHT = 24;
const PAGE_ITEMS = 12;

/** Also for a search field that steers the list below it. */
export function listBindings(count: number, active: number, setActive: (index: number) => void): Binding[] {
  const moveBy = (items: number) => () => setActive(Math.max(0, Math.min(count - 1, active + items)));
  return [
    { keys: ['Down'], run: moveBy(1) },
    { keys: ['Up'], run: moveBy(-1) },
    { keys: ['PageDown'], run: moveBy(PAGE_ITEMS) },
    { keys: ['PageUp'], run: moveBy(-PAGE_ITEMS) },
  ];
}

interface VirtualListProps extends ComponentProps<'div'> {
  count: number;
  active: number;
  onActiveChange: (index: number) => void;
  bindings?: Binding[];
  /** Keeps the last item in sight as the list grows. */
  followsEnd?: boolean;
  /** Hears which items are drawn: the first and the last. */
  onSight?: (range: [number, number]) => void;
  /** The item's attributes and children. */
  item: (index: number) => ComponentProps<'div'>;
}

export function VirtualList(props: VirtualListProps): ReactNode {
  const {
    count,
    active,
    onActiveChange,
    bindings = [],
    followsEnd,
    onSight,
    item,
    role = 'listbox',
    ...rest
  } = props;
  const ref = useRef<HTMLDivElement>(null);
  const id = useId();
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => ref.current,
    estimateSize: () => ITEM_HEIGHT,
    overscan: 8,
  });
  useEffect(() => {
    if (active >= 0) virtualizer.scrollToIndex(active);
  }, [active, virtualizer]);
  const height = virtualizer.scrollRect?.height;
  useLayoutEffect(() => {
    if (followsEnd) ref.current?.scrollTo({ top: count * ITEM_HEIGHT });
  }, [followsEnd, count, height]);
  const drawn = virtualizer.getVirtualItems();
  const [first, last] = [drawn.at(0)?.index ?? 0, drawn.at(-1)?.index ?? 0];
  useEffect(() => onSight?.([first, last]), [onSight, first, last]);

  return (
    <div
      ref={ref}
      role={role}
      className="list"
      tabIndex={0}
      aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
      onKeyDown={(event) =>
        handleKeys(event, [
          ...bindings,
          ...listBindings(count, active, onActiveChange),
          { keys: ['Home'], run: () => onActiveChange(0) },
          { keys: ['End'], run: () => onActiveChange(count - 1) },
        ])
      }
      {...rest}
    >
      <div style={{ height: virtualizer.getTotalSize() }}>
        {drawn.map(({ index, start }) => {
          const { className = '', style, ...attributes } = item(index);
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role={role === 'tree' ? 'treeitem' : 'option'}
              aria-selected={index === active}
              className={`list-item ${className}`}
              style={{ top: start, height: ITEM_HEIGHT, ...style }}
              onPointerDown={() => onActiveChange(index)}
              {...attributes}
            />
          );
        })}
      </div>
    </div>
  );
}
