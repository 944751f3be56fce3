import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useReducer, useRef, useState } from "preact/hooks";
import type { LayoutChoice } from "../shared/messages";
import type { Diagram, Drawing, DrawnNode, Fault, Witness } from "../shared/protocol";
import { initialState, isBroken, isChecked, nextState } from "./documentState";
import { ask, onHostEvent, tell } from "./host";
import { filePositions } from "./layout/filePositions";
import { useScene } from "./layout/useScene";
import { reductionStill, witnessStill } from "./players/player";
import { PlayerBar } from "./players/PlayerBar";
import { usePlayer } from "./players/usePlayer";
import { Camera } from "./view/camera";
import { Canvas } from "./view/Canvas";
import { exportSvg } from "./view/exportSvg";
import { FaultBar } from "./view/FaultBar";
import { faultMarks } from "./view/marks";
import { Notice } from "./view/Notice";
import { Toolbar } from "./view/Toolbar";
import { useShots } from "./view/useShots";

/** Makes sure that a partial drawing has the first of these nodes. */
async function bringIn(nodes: string[], drawing: Drawing | undefined): Promise<void> {
  if (drawing && drawing.nodes.length < drawing.totalNodes && !drawing.nodes.some(({ id }) => id === nodes[0])) {
    await ask("drawAround", { nodes });
  }
}

function subjectsOf(fault: Fault | undefined): string[] {
  return fault ? [...fault.nodes, ...fault.blocking] : [];
}

export function App(): JSX.Element {
  const [state, dispatch] = useReducer(nextState, initialState);
  const { latest, good } = state;
  const [camera] = useState(() => new Camera());
  const [chosenLayout, setChosenLayout] = useState<LayoutChoice>();
  const [faultIndex, setFaultIndex] = useState(0);
  const [wantsExport, setWantsExport] = useState(false);
  const player = usePlayer();
  const { still } = player;

  const layout = chosenLayout ?? state.layout;
  const drawing = still?.drawing ?? good?.drawing;
  const { scene, failure } = useScene(drawing, layout, () => camera.frame.center);
  const isDrawn = scene !== undefined && scene.drawing === drawing && scene.choice === layout;
  const shoot = useShots(camera, scene, isDrawn);

  const isStale = latest !== undefined && (latest.version !== good?.version || state.unavailable !== undefined);
  const canPlay = good !== undefined && !isStale && !isBroken(good);
  const faults = good?.faults ?? [];
  const fault = faults[faultIndex] ?? faults[0];
  const marks = useMemo(
    () => ({ ...(still?.marks ?? faultMarks(faults, fault)), cursor: state.cursor }),
    [still, good, fault, state.cursor],
  );
  const hasFilePositions = useMemo(() => drawing !== undefined && filePositions(drawing) !== undefined, [drawing]);

  // Read by reels, which outlive the render that made them.
  const fileDrawing = useRef(good?.drawing);
  fileDrawing.current = good?.drawing;

  useLayoutEffect(() => {
    tell("ready");
    return onHostEvent((event) => {
      dispatch(event);
      if (event.type === "export") {
        setWantsExport(true);
      } else if (event.type === "cursor" && event.moved && event.nodes.length > 0) {
        shoot({ kind: "reveal", nodes: event.nodes });
      }
    });
  }, []);
  useEffect(() => setChosenLayout(undefined), [state.layout]);
  useEffect(() => setFaultIndex(0), [good?.net]);
  // A player shows one version of one net, under one verdict.
  useEffect(player.close, [latest?.version, latest?.net, latest?.nets[latest.net]?.verdict]);

  // The camera finds the fault once, when the first verdict comes. Later ones come from typing.
  const firstVersion = useRef<number | undefined>(undefined);
  firstVersion.current ??= good && good.drawing.nodes.length > 0 ? good.version : undefined;
  const isOpening = good?.version === firstVersion.current;
  const hasOpened = good !== undefined && firstVersion.current !== undefined;
  useLayoutEffect(() => {
    shoot({ kind: "overview", nodes: still?.subjects ?? subjectsOf(fault) });
  }, [hasOpened, good?.net, layout, still === undefined, still?.drawing]);
  useLayoutEffect(() => {
    if (isOpening && !camera.isTouched) {
      shoot({ kind: "overview", nodes: subjectsOf(fault) });
    }
  }, [good && isChecked(good), fault === undefined]);
  useLayoutEffect(() => {
    if (still && still.drawing === undefined && still.step > 0) {
      shoot({ kind: "reveal", nodes: still.subjects });
    }
  }, [still]);
  useEffect(() => {
    if (wantsExport && isDrawn) {
      setWantsExport(false);
      tell("saveSvg", exportSvg(scene, { ...marks, cursor: [], firing: undefined }));
    }
  }, [wantsExport, isDrawn]);

  const replay = ({ version }: Diagram, shown: Fault): void => {
    let witness: Witness | undefined;
    player.open(async (step, from) => {
      witness ??= await ask("witness", version, faults.indexOf(shown));
      const next = witnessStill(witness, shown, step, from);
      await bringIn(next.subjects, fileDrawing.current);
      return next;
    });
  };
  const reduce = ({ version }: Diagram): void =>
    player.open(async (step) => reductionStill(await ask("reduction", version, step)));
  const chooseFault = async (index: number): Promise<void> => {
    const nodes = subjectsOf(faults[index]);
    setFaultIndex(index);
    await bringIn(nodes, drawing);
    shoot({ kind: "overview", nodes });
  };
  const pick = async ({ id, origin, hiddenNeighbours }: DrawnNode): Promise<void> => {
    tell("select", origin ?? id);
    if (hiddenNeighbours > 0 && still?.drawing === undefined) {
      await ask("drawAround", { nodes: [id] });
      shoot({ kind: "overview", nodes: [id] });
    }
  };

  return (
    <>
      {latest && (
        <Toolbar
          diagram={latest}
          drawing={scene?.drawing}
          checksOnSave={state.checksOnSave}
          arrangement={layout === "file" && !hasFilePositions ? "down" : layout}
          hasFilePositions={hasFilePositions}
          onArrange={setChosenLayout}
          onReduce={canPlay && good.nets[good.net]?.verdict !== "not-workflow" ? () => reduce(good) : undefined}
        />
      )}
      <Canvas
        scene={scene}
        marks={marks}
        camera={camera}
        isCurrent={!isStale && still?.drawing === undefined}
        isStale={isStale}
        onPick={(node) => void pick(node)}
      >
        <Notice state={state} scene={scene} failure={failure ?? player.failure} />
      </Canvas>
      {still && drawing && <PlayerBar player={player} still={still} drawing={drawing} isDrawn={isDrawn} />}
      {!still && good && fault && (
        <FaultBar
          faults={faults}
          fault={fault}
          drawing={good.drawing}
          onChoose={(index) => void chooseFault(index)}
          onGoTo={(id) => {
            tell("select", id);
            shoot({ kind: "reveal", nodes: [id] });
          }}
          onReplay={canPlay && isChecked(good) ? () => replay(good, fault) : undefined}
        />
      )}
    </>
  );
}
