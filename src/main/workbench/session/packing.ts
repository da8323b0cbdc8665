// What a trace buffer holds, as the bytes of a file for the window to keep.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PackedCapture } from '../../../shared/api.ts';
import type { Capture } from '../../engine/trace/analyser.ts';
import { exportCapture } from '../../engine/trace/export.ts';
import { triggersOf } from '../../engine/trace/layout.ts';
import type { Subject } from '../../engine/trace/sampling.ts';
import { CAPTURE_EXTENSION } from '../kept-captures.ts';

/** Null if it has not triggered, or traces nothing. */
export async function packCapture(
  run: Omit<Subject, 'clocks'>,
  capture: Capture,
): Promise<PackedCapture | null> {
  if (capture.segments.length === 0 || capture.widths.size === 0) return null;
  const folder = mkdtempSync(join(tmpdir(), 'overscope-capture-'));
  try {
    const file = join(folder, `capture${CAPTURE_EXTENSION}`);
    await exportCapture(run, capture, file);
    return {
      bytes: new Uint8Array(readFileSync(file)),
      signals: [...capture.widths.keys()],
      samples: capture.segments.reduce((sum, { stamps }) => sum + stamps.length, 0),
      triggers: triggersOf(capture).map(({ cycle }) => cycle),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
