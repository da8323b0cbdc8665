// Turns DESIGN, a project or sources followed by overrides, into one project.
import { InputError } from '../../shared/problem.ts';
import { projectSchema, type Project } from '../../shared/project.ts';
import { distrust, testbenchOf } from '../engine/stimulus/start.ts';
import { refuseToReplace } from '../engine/system/replace-file.ts';
import { resolvePaths } from '../project/file.ts';
import { openFiles } from '../project/open.ts';
import type { DesignOptions } from './options.ts';

/** The options that name a file to write. */
type Outputs = Partial<Record<'output' | 'toggles' | 'vcd', string>>;

/** Include folders, defines and parameters are added to the project's. The other options replace its own. */
export function loadProject(files: string[], options: DesignOptions & Outputs): Project {
  const { design, run, waveform, ...rest } = openFiles(files).project;
  if (waveform !== undefined)
    throw new InputError('this is a waveform file, and the command needs a design', { file: waveform });
  const project = projectSchema.parse({
    ...rest,
    design: {
      ...design,
      top: options.top ?? design.top,
      includeDirs: [...(options.include ?? []), ...design.includeDirs],
      defines: { ...design.defines, ...Object.fromEntries(options.define ?? []) },
      parameters: { ...design.parameters, ...Object.fromEntries(options.parameter ?? []) },
    },
    run: {
      clocks: options.clock ?? run.clocks,
      resets: options.reset ?? run.resets,
      stimulus: options.stimulus ?? run.stimulus,
      instance: options.instance ?? run.instance,
      edgeSees: options.edgeSees ?? run.edgeSees,
      seed: options.seed ?? run.seed,
      cycles: options.cycles ?? run.cycles,
    },
  });
  const testbench = testbenchOf(project.run);
  if (testbench !== undefined && options.stimulus === undefined && !options.trust)
    throw distrust(testbench, 'to run it, add --trust or name it with --stimulus');
  const resolved = resolvePaths(project, '.');
  const sources = [...files, ...resolved.design.sources];
  // A waveform may replace the one that it replays.
  if (options.vcd !== undefined) refuseToReplace(options.vcd, sources);
  for (const output of [options.output, options.toggles])
    if (output !== undefined) refuseToReplace(output, sources.concat(resolved.run.stimulus ?? []));
  return resolved;
}
