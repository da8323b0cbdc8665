// A project, with what the other simulators need to know of it.
import { dirname } from 'node:path';
import { expandFileLists } from '../../src/main/engine/frontend/file-list.ts';
import { loadDesign } from '../../src/main/engine/frontend/load.ts';
import { Reads } from '../../src/main/engine/frontend/reads.ts';
import type { Netlist } from '../../src/main/engine/netlist/netlist.ts';
import { resolveClocks, type Clocking } from '../../src/main/engine/sim/clocks.ts';
import { openFiles } from '../../src/main/project/open.ts';
import type { SignalInfo } from '../../src/shared/design.ts';
import { stimulusKind, type Project } from '../../src/shared/project.ts';
import { NotMeasured } from './processes.ts';

export interface Subject extends Clocking {
  name: string;
  /** With its file lists expanded and its top named. */
  project: Project;
  /** Where the other simulators look for `$readmemh` files. */
  folder: string;
  /** Every file that elaboration read. */
  files: string[];
  netlist: Netlist;
  ports: SignalInfo[];
  outputs: SignalInfo[];
}

export async function openSubject(path: string): Promise<Subject> {
  const { name, project } = openFiles([path]);
  if (!['random', 'table'].includes(stimulusKind(project.run.stimulus ?? 'random'))) {
    throw new NotMeasured(
      'its stimulus is a dump or a testbench, which the other simulators cannot be given',
    );
  }
  const { netlist, files } = await loadDesign(project.design);
  const { sources } = expandFileLists(project.design, new Reads());
  const { includeDirs, defines, parameters, libraryFiles, libraryFolders, extensions } = sources;
  const fromFolders = files.filter(
    (file) => libraryFolders.includes(dirname(file)) && extensions.some((ending) => file.endsWith(ending)),
  );
  const all = [...new Set([...sources.files, ...libraryFiles, ...fromFolders])];
  const ports = [...netlist.signals.values()].filter(({ scope, direction }) => scope === '' && direction);
  return {
    ...resolveClocks(netlist, project.run.clocks),
    name,
    project: { ...project, design: { sources: all, top: netlist.top, includeDirs, defines, parameters } },
    folder: dirname(path),
    files,
    netlist,
    ports,
    outputs: ports.filter(({ direction }) => direction === 'output'),
  };
}
