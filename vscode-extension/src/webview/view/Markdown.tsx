import MarkdownIt, { type Token } from "markdown-it";
import { type ComponentChild, h, type JSX } from "preact";

const parser = new MarkdownIt({ html: false }).disable(["link", "image", "autolink", "reference"]);

/** Builds elements from the parser's tokens, so that no text is ever read as markup. */
function elementsOf(tokens: Token[]): ComponentChild[] {
  const root: ComponentChild[] = [];
  const open: ComponentChild[][] = [];
  const add = (child: ComponentChild): void => void (open.at(-1) ?? root).push(child);
  for (const token of tokens.flatMap((block) => block.children ?? [block])) {
    if (token.hidden) {
      continue;
    } else if (token.nesting === 1) {
      open.push([]);
    } else if (token.nesting === -1) {
      add(h(token.tag, null, open.pop()));
    } else if (token.tag === "code") {
      add(h(token.block ? "pre" : "code", null, token.content));
    } else if (token.type === "hr" || token.type === "hardbreak") {
      add(h(token.tag, null));
    } else {
      add(token.type === "softbreak" ? " " : token.content);
    }
  }
  return root;
}

export function Markdown({ source }: { source: string }): JSX.Element {
  return <div class="markdown">{elementsOf(parser.parse(source, {}))}</div>;
}
