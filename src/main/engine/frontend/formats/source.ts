// Yosys's `src` attribute, such as `top.v:3.14-3.32|top.v:2.1-9.4`.
import type { Place } from '../../../../shared/problem.ts';

/** Turns a position as Yosys saw it into one in the user's file. */
export type Locate = (file: string, line: number, column?: number) => Place | undefined;

const POSITION = /^([^|]*?):(\d+)(?:\.(\d+))?(?:-[\d.]+)?(?:\||$)/;

export function parseSource(attribute: string | undefined, locate: Locate): Place | undefined {
  const match = attribute === undefined ? null : POSITION.exec(attribute);
  if (!match || match[2] === '0') return undefined;
  return locate(match[1], Number(match[2]), Number(match[3]) || undefined);
}
