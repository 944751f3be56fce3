import { compile, type JSONSchema } from "json-schema-to-typescript";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { extensionRoot, repositoryRoot } from "./paths";

export const protocolTypesFile = join(extensionRoot, "src/shared/protocol.ts");

/** The TypeScript for the server's protocol schema. The descriptions stay in the schema. */
export function protocolTypes(): Promise<string> {
  const text = readFileSync(join(repositoryRoot, "schemas/protocol.schema.json"), "utf8");
  const schema = JSON.parse(text, (key, value: unknown) =>
    key === "description" && typeof value === "string" ? undefined : value,
  ) as JSONSchema;
  return compile(schema, "Messages", {
    bannerComment: "// Generated from schemas/protocol.schema.json by `npm run protocol`. Do not edit.",
    additionalProperties: false,
    style: { printWidth: 120, bracketSpacing: true },
  });
}
