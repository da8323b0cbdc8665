// `read_verilog` applies every `$readmemh` before every other initial write, so a loop that clears a memory
// would wipe the image that is read after it. This restores the order of the source.
import { ONE, parameterNumber, type Cell, type Module } from '../module.ts';

function precedes({ source: first }: Cell, { source: second }: Cell): boolean {
  if (!first?.line || !second?.line || first.file !== second.file) return false;
  return (first.line - second.line || (first.column ?? 0) - (second.column ?? 0)) < 0;
}

export function orderImages({ cells }: Module): void {
  const writes = cells.filter(({ type }) => type.startsWith('$meminit'));
  const priorityOf = (cell: Cell): number => parameterNumber(cell, 'PRIORITY');
  // An assignment is enabled through a wire, and an image by a constant.
  const isImage = ({ ports }: Cell): boolean => ports.EN[0] === ONE;
  const assignments = writes.filter((cell) => !isImage(cell));
  const images = writes.filter(isImage);
  images.forEach((image, position) => {
    const before = assignments.filter(
      (cell) => cell.parameters.MEMID === image.parameters.MEMID && precedes(cell, image),
    );
    const latest = before.reduce((highest, cell) => Math.max(highest, priorityOf(cell)), -1);
    if (latest >= 0) image.parameters.PRIORITY = latest + (position + 1) / (images.length + 1);
  });
}
