import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Box, centerOf, grown, union } from "../layout/geometry";
import { boxesOf, type Scene } from "../layout/scene";
import { useStores } from "../store";
import { pathOf } from "./ArcView";
import type { Camera } from "./camera";
import type { Marks } from "./marks";

const LARGEST = { width: 130, height: 170 };
const SMALLEST_SIDE = 44;

function rectangle({ x, y, width, height }: Box): string {
  return `M${x},${y}h${width}v${height}h${-width}Z`;
}

/** The whole net in small, with the faults and the part in sight. It shows only while much is out of sight. */
export function Minimap({ scene, marks, camera }: { scene: Scene; marks: Marks; camera: Camera }): JSX.Element | null {
  useStores(camera);
  const outline = useMemo(
    () => ({
      arcs: scene.routes.map(pathOf).join(""),
      nodes: Array.from(scene.shapes.values(), ({ body }) => rectangle(body)).join(""),
    }),
    [scene],
  );
  const { sight } = camera;
  const both = union([sight, scene.bounds]);
  if (both.width < sight.width * 1.25 && both.height < sight.height * 1.25) {
    return null;
  }
  const area = grown(scene.bounds, 40);
  const scale = Math.min(LARGEST.width / area.width, LARGEST.height / area.height);
  const pan = (event: PointerEvent): void => {
    const matrix = (event.currentTarget as SVGSVGElement).getScreenCTM();
    if (event.buttons === 1 && matrix) {
      camera.panTo(new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix.inverse()));
    }
  };
  return (
    <svg
      class="minimap"
      aria-hidden="true"
      width={Math.max(area.width * scale, SMALLEST_SIDE)}
      height={Math.max(area.height * scale, SMALLEST_SIDE)}
      viewBox={`${area.x} ${area.y} ${area.width} ${area.height}`}
      onPointerDown={pan}
      onPointerMove={pan}
    >
      <path class="arcs" d={outline.arcs} />
      <path class="nodes" d={outline.nodes} />
      <rect class="sight" {...sight} />
      {boxesOf(scene, [...marks.blamed, ...marks.alsoFaulty])
        .map(centerOf)
        .map(({ x, y }) => (
          <circle class="fault" cx={x} cy={y} r={2.5 / scale} />
        ))}
    </svg>
  );
}
