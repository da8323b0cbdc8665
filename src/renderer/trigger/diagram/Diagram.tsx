// The trigger as a state diagram, which is edited by dragging or by keys.
import { Maximize2, Plus, Workflow, ZoomIn, ZoomOut } from 'lucide-react';
import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { TriggerSearch } from '../../../shared/capture.ts';
import { formatCount, formatQuantity } from '../../../shared/format.ts';
import { branchesOf } from '../../../shared/trigger/syntax.ts';
import { Button, CommandButton } from '../../widgets/Button.tsx';
import { Empty } from '../../widgets/Empty.tsx';
import { Menu, MenuItem } from '../../widgets/Menu.tsx';
import { handleKeys } from '../../widgets/shortcuts.ts';
import type { Parsed } from '../builder/Builder.tsx';
import { ALWAYS } from '../edits/conditions.ts';
import {
  addBranch,
  addState,
  blocksOf,
  freshName,
  nextBranchOf,
  removeBlock,
  removeBranch,
  stateNames,
  withStates,
  type ActionParts,
} from '../edits/program.ts';
import { editText } from '../fields.tsx';
import { Inspector } from './Inspector.tsx';
import { layOut, nodeAt, type Point, type Size } from './layout.ts';
import { idOf, Picture, type Item } from './Picture.tsx';
import './diagram.css';

/** Fitting stops here, where the text is still readable. */
const SMALLEST_FIT = 0.72;
const LARGEST_FIT = 1.15;
/** Placing more would hold up typing. */
const MOST_PARTS = 200;

interface DiagramProps extends Parsed {
  present?: string;
  search?: TriggerSearch;
}

