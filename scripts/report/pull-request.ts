// The comment on a pull request: the verdict and who is awaited, then the area on a map, then the findings.

import { unique } from "../collections.js";
import { bullets, codeBlock, escapeMarkdown } from "../formats/markdown.js";
import { bboxOf } from "../geometry/bbox.js";
import { fromGeoJson, toGeoJson } from "../geometry/shape.js";
import { turf } from "../geometry/turf.js";
import type { Consent } from "../review/consent.js";
import type { Diff } from "../review/diff.js";
import { movesOf } from "../review/moves.js";
import type { Notice } from "../review/notices.js";
import type { Transfer } from "../review/transfers.js";
import type { Report } from "../rules/engine/finding.js";
import { layerWord } from "../standards/profile.js";
import { count, type Units } from "../words.js";
import { awaited, partySection, recordSection, rerouteSection, sectionsMarkdown, transferSection } from "./change.js";
import { collectionText } from "./geojson.js";
import { findingsMarkdown } from "./markdown.js";
import { snapReply } from "./replies.js";
import { newProblems } from "./summary.js";

/** Characters for each part. Together they leave room in GitHub's 65,536 for the rest. */
const ROOM = {
  notes: 2000,
  notices: 4000,
  reroutes: 4000,
  parties: 9000,
  transfers: 6000,
  map: 18_000,
  records: 6000,
  findings: 9000,
};
/** GitHub notifies no more people than this from one comment. */
const MAX_MENTIONS = 50;
const LOGIN = /^@[\w-]{1,39}(\/[\w.-]{1,60})?$/;

/** `blockers` are what GitHub itself still waits for, once the check passes and all have agreed. */
export function pullRequestComment(
  report: Report,
  diff: Diff,
  consent: Consent,
  notes: readonly string[],
  blockers: readonly string[] = [],
  units?: Units,
): string {
  const { errors } = report.summary;
  const verdict =
    errors > 0
      ? `❌ The check fails with ${count(errors, "new error")}`
      : !consent.agreed
        ? "⏳ The check passes"
        : blockers.length > 0
          ? "⏳ The check passes, but GitHub needs more"
          : "✅ Ready to merge";
  const snap = snapReply(newProblems(report), units);
  const blocks = [
    `## ${verdict}`,
    `**${escapeMarkdown(awaited(consent.parties))}.**`,
    consent.agreed
      ? ""
      : "To agree, open **Files changed**, choose **Review changes**, and approve. The author submits a Comment review that says only `/agree`.",
    bullets(
      [...blockers, ...notes].map((note) => [note]),
      ROOM.notes,
    ),
    consent.parties.length > 0 ? sectionsMarkdown([partySection(consent.parties)], ROOM.parties) : "",
    noticesMarkdown(diff.notices, ROOM.notices),
    diff.reroutes.length > 0 ? sectionsMarkdown([rerouteSection(diff)], ROOM.reroutes) : "",
    diff.transfers.length > 0 ? sectionsMarkdown([transferSection(diff)], ROOM.transfers) : "No area changes hands.",
    mapBlock(diff.transfers, ROOM.map),
    diff.records.length > 0 ? sectionsMarkdown([recordSection(diff)], ROOM.records) : "",
    `### Findings\n\n${findingsMarkdown(report, ROOM.findings, true)}`,
    snap ? `${snap.lead}\n\n${codeBlock(snap.text)}` : "",
  ];
  return `${blocks
    .filter(Boolean)
    .map((block) => block.trimEnd())
    .join("\n\n")}\n`;
}

/** The one place where the comment mentions people, so that GitHub tells them. */
function noticesMarkdown(notices: readonly Notice[], room: number): string {
  if (notices.length === 0) return "";
  const logins = unique(notices.flatMap((notice) => notice.logins)).filter((login) => LOGIN.test(login));
  const untold = logins.splice(MAX_MENTIONS);
  return [
    "### Who is told",
    ...(logins.length > 0 ? [`${logins.join(" ")}: if any of this is wrong, say so here before it merges.`] : []),
    ...(untold.length > 0 ? [`GitHub cannot notify ${count(untold.length, "other")}. Send them the link.`] : []),
    bullets(
      notices.map(({ name, reason }) => [`${name}: ${reason}.`]),
      room,
    ),
  ].join("\n\n");
}

/** A block that GitHub draws as a map, made coarser and then shorter until it fits. */
export function mapBlock(transfers: readonly Transfer[], room: number): string {
  // A moved border is the same area in every layer, and is drawn once.
  const areas = movesOf(transfers)
    .map((move) => move.transfers)
    .sort((a, b) => b[0].areaM2 - a[0].areaM2);
  let pieces = areas.flatMap((same) => {
    // Only these go in the block: no name from the data can close its fence.
    const properties = {
      layers: same.map(({ layer }) => layerWord(layer)).join(", "),
      areaM2: Math.round(same[0].areaM2),
    };
    return fromGeoJson(same[0].geometry).map((polygon) => ({ properties, polygon }));
  });
  const whole = pieces.length;
  for (let coarseness = 0; pieces.length > 0; coarseness = Math.min(0.02, coarseness * 4 || 0.0005)) {
    const features = pieces.slice(0, room / 150).map(({ properties, polygon }) => {
      const [west, south, east, north] = bboxOf(polygon);
      const geometry = toGeoJson([coarseness ? polygon.slice(0, 10) : polygon]);
      const tolerance = coarseness * Math.hypot(east - west, north - south);
      return { properties, geometry: coarseness ? turf().simplify(geometry, { tolerance, mutate: true }) : geometry };
    });
    const text = collectionText("transfers", features).replace(/(\.\d{7})\d+/g, "$1");
    const note =
      coarseness > 0 || features.length < whole
        ? `\n\nThe map is simplified to fit, and shows ${features.length} of ${count(whole, "piece")}.`
        : "";
    if (text.length <= room) return `\`\`\`geojson\n${text}\`\`\`${note}`;
    if (coarseness === 0.02) pieces = pieces.slice(0, features.length >> 1);
  }
  return "";
}
