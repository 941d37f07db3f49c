// Many copies of one long border, which differ in the last decimals and cross each other, judged by exact
// point-in-polygon. NG911_LAYOUTS sets how many layouts are drawn.

import { orient2d } from "robust-predicates";
import { expect, it } from "vitest";
import { openDataset } from "../../../scripts/area/open.js";
import { bboxOf } from "../../../scripts/geometry/bbox.js";
import { canonical } from "../../../scripts/geometry/canonical.js";
import { toLine, toPositions } from "../../../scripts/geometry/shape.js";
import { geosValidityError } from "../../../scripts/geometry/validity/make-valid.js";
import { runRules } from "../../../scripts/rules/engine/run-rules.js";
import { gap } from "../../../scripts/rules/gap.js";
import { outsideProvisioning } from "../../../scripts/rules/outside-provisioning.js";
import { overlap } from "../../../scripts/rules/overlap.js";
import { seeded } from "../../fixtures/random.js";
import { repository, whole } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";

const LAYOUTS = Number(process.env.NG911_LAYOUTS ?? 400);
const [X0, X1, MIDDLE] = [-781_500_000, -780_500_000, 373_000_000];

/** In steps of the 7th decimal. Copies often turn about one point, where they all cross. */
function layout(seed: number) {
  const random = seeded(seed);
  const slope = random.below(200_000) - 100_000;
  const spread = random.pick([2, 4, 8, 30]);
  const jitter = () => random.below(2 * spread + 1) - spread;
  const bent = random() < 0.3;
  const border = () => {
    const turn = jitter();
    const [west, east] = [MIDDLE + slope + turn, MIDDLE - slope - (random() < 0.7 ? turn : jitter())];
    const bend = bent && random() < 0.5 ? [[(X0 + X1) / 2 + jitter(), MIDDLE + jitter()]] : [];
    return [[X0, west], ...bend, [X1, east]];
  };
  const records = Array.from({ length: 4 + random.below(6) }, (_, i) => {
    const south = i < 2 ? i === 0 : random() < 0.5;
    const far = MIDDLE + (south ? -500_000 : 500_000);
    const line = border();
    return {
      provider: (i >= 2 && random() < 0.2 ? !south : south) ? "a" : "b",
      layer: i < 2 || random() < 0.15 ? "provisioning" : "psap",
      ring: [...line, [X1, far], [X0, far], line[0]],
    };
  });
  const places = Array.from({ length: 40 }, (_, i) => {
    const share = random.between(0.01, 0.99);
    const off = i < 10 ? random.between(-350_000, 350_000) : random.between(-spread, spread);
    return [X0 + share * (X1 - X0), MIDDLE + slope * (1 - 2 * share) + off];
  });
  return { records, places };
}

function contains(rings: number[][][], [x, y]: number[]) {
  const crossed = rings.flatMap((ring) =>
    ring.slice(1).filter((b, i) => {
      const [low, high] = ring[i][1] < b[1] ? [ring[i], b] : [b, ring[i]];
      return low[1] <= y && y < high[1] && orient2d(low[0], low[1], high[0], high[1], x, y) < 0;
    }),
  );
  return crossed.length % 2 === 1;
}

function faultsAt(records, place: number[]) {
  const here = (layer: string) => records.filter((each) => each.layer === layer && contains([each.ring], place));
  const [frames, psaps] = [here("provisioning"), here("psap")];
  const pairs = (count: number, kind: string) => new Array((count * (count - 1)) / 2).fill(kind);
  return [
    ...pairs(frames.length, "overlap provisioning"),
    ...pairs(psaps.length, "overlap psap"),
    ...(frames.length > 0 && psaps.length === 0 ? ["gap psap"] : []),
    ...psaps
      .filter(({ provider }) => !frames.some((frame) => frame.provider === provider))
      .map(() => "outside-provisioning psap"),
  ].sort();
}

it(`misses nothing and always finishes, in ${LAYOUTS} layouts of near copies`, { timeout: 3_600_000 }, async () => {
  const model = await openDataset((await repository({ a: whole(WEST), b: whole(WEST) })).root);
  const config = { ...model.config, tolerance: { widthMeters: 0.001, areaSquareMeters: 0 } };
  let judgedPlaces = 0;
  for (let seed = 1; seed <= LAYOUTS; seed++) {
    const { records, places } = layout(seed);
    const dataset = {
      ...model,
      config,
      records: records.map(({ provider, layer, ring }, i) => {
        const shape = canonical([[toLine(ring).map((value) => value / 1e7)]]);
        const like = model.records.find((each) => each.provider.id === provider && each.layer.id === layer);
        return { ...like, shape, box: bboxOf(shape.flat()), file: `${i}`, nguid: `${i}` };
      }),
    };
    const { results } = await runRules([overlap, gap, outsideProvisioning], dataset, Date.UTC(2030, 0));
    expect(results.filter(({ unfinished }) => unfinished).map(({ message }) => `${seed}: ${message}`)).toEqual([]);
    expect(
      results.flatMap(({ shape }) => geosValidityError(shape) ?? []),
      `layout ${seed}`,
    ).toEqual([]);
    const outlines = results
      .map(({ rule, layer, shape }) => ({
        kind: `${rule} ${layer}`,
        rings: shape.flat().map((ring) => toPositions(ring.map((value) => value * 1e7))),
      }))
      .filter(({ kind }) => kind !== "gap provisioning");
    // A place counts if the same polygons hold it for 2 mm either way, so that its defects are over the tolerance.
    for (const [x, y] of places) {
      const holders = (shift: number) => records.map(({ ring }) => contains([ring], [x, y + shift])).join();
      if (holders(-0.2) !== holders(0.2)) continue;
      const [expected, found] = [faultsAt(records, [x, y]), outlines.filter(({ rings }) => contains(rings, [x, y]))];
      expect(found.map(({ kind }) => kind).sort(), `layout ${seed} at ${x}, ${y}`).toEqual(expected);
      judgedPlaces++;
    }
  }
  expect(judgedPlaces).toBeGreaterThan(LAYOUTS * 15);
});
