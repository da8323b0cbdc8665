// Times the waveform's frames in Chromium, through `serve`, while it pans and zooms at each level.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { chromium, type Page } from 'playwright-core';
import { writeProject } from '../../src/main/project/file.ts';
import { openProjectSchema } from '../../src/shared/project.ts';
import { OFFLINE_SWITCHES } from '../support/browser.ts';
import { SERVED_URL } from '../support/cli.ts';
import { findTool, root } from '../support/tools.ts';
import { NotMeasured } from './processes.ts';

export interface Frames {
  /** The share of the file that is in sight. */
  zoom: string;
  medianMs: number;
  worstMs: number;
}

const WIDTH = 1920;
/** The window is as tall as it takes to have every row in sight. */
const [ROW_PX, FRAME_PX] = [22, 480];
const OPENING_MILLISECONDS = 600_000;

async function urlIn(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const match = SERVED_URL.exec(line);
    if (match) return match[0];
  }
  throw new Error('serve ended without printing its address');
}

/** Runs in the page. Each level is four times closer than the last, until the view can go no closer. */
async function sweep(canvas: HTMLCanvasElement): Promise<number[][]> {
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  const { left, top, width } = canvas.getBoundingClientRect();
  const turn = async (deltaX: number, deltaY: number): Promise<void> => {
    canvas.dispatchEvent(
      new WheelEvent('wheel', { deltaX, deltaY, clientX: left + width / 2, clientY: top }),
    );
    await frame();
  };
  const settled = async (): Promise<string> => {
    do await frame();
    while (canvas.getAttribute('aria-busy') === 'true');
    return canvas.getContext('2d')!.getImageData(0, 0, canvas.width, rulerHeight).data.join();
  };
  const [panSteps, zoomSteps, zoomPerPixel, rulerHeight] = [12, 8, 0.003, 50];
  const levels: number[][] = [];
  canvas.dataset.timed = '';
  for (;;) {
    performance.clearMeasures('frame');
    for (const direction of [1, -1])
      for (let step = 0; step < panSteps; step++) await turn(direction * 24, 0);
    const before = await settled();
    for (let step = 0; step < zoomSteps; step++) await turn(0, -Math.log(4) / zoomPerPixel / zoomSteps);
    levels.push(performance.getEntriesByName('frame').map(({ duration }) => duration));
    if ((await settled()) === before) return levels;
  }
}

async function framesOf(page: Page, url: string, rows: number): Promise<Frames[]> {
  page.setDefaultTimeout(OPENING_MILLISECONDS);
  await page.goto(url);
  await page.locator(`#wave-row-${rows - 1}`).waitFor();
  const canvas = page.locator('canvas[aria-busy=false]');
  await canvas.waitFor();
  return (await canvas.evaluate(sweep)).map((durations, level) => {
    const sorted = durations.toSorted((one, other) => one - other);
    const zoom = level === 0 ? 'all' : `1/${(4 ** level).toLocaleString('en-US')}`;
    return { zoom, medianMs: sorted[sorted.length >> 1], worstMs: sorted[sorted.length - 1] };
  });
}

/** A frame includes turning its drawing into pixels, which is done without a graphics processor. */
export async function measureFrames(file: string, signals: string[]): Promise<Frames[]> {
  const executablePath = findTool('chromium');
  if (!executablePath) throw new NotMeasured('chromium is not installed');
  const folder = mkdtempSync(join(tmpdir(), 'overscope-frames-'));
  const project = join(folder, 'frames.overscope');
  const rows = signals.map((signal) => ({ signal }));
  await writeProject(project, openProjectSchema.parse({ waveform: file, waves: { rows } }));
  const command = [join(root, 'bin/overscope.js'), 'serve', '--no-open', '--port', '0', project];
  const server = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const url = await urlIn(server.stdout);
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', ...OFFLINE_SWITCHES] });
    try {
      const page = await browser.newPage({
        viewport: { width: WIDTH, height: FRAME_PX + signals.length * ROW_PX },
      });
      return await framesOf(page, url, signals.length);
    } finally {
      await browser.close();
    }
  } finally {
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}
