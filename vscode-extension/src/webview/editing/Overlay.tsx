import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { grown } from "../layout/geometry";
import type { Figure, Scene } from "../layout/scene";
import { useStores } from "../store";
import { ArcView, pathOf } from "../view/ArcView";
import type { Marks } from "../view/marks";
import { NetView } from "../view/NetView";
import type { Editor } from "./editor";
import { arcCalled, arcsWhere } from "./finding";
import { type Pointer, RIM_WIDTH } from "./pointer";

const HANDLE_RADIUS = 4;
const PLAIN_ARC = { id: null, kind: "normal", weight: 1, inscription: null } as const;

function Ring({ figure, margin, name }: { figure: Figure; margin: number; name: string }): JSX.Element {
  const box = grown(figure.body, margin);
  return <rect class={name} {...box} rx={figure.isRound ? box.width / 2 : 3 + margin} />;
}

/** A ring around each of these nodes, and a line over each of these arcs. */
function Highlights({ scene, ids, name }: { scene: Scene; ids: string[]; name: string }): JSX.Element {
  const wanted = new Set<string | null>(ids);
  return (
    <>
      {ids.map((id) => {
        const figure = scene.shapes.get(id);
        return figure && <Ring figure={figure} margin={4} name={name} />;
      })}
      {arcsWhere(scene, ({ id }) => wanted.has(id)).map(({ route }) => (
        <path class={name} d={pathOf(route)} />
      ))}
    </>
  );
}

/** These nodes and the arcs among them. */
function partOf(scene: Scene, ids: string[]): Scene {
  const kept = new Set(ids);
  const arcs = arcsWhere(scene, ({ source, target }) => kept.has(source) && kept.has(target));
  const nodes = scene.drawing.nodes.filter(({ id }) => kept.has(id));
  return { ...scene, drawing: { ...scene.drawing, nodes, arcs }, routes: arcs.map(({ route }) => route) };
}

interface Props {
  editor: Editor;
  pointer: Pointer;
  scene: Scene;
  marks: Marks;
  picture: RefObject<SVGGElement | null>;
}

/** The selection, and what a drag is about to do. The picture under it is not drawn again for either. */
export function Overlay({ editor, pointer, scene, marks, picture }: Props): JSX.Element {
  const { selection, stage } = editor;
  const { camera } = stage;
  useStores(camera, pointer, editor);
  const { preview, hover } = pointer;
  const { lifted = [], by, routes = [], guides = [], lasso, newNode, target } = preview ?? {};
  const liftedKey = lifted.length > 1 ? lifted : lifted[0];

  useLayoutEffect(() => {
    const ids = new Set(lifted);
    const all = ids.size === 0 ? [] : (picture.current?.querySelectorAll<SVGElement>(".node, .arc") ?? []);
    const faint = [...all].filter(({ dataset }) => ids.has(dataset.id ?? dataset.arc ?? ""));
    faint.forEach((element) => element.toggleAttribute("data-lifted", true));
    return () => faint.forEach((element) => element.toggleAttribute("data-lifted", false));
  }, [liftedKey, scene]);
  const carried = useMemo(
    () => lifted.length > 0 && <NetView scene={partOf(scene, lifted)} marks={marks} />,
    [liftedKey, scene],
  );
  const selected = useMemo(() => <Highlights scene={scene} ids={selection} name="selected" />, [scene, selection]);

  const hovered = stage.isEditable && hover && "node" in hover ? scene.shapes.get(hover.node.id) : undefined;
  const handles = stage.isEditable && selection.length === 1 && !preview ? arcCalled(scene, selection[0])?.route : [];
  const { k: scale } = camera.transform;
  return (
    <svg class="overlay" aria-hidden="true">
      <g transform={camera.transform.toString()}>
        {hovered && <Ring figure={hovered} margin={RIM_WIDTH / 2} name={hover?.part === "rim" ? "rim hot" : "rim"} />}
        {hover?.part === "arc" && <Highlights scene={scene} ids={[hover.arc.id]} name="rim" />}
        {target !== undefined && <Highlights scene={scene} ids={[target]} name="target" />}
        {guides.map((guide) => (
          <path class="guide" d={pathOf(guide)} />
        ))}
        {routes.map((route) => (
          <ArcView arc={PLAIN_ARC} route={route} state="cursor" />
        ))}
        <g transform={by && `translate(${by.x},${by.y})`}>
          {carried}
          {(lifted.length === 0 || by) && selected}
        </g>
        {handles?.map(({ x, y }) => (
          <circle class="handle" cx={x} cy={y} r={HANDLE_RADIUS / scale} />
        ))}
        {newNode && <Ring figure={newNode} margin={0} name="newcomer" />}
        {lasso && <rect class="lasso" {...lasso} />}
      </g>
    </svg>
  );
}
