// Hardening: a scheme to choose, the Verilog to write, and what it gains and costs.
import { Download, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHardening } from '../store/hardening.ts';
import { useSession } from '../store/session.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { JobProgress } from '../widgets/JobProgress.tsx';
import { Comparison } from './Comparison.tsx';
import { HardenForm } from './HardenForm.tsx';
import './harden.css';

function Outcome(): ReactNode {
  const { job, compared, refusal } = useHardening();
  if (job)
    return (
      <JobProgress
        label="Comparison"
        cancelLabel="Cancel the comparison"
        stageAt={(fraction) =>
          fraction < 0.5 ? 'Upsetting the original…' : 'Upsetting the hardened design…'
        }
      />
    );
  if (refusal !== undefined) {
    return (
      <Empty title="The designs could not be compared">
        <p role="alert" className="error harden-refusal">
          {refusal}
        </p>
      </Empty>
    );
  }
  if (compared) return <Comparison {...compared.comparison} />;
  return (
    <Empty icon={ShieldCheck} title="See what hardening gains, and what it costs">
      <p>
        Choose a scheme, then compare: the original and the hardened design get the same campaign of upsets.
        The Verilog keeps the module’s name and ports.
      </p>
    </Empty>
  );
}

function Staleness(): ReactNode {
  const { choices, compared, job } = useHardening();
  const buildRevision = useSession((session) => session.buildRevision);
  if (!compared || job) return null;
  if (compared.buildRevision !== buildRevision) return 'Stale: the design has been rebuilt since';
  return JSON.stringify(compared.choices) === JSON.stringify(choices)
    ? null
    : 'Stale: the choices have changed since';
}

export function HardenPanel(): ReactNode {
  return (
    <>
      <div className="panel-toolbar spaced">
        <CommandButton data-main command="compareHardening" tone="primary" icon={ShieldCheck}>
          Harden and compare
        </CommandButton>
        <span role="status" aria-label="Hardening" className="clip grow warning">
          <Staleness />
        </span>
        <CommandButton command="writeHardened" tone="quiet" icon={Download}>
          Write Verilog
        </CommandButton>
      </div>
      <div className="harden">
        <HardenForm />
        <Outcome />
      </div>
    </>
  );
}
