// The floor plan: a canvas to zoom and pan, the name of what is under the pointer, and a legend of layers to toggle.
import { pointer, select, zoom, zoomIdentity, zoomTransform, type ZoomBehavior } from 'd3';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import { LAYERS, type FloorPlan, type Layer } from '../../shared/floor-plan.ts';
import { formatQuantity } from '../../shared/format.ts';
import { lightSignal, useOverlay } from '../store/overlay.ts';
import { useTheme } from '../store/theme.ts';
import { useQuery } from '../store/useQuery.ts';
import { Button } from '../widgets/Button.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { LAYER_STYLES, NAME_PIXELS, paintPlan } from './paintPlan.ts';
import { bandsOf, labelAt, type Camera, type Scene } from './scene.ts';
import { useSize, type Size } from './useSize.ts';

export const PLAN_KEYS = [
  { keys: ['Left', 'Right', 'Up', 'Down'], label: 'Pan' },
  { keys: ['Plus', '-'], label: 'Zoom in, out' },
  { keys: ['0'], label: 'Show the whole device' },
  { keys: ['Escape'], label: 'Light no signal' },
];

const [ZOOM_STEP, PAN_PIXELS, MOST_ZOOM] = [1.6, 60, 120];
const NOTHING_LIT: number[] = [];

/** Unzoomed, the whole device is in the middle. */
function cameraOf(canvas: HTMLCanvasElement, plan: FloorPlan, { width, height }: Size): Camera {
  const { x, y, k } = zoomTransform(canvas);
  const margins = plan.regions.length > 0 ? 3 * NAME_PIXELS : 0;
  const fit = Math.min((width - margins) / plan.width, (height - margins) / plan.height);
  return {
    left: x + (k * (width - fit * (plan.width - 1))) / 2,
    top: y + (k * (height + fit * (plan.height - 1))) / 2,
    scale: k * fit,
  };
}

function Legend({ plan, turn, hidden }: Scene): ReactNode {
  const present = useMemo(() => new Set([...plan.blocks.layers, ...plan.wires.layers]), [plan]);
  const ofTurn: Partial<Record<Layer, number>> = {
    paths: turn?.paths.length,
    trigger: turn?.trigger.routes.length,
  };
  const toggle = (layer: Layer): void =>
    useOverlay.setState({
      hidden: hidden.includes(layer) ? hidden.filter((each) => each !== layer) : [...hidden, layer],
    });
  return (
    <div role="group" aria-label="Layers" className="overlay-legend">
      {(Object.keys(LAYER_STYLES) as Layer[])
        .filter((layer) => present.has(LAYERS.indexOf(layer)) || ofTurn[layer])
        .map((layer) => (
          <button
            key={layer}
            type="button"
            aria-pressed={!hidden.includes(layer)}
            title="Show or hide"
            onClick={() => toggle(layer)}
          >
            <span style={{ color: `var(${LAYER_STYLES[layer].token})` }} />
            {LAYER_STYLES[layer].name}
          </button>
        ))}
    </div>
  );
}

export function FloorPlanView({ plan }: { plan: FloorPlan }): ReactNode {
  const turn = useOverlay((state) => (state.tab === 'turn' ? state.turn?.plan : undefined));
  const [signal, hidden] = [useOverlay(({ lit }) => lit), useOverlay((state) => state.hidden)];
  const isDark = useTheme((theme) => theme.isDark);
  const answer = useQuery('turnPaths', turn && signal ? { signal } : undefined, turn);
  const lit = turn && signal && answer ? answer.result : NOTHING_LIT;
  const bands = useMemo(() => bandsOf(plan), [plan]);
  const scene = useMemo(() => ({ plan, bands, turn, lit, hidden }), [plan, bands, turn, lit, hidden]);
  const [frame, size] = useSize();
  const [hovered, setHovered] = useState<string>();
  const [behaviour] = useState<ZoomBehavior<HTMLCanvasElement, unknown>>(() =>
    zoom<HTMLCanvasElement, unknown>().scaleExtent([1, MOST_ZOOM]),
  );
  const canvas = useRef<HTMLCanvasElement>(null);
  const selection = (): ReturnType<typeof select<HTMLCanvasElement, unknown>> => select(canvas.current!);

  const paint = useEffectEvent(() => {
    if (canvas.current) paintPlan(canvas.current, size, scene, cameraOf(canvas.current, plan, size));
  });
  useEffect(() => paint(), [scene, size, isDark]);
  useEffect(() => {
    let request = 0;
    behaviour.on('zoom', () => {
      cancelAnimationFrame(request);
      request = requestAnimationFrame(() => paint());
    });
    behaviour(select(canvas.current!));
    return () => cancelAnimationFrame(request);
  }, [behaviour]);
  useEffect(() => {
    behaviour.translateExtent([
      [0, 0],
      [size.width, size.height],
    ]);
  }, [behaviour, size]);

  const zoomBy = (factor: number) => () => behaviour.scaleBy(selection(), factor);
  const showWhole = (): void => behaviour.transform(selection(), zoomIdentity);
  const panBy = (across: number, down: number) => () => {
    const step = PAN_PIXELS / zoomTransform(canvas.current!).k;
    behaviour.translateBy(selection(), -across * step, -down * step);
  };
  const litText =
    turn && answer && signal === answer.request.signal
      ? `${signal}: ${lit.length > 0 ? formatQuantity(lit.length, 'path') : 'no path in this turn'}`
      : undefined;

  return (
    <div className="overlay-plan">
      <div className="row tight overlay-caption">
        <span
          role="status"
          aria-label="Floor plan"
          className={`clip grow ${(hovered ?? litText) ? '' : 'muted'}`}
        >
          {hovered ?? litText ?? 'Scroll to zoom, drag to pan, point to name'}
        </span>
        <Button icon={ZoomOut} label="Zoom the floor plan out" onClick={() => zoomBy(1 / ZOOM_STEP)()} />
        <Button icon={ZoomIn} label="Zoom the floor plan in" onClick={() => zoomBy(ZOOM_STEP)()} />
        <Button icon={Maximize} label="Show the whole device" onClick={showWhole} />
      </div>
      <div ref={frame} className="overlay-canvas">
        <canvas
          ref={canvas}
          role="img"
          aria-label="Floor plan"
          tabIndex={0}
          onPointerDown={({ currentTarget }) => currentTarget.focus()}
          onPointerMove={({ currentTarget, nativeEvent, buttons }) => {
            const [[x, y], { left, top, scale }] = [
              pointer(nativeEvent, currentTarget),
              cameraOf(currentTarget, plan, size),
            ];
            if (buttons === 0) setHovered(labelAt(scene, (x - left) / scale, (top - y) / scale, scale));
          }}
          onPointerLeave={() => setHovered(undefined)}
          onKeyDown={(event) =>
            handleKeys(event, [
              { keys: ['Left'], run: panBy(-1, 0) },
              { keys: ['Right'], run: panBy(1, 0) },
              { keys: ['Up'], run: panBy(0, -1) },
              { keys: ['Down'], run: panBy(0, 1) },
              { keys: ['Plus', '='], run: zoomBy(ZOOM_STEP) },
              { keys: ['-'], run: zoomBy(1 / ZOOM_STEP) },
              { keys: ['0'], run: showWhole },
              { keys: ['Escape'], run: () => lightSignal(undefined) },
            ])
          }
        />
      </div>
      <Legend {...scene} />
    </div>
  );
}
