// How the design is to be hardened, and the latest comparison of it with the original.
import { create } from 'zustand';
import type { OpenCampaign } from '../../shared/campaign-view.ts';
import type { HardeningComparison, HardenSettings, Scheme, TrialSettings } from '../../shared/harden.ts';
import { InputError } from '../../shared/problem.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { currentSettings, useCampaign } from './campaign.ts';
import { showPanel } from './layout.ts';
import { useSession } from './session.ts';

/** Each scheme's choices outlast a look at another. */
export interface HardeningChoices {
  kind: Scheme['kind'];
  part: 'all' | 'ranked' | 'named';
  count: number;
  globs: string;
  mismatchPort: string;
  wires: number;
  interval: number;
  /** By default, as in the campaign panel. */
  cycles?: number;
  sample: number;
}

interface HardeningState {
  choices: HardeningChoices;
  /** Stands for the comparison under way. */
  job?: symbol;
  compared?: { comparison: HardeningComparison; choices: HardeningChoices; buildRevision: number };
  /** Why the last attempt gave nothing. */
  refusal?: string;
}

export const useHardening = create<HardeningState>(() => ({
  choices: {
    kind: 'tmr',
    part: 'all',
    count: 5,
    globs: '',
    mismatchPort: '',
    wires: 3,
    interval: 4,
    sample: 10_000,
  },
}));

export function clearHardening(): void {
  useHardening.setState(useHardening.getInitialState(), true);
}

export function choose(part: Partial<HardeningChoices>): void {
  useHardening.setState(({ choices }) => ({ choices: { ...choices, ...part }, refusal: undefined }));
}

/** The registers and memories that upsets made fail, worst first. */
export function vulnerableIn(campaign: OpenCampaign | undefined): OpenCampaign['registers']['items'] {
  return campaign?.settings.model === 'seu'
    ? campaign.registers.items.filter(({ counts }) => counts.failure > 0)
    : [];
}

function protectedBy({ part, count, globs }: HardeningChoices): string[] | undefined {
  if (part === 'all') return undefined;
  const names =
    part === 'named'
      ? globs.split(/[\s,]+/).filter((glob) => glob !== '')
      : vulnerableIn(useCampaign.getState().open)
          .slice(0, count)
          .map(({ name }) => name);
  if (names.length > 0) return names;
  throw new InputError(
    part === 'named'
      ? 'Name the registers to protect.'
      : 'Run a campaign of upsets first, to find the most vulnerable.',
  );
}

export function hardeningSettings(): HardenSettings {
  const { choices } = useHardening.getState();
  const { kind, wires, interval, mismatchPort } = choices;
  return {
    scheme: kind === 'mux' ? `mux:${wires}:${interval}` : kind,
    protect: kind === 'tmr' ? protectedBy(choices) : undefined,
    mismatchPort: (kind === 'dwc' && mismatchPort) || undefined,
    seed: currentSettings().seed,
  };
}

export async function compareHardening(): Promise<void> {
  const { choices } = useHardening.getState();
  const { buildRevision } = useSession.getState();
  const { cycles, confidence, seed } = currentSettings();
  const trial: TrialSettings = { cycles: choices.cycles ?? cycles, sample: choices.sample, confidence, seed };
  const job = Symbol();
  const finish = (outcome: Partial<HardeningState>): void => {
    // The project may have been closed.
    if (useHardening.getState().job === job) useHardening.setState({ job: undefined, ...outcome });
  };
  showPanel('harden');
  useHardening.setState({ job, refusal: undefined });
  try {
    const comparison = await call('compareHardening', { hardening: hardeningSettings(), trial });
    finish(comparison === 'cancelled' ? {} : { compared: { comparison, choices, buildRevision } });
  } catch (error) {
    finish({
      refusal: problemsOf(error)
        .map(({ message }) => message)
        .join('\n'),
    });
  }
}
