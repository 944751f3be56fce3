import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { codeServer, extensionRoot } from "../../scripts/support/paths";

const grammars: Record<string, string> = {
  "text.xml.pnml": join(extensionRoot, "language/pnml.tmLanguage.json"),
  "source.pnml-notation": join(extensionRoot, "language/notation.tmLanguage.json"),
  "text.xml": join(codeServer, "lib/vscode/extensions/xml/syntaxes/xml.tmLanguage.json"),
};

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: (scope) => {
    const path = grammars[scope];
    return Promise.resolve(path === undefined ? null : parseRawGrammar(readFileSync(path, "utf8"), path));
  },
});

/** The innermost scope of each piece of the text. Of equal pieces, the last counts. */
async function scopes(...lines: string[]): Promise<Record<string, string>> {
  const grammar = await registry.loadGrammar("text.xml.pnml");
  const found: Record<string, string> = {};
  let state = INITIAL;
  for (const line of lines) {
    const result = grammar?.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of result?.tokens ?? []) {
      found[line.slice(startIndex, endIndex).trim()] = scopes.at(-1)?.replace(".pnml-notation", "") ?? "";
    }
    state = result?.ruleStack ?? state;
  }
  return found;
}

const ours = '<toolspecific tool="pnml-lsp" version="1">';

test("the notation is highlighted inside our elements, and XML around them", async () => {
  const found = await scopes(
    `${ours}<declarations>`,
    "  color Group = A | 12 // the groups",
    "  term loop = redo*",
    "</declarations><transformer>p(x, _) -> `a b`(x) if x &lt; 5</transformer></toolspecific>",
    '<place id="after"/>',
  );
  expect(found).toMatchObject({
    color: "storage.type",
    term: "storage.type",
    Group: "entity.name.type",
    A: "variable.other.enummember",
    "12": "constant.numeric",
    "// the groups": "comment.line.double-slash",
    p: "entity.name.function.place",
    "`a b`": "entity.name.function.place",
    x: "variable.other",
    if: "keyword.control",
    "&lt;": "keyword.operator",
    place: "entity.name.tag.localname.xml",
    after: "string.quoted.double.xml",
  });
});

test("decimals, strings, records and conditionals are highlighted", async () => {
  const found = await scopes(
    `${ours}<declarations>color Order = {amount: 0.5..99, tier: String}</declarations><transformer>`,
    'p(c) -> o(if c.vip then min(1..limit, 7) else "a // \\"b")',
    'p("half typed</transformer></toolspecific><place id="after"/>',
  );
  expect(found).toMatchObject({
    amount: "variable.other.property",
    tier: "variable.other.property",
    vip: "variable.other.property",
    limit: "variable.other",
    "0.5": "constant.numeric",
    "1": "constant.numeric",
    "..": "keyword.operator",
    String: "support.type",
    then: "keyword.control",
    else: "keyword.control",
    min: "support.function",
    "a //": "string.quoted.double",
    '\\"': "constant.character.escape",
    after: "string.quoted.double.xml",
  });
});

test("a comment ends with its element or its CDATA section", async () => {
  const found = await scopes(
    `${ours}<color>Bool // flag</color><transformer><![CDATA[p(x) -> if 1 < x // why]]></transformer>`,
  );
  expect(found).toMatchObject({
    "// flag": "comment.line.double-slash",
    "// why": "comment.line.double-slash",
    "1": "constant.numeric",
    transformer: "entity.name.tag.localname.xml",
  });
});

test("another tool's <color> is plain text", async () => {
  const found = await scopes(`${ours}</toolspecific>`, '<toolspecific tool="other"><color>Red</color></toolspecific>');
  expect(found.Red).toBe("text.xml.pnml");
});

for (const [where, before, after] of [
  ["at the top", "", ""],
  ["in our element", ours, "</toolspecific>"],
  ["in the notation", `${ours}<color>`, "</color></toolspecific>"],
  ["in a DOCTYPE", "<!DOCTYPE pnml [", "]>"],
]) {
  test(`a comment with -- in it still ends, ${where}`, async () => {
    const found = await scopes(`${before}<!-- a--0---u`, `--b --->${after}`, '<place id="after"/>');
    expect(found["a--0---u"]).toBe("comment.block.xml");
    expect(found.after).toBe("string.quoted.double.xml");
  });
}
