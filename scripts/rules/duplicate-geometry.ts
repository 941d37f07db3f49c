import { groupBy, pairsOf } from "../collections.js";
import { samplePoint } from "../geometry/interior.js";
import { sameGround } from "../geometry/overlay.js";
import { coincide } from "../geometry/span.js";
import { recordName } from "../repository/dataset.js";
import { layerWord } from "../standards/profile.js";
import { about, identityOf, type Rule } from "./rule.js";

export const duplicateGeometry: Rule = {
  name: "duplicate-geometry",
  severity: "error",
  finds: "The same shape twice in one layer at the same time, whatever the order or number of its vertices.",
  check: ({ dataset, survey, at }) =>
    [...dataset.config.profile.layers.keys()]
      .flatMap((layer) => [...groupBy(survey.records(layer), ({ box }) => box.join()).values()])
      .flatMap((alike) => [...pairsOf(alike)])
      .filter(([a, b]) => coincide(a.span, b.span, at) && sameGround(a.shape, b.shape))
      .map(([a, b]) => ({
        identity: [a, b].map(identityOf).sort(),
        ...about([a, b]),
        message: `the ${layerWord(a.layer.id)} boundary of ${recordName(a)} has the same shape as ${b.file}`,
        help: "Delete one. If two agencies share the ground, keep one polygon for it. If one record replaces the other, give the old one an Expire equal to the new one's Effective.",
        point: samplePoint(a.shape[0]),
        span: { from: Math.max(a.span.from, b.span.from), until: Math.min(a.span.until, b.span.until) },
      })),
};
