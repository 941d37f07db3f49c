// The part of `npm run build` that follows the compiler.

import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const path = (name: string): URL => new URL(`../${name}`, import.meta.url);

// npm leaves the lock file out of a package, and the copy of the tool that `init` writes needs it.
copyFileSync(path("package-lock.json"), path("dist/lock.json"));
chmodSync(path("dist/cli.js"), 0o755);

// The map page's script and style, with their libraries inside: an installed tool has no bundler.
const { outputFiles, metafile } = await build({
  absWorkingDir: fileURLToPath(path("")),
  entryPoints: ["scripts/map/browser/page.ts", "scripts/map/browser/page.css"],
  outdir: "dist/map/browser",
  tsconfig: "tsconfig.browser.json",
  loader: { ".png": "dataurl" },
  target: "es2022",
  legalComments: "none",
  bundle: true,
  minify: true,
  metafile: true,
  write: false,
});

// Every page is a copy of those libraries, so every page carries their licences.
const libraries = Object.keys(metafile.inputs).flatMap(
  (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
);
const notices = [...new Set(libraries)].sort().map((folder) => {
  const licence = readdirSync(path(folder)).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} is bundled into the map page, and has no licence file`);
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(path(`${folder}/${licence}`), "utf8").trim()}`;
});
mkdirSync(path("dist/map/browser"), { recursive: true });
for (const { path: file, text } of outputFiles)
  writeFileSync(file, file.endsWith(".js") ? `/*!\n${notices.join("\n\n\n")}\n*/\n${text}` : text);
