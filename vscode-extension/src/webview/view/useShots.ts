import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { boxesOf, type Scene } from "../layout/scene";
import type { Camera } from "./camera";
import { overview, revealing } from "./framing";

/** A wish for the camera: `overview` chooses the scale too, and `reveal` only pans. */
export interface Shot {
  kind: "overview" | "reveal";
  nodes: string[];
}

/** Moves the camera when asked to and never else, so that typing does not. A wish waits until `isReady`. */
export function useShots(camera: Camera, scene: Scene | undefined, isReady: boolean): (shot: Shot) => void {
  const [shot, setShot] = useState<Shot>();
  const taken = useRef<{ shot: Shot; scene: Scene } | undefined>(undefined);

  const take = ({ kind, nodes }: Shot, scene: Scene, glides: boolean): void => {
    const subjects = boxesOf(scene, nodes);
    if (kind === "overview") {
      camera.isTouched = false;
      const start = boxesOf(scene, scene.drawing.center);
      camera.show(overview(scene.bounds, subjects.length > 0 ? subjects : start, camera.size), glides);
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
        take({ ...taken.current.shot, kind: "overview" }, scene, false);
      }
    };
    window.addEventListener("resize", onResize);
    return () => window.removeEventListener("resize", onResize);
  }, [scene]);
  return setShot;
}
