// The hierarchy, with how many bits of each part a campaign's model applies to, to tick as its sites.
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { SiteEntry } from '../../shared/campaign-view.ts';
import type { Listed } from '../../shared/compare.ts';
import { formatCount } from '../../shared/format.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import type { CampaignFormProps } from './CampaignForm.tsx';
import { tickOf, toggled } from './picks.ts';

const INDENT = 14;

type Members = Map<string, Listed<SiteEntry>>;

/** The members of the open scopes, or why there are none. */
function useMembers(model: CampaignFormProps['settings']['model'], scopes: string[]): Members | string {
  const [members, setMembers] = useState<Members | string>(new Map());
  const revision = useSession((session) => isSimulated(session) && session.designRevision);
  useEffect(() => {
    if (revision === false) return undefined;
    let isWanted = true;
    void Promise.all(
      scopes.map(async (scope) => [scope, await call('campaignSites', { model, scope })] as const),
    )
      .then(
        (entries) => new Map(entries),
        (error: unknown) => problemsOf(error)[0].message,
      )
      .then((answer) => isWanted && setMembers(answer));
    return () => void (isWanted = false);
  }, [model, scopes, revision]);
  return members;
}

export function SitePicker({ settings, onChange }: CampaignFormProps): ReactNode {
  const { model, sites = [] } = settings;
  const [opened, setOpened] = useState(['']);
  const [chosen, setChosen] = useState(0);
  const members = useMembers(model, opened);
  if (typeof members === 'string') return <Empty title={members} />;
  const membersOf = (scope: string): SiteEntry[] => members.get(scope)?.items ?? [];
  const isOpen = ({ kind, path }: SiteEntry): boolean => kind === 'scope' && opened.includes(path);
  const rowsIn = (scope: string, depth: number): (SiteEntry & { depth: number })[] =>
    membersOf(scope).flatMap((entry) => [
      { ...entry, depth },
      ...(isOpen(entry) ? rowsIn(entry.path, depth + 1) : []),
    ]);
  const rows = rowsIn('', 0);
  const active = Math.min(chosen, rows.length - 1);

  function fold(entry: SiteEntry | undefined, opens: boolean): void {
    if (entry?.kind !== 'scope') return;
    setOpened([...opened.filter((path) => path !== entry.path), ...(opens ? [entry.path] : [])]);
  }

  function toggle(entry: SiteEntry | undefined): void {
    const globs = entry ? toggled(sites, entry, membersOf) : sites;
    onChange({ ...settings, sites: globs.length > 0 ? globs : undefined });
  }

  function goOut(): void {
    const row = rows.at(active);
    if (row && isOpen(row)) fold(row, false);
    else if (row?.depth)
      setChosen(rows.findLastIndex(({ depth }, index) => index < active && depth < row.depth));
  }

  return (
    <>
      <div className="list-heading">
        <span className="grow clip">
          {sites.length > 0 ? 'Sites' : 'Sites: everywhere, unless you tick some'}
        </span>
        <span>Bits</span>
      </div>
      <VirtualList
        role="tree"
        aria-label="Sites in the hierarchy"
        count={rows.length}
        active={active}
        onActiveChange={setChosen}
        bindings={[
          { keys: ['Space', 'Enter'], run: () => toggle(rows.at(active)) },
          { keys: ['Right'], run: () => fold(rows.at(active), true) },
          { keys: ['Left'], run: goOut },
        ]}
        item={(index) => {
          const row = rows[index];
          const { path, name, kind, bits, depth } = row;
          const tick = tickOf(sites, row);
          const Twisty = isOpen(row) ? ChevronDown : ChevronRight;
          return {
            style: { paddingLeft: 4 + INDENT * depth },
            title: path,
            'aria-level': depth + 1,
            'aria-checked': tick,
            'aria-expanded': kind === 'scope' ? isOpen(row) : undefined,
            children: (
              <>
                <span className="twisty" onClick={() => fold(row, !isOpen(row))}>
                  {kind === 'scope' && <Twisty aria-hidden />}
                </span>
                <label className="row grow">
                  <input
                    ref={(box) => void (box && (box.indeterminate = tick === 'mixed'))}
                    type="checkbox"
                    tabIndex={-1}
                    aria-label={path}
                    checked={tick === true}
                    onChange={() => toggle(row)}
                  />
                  <span className="clip">{name}</span>
                  {kind === 'memory' && <span className="muted">memory</span>}
                </label>
                <span className="number muted">{formatCount(bits)}</span>
              </>
            ),
          };
        }}
      />
      {[...members.values()].some(({ items, total }) => items.length < total) && (
        <p className="panel-footer">A scope has more members than are listed. A glob reaches them all.</p>
      )}
    </>
  );
}
