// One HTML file that needs no server and no network. The same input gives the same bytes.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { escapeXml } from "../formats/xml-text.js";
import type { Report } from "../rules/engine/finding.js";
import { STATES } from "../standards/states.js";
import { count } from "../words.js";
import { contentOf, type MapExtras, type Mapped } from "./content.js";
import { tileSource } from "./tiles.js";

export interface MapOptions extends MapExtras {
  /** The default names the state. */
  title?: string;
  /** Shown above the map, and printed. Preliminary data has one by default. */
  caution?: string;
}

/** The map of a dataset and its findings from the instant `at` on, in milliseconds since 1970. */
export function mapPage(dataset: Mapped, report: Report, at: number, options: MapOptions = {}): string {
  const { state, preliminary, baseMap } = dataset.config;
  const {
    change,
    title = `${STATES.get(state)?.name ?? state} NG9-1-1 boundaries${change ? ": proposed change" : ""}`,
    caution = preliminary ? "preliminary data, not for call routing" : undefined,
  } = options;
  const tiles = baseMap && tileSource(baseMap.tileUrl);
  const content = { ...contentOf(dataset, report, at, options), baseMap: tiles ? baseMap : undefined };
  const [script, style] = [built("page.js"), built("page.css")];
  const policy = [
    "default-src 'none'",
    `script-src ${digest(script)}`,
    `style-src ${digest(style)}`,
    `img-src data:${tiles ? ` ${tiles}` : ""}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const unread = dataset.unreadable.length;
  const cautions = [
    caution,
    unread > 0 && `${count(unread, "file")} could not be read, so the map may not be whole: see the findings`,
    report.summary.unfinished > 0 && "the check could not finish, so there may be more findings than these",
    baseMap &&
      !tiles &&
      "there is no base map: the config's tileUrl needs a plain host, and no placeholder but {z}, {x}, {y} and {s}",
  ].flatMap((text) => (text ? [`<p class="caution">${escapeXml(text)}.</p>`] : []));

  // With no "<" left in the data, nothing in it can end its element.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<header><h1>${escapeXml(title)}</h1>${cautions.join("")}</header>
<noscript><p>The map needs JavaScript. It needs no network. ${escapeXml(content.verdict)}</p></noscript>
<script type="application/json" id="content">${JSON.stringify(content).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** `dist/` is two levels up from both the source and the built code. */
function built(name: string): string {
  const file = new URL(`../../dist/map/browser/${name}`, import.meta.url);
  if (!existsSync(file))
    throw new InputError("ng911 has not been built, so it has no map page", "Run npm run build in its folder.");
  // A browser takes its digest after it has made every line end in LF.
  return readFileSync(file, "utf8").replace(/\r\n?/g, "\n");
}

function digest(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
