// The buttons beside the selection, and those that are always there.
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { DrawnNode, NodeKind, Refinement } from "../../shared/protocol";
import { type Box, boxAround, grown, overlap, union } from "../layout/geometry";
import { boxesOf, type Scene } from "../layout/scene";
import { useStores } from "../store";
import { focusPicture } from "../view/focus";
import type { Size } from "../view/framing";
import { Icon } from "../view/widgets";
import * as commands from "./commands";
import type { Editor } from "./editor";
import { arcCalled, type LaidArc, nodeCalled } from "./finding";
import { Glyph } from "./glyphs";
import type { Pointer } from "./pointer";
import { connectTool, createTool } from "./tools";
import type { ViewActions } from "./useKeys";

/** From the selection, in pixels. It leaves the rim free, from which arcs are drawn. */
const PAD_GAP = 14;

const REFINEMENTS: Record<Refinement, string> = {
  step: "Insert a step (S)",
  alternative: "Add an alternative (A)",
  parallel: "Add a parallel branch (B)",
  repeat: "Allow repeating (R)",
};

interface ActionProps {
  title: string;
  icon: JSX.Element;
  /** With `onPress`, only for the keyboard. */
  onClick: () => void;
  /** Starts a drag. */
  onPress?: (event: PointerEvent) => void;
  startsRow?: boolean;
}

function Action({ title, icon, onClick, onPress, startsRow = false }: ActionProps): JSX.Element {
  return (
    <button
      type="button"
      class={startsRow ? "next-row" : undefined}
      title={title}
      aria-label={title}
      // The focus stays in the box for a name: handing that in now could move the button from under the pointer.
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={(event) => {
        if (onPress && event.button === 0) {
          focusPicture();
          onPress(event);
        }
      }}
      onClick={({ detail }) => {
        if (onPress === undefined || detail === 0) {
          focusPicture();
          onClick();
        }
      }}
    >
      {icon}
    </button>
  );
}

interface Props {
  editor: Editor;
  pointer: Pointer;
  scene: Scene;
}

export function Palette({ editor, pointer, scene, onTidy }: Props & { onTidy: () => void }): JSX.Element {
  const source = (kind: NodeKind): JSX.Element => (
    <Action
      title={`Add a ${kind}: drag it into the picture or onto an arc`}
      icon={<Glyph name={kind} />}
      onPress={(event) => pointer.begin(createTool(editor, scene, kind), event)}
      onClick={() => {
        editor.select([]);
        commands.add(editor, kind);
      }}
    />
  );
  return (
    <div class="palette" role="toolbar" aria-label="Palette">
      {source("place")}
      {source("transition")}
      <Action title="Tidy up: write an automatic layout to the file" icon={<Icon name="wand" />} onClick={onTidy} />
    </div>
  );
}

function Delete({ editor }: { editor: Editor }): JSX.Element {
  return <Action title="Delete (Del)" icon={<Icon name="trash" />} onClick={() => commands.remove(editor)} />;
}

function NodeActions({
  editor,
  pointer,
  scene,
  view,
  node,
}: Props & { view: ViewActions; node: DrawnNode }): JSX.Element {
  const { opens } = node;
  if (node.missing) {
    return (
      <>
        <Action
          title={`Create this ${node.kind}`}
          icon={<Icon name="add" />}
          onClick={() => commands.createMissing(editor, node)}
        />
        <Delete editor={editor} />
      </>
    );
  }
  return (
    <>
      <Action
        title="Append a transition (T)"
        icon={<Glyph name="nextTransition" />}
        onClick={() => commands.add(editor, "transition")}
      />
      <Action
        title="Append a place (P)"
        icon={<Glyph name="nextPlace" />}
        onClick={() => commands.add(editor, "place")}
      />
      <Action
        title="Connect (C)"
        icon={<Glyph name="connect" />}
        onPress={(event) => pointer.begin(connectTool(editor, scene, node), event)}
        onClick={() => view.search("connect")}
      />
      <Action
        title="Details and repairs (Space)"
        icon={<Icon name="lightbulb" />}
        onClick={() => view.showCard(node.id)}
      />
      <Delete editor={editor} />
      {node.refinements.map((kind, index) => (
        <Action
          key={kind}
          title={REFINEMENTS[kind]}
          icon={<Glyph name={kind} />}
          startsRow={index === 0}
          onClick={() => commands.refine(editor, kind)}
        />
      ))}
      {opens !== null && (
        <Action
          title="Open the subprocess (Enter)"
          icon={<Icon name="arrow-down" />}
          onClick={() => commands.showPage(editor, opens)}
        />
      )}
    </>
  );
}

