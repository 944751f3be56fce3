import { expect, test } from "@playwright/test";
import { declaredEncoding, escapesFor } from "../../src/editor/xmlEncoding";

test("a declared encoding gets VS Code's name, and Unicode gets none", () => {
  const named = (name: string): string | undefined => declaredEncoding(`<?xml version="1.0" encoding='${name}'?>`);
  expect(["ISO-8859-1", "latin1", "Cp1252", "US-ASCII", "UTF-8"].map(named)).toEqual([
    "iso88591",
    "iso88591",
    "windows1252",
    "usascii",
    undefined,
  ]);
});

test("a reference leaves CDATA, but not what only looks like CDATA in a comment", () => {
  const escapes = escapesFor("ü€<![CDATA[😀]]><!-- <![CDATA[ -->€", new Set(["€", "😀"]));
  expect(escapes).toEqual([
    { start: 1, end: 2, replacement: "&#8364;" },
    { start: 11, end: 13, replacement: "]]>&#128512;<![CDATA[" },
    { start: 34, end: 35, replacement: "&#8364;" },
  ]);
});
