// The design's hierarchy and its search, from which signals are added to the waveform.
import { Search, X } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
  type ComponentProps,
  type ReactNode,
} from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { signalsIn } from '../../shared/project.ts';
import { call } from '../connection/backend.ts';
import { useProject } from '../store/document.ts';
import { showPanel, showSource } from '../store/layout.ts';
import { lightSignal } from '../store/overlay.ts';
import { addRows, rowFor, ROWS_DRAG_TYPE } from '../store/rows.ts';
import { useSession } from '../store/session.ts';
import { attempt, showToast } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { copyText } from '../widgets/clipboard.ts';
import { Menu, MenuItem, type Point } from '../widgets/Menu.tsx';
import { handleKeys, type Binding } from '../widgets/shortcuts.ts';
import { listBindings, VirtualList } from '../widgets/VirtualList.tsx';
import { describe, ItemContent } from './ItemContent.tsx';
import { expansionKey, LISTED_WORDS, type Item } from './tree.ts';
import { useExpansion, useHierarchy, useMatches } from './useItems.ts';
import './signals.css';

const INDENT_PX = 12;
const MOST_ADDED = 1000;

async function signalsOf(path: string): Promise<SignalInfo[]> {
  const { signals, total } = await call('scope', { path, limit: 2 * MOST_ADDED });
  const added = signals.slice(0, MOST_ADDED);
  if (added.length < signals.length || total > 2 * MOST_ADDED)
    showToast({
      tone: 'info',
      message: `This scope is large, so only its first ${formatQuantity(added.length, 'signal')} are added.`,
    });
  return added;
}

async function addItem({ scope, signal }: Item): Promise<void> {
  const signals = scope ? await signalsOf(scope.path) : [signal ?? []].flat();
  addRows(signals.filter(({ words }) => !words).map(rowFor));
  showPanel('waveform');
}

function ItemMenu({ item, at, onClose }: { item: Item; at: Point; onClose: () => void }): ReactNode {
  const { source, path = '' } = item.scope ?? item.signal ?? {};
  return (
    <Menu label={path} at={at} onClose={onClose}>
      <MenuItem
        label={item.scope ? 'Add Every Signal' : 'Add to Waveform'}
        shortcut={item.scope ? 'Shift+Enter' : 'Enter'}
        disabled={item.signal?.words !== undefined}
        onChoose={() => attempt(addItem(item))}
      />
      <MenuItem label="Show Declaration" disabled={!source} onChoose={() => source && showSource(source)} />
      <MenuItem label="Copy Name" disabled={!path} onChoose={() => copyText(path)} />
    </Menu>
  );
}

