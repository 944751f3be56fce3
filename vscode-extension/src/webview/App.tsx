import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Errand } from "../shared/messages";
import type { Diagram, DrawnNode, Evidence, Fault, Step, Witness } from "../shared/protocol";
import { isBroken, isChecked } from "./documentState";
import { connect, tidyUp } from "./editing/commands";
import type { Editor } from "./editing/editor";
import { nodeCalled } from "./editing/finding";
import { Pointer } from "./editing/pointer";
import { Search } from "./editing/Search";
import { useKeys, type ViewActions } from "./editing/useKeys";
import { fixMarks } from "./fixes/preview";
import { useFixes } from "./fixes/useFixes";
import { GameBar } from "./game/GameBar";
import { gameMarks, gameSubjects } from "./game/gameMarks";
import { useGame } from "./game/useGame";
import { ask, onHostEvent, tell } from "./host";
import { Facts } from "./panel/Facts";
import { Properties } from "./panel/Properties";
import { reductionStill, witnessStill } from "./players/player";
import { PlayerBar } from "./players/PlayerBar";
import { RelationView } from "./players/RelationView";
import { usePlayer } from "./players/usePlayer";
import type { Stage } from "./stage";
import { useStores } from "./store";
import { subjectsOf, useDirector } from "./useDirector";
import { Canvas } from "./view/Canvas";
import { exportSvg } from "./view/exportSvg";
import { FaultBar } from "./view/FaultBar";
import { focusPicture } from "./view/focus";
import { drawnIds, faultMarks, idsInSight, marksOn, noMarks } from "./view/marks";
import { Notice } from "./view/Notice";
import { Toolbar } from "./view/Toolbar";

/** In a narrower view, the side panel starts closed. */
const LEAST_WIDTH_FOR_PANEL = 900;

/** Makes sure that the first of these nodes is drawn, though it is on another page or far off in a large net. */
async function bringIn(nodes: string[], { document: { good } }: Stage): Promise<void> {
  const [first] = nodes;
  if (good && first !== undefined && !idsInSight(good.drawing).has(first)) {
    await ask("drawAround", { nodes });
  }
}

