import type { JSX } from "preact";
import type { LayoutChoice, Preferences } from "../../shared/messages";
import type { Diagram, Page } from "../../shared/protocol";
import { unfinishedLabel, verdictLabel } from "../../shared/verdict";
import { showPage } from "../editing/commands";
import type { Editor } from "../editing/editor";
import { tell } from "../host";
import { hasPositions } from "../layout/filePositions";
import { Button, Icon } from "./widgets";

type SidePanel = NonNullable<Preferences["sidePanel"]>;

interface Props {
  editor: Editor;
  diagram: Diagram;
  sidePanel: SidePanel;
  onArrange: (choice: LayoutChoice) => void;
  onSearch: () => void;
  /** `undefined` while the net cannot be reduced. */
  onReduce: (() => void) | undefined;
  /** Starts or ends the token game. `undefined` while the net cannot be played. */
  onPlay: (() => void) | undefined;
}

function Verdict({ diagram, checksOnSave }: { diagram: Diagram; checksOnSave: boolean }): JSX.Element {
  const { nets, net, faults } = diagram;
  const isUnfinished = nets[net]?.verdict === "not-workflow" && faults.every(({ unfinished }) => unfinished);
  const { tone, icon, text, explanation, caveats } = isUnfinished
    ? unfinishedLabel
    : verdictLabel(nets[net], checksOnSave);
  return (
    <span class={`verdict ${tone}`} title={explanation} role="status">
      <Icon name={icon} />
      {text}
      {caveats !== "" && <span class="caveats"> ({caveats})</span>}
    </span>
  );
}

function Pages({ editor, pages }: { editor: Editor; pages: Page[] }): JSX.Element {
  const parentOf = (page: string): string | null => pages.find(({ id }) => id === page)?.parent ?? null;
  const parent = parentOf(editor.page);
  return (
    <>
      {parent !== null && (
        <Button icon="arrow-up" title="Leave this page (Page Up)" onClick={() => showPage(editor, parent)} />
      )}
      <select
        aria-label="Page"
        title="Page"
        value={editor.page}
        onChange={({ currentTarget }) => showPage(editor, currentTarget.value)}
      >
        {pages.map(({ id, label, parent: above }) => (
          <option value={id}>{above === null ? label : `› ${label}`}</option>
        ))}
      </select>
    </>
  );
}

export function Toolbar({ editor, diagram, sidePanel, onArrange, onSearch, onReduce, onPlay }: Props): JSX.Element {
  const { stage } = editor;
  const { scene, preferences } = stage;
  const { drawing, pages } = stage.document.good ?? diagram;
  const hasInscriptions =
    drawing.nodes.some(({ color }) => color !== null) ||
    [...drawing.nodes, ...drawing.arcs].some(({ inscription }) => inscription !== null);
  const panelButton = (panel: SidePanel, icon: string, title: string): JSX.Element => (
    <Button
      icon={icon}
      title={title}
      isPressed={sidePanel === panel}
      onClick={() => stage.prefer({ sidePanel: sidePanel === panel ? "closed" : panel })}
    />
  );
  return (
    <header>
      <Verdict diagram={diagram} checksOnSave={stage.document.checksOnSave} />
      {diagram.nets.length > 1 && (
        <select
          aria-label="Net"
          value={diagram.net}
          onChange={({ currentTarget }) => tell("showNet", currentTarget.selectedIndex)}
        >
          {diagram.nets.map(({ name }, index) => (
            <option value={index}>{name}</option>
          ))}
        </select>
      )}
      {pages.length > 1 && <Pages editor={editor} pages={pages} />}
      {scene && scene.drawing.nodes.length < scene.drawing.totalNodes && (
        <span
          class="counter extent"
          title="The net is too large to draw whole. To draw another part, click a node marked +, search, or move the cursor in the text."
        >
          {scene.drawing.nodes.length} of {scene.drawing.totalNodes.toLocaleString("en")} nodes
        </span>
      )}
      <span class="gap" />
      <Button
        icon="play-circle"
        title="Fire transitions by hand. The file stays as it is."
        isPressed={stage.isPlayed}
        disabled={!onPlay}
        onClick={() => onPlay?.()}
      >
        Token game
      </Button>
      <Button
        icon="fold"
        title="Step through the reduction. The file stays as it is."
        disabled={!onReduce}
        onClick={() => onReduce?.()}
      >
        Reduction
      </Button>
      <select
        aria-label="Layout"
        title="Layout"
        value={scene?.arrangement ?? "down"}
        onChange={({ currentTarget }) => onArrange(currentTarget.value as LayoutChoice)}
      >
        {(hasPositions(drawing) || scene?.arrangement === "file") && <option value="file">As in the file</option>}
        <option value="down">Top to bottom</option>
        <option value="right">Left to right</option>
      </select>
      {hasInscriptions && (
        <Button
          icon="symbol-variable"
          title="Show colors, guards and inscriptions"
          isPressed={!preferences.hidesInscriptions}
          onClick={() => stage.prefer({ hidesInscriptions: !preferences.hidesInscriptions })}
        />
      )}
      <Button icon="search" title="Find a node (Ctrl+F)" onClick={onSearch} />
      {panelButton("facts", "checklist", "Facts about the net")}
      {panelButton("properties", "layout-sidebar-right", "Properties")}
    </header>
  );
}
