import type { JSX } from "preact";
import type { Diagram, DrawnArcKind, DrawnNode, Operation } from "../../shared/protocol";
import type { Editor } from "../editing/editor";
import { arcCalled, type LaidArc, nodeCalled } from "../editing/finding";
import { CheckField, ChoiceField, CodeField, LineField } from "./fields";

const ARC_KINDS: [DrawnArcKind, string][] = [
  ["normal", "Normal"],
  ["read", "Read"],
  ["inhibitor", "Inhibitor"],
  ["reset", "Reset"],
];

const SHORTCUTS = [
  ["Double click", "Add a transition, or with Shift a place"],
  ["Drag a rim", "Connect"],
  ["Shift+drag", "Select several"],
  ["T, P", "Append a transition, a place"],
  ["S, A, B, R", "Add a step, alternative, parallel branch, repetition"],
  ["Arrows", "Follow the arcs"],
  ["Enter", "Rename"],
];

interface Props {
  editor: Editor;
  diagram: Diagram;
}

/** A transformer that has the transition's own places, to show how one is written. */
function exampleTransformer({ id }: DrawnNode, { drawing }: Diagram): string {
  const side = (places: string[]): string =>
    places.map((place) => `${/^[a-z_]\w*$/i.test(place) ? place : `\`${place}\``}(x)`).join(", ");
  const inputs = drawing.arcs.filter(({ target }) => target === id).map(({ source }) => source);
  const outputs = drawing.arcs.filter(({ source }) => source === id).map(({ target }) => target);
  return `${side(inputs)} -> ${side(outputs)} if x > 0`;
}

function DataField({ editor, diagram, node }: Props & { node: DrawnNode }): JSX.Element | null {
  const { id, kind, text: value } = node;
  if (value === null) {
    return null;
  }
  if (diagram.dataKind === "highLevel") {
    return value.text === "" ? null : (
      <pre title="A standard high-level label is changed in the text.">{value.text}</pre>
    );
  }
  const field = (label: string, op: "setColor" | "setTransformer" | "setGuard", example: string): JSX.Element => (
    <CodeField editor={editor} label={label} value={value} example={example} operation={(text) => ({ op, id, text })} />
  );
  if (diagram.dataKind === "guards") {
    return kind === "place" ? null : field("Guard", "setGuard", "amount > 0");
  }
  return kind === "place"
    ? field("Color", "setColor", "0..9")
    : field("Transformer", "setTransformer", exampleTransformer(node, diagram));
}

function NodeFields({ editor, diagram, node }: Props & { node: DrawnNode }): JSX.Element {
  const { id } = node;
  const count = (label: string, value: number, operation: (tokens: number) => Operation): JSX.Element => (
    <LineField
      editor={editor}
      label={label}
      value={String(value)}
      least={0}
      commit={(text) => editor.apply(operation(Number(text)))}
    />
  );
  const finalCount = (marking: number): JSX.Element =>
    count(
      diagram.finalMarkings.length > 1 ? `Final tokens ${marking + 1}` : "Final tokens",
      marking === 0
        ? node.finalTokens
        : (diagram.finalMarkings[marking]?.find(({ place }) => place === id)?.tokens ?? 0),
      (tokens) => ({ op: "setFinalTokens", id, tokens, marking }),
    );
  const changeId = (newId: string): Promise<unknown> => {
    const operation: Operation = { op: "setId", id, newId };
    return editor.selection.includes(id)
      ? editor.changeAndSelect(
          (plan) => void plan.add(operation),
          () => [newId],
        )
      : editor.apply(operation);
  };
  return (
    <>
      <h2>{node.opens === null ? node.kind : "Subprocess"}</h2>
      <LineField
        editor={editor}
        label="Name"
        value={node.name ?? ""}
        commit={(name) => editor.apply({ op: "setName", id, name })}
      />
      <LineField editor={editor} label="Id" value={id} commit={changeId} />
      {node.kind === "place" ? (
        <>
          {count("Tokens", node.tokens, (tokens) => ({ op: "setTokens", id, tokens }))}
          {Array.from({ length: Math.max(diagram.finalMarkings.length, 1) }, (_, marking) => finalCount(marking))}
        </>
      ) : (
        <CheckField
          label="Silent"
          value={node.silent}
          commit={(silent) => editor.apply({ op: "setSilent", id, silent })}
        />
      )}
      <DataField editor={editor} diagram={diagram} node={node} />
    </>
  );
}

function ArcFields({ editor, diagram, arc }: Props & { arc: LaidArc }): JSX.Element {
  const { id } = arc;
  const { nodes } = diagram.drawing;
  const kindOf = (end: string): string | undefined => nodes.find((node) => node.id === end)?.kind;
  const endField = (label: string, end: "source" | "target"): JSX.Element => {
    const kind = kindOf(arc[end]);
    return (
      <ChoiceField
        label={label}
        value={arc[end]}
        options={nodes.filter((node) => node.kind === kind).map((node) => [node.id, node.label])}
        commit={(node) => editor.change((plan) => plan.reconnect(arc, end, node))}
      />
    );
  };
  return (
    <>
      <h2>Arc</h2>
      {endField("From", "source")}
      {endField("To", "target")}
      <LineField
        editor={editor}
        label="Weight"
        value={String(arc.weight)}
        least={1}
        commit={(text) => editor.apply({ op: "setWeight", id, weight: Number(text) })}
      />
      {kindOf(arc.source) === "place" && (
        <ChoiceField
          label="Kind"
          value={arc.kind}
          options={ARC_KINDS}
          commit={(kind) => editor.apply({ op: "setKind", id, kind })}
        />
      )}
    </>
  );
}

/** The side panel for what is selected, and for the net's declarations. */
export function Properties({ editor, diagram }: Props): JSX.Element {
  const { selection, stage } = editor;
  const only = selection.length === 1 ? selection[0] : undefined;
  const [node, arc] = stage.scene ? [nodeCalled(stage.scene, only), arcCalled(stage.scene, only)] : [];
  return (
    <aside aria-label="Properties">
      <fieldset disabled={!stage.isEditable}>
        <div key={only}>
          {node && !node.missing && <NodeFields editor={editor} diagram={diagram} node={node} />}
          {node?.missing && (
            <p>An arc names {node.id}, but the net has no such node. Create it or delete the arc with the pad.</p>
          )}
          {arc && <ArcFields editor={editor} diagram={diagram} arc={arc} />}
          {selection.length > 1 && <h2>{selection.length} selected</h2>}
        </div>
        {diagram.dataKind === "notation" && (
          <>
            <h2>Net</h2>
            <CodeField
              editor={editor}
              label="Declarations"
              value={diagram.declarations}
              example="color Amount = 0..9"
              operation={(text) => ({ op: "setDeclarations", text })}
            />
          </>
        )}
      </fieldset>
      {selection.length === 0 && stage.isEditable && (
        <>
          <h2>How to draw</h2>
          <p class="hint">Click a node to get its pad.</p>
          <dl class="shortcuts hint">
            {SHORTCUTS.flatMap(([input, effect]) => [<dt>{input}</dt>, <dd>{effect}</dd>])}
          </dl>
        </>
      )}
    </aside>
  );
}