export function App({ editor }: { editor: Editor }): JSX.Element {
  const { stage } = editor;
  useStores(stage, editor);
  const { document: state, scene, isDrawn } = stage;
  const { latest, good } = state;
  const [pointer] = useState(() => new Pointer(editor));
  const [faultIndex, setFaultIndex] = useState(0);
  const [evidence, setEvidence] = useState<Evidence>();
  const [searching, setSearching] = useState<"find" | "connect">();
  const [carded, setCarded] = useState<string>();
  const [errand, setErrand] = useState<Errand>();
  const [isWide] = useState(window.innerWidth >= LEAST_WIDTH_FOR_PANEL);
  const player = usePlayer();
  const { still } = player;
  const game = useGame(stage);
  const { position } = game;

  const isStale = latest !== undefined && (latest.version !== good?.version || state.unavailable !== undefined);
  const canPlay = good !== undefined && !isStale && !isBroken(good) && good.nets[good.net]?.verdict !== "invalid";
  const faults = good?.faults ?? [];
  const fault = faults[faultIndex] ?? faults[0];
  const fixes = useFixes(editor, fault ? faults.indexOf(fault) : 0);
  const { previewed } = fixes;
  const sidePanel = stage.preferences.sidePanel ?? (isWide ? "properties" : "closed");
  const marks = useMemo(() => {
    const shown = evidence && { ...noMarks, evidence: evidence.nodes, paths: evidence.paths };
    const others = still?.marks ?? shown ?? faultMarks(faults, fault);
    const own = position ? gameMarks(position, game.hasAdvanced) : previewed && fixMarks(previewed);
    const all = own ?? { ...others, cursor: state.cursor };
    return scene ? marksOn(scene.drawing, all) : all;
    // By their content: each answer of the server's brings new objects, and new marks draw the whole net again.
  }, [still, position, evidence, previewed, scene, JSON.stringify([faults, faultIndex, state.cursor])]);

  useLayoutEffect(() => stage.showInstead(still?.drawing), [still?.drawing]);
  const shoot = useDirector(editor, pointer, fault, still);
  const [view] = useState<ViewActions>({
    fit: () => shoot({ kind: "whole", nodes: [] }),
    search: (purpose) => setSearching(purpose === "find" || editor.selection.length > 0 ? purpose : undefined),
    showCard: setCarded,
  });
  useKeys(editor, pointer, view);

  useLayoutEffect(() => onHostEvent(({ type }) => (type === "export" || type === "play") && setErrand(type)), []);
  useEffect(
    () => previewed && shoot({ kind: "overview", nodes: previewed.drawing.nodes.map(({ id }) => id) }),
    [previewed],
  );
  useEffect(fixes.close, [still === undefined, position === undefined, evidence]);
  useEffect(() => setFaultIndex(0), [good?.net]);
  useEffect(() => setEvidence(undefined), [latest?.version, latest?.net, sidePanel]);
  // A player shows one version of one net, under one verdict.
  useEffect(player.close, [latest?.version, latest?.net, latest?.nets[latest.net]?.verdict]);
  useEffect(() => {
    if (errand && isDrawn && scene) {
      setErrand(undefined);
      if (errand === "play") {
        startGame([]);
      } else {
        tell("saveSvg", exportSvg(scene, { ...marks, cursor: [], firing: undefined }));
      }
    }
  }, [errand, isDrawn]);
  useEffect(() => {
    if (position && good) {
      const [subjects, inSight] = [gameSubjects(position), idsInSight(good.drawing)];
      const canGoOnHere = position.enabled.some(({ transition }) => inSight.has(transition));
      void goTo(canGoOnHere ? subjects.filter((id) => inSight.has(id)) : subjects, "reveal");
    }
  }, [position]);

  const startGame = (steps: Step[]): void => {
    player.close();
    setEvidence(undefined);
    editor.select([]);
    focusPicture();
    game.open(latest?.version ?? 0, steps);
  };
  const play = (load: () => Promise<Witness>, about: Pick<Fault, "nodes">): void => {
    let witness: Witness | undefined;
    editor.select([]);
    game.close();
    player.open(async (step, from) => {
      witness ??= await load();
      const next = witnessStill(witness, about, step, from);
      await bringIn(next.subjects, stage);
      return next;
    });
  };
  const reduce = ({ version }: Diagram): void => {
    game.close();
    player.open(async (step) => reductionStill(await ask("reduction", version, step)));
  };
  const goTo = async (nodes: string[], kind: "overview" | "reveal"): Promise<void> => {
    await bringIn(nodes, stage);
    await stage.settled();
    shoot({ kind, nodes });
  };
  const showEvidence = (shown: Evidence): void => {
    const { run } = shown;
    setEvidence(shown);
    if (run) {
      play(() => Promise.resolve(run), shown);
    } else {
      player.close();
      game.close();
      void goTo(shown.nodes, "overview");
    }
  };
  const pick = async ({ id, origin, members, opens, hiddenNeighbours }: DrawnNode): Promise<void> => {
    if (position && opens === null && marks.enabled.includes(id)) {
      editor.select([]);
      game.fire(id, ...members);
      return;
    }
    tell("select", origin ?? id);
    if (hiddenNeighbours > 0 && still?.drawing === undefined) {
      await ask("drawAround", { nodes: [id] });
      shoot({ kind: "overview", nodes: [id] });
    }
  };
  const found = async (node: DrawnNode | undefined): Promise<void> => {
    const source = scene && nodeCalled(scene, editor.selection[0]);
    setSearching(undefined);
    focusPicture();
    if (node && source && searching === "connect") {
      connect(editor, source, node);
    } else if (node) {
      await goTo([node.id], "overview");
      editor.pick(stage.scene ? drawnIds(stage.scene.drawing)(node.id) : node.id);
    }
  };

  return (
    <>
      {latest && (
        <Toolbar
          editor={editor}
          diagram={latest}
          sidePanel={sidePanel}
          onArrange={(layout) => {
            stage.prefer({ layout });
            shoot({ kind: "overview", nodes: subjectsOf(fault) });
          }}
          onPlay={position ? () => game.close() : canPlay ? () => startGame([]) : undefined}
          onSearch={() => setSearching("find")}
          onReduce={canPlay && good.nets[good.net]?.verdict !== "not-workflow" ? () => reduce(good) : undefined}
        />
      )}
      <div class="workspace">
        <Canvas
          editor={editor}
          pointer={pointer}
          view={view}
          marks={marks}
          carded={carded}
          isStale={isStale}
          aboutNode={({ id, kind }) =>
            good &&
            still?.drawing &&
            kind === "transition" && (
              <RelationView
                key={still.step}
                version={good.version}
                step={still.step}
                transition={id}
                drawing={still.drawing}
              />
            )
          }
          onPick={(node) => void pick(node)}
          onTidy={() => void tidyUp(editor).then(view.fit)}
        >
          <Notice
            state={state}
            scene={scene}
            failure={editor.refusal ?? stage.failure ?? player.failure ?? game.failure}
          />
          {searching && scene && (
            <Search key={searching} purpose={searching} drawing={scene.drawing} onDone={(node) => void found(node)} />
          )}
        </Canvas>
        {good && sidePanel === "properties" && <Properties editor={editor} diagram={good} />}
        {good && sidePanel === "facts" && <Facts diagram={good} shown={evidence} onShow={showEvidence} />}
      </div>
      {still && scene && (
        <PlayerBar player={player} still={still} drawing={scene.drawing} isDrawn={isDrawn} onTakeOver={startGame} />
      )}
      {position && scene && <GameBar game={game} editor={editor} position={position} drawing={scene.drawing} />}
      {!still && !position && !evidence && good && fault && (
        <FaultBar
          faults={faults}
          fault={fault}
          drawing={good.drawing}
          fixes={fixes}
          onFix={
            canPlay && isChecked(good) && state.isWritable
              ? () => void bringIn(fault.nodes, stage).then(fixes.toggle)
              : undefined
          }
          onChoose={(index) => {
            setFaultIndex(index);
            void goTo(subjectsOf(faults[index]), "overview");
          }}
          onGoTo={(id) => {
            editor.pick(id);
            shoot({ kind: "reveal", nodes: [id] });
          }}
          onReplay={
            canPlay && isChecked(good)
              ? (run) => play(() => ask("witness", good.version, faults.indexOf(fault), run), fault)
              : undefined
          }
        />
      )}
    </>
  );
}
