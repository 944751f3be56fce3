import { build, type BuildOptions, type Metafile } from "esbuild";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { extensionRoot, repositoryRoot } from "./paths";

const dist = join(extensionRoot, "dist");

const common = {
  absWorkingDir: extensionRoot,
  bundle: true,
  minify: true,
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** The license of each package that has code in the bundles. */
function notices(metafiles: Metafile[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const sections = [...folders].sort().map((relative) => {
    const folder = join(extensionRoot, relative);
    const manifest = readFileSync(join(folder, "package.json"), "utf8");
    const { name, version, license } = JSON.parse(manifest) as Record<"name" | "version" | "license", string>;
    const files = readdirSync(folder).filter((file) => /^licen[sc]e/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
    return [`${name} ${version} (${license}), whose source is the npm package of that name`, ...texts].join("\n\n");
  });
  return sections.join(`\n${"-".repeat(80)}\n`);
}

/** Writes the extension's and the webview's bundles, and the examples, to dist/. */
export async function bundle(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ["src/editor/main.ts"],
      outfile: "dist/extension.js",
      platform: "node",
      target: "node20",
      external: ["vscode"],
    }),
    build({
      ...common,
      entryPoints: ["src/webview/main.tsx"],
      outdir: "dist/webview",
      target: "chrome132",
      // The layout worker is started from a blob, so its source is bundled as a string.
      loader: { ".ttf": "file", ".min.js": "text" },
    }),
  ]);
  cpSync(join(repositoryRoot, "examples"), join(dist, "examples"), { recursive: true });
  writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), notices(results.map(({ metafile }) => metafile)));
}
