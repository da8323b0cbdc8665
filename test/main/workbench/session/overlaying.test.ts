// Overlays through the window's API, on one design whose values can be worked out by hand.
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createSession } from '../../../../src/main/workbench/session/session.ts';
import { bandsOf, labelAt } from '../../../../src/renderer/overlay/scene.ts';
import { totalsOf } from '../../../../src/shared/coverage.ts';
import { LAYERS } from '../../../../src/shared/floor-plan.ts';
import { overlaySettingsSchema } from '../../../../src/shared/overlay.ts';
import { triggerSchema } from '../../../../src/shared/project.ts';
import { projectIn } from '../../../support/start.ts';
import { parseVcd } from '../../../support/vcd.ts';

/** In cycle n, `count` is n modulo 256. Nothing reads `mixed`, so it gets no wire. */
const DESIGN = `module top (input clk, input [5:0] address, output reg [7:0] count = 0, output reg never = 0, output [7:0] kept);
  reg [7:0] log[0:63];
  wire [1:0] mixed = count[1:0] ^ count[7:6];
  assign kept = log[address];
  always @(posedge clk) begin
    count <= count + 1;
    log[count[5:0]] <= count;
    if (count == 200) never <= 1;
  end
endmodule
`;
const trigger = triggerSchema.parse({ name: 'ten', condition: 'count == 10', depth: 4, pre: 1 });
const settings = overlaySettingsSchema.parse({ keep: 'registers', coverage: true, buffers: 1 });

