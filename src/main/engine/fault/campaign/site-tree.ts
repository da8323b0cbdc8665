// The hierarchy as a campaign's model sees it: only what holds sites, and how many.
import type { SiteEntry } from '../../../../shared/campaign-view.ts';
import type { CampaignSettings } from '../../../../shared/campaign.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import { sitesBySignal } from './sites.ts';

/** The members of each scope, by its path: scopes, and then signals. */
export function siteTree({ design }: RunPlan, model: CampaignSettings['model']): Map<string, SiteEntry[]> {
  const { netlist, clocks } = design;
  const infos = new Map(netlist.scopes.map((info) => [info.path, info]));
  const members = new Map<string, SiteEntry[]>();
  const scopes = new Map<string, SiteEntry>();
  const add = (scope: string, entry: SiteEntry): void =>
    void (members.get(scope)?.push(entry) ?? members.set(scope, [entry]));
  for (const [{ path, name, kind, scope }, bits] of sitesBySignal(netlist, clocks, model)) {
    add(scope, { path, name, kind, bits });
    for (let at = infos.get(scope); at?.parent !== undefined; at = infos.get(at.parent)) {
      const entry = scopes.get(at.path) ?? { path: at.path, name: at.name, kind: 'scope', bits: 0 };
      if (!scopes.has(at.path)) add(at.parent, entry);
      scopes.set(at.path, entry);
      entry.bits += bits;
    }
  }
  for (const list of members.values())
    list.sort((one, other) => Number(other.kind === 'scope') - Number(one.kind === 'scope'));
  return members;
}