function ArcActions({ editor, arc }: { editor: Editor; arc: LaidArc }): JSX.Element {
  return (
    <>
      <Action
        title="Insert a transition (T)"
        icon={<Glyph name="nextTransition" />}
        onClick={() => commands.add(editor, "transition")}
      />
      {arc.bends.length > 0 && (
        <Action title="Straighten" icon={<Glyph name="straighten" />} onClick={() => commands.straighten(editor)} />
      )}
      <Delete editor={editor} />
    </>
  );
}

/** The spot beside `anchor` that is in view and hides the fewest nodes. All in pixels. */
function bestSpot(anchor: Box, { width, height }: Size, view: Size, nodes: Box[]): Box {
  const { x, y, width: across, height: down } = grown(anchor, PAD_GAP);
  const [middle, level] = [x + (across - width) / 2, y + (down - height) / 2];
  const corners: [number, number][] = [
    [middle, y - height],
    [x + across, level],
    [middle, y + down],
    [x - width, level],
    [x + across, y - height],
    [x - width, y - height],
    [x + across, y + down],
    [x - width, y + down],
  ];
  const spots = corners.map(([left, top]) => ({
    x: Math.max(Math.min(left, view.width - width), 0),
    y: Math.max(Math.min(top, view.height - height), 0),
    width,
    height,
  }));
  const cost = (spot: Box): number =>
    overlap(spot, anchor) ? nodes.length + 1 : nodes.filter((node) => overlap(spot, node)).length;
  return spots.reduce((best, spot) => (cost(spot) < cost(best) ? spot : best));
}

export function Pad({ editor, pointer, scene, view }: Props & { view: ViewActions }): JSX.Element | null {
  const { selection, stage } = editor;
  const { camera } = stage;
  useStores(camera, pointer, editor);
  const pad = useRef<HTMLDivElement>(null);
  const only = selection.length === 1 ? selection[0] : undefined;
  const [node, arc] = [nodeCalled(scene, only), arcCalled(scene, only)];
  const boxes = pointer.isDragging ? [] : arc ? [boxAround(commands.middleOf(arc), 8, 8)] : boxesOf(scene, selection);
  const isShown = boxes.length > 0 && overlap(union(boxes), camera.sight);
  useLayoutEffect(() => {
    if (pad.current) {
      const size = { width: pad.current.offsetWidth, height: pad.current.offsetHeight };
      const nodes = Array.from(scene.shapes.values(), ({ body }) => camera.onScreen(body));
      const { x, y } = bestSpot(camera.onScreen(union(boxes)), size, camera.size, nodes);
      pad.current.style.translate = `${x}px ${y}px`;
    }
  });
  if (!isShown) {
    return null;
  }
  return (
    <div ref={pad} class="pad" role="toolbar" aria-label="Pad">
      {node && <NodeActions editor={editor} pointer={pointer} scene={scene} view={view} node={node} />}
      {arc && <ArcActions editor={editor} arc={arc} />}
      {only === undefined && (
        <>
          <Action title="Duplicate (Ctrl+D)" icon={<Icon name="copy" />} onClick={() => commands.duplicate(editor)} />
          <Delete editor={editor} />
        </>
      )}
    </div>
  );
}
