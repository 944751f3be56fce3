import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { boxesOf, type Scene } from "../layout/scene";
import type { Camera } from "./camera";
import { closeUp, following, overview, revealing, whole } from "./framing";
import { drawnIds } from "./marks";

const MOST_NODES_SHOWN_WHOLE = 64;

/**
 * A wish for the camera. `overview` and `closeUp` choose the scale too, and the second keeps all its nodes in sight.
 * `reveal` only pans, and `follow` keeps up with a growing net.
 */
export interface Shot {
  kind: "whole" | "overview" | "closeUp" | "reveal" | "follow";
  nodes: string[];
}

/** Moves the camera when asked to and never else, so that typing does not. A wish waits until `isReady`. */
export function useShots(camera: Camera, scene: Scene | undefined, isReady: boolean): (shot: Shot) => void {
  const [shot, setShot] = useState<Shot>();
  const taken = useRef<{ shot: Shot; scene: Scene } | undefined>(undefined);

  const take = ({ kind, nodes }: Shot, scene: Scene, glides: boolean): void => {
    const subjects = boxesOf(scene, nodes.map(drawnIds(scene.drawing)));
    if (kind === "whole" || (kind === "overview" && scene.drawing.totalNodes <= MOST_NODES_SHOWN_WHOLE)) {
      camera.isTouched = false;
      camera.show(whole(scene.bounds, camera.size), glides);
    } else if (kind === "closeUp") {
      camera.show(closeUp(scene.bounds, subjects, camera.size), glides);
    } else if (kind === "overview") {
      camera.isTouched = false;
      const start = boxesOf(scene, scene.drawing.center);
      camera.show(overview(scene.bounds, subjects.length > 0 ? subjects : start, camera.size), glides);
    } else if (kind === "follow" && scene.arrangement !== "file") {
      camera.show(following(scene.bounds, subjects, camera.size, camera.frame), glides);
    } else {
      camera.show(revealing(scene.bounds, subjects, camera.size, camera.frame), glides);
    }
  };
  useLayoutEffect(() => {
    if (shot && scene && isReady && taken.current?.shot !== shot) {
      take(shot, scene, taken.current !== undefined);
      taken.current = { shot, scene };
    }
  }, [shot, scene, isReady]);
  useEffect(() => {
    const onResize = (): void => {
      if (scene && taken.current && !camera.isTouched && window.innerWidth > 0) {
        const { kind, nodes } = taken.current.shot;
        take({ nodes, kind: kind === "whole" || kind === "closeUp" ? kind : "overview" }, scene, false);
      }
    };
    return camera.onResize(onResize);
  }, [scene]);
  return setShot;
}