describe('an overlay in a session', () => {
  const folder = mkdtempSync(join(tmpdir(), 'overscope-'));
  const listeners = new Set();
  const session = createSession((event) => listeners.forEach((listener) => listener(event)));
  const stages = new Set();
  let view;

  function build(text = DESIGN) {
    writeFileSync(join(folder, 'design.v'), text);
    const { design, run } = projectIn(folder);
    return session.build({ design, run });
  }
  /** It is closed first, so that the edit is not also seen by the watcher. */
  const rebuild = (text) => (session.close({}), build(text));
  async function capture(reconfiguration, cycles = 1000) {
    const { captured, ...run } = await session.captureThroughOverlay({ reconfiguration, cycles });
    const changes = captured && parseVcd(gunzipSync(captured.bytes).toString());
    const valuesOf = (name) => changes.get(`top.${name}`).map(([, digits]) => parseInt(digits, 2));
    return { ...run, triggers: captured?.triggers, valuesOf };
  }
  const cancelAtProgress = () =>
    listeners.add(function cancel({ name }) {
      if (name === 'progress' && listeners.delete(cancel)) session.pause({ only: 'work' });
    });
  const count = ({ layers }, layer) => layers.filter((each) => LAYERS[each] === layer).length;

  beforeAll(async () => {
    await build();
    listeners.add(({ name, payload }) => name === 'progress' && payload && stages.add(payload.label));
    view = await session.buildOverlay(settings);
    listeners.clear();
  });
  afterAll(() => {
    session.close({});
    rmSync(folder, { recursive: true });
  });

  it('names its stages, and draws as much as its summary counts', () => {
    const { plan, summary } = view;
    expect([...stages]).toEqual(expect.arrayContaining(['Synthesising', 'Placing', 'Routing']));
    expect([
      count(plan.blocks, 'logic'),
      count(plan.blocks, 'memories'),
      count(plan.blocks, 'pads'),
      count(plan.wires, 'wires'),
    ]).toEqual(['elements', 'memories', 'pads', 'wires'].map((key) => summary.usage[key].used));
    expect(plan.labels).toEqual(expect.arrayContaining(['Input pad: address[5]', 'Output pad: never']));
    expect(Math.min(count(plan.wires, 'trees'), count(plan.blocks, 'cells'))).toBeGreaterThan(0);
  });

  it('leads each path from the element of its bit to a buffer, at right angles', () => {
    const { plan } = session.takeTurn({ signals: ['count'], trigger });
    const scene = { plan: view.plan, bands: bandsOf(view.plan), turn: plan, lit: [], hidden: [] };
    expect(plan.paths).toHaveLength(8);
    for (const { label, points } of plan.paths) {
      const [, bit, buffer] = /^Path of (count\[\d\]) to pin \d+ of trace buffer (\d+)$/.exec(label);
      expect(labelAt(scene, points[0], points[1], 100)).toBe(`Logic: ${bit}`);
      expect(labelAt(scene, points.at(-2), points.at(-1), 100)).toBe(`Trace buffer ${buffer}`);
      for (let at = 2; at < points.length; at += 2)
        expect(points[at] === points[at - 2] || points[at + 1] === points[at - 1]).toBe(true);
    }
    const read = plan.trigger.routes.flatMap(({ label }) => /count\[\d\]/.exec(label) ?? []);
    expect(new Set(read).size).toBe(8);
  });

  it('sums up in its bands every tile of every wire', () => {
    const { boxes, layers } = view.plan.wires;
    const lengthOf = (at) => Math.round(boxes[at + 2] - boxes[at] + boxes[at + 3] - boxes[at + 1]);
    expect(bandsOf(view.plan).labels.reduce((sum, wires) => sum + wires, 0)).toBe(
      layers.reduce((sum, _, wire) => sum + lengthOf(4 * wire), 0),
    );
  });

  it('says what became of each signal, and lights what a recomputed bit comes from', () => {
    const { signals, plan } = session.takeTurn({
      signals: ['mixed', 'log[3]'],
      rows: ['=1 + 1', 'gone', 'never'],
    });
    expect(signals).toEqual([
      { name: 'mixed', bits: 2, recomputed: 2, blocked: 0, reasons: [] },
      { name: 'log[3]', bits: 8, recomputed: 0, blocked: 8, reasons: ['memory'] },
      { name: 'never', bits: 1, recomputed: 0, blocked: 0, reasons: [] },
    ]);
    const lit = (signal) => session.turnPaths({ signal }).map((path) => plan.paths[path].label.split(' ')[2]);
    expect(lit('mixed[1]').sort()).toEqual(['count[1]', 'count[7]']);
    expect([lit('never'), lit('count[3]'), lit('gone')]).toEqual([['never'], [], []]);
    expect(() => session.captureThroughOverlay({ reconfiguration: 'static', cycles: 9 })).toThrow(
      'a trigger',
    );
  });

  it('cuts a window to what a buffer holds, and says what a trigger ran out of', () => {
    const turn = (more) =>
      session.takeTurn({ signals: ['count'], trigger: { ...trigger, ...more }, method: 'triangular' });
    const cuts = (more) =>
      turn(more).report.warnings.filter(({ message }) => message.includes('depth is cut'));
    expect([cuts({}).length, cuts({ depth: 1e6, pre: 999_999, segments: 2 }).length]).toEqual([0, 1]);
    expect(() => turn({ condition: '$past(count, 2) == 3' })).toThrow(/flip-flops, and the bank has 8/);
  });

  it("captures from the board, which a fault in the window's run does not reach", async () => {
    await session.inject({ faults: ['stuck0:count[1]'] });
    session.takeTurn({ signals: ['count', 'mixed'], trigger });
    const { triggers, valuesOf, isComplete } = await capture('static');
    await session.stopInjecting({});
    expect([triggers, valuesOf('count'), valuesOf('mixed'), isComplete]).toEqual([
      [10],
      [9, 10, 11, 12],
      [1, 2, 3, 0],
      true,
    ]);
  });

  it("keeps the board's state through a dynamic load, even after a rebuild, but not a static one", async () => {
    expect(session.takeTurn({ signals: ['count', 'mixed'], trigger }).report.bitsChanged).toBe(0);
    await capture('static');
    await rebuild();
    expect((await capture('dynamic')).triggers).toEqual([266]);
    expect(await capture('static', 5)).toMatchObject({ from: 0, to: 5, triggers: undefined });
  });

  it('charts more matches with more trees, and covers the arms that were taken', async () => {
    const [{ clock, curves }] = await session.matchOverlay({});
    expect([clock, curves.map(({ connectivity }) => connectivity)]).toEqual(['clk', [1, 2, 4, 8, 16]]);
    expect(curves[4].points.at(-1).matched).toBeGreaterThanOrEqual(curves[0].points.at(-1).matched);
    const covered = async (cycles) =>
      totalsOf({ ...(await session.coverThroughOverlay({ cycles })), toggles: [] }).arms;
    expect([await covered(100), await covered(300)]).toEqual([
      { covered: 1, total: 2 },
      { covered: 2, total: 2 },
    ]);
  });

  it('keeps the open overlay when a build or a capture is cancelled', async () => {
    cancelAtProgress();
    expect(await session.buildOverlay(settings)).toBe('cancelled');
    session.takeTurn({
      signals: ['count'],
      trigger: { ...trigger, condition: 'never && count == 200 && address == 1' },
    });
    cancelAtProgress();
    expect(await session.captureThroughOverlay({ reconfiguration: 'static', cycles: 1e12 })).toBe(
      'cancelled',
    );
  });

  it.skipIf(process.platform === 'win32')('opens nothing as a port but a serial device', () => {
    const [plain, link] = [join(folder, 'design.v'), join(folder, 'ttyUSB0')];
    symlinkSync(plain, link);
    const over = (port) => () =>
      session.captureThroughOverlay({ reconfiguration: 'static', cycles: 9, port });
    for (const port of [plain, link, folder]) expect(over(port)).toThrow('not a serial port, such as');
    expect(over(join(folder, 'none'))).toThrow('there is no such serial port');
  });

  it('saves an overlay with its turn, and refuses it once the source has changed', async () => {
    const [path, turn] = [join(folder, 'saved'), { signals: ['count'], trigger }];
    session.takeTurn(turn);
    await session.saveOverlay({ path });
    session.closeOverlay({});
    expect(() => session.takeTurn(turn)).toThrow('no overlay is open');
    expect(session.openOverlay({ path }).plan).toEqual(view.plan);
    expect([session.takeTurn(turn).report.bitsChanged, session.checkOverlay({})]).toEqual([0, []]);

    await rebuild(DESIGN.replace('200', '201'));
    const reason = 'design.v is not as it was';
    expect(session.checkOverlay({})[0].message).toContain(reason);
    expect(() => session.takeTurn(turn)).toThrow(reason);
    expect(() => session.captureThroughOverlay({ reconfiguration: 'dynamic', cycles: 9 })).toThrow(reason);
    expect(() => session.coverThroughOverlay({ cycles: 9 })).toThrow(reason);
    expect(() => session.openOverlay({ path })).toThrow(reason);
  });

  it('writes a generic overlay, opens it again, and takes turns within what it probes', async () => {
    const path = join(folder, 'generic');
    const { summary } = await session.buildGenericOverlay({ path, signals: ['count'], samples: 32 });
    expect(summary.sources.filter((file) => !existsSync(join(path, file)))).toEqual([]);
    session.closeOverlay({});
    expect(session.openOverlay({ path })).toEqual({ summary, folder: path });
    const turn = { signals: ['mixed', 'never'], trigger: { ...trigger, depth: 100 } };
    const { signals, report } = session.takeTurn(turn);
    expect(signals).toEqual([
      { name: 'mixed', bits: 2, recomputed: 2, blocked: 0, reasons: [] },
      { name: 'never', bits: 1, recomputed: 0, blocked: 1, reasons: ['unprobed'] },
    ]);
    expect(report.warnings.at(-1).message).toContain('depth is cut to 32');
    expect(session.takeTurn(turn).report.bitsChanged).toBe(0);
    await expect(session.saveBitstream({ path: join(folder, 'top.bin') })).rejects.toThrow('a generic one');
  });
});