function Canvas({ text, program, present, search }: DiagramProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const inspector = useRef<HTMLElement>(null);
  const [room, setRoom] = useState<Size>({ width: 700, height: 380 });
  const [zoom, setZoom] = useState<number>();
  const [picked, setChosen] = useState<Item>();
  const [drag, setDrag] = useState<{ from: number; to?: Point }>();
  const [menuAt, setMenuAt] = useState<Point>();
  const blocks = blocksOf(program);
  const isEditable = program.language === 'states';
  const exists = ({ block, branch }: Item): boolean =>
    (branch ?? -1) < (blocks.at(block)?.branches.length ?? -1);
  const chosen = picked && exists(picked) ? picked : undefined;

  const counts = useMemo(
    () =>
      search && {
        states: search.states.map(({ samples }) => formatQuantity(samples, 'sample')),
        branches: search.branches.map(({ taken }) => (taken > 0 ? `${formatCount(taken)}×` : 'never')),
        taken: search.branches.map(({ taken }) => taken),
      },
    [search],
  );
  const drawings = useMemo(
    () => (['LR', 'TB'] as const).map((way) => layOut(text, program, way, counts)),
    [text, program, counts],
  );
  const fitOf = ({ width, height }: Size): number => Math.min(1, room.width / width, room.height / height);
  const drawing = fitOf(drawings[1]) > 1.1 * fitOf(drawings[0]) ? drawings[1] : drawings[0];
  const wholeFit = Math.min(LARGEST_FIT, room.width / drawing.width, room.height / drawing.height);
  const scale = zoom ?? Math.max(SMALLEST_FIT, wholeFit);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const observer = new ResizeObserver(() =>
      setRoom({ width: element.offsetWidth - 2, height: element.offsetHeight - 2 }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const chosenId = chosen && idOf(chosen);
  useEffect(() => {
    if (chosenId) document.getElementById(chosenId)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [chosenId]);

  const inspect = (): void =>
    void requestAnimationFrame(() => inspector.current?.querySelector('input')?.focus());
  const newName = freshName('state', stateNames(program));

  function newState(): void {
    editText((now) => addState(now, newName));
    setChosen({ block: program.states.length });
    inspect();
  }

  /** With no node, it leads to a new state. */
  function connect(from: number, to: number): void {
    const node = to < 0 ? undefined : drawing.nodes[to];
    if (node?.kind === 'always' && to !== from) return;
    const action: ActionParts =
      node?.kind === 'fire' ? { kind: 'trigger' } : { kind: 'goto', name: node?.name ?? newName };
    editText((now) => {
      const edited = addBranch(now, from, { condition: ALWAYS, actions: to === from ? [] : [action] });
      return node ? edited : addState(edited, newName);
    });
    const isShifted = !node && from >= program.states.length;
    setChosen({ block: from + (isShifted ? 1 : 0), branch: nextBranchOf(blocks[from]) });
    inspect();
  }

  function remove(): void {
    if (!chosen) return;
    const { block, branch } = chosen;
    editText((now) =>
      branch === undefined ? removeBlock(now, block) : removeBranch(now, { block, branch }),
    );
    setChosen({ block: branch === undefined ? Math.max(0, block - 1) : block });
  }

  function offerTargets(): void {
    const box = chosen && document.getElementById(idOf({ block: chosen.block }))?.getBoundingClientRect();
    if (box) setMenuAt({ x: box.left, y: box.bottom + 4 });
  }

  function move(by: number, isAmongAll: boolean): void {
    const items = blocks.flatMap(({ branches }, block): Item[] => [
      { block },
      ...(isAmongAll ? branches.map((_, branch) => ({ block, branch })) : []),
    ]);
    const here = chosen && idOf(isAmongAll ? chosen : { block: chosen.block });
    setChosen(
      here ? items.at((items.findIndex((item) => idOf(item) === here) + by) % items.length) : items[0],
    );
  }

  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, top } = svg.current!.getBoundingClientRect();
    return { x: (clientX - left) / scale, y: (clientY - top) / scale };
  }

  function press(event: PointerEvent): void {
    const from = nodeAt(drawing, pointOf(event));
    if (isEditable && event.button === 0 && from >= 0 && from < blocks.length) setDrag({ from });
  }

  /** A press becomes a drag when it leaves its node. */
  function follow(event: PointerEvent): void {
    const to = pointOf(event);
    if (!drag || event.buttons === 0 || (!drag.to && nodeAt(drawing, to) === drag.from)) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ ...drag, to });
  }

  function release(event: PointerEvent): void {
    if (drag?.to) connect(drag.from, nodeAt(drawing, pointOf(event)));
    setDrag(undefined);
  }

  const editingKeys = [
    { keys: ['N', 'Insert'], run: newState },
    { keys: ['T'], run: offerTargets },
    { keys: ['Enter', 'F2'], run: inspect },
    { keys: ['Delete', 'Backspace'], run: remove },
  ];
  const keys = [
    { keys: ['Left'], run: () => move(-1, false) },
    { keys: ['Right'], run: () => move(1, false) },
    { keys: ['Up'], run: () => move(-1, true) },
    { keys: ['Down'], run: () => move(1, true) },
    { keys: ['Escape'], run: () => (drag ? setDrag(undefined) : setChosen(undefined)) },
    ...(isEditable ? editingKeys : []),
  ];

  return (
    <div className="diagram">
      <div className="diagram-stage">
        <div className="diagram-tools">
          {isEditable && (
            <Button icon={Plus} onClick={newState}>
              Add a state
            </Button>
          )}
          <span className="grow" />
          <Button icon={ZoomOut} label="Smaller" onClick={() => setZoom(Math.max(0.2, scale / 1.25))} />
          <Button icon={ZoomIn} label="Larger" onClick={() => setZoom(Math.min(3, scale * 1.25))} />
          <Button
            icon={Maximize2}
            label="Fit the diagram"
            onClick={() => setZoom(wholeFit < SMALLEST_FIT ? wholeFit : undefined)}
          />
        </div>
        <div
          ref={scroller}
          data-main
          role="listbox"
          aria-label="State diagram"
          aria-activedescendant={chosenId}
          className={`diagram-scroller ${isEditable ? 'editable' : ''}`}
          tabIndex={0}
          onKeyDown={(event) => handleKeys(event, keys)}
          onPointerDown={press}
          onPointerMove={follow}
          onPointerUp={release}
          onDoubleClick={({ target }) =>
            isEditable && ((target as Element).closest('g') ? inspect() : newState())
          }
        >
          <svg
            ref={svg}
            role="none"
            width={drawing.width * scale}
            height={drawing.height * scale}
            viewBox={`0 0 ${drawing.width} ${drawing.height}`}
          >
            <Picture
              {...{ drawing, chosen, present, counts }}
              rubber={
                drag?.to && { from: drawing.nodes[drag.from], to: drag.to, over: nodeAt(drawing, drag.to) }
              }
              onChoose={setChosen}
            />
          </svg>
        </div>
      </div>
      <aside
        ref={inspector}
        aria-label="Chosen in the diagram"
        className="diagram-inspector"
        onKeyDown={({ key }) => key === 'Escape' && setTimeout(() => scroller.current?.focus())}
      >
        {isEditable && (
          <Inspector
            {...{ text, program, chosen }}
            onChoose={setChosen}
            onConnect={offerTargets}
            onRemove={remove}
          />
        )}
        {program.language === 'vivado' && (
          <>
            <p className="muted">This is a Vivado state machine, which is edited as text.</p>
            <CommandButton command="editTriggerText">Edit the text</CommandButton>
          </>
        )}
        {program.language === 'expression' && (
          <>
            <p className="muted">
              This trigger is one condition. With states it can count, time and remember.
            </p>
            <Button icon={Workflow} onClick={() => editText(withStates)}>
              Use states
            </Button>
          </>
        )}
      </aside>
      {menuAt && chosen && (
        <Menu label="Transition to" at={menuAt} onClose={() => setMenuAt(undefined)}>
          {drawing.nodes.map(({ kind, name }, to) => {
            const label = to === chosen.block ? 'Stay here' : kind === 'fire' ? name : `Go to ${name}`;
            return (
              (kind !== 'always' || to === chosen.block) && (
                <MenuItem key={to} label={label} onChoose={() => connect(chosen.block, to)} />
              )
            );
          })}
          <MenuItem label="Go to a new state" onChoose={() => connect(chosen.block, -1)} />
        </Menu>
      )}
    </div>
  );
}

export function Diagram(props: DiagramProps): ReactNode {
  if (props.program.states.length + branchesOf(props.program).length > MOST_PARTS) {
    return (
      <Empty icon={Workflow} title="This trigger is too large to draw">
        <p>A diagram holds {MOST_PARTS} states and branches. The rows and the text have no such limit.</p>
      </Empty>
    );
  }
  if (props.program.language !== 'expression' || props.program.always.length > 0)
    return <Canvas {...props} />;
  return (
    <Empty icon={Workflow} title="Draw a trigger as states">
      <p>A trigger waits in a state until one of its transitions holds. Drag from a state to draw one.</p>
      <div className="row">
        <Button data-main tone="primary" onClick={() => editText(withStates)}>
          Add the first state
        </Button>
        <CommandButton command="triggerFromTemplate">Start from a template…</CommandButton>
      </div>
    </Empty>
  );
}