export function SignalsPanel(): ReactNode {
  const [typed, setTyped] = useState('');
  const [expanded, setExpanded] = useExpansion();
  const [sight, setSight] = useState<[number, number]>();
  const [active, setActive] = useState(0);
  const [menu, setMenu] = useState<{ item: Item; at: Point }>();
  /** Enter was pressed before the matches of what was typed had arrived. */
  const [isEnterWaiting, setIsEnterWaiting] = useState(false);
  const search = useRef<HTMLInputElement>(null);
  const hasDesign = useSession(({ design }) => design !== undefined);
  const rows = useProject(({ waves }) => waves.rows);
  const shown = useMemo(() => new Set(signalsIn(rows)), [rows]);

  const text = typed.trim();
  const hierarchy = useHierarchy(expanded, text ? undefined : sight);
  const matches = useMatches(text, expanded);
  const items = text ? matches.items : hierarchy;
  const current = items.at(active);
  const currentPath = current?.signal?.path;
  useEffect(() => lightSignal(currentPath), [currentPath]);

  function type(next: string): void {
    setTyped(next);
    setActive(0);
    setIsEnterWaiting(false);
  }

  function isExpanded(item: Item | undefined): boolean | undefined {
    const key = item && expansionKey(item);
    return key === undefined ? undefined : expanded.has(key);
  }

  function toggle(item: Item | undefined): void {
    const key = item && expansionKey(item);
    if (key === undefined) return;
    const next = new Set(expanded);
    if (!next.delete(key)) next.add(key);
    setExpanded(next);
  }

  function activate(item: Item | undefined): void {
    if (item?.more) {
      type(`${item.more.path}[${(item.more.words?.first ?? 0) + LISTED_WORDS}]`);
      search.current?.focus();
    } else if (isExpanded(item) !== undefined) toggle(item);
    else if (item) attempt(addItem(item));
  }

  const enterMatch = useEffectEvent(() => {
    setIsEnterWaiting(false);
    activate(current);
  });
  useEffect(() => {
    if (isEnterWaiting && (matches.isCurrent || !text)) enterMatch();
  }, [isEnterWaiting, matches.isCurrent, text]);

  function collapseOrLeave(): void {
    if (isExpanded(current)) return toggle(current);
    const parent = items.findLastIndex(({ depth }, index) => index < active && depth < (current?.depth ?? 0));
    if (parent >= 0) setActive(parent);
  }

  const enterKeys: Binding[] = [
    { keys: ['Enter'], run: () => setIsEnterWaiting(true) },
    { keys: ['Shift+Enter'], run: () => current && attempt(addItem(current)) },
    { keys: ['Escape'], run: () => type('') },
  ];
  const treeKeys: Binding[] = [
    { keys: ['Right'], run: () => isExpanded(current) === false && toggle(current) },
    { keys: ['Left'], run: collapseOrLeave },
  ];

  function itemAt(index: number): ComponentProps<'div'> {
    const item = items[index];
    const { signal, scope, depth } = item;
    return {
      'aria-label': signal?.path ?? scope?.name,
      'aria-level': depth + 1,
      'aria-expanded': isExpanded(item),
      title: signal && describe(signal),
      style: { paddingLeft: 2 + depth * INDENT_PX },
      draggable: signal !== undefined && !signal.words,
      onDragStart: (event) =>
        signal && event.dataTransfer.setData(ROWS_DRAG_TYPE, JSON.stringify([rowFor(signal)])),
      onClick: ({ detail }) => detail === 1 && (!signal || signal.words) && activate(item),
      onDoubleClick: () => signal && !signal.words && activate(item),
      onContextMenu: (event) => {
        event.preventDefault();
        if (signal ?? scope) setMenu({ item, at: { x: event.clientX, y: event.clientY } });
      },
      children: (
        <ItemContent
          item={item}
          isExpanded={isExpanded(item)}
          showsPath={text !== '' && depth === 0}
          isShown={signal !== undefined && shown.has(signal.path)}
          onToggle={() => toggle(item)}
          onAdd={() => attempt(addItem(item))}
        />
      ),
    };
  }

  return (
    <>
      <div className="panel-toolbar search">
        <Search aria-hidden />
        <input
          ref={search}
          data-main
          role="searchbox"
          aria-label="Search signals"
          placeholder="Search, or type a name[7:0]"
          spellCheck={false}
          value={typed}
          onChange={(event) => type(event.target.value)}
          onFocus={(event) => event.target.select()}
          onKeyDown={(event) =>
            handleKeys(event, [
              ...enterKeys,
              ...listBindings(items.length, active, setActive),
              ...(text ? [] : treeKeys),
            ])
          }
        />
        {typed && <Button icon={X} label="Clear the search" onClick={() => type('')} />}
      </div>
      {!hasDesign && <Empty title="Signals appear once the design is built or the file is read" />}
      {hasDesign && items.length === 0 && matches.isCurrent && (
        <Empty title="No signal matches">
          <p>Try part of a name, or a pattern with *.</p>
        </Empty>
      )}
      {items.length > 0 && (
        <VirtualList
          role="tree"
          aria-label="Signals"
          count={items.length}
          active={active}
          onActiveChange={setActive}
          bindings={[...enterKeys, ...treeKeys]}
          onSight={setSight}
          item={itemAt}
        />
      )}
      {text && matches.total > 0 && (
        <p className="panel-footer">
          {matches.listed < matches.total && `The first ${formatCount(matches.listed)} of `}
          {formatQuantity(matches.total, 'signal')}
        </p>
      )}
      {menu && <ItemMenu {...menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}
