// The parameters of the top module that a project may set, with their defaults.
import type { ParameterInfo } from '../../../shared/design.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import { expandFileLists } from '../../engine/frontend/file-list.ts';
import { isNetlistFile } from '../../engine/frontend/netlist-files.ts';
import { Reads } from '../../engine/frontend/reads.ts';
import { parametersOf } from '../../engine/frontend/verilog/outline.ts';
import { survey } from '../../engine/frontend/verilog/survey.ts';
import {
  afterDimensions,
  afterGroup,
  isOpening,
  nameOf,
  spelling,
  textAt,
  type Token,
} from '../../engine/frontend/verilog/tokens.ts';

/** A name is declared before it is assigned or compared, so its first `=` is the declaration's. */
function defaultOf(tokens: Token[], name: string): string {
  const declared = tokens.findIndex(
    (token, index) => nameOf(token) === name && textAt(tokens, afterDimensions(tokens, index + 1)) === '=',
  );
  if (declared < 0) return '';
  const start = afterDimensions(tokens, declared + 1) + 1;
  let end = start;
  while (!/^[,;)]?$/.test(textAt(tokens, end)))
    end = isOpening(tokens[end].text) ? afterGroup(tokens, end) : end + 1;
  return spelling(tokens.slice(start, end)).trim();
}

export async function topParameters(design: DesignSettings): Promise<ParameterInfo[]> {
  const reads = new Reads();
  const { sources } = expandFileLists(design, reads);
  if (sources.files.some(isNetlistFile)) return [];
  const { top } = await survey({ sources, reads }, 'SYNTHESIS' in sources.defines);
  if (!top) return [];
  return [...parametersOf(top)]
    .filter(([, canBeSet]) => canBeSet)
    .map(([name]) => ({ name, defaultValue: defaultOf(top.tokens, name) }));
}
