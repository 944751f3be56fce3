/** The encoding that the XML declaration names, as VS Code spells it. `undefined` for Unicode, which has all characters. */
export function declaredEncoding(text: string): string | undefined {
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1];
  const encoding = declared
    ?.toLowerCase()
    .replace(/[._-]/g, "")
    .replace(/^latin1$/, "iso88591")
    .replace(/^cp(?=125\d$)/, "windows")
    .replace(/^ascii$/, "usascii");
  return encoding?.startsWith("utf") ? undefined : encoding;
}

interface Escape {
  start: number;
  end: number;
  replacement: string;
}

/** The replacements that turn these characters into character references. */
export function escapesFor(text: string, characters: Set<string>): Escape[] {
  if (characters.size === 0) {
    return [];
  }
  const escapes: Escape[] = [];
  let closer: string | undefined;
  for (const { 0: piece, index } of text.matchAll(/<!\[CDATA\[|\]\]>|<!--|-->|[^\0-\x7f]/gu)) {
    if (characters.has(piece)) {
      const reference = `&#${piece.codePointAt(0) ?? 0};`;
      // Inside CDATA, a reference would be plain text.
      const replacement = closer === "]]>" ? `]]>${reference}<![CDATA[` : reference;
      escapes.push({ start: index, end: index + piece.length, replacement });
    } else if (piece === closer) {
      closer = undefined;
    } else {
      closer ??= { "<![CDATA[": "]]>", "<!--": "-->" }[piece];
    }
  }
  return escapes;
}
