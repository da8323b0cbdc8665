// The project's settings while they are being edited, when names may be blank or repeated.
import type { DesignSettings, Project, RunSettings } from '../../shared/project.ts';

export type Settings = Pick<Project, 'design' | 'run'>;
export type Pair = [name: string, value: string];

export interface Form extends Omit<DesignSettings, 'defines' | 'parameters'>, RunSettings {
  defines: Pair[];
  parameters: Pair[];
}

export function toForm({ design, run }: Settings): Form {
  return {
    ...design,
    ...run,
    defines: Object.entries(design.defines),
    parameters: Object.entries(design.parameters),
  };
}

/** Lines that were added and left blank are dropped. */
export function fromForm(form: Form): Settings {
  const record = (pairs: Pair[]): Record<string, string> =>
    Object.fromEntries(pairs.map(([name, value]) => [name.trim(), value.trim()]).filter(([name]) => name));
  const named = <T extends { name: string }>(lines: T[]): T[] =>
    lines.map((line) => ({ ...line, name: line.name.trim() })).filter(({ name }) => name);
  return {
    design: {
      sources: form.sources,
      top: form.top?.trim() || undefined,
      includeDirs: form.includeDirs,
      defines: record(form.defines),
      parameters: record(form.parameters),
    },
    run: {
      clocks: named(form.clocks),
      resets: named(form.resets),
      stimulus: form.stimulus,
      instance: form.instance?.trim() || undefined,
      edgeSees: form.edgeSees,
      seed: form.seed,
      cycles: form.cycles,
    },
  };
}

/** What keeps the form from being applied, if anything. The build checks the rest against the design. */
export function complaintAbout(form: Form): string | undefined {
  if (form.sources.length === 0) return 'A project needs at least one source.';
  const lists = {
    define: form.defines.map(([name]) => name),
    parameter: form.parameters.map(([name]) => name),
    'clock or reset': [...form.clocks, ...form.resets].map(({ name }) => name),
  };
  for (const [kind, names] of Object.entries(lists)) {
    const trimmed = names.map((name) => name.trim());
    const repeated = trimmed.find((name, index) => name && trimmed.indexOf(name) < index);
    if (repeated) return `The ${kind} ${repeated} is listed twice.`;
  }
  if ([...form.defines, ...form.parameters].some(([name, value]) => !name.trim() && value.trim())) {
    return 'A value has no name.';
  }
  const unset = form.parameters.find(([name, value]) => name.trim() && !value.trim());
  return unset && `The parameter ${unset[0]} needs a value.`;
}
