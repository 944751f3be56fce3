import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { DrawnNode } from "../../shared/protocol";
import { moved } from "../layout/geometry";
import { known, type Scene } from "../layout/scene";
import type { Camera } from "./camera";
import { whole } from "./framing";
import type { Marks } from "./marks";
import { Minimap } from "./Minimap";
import { NetView } from "./NetView";
import { NodeCard } from "./NodeCard";
import { Button } from "./widgets";

const HOVER_DELAY_MS = 350;
const ZOOM_STEP = 1.35;
const PAN_STEP = 60;

interface Props {
  scene: Scene | undefined;
  marks: Marks;
  camera: Camera;
  /** Whether the picture is that of the text as it is now. */
  isCurrent: boolean;
  isStale: boolean;
  onPick: (node: DrawnNode) => void;
  children: ComponentChildren;
}

/** The picture, with what the pointer and the keys do to it. */
export function Canvas({ scene, marks, camera, isCurrent, isStale, onPick, children }: Props): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const layer = useRef<SVGGElement>(null);
  const timer = useRef<number | undefined>(undefined);
  const [pointed, setPointed] = useState<string>();
  const closeCard = (): void => {
    clearTimeout(timer.current);
    setPointed(undefined);
  };
  useLayoutEffect(() => {
    if (svg.current && layer.current) {
      camera.attach(svg.current, layer.current);
    }
    return camera.onMove(closeCard);
  }, [camera]);
  useEffect(() => setPointed(undefined), [scene?.signature, isCurrent]);

  const nodeOf = ({ target }: Event): DrawnNode | undefined => {
    const id = (target as Element).closest<SVGElement>(".node")?.dataset.id;
    return scene?.drawing.nodes.find((node) => node.id === id);
  };
  /** The delay lets the pointer pass over nodes, and cross the gap to the card. */
  const pointAt = (id: string | undefined): void => {
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => setPointed(id), HOVER_DELAY_MS);
  };
  const fit = (): void => {
    camera.isTouched = true;
    camera.show(scene ? whole(scene.bounds, camera.size) : camera.frame, true);
  };
  const pan = (x: number, y: number): void => {
    const { center, scale } = camera.frame;
    camera.panTo(moved(center, { x: (x * PAN_STEP) / scale, y: (y * PAN_STEP) / scale }));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const node = nodeOf(event);
    const keys: Record<string, () => void> = {
      "+": () => camera.zoomBy(ZOOM_STEP),
      "=": () => camera.zoomBy(ZOOM_STEP),
      "-": () => camera.zoomBy(1 / ZOOM_STEP),
      "0": fit,
      ArrowLeft: () => pan(-1, 0),
      ArrowRight: () => pan(1, 0),
      ArrowUp: () => pan(0, -1),
      ArrowDown: () => pan(0, 1),
      Escape: closeCard,
      Enter: () => node && onPick(node),
      " ": () => setPointed(node?.id),
    };
    const act = keys[event.key];
    if (act && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      act();
    }
  };

  const picture = useMemo(() => scene && <NetView scene={scene} marks={marks} />, [scene, marks]);
  const carded = scene?.drawing.nodes.find(({ id }) => id === pointed);
  return (
    <div class={isStale ? "canvas stale" : "canvas"} onPointerLeave={() => pointAt(undefined)}>
      <svg
        ref={svg}
        class="picture"
        tabindex={0}
        role="group"
        aria-label="Net diagram"
        onKeyDown={onKeyDown}
        onPointerOver={(event) => pointAt(nodeOf(event)?.id)}
        onClick={(event) => {
          const node = nodeOf(event);
          if (node) {
            onPick(node);
          } else {
            closeCard();
          }
        }}
      >
        <g ref={layer} class="layer">
          {picture}
        </g>
      </svg>
      {scene && carded && (
        <div
          onPointerEnter={() => clearTimeout(timer.current)}
          onKeyDown={({ key }) => key === "Escape" && closeCard()}
          ref={(card) => {
            // Opened from the keyboard, the card must be the next stop for Tab.
            if (card && document.activeElement?.matches(".node:focus-visible")) {
              card.focus();
            }
          }}
          tabindex={-1}
        >
          <NodeCard
            key={carded.id}
            node={carded}
            drawing={scene.drawing}
            anchor={camera.onScreen(known(scene.shapes, carded.id).body)}
            view={camera.size}
            isInText={isCurrent}
            onClose={closeCard}
          />
        </div>
      )}
      {scene && <Minimap scene={scene} marks={marks} camera={camera} />}
      <div class="zoom">
        <Button icon="zoom-in" title="Zoom in (+)" onClick={() => camera.zoomBy(ZOOM_STEP)} />
        <Button icon="zoom-out" title="Zoom out (-)" onClick={() => camera.zoomBy(1 / ZOOM_STEP)} />
        <Button icon="screen-full" title="Fit the whole net (0)" onClick={fit} />
      </div>
      {children}
    </div>
  );
}
