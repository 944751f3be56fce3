import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { DrawnNode } from "../../shared/protocol";
import type { Editor } from "../editing/editor";
import { arcCalled, nodeCalled } from "../editing/finding";
import { NameBox } from "../editing/NameBox";
import { Overlay } from "../editing/Overlay";
import { Pad, Palette } from "../editing/Pad";
import type { Pointer } from "../editing/pointer";
import { type ViewActions, ZOOM_STEP } from "../editing/useKeys";
import { boxesOf, known } from "../layout/scene";
import { focusPicture } from "./focus";
import type { Marks } from "./marks";
import { Minimap } from "./Minimap";
import { NetView } from "./NetView";
import { NodeCard } from "./NodeCard";
import { Button } from "./widgets";

/** Long enough for the pointer to pause on a node before a click. */
const HOVER_DELAY_MS = 800;
/** Long enough to cross the gap between a node and its card. */
const LEAVE_DELAY_MS = 500;

const CURSORS = { node: "move", rim: "crosshair", arc: "pointer", handle: "move" };

interface Props {
  editor: Editor;
  pointer: Pointer;
  view: ViewActions;
  marks: Marks;
  /** The node whose card is open. */
  carded: string | undefined;
  isStale: boolean;
  /** More for the card of a node that is not in the text. */
  aboutNode: (node: DrawnNode) => ComponentChildren;
  onPick: (node: DrawnNode) => void;
  onTidy: () => void;
  children: ComponentChildren;
}

/** What a screen reader says of the selection. */
function spoken({ stage: { scene }, selection }: Editor): string {
  const [id] = selection;
  const [node, arc] = scene && selection.length === 1 ? [nodeCalled(scene, id), arcCalled(scene, id)] : [];
  const several = selection.length > 1 ? `${selection.length} selected` : "";
  return node ? `${node.kind} ${node.label}` : arc ? `arc from ${arc.source} to ${arc.target}` : several;
}

/** The picture, with all that floats over it. */
export function Canvas({
  editor,
  pointer,
  view,
  marks,
  carded,
  isStale,
  aboutNode,
  onPick,
  onTidy,
  children,
}: Props): JSX.Element {
  const { stage } = editor;
  const { scene, camera } = stage;
  const svg = useRef<SVGSVGElement>(null);
  const layer = useRef<SVGGElement>(null);
  const timer = useRef<number | undefined>(undefined);
  const closeCard = (): void => {
    clearTimeout(timer.current);
    view.showCard(undefined);
  };
  /** A card that opened by itself would be in the way of whoever is drawing or playing. */
  const followHover = (): void => {
    const { hover, isDragging } = pointer;
    const id = hover?.part === "node" && editor.selection.length === 0 && !stage.isPlayed ? hover.node.id : undefined;
    clearTimeout(timer.current);
    if (id !== undefined || editor.selection.length === 0) {
      timer.current = window.setTimeout(() => view.showCard(id), id === undefined ? LEAVE_DELAY_MS : HOVER_DELAY_MS);
    }
    const cursor = isDragging ? "default" : hover ? CURSORS[hover.part] : "default";
    svg.current?.style.setProperty("cursor", !stage.isEditable && hover ? "pointer" : cursor);
  };
  useLayoutEffect(() => {
    if (svg.current && layer.current) {
      camera.attach(svg.current, layer.current);
    }
    const ends = [camera.subscribe(closeCard), pointer.subscribe(followHover)];
    return () => ends.forEach((end) => end());
  }, []);
  useEffect(closeCard, [scene?.signature, stage.isCurrent, editor.selection]);

  const picture = useMemo(() => scene && <NetView scene={scene} marks={marks} />, [scene, marks]);
  const cardNode = scene && nodeCalled(scene, carded);
  return (
    <div class={isStale ? "canvas stale" : "canvas"} aria-busy={editor.isBusy || !stage.isDrawn}>
      <svg
        ref={svg}
        class="picture"
        tabindex={0}
        role="application"
        aria-label="Net diagram. Enter selects the start, and the arrow keys follow the arcs."
        onPointerDown={(event) => {
          closeCard();
          focusPicture();
          pointer.press(event, onPick);
        }}
        onPointerMove={(event) => pointer.pass(event)}
        onPointerLeave={() => pointer.pass(undefined)}
        onClick={() => pointer.click()}
        onDblClick={(event) => pointer.doubleClick(event)}
      >
        <g ref={layer} class="layer">
          {picture}
        </g>
      </svg>
      <span class="spoken" aria-live="polite">
        {spoken(editor)}
      </span>
      {scene && <Overlay editor={editor} pointer={pointer} scene={scene} marks={marks} picture={layer} />}
      {scene && cardNode && (
        <div
          onPointerEnter={() => clearTimeout(timer.current)}
          onPointerLeave={followHover}
          onKeyDown={({ key }) => {
            if (key === "Escape") {
              closeCard();
              focusPicture();
            }
          }}
        >
          <NodeCard
            key={cardNode.id}
            node={cardNode}
            drawing={scene.drawing}
            anchor={camera.onScreen(known(scene.shapes, cardNode.id).body)}
            keptClear={boxesOf(scene, [...marks.blamed, ...marks.blocking, ...marks.between]).map((box) =>
              camera.onScreen(box),
            )}
            view={camera.size}
            isInText={stage.isCurrent}
            onClose={closeCard}
          >
            {aboutNode(cardNode)}
          </NodeCard>
        </div>
      )}
      {scene && <Minimap scene={scene} marks={marks} camera={camera} />}
      {scene && stage.isEditable && !cardNode && <Pad editor={editor} pointer={pointer} scene={scene} view={view} />}
      {scene && stage.isEditable && <Palette editor={editor} pointer={pointer} scene={scene} onTidy={onTidy} />}
      {scene && editor.naming && (
        <NameBox key={editor.naming.key} editor={editor} scene={scene} naming={editor.naming} />
      )}
      <div class="zoom">
        <Button icon="zoom-in" title="Zoom in (+)" onClick={() => camera.zoomBy(ZOOM_STEP)} />
        <Button icon="zoom-out" title="Zoom out (-)" onClick={() => camera.zoomBy(1 / ZOOM_STEP)} />
        <Button icon="screen-full" title="Fit the whole net (0)" onClick={view.fit} />
      </div>
      {children}
    </div>
  );
}
