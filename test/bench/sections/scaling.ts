// How the cost of a build grows from a tenth of the mesh to the whole.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectSchema, type Project } from '../../../src/shared/project.ts';
import type { BuildCost, BuildRequest } from '../fresh/build.ts';
import { yosysRead } from '../peers/build.ts';
import { inFreshProcess, output } from '../processes.ts';
import { figure, megabytes, paragraphs, progress, table, whole } from '../report.ts';

/** Parameters of the mesh: 30 tiles, and 300. */
const SIZES = [
  { COLUMNS: '6', ROWS: '5' },
  { COLUMNS: '20', ROWS: '15' },
];

export interface Size extends BuildCost {
  cells: number;
}

async function countCells({ design }: Project): Promise<number> {
  const settings = Object.entries(design.parameters).map(([name, value]) => `-set ${name} ${value}`);
  const script = [
    yosysRead(design, design.sources),
    `chparam ${settings.join(' ')} ${design.top}`,
    `hierarchy -top ${design.top}; proc; flatten; opt_clean; stat`,
  ];
  const log = await output('yosys', ['-p', script.join('; ')]);
  const [, older, newer] = /Number of cells: +(\d+)|^ +(\d+) cells$/m.exec(log) ?? [];
  return Number(older ?? newer);
}

export async function measureScaling(mesh: Project, scratch: string): Promise<Size[]> {
  const source = join(scratch, 'empty.v');
  writeFileSync(
    source,
    'module empty (input clk, output reg q);\n  always @(posedge clk) q <= !q;\nendmodule\n',
  );
  const empty = projectSchema.parse({ design: { sources: [source] } });
  const sizes: Size[] = [];
  for (const parameters of SIZES) {
    progress(`mesh: building ${parameters.COLUMNS} by ${parameters.ROWS} tiles`);
    const project = { ...mesh, design: { ...mesh.design, parameters } };
    const cost = await inFreshProcess<BuildCost>('build.ts', { empty, project } satisfies BuildRequest);
    sizes.push({ cells: await countCells(project), ...cost });
  }
  return sizes;
}

export function describeScaling([tenth, full]: Size[]): string {
  const row = (label: string, key: keyof Size, format: (value: number) => string): string[][] => {
    const [small, large] = [tenth[key], full[key]];
    if (small === undefined || large === undefined) return [];
    return [[label, format(small), format(large), small > 0 ? `${(large / small).toFixed(1)}x` : '']];
  };
  const seconds = (value: number): string => `${figure(value)} s`;
  return paragraphs(
    '### Scaling',
    table(
      ['mesh', 'A tenth', 'Full size', 'Growth'],
      [
        ...row('Cells', 'cells', whole),
        ...row('Elaboration', 'elaborationSeconds', seconds),
        ...row('Compilation', 'compileSeconds', seconds),
        ...row('Peak memory above an empty design', 'bytes', megabytes),
        ...row("Peak memory of Yosys's process, in all", 'yosysBytes', megabytes),
      ],
    ),
    'The target is growth like that of the cells.',
  );
}
