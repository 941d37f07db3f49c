// half-real-routes.json has what 0.1.0 answered for each place, before and after the scheduled transfer. Besides a
// grid, the places lie 3 m to either side of each real line, 10 m to either side of each rectangle, and around corners.

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Folder, storedRepository } from "./product.js";

const ROUTED: { before: string; after: string; places: number[][] }[] = JSON.parse(
  readFileSync(new URL("half-real-routes.json", import.meta.url), "utf8"),
);

/** In the form of half-real-routes.json. */
function answerOf({ routes, problems }): string {
  const agencies = routes.map(({ layer, properties }) => `${layer} ${properties.Agency_ID}`);
  const failures = problems.map(({ layer, problem }) => (layer ? `${layer} ${problem}` : problem));
  return [...agencies, ...failures].join(", ");
}

describe("a repository that 0.1.0 stored with half of its counties real", () => {
  const untouched = storedRepository("half-real");
  const statusAt = async (at: string) => JSON.parse((await untouched.run(`status --format json --at ${at}`)).out);

  it("passes the check, and its exception stands", async () => {
    const { code, out } = await untouched.run("check --format json");
    const { summary, findings } = JSON.parse(out);
    expect(code).toBe(0);
    expect(summary).toMatchObject({ errors: 0, excepted: 1, features: 51, providers: 6, unfinished: 0 });
    expect(summary).toMatchObject({ placeholders: 19, placeholderExtent: true });
    expect(findings).toContainEqual(expect.objectContaining({ id: "gap-07159da862", status: "excepted" }));
  });

  it("is still in the canonical form", async () => {
    expect(await untouched.run("fmt --check")).toMatchObject({ code: 0 });
  });

  it.each([
    ["2024-06-01T00:00:00Z", "before"],
    ["2099-07-01T03:59:59Z", "before"],
    ["2099-07-01T04:00:00Z", "after"],
  ])("routes every place at %s as it did", async (at, period) => {
    const rows = ROUTED.flatMap(({ places }) => places.map((place) => place.join()));
    const file = new Folder().write("places.csv", ["lat,lon", ...rows].join("\n"));
    const { out } = await untouched.run(`route --format json --at ${at} --points`, file);
    const actual = JSON.parse(out).places.map((place) => `${place.lat},${place.lon}: ${answerOf(place)}`);
    expect(actual).toEqual(ROUTED.flatMap((group) => group.places.map((place) => `${place}: ${group[period]}`)));
  });

  it("keeps its attestations, those of borders with placeholders too", async () => {
    const { borders } = await statusAt("2024-06-01");
    expect(borders).toEqual(
      expect.arrayContaining(
        [
          { providers: ["alder", "birch"], state: "agreed", attestedBy: ["alder", "birch"] },
          { providers: ["alder", "dogwood"], state: "agreed", attestedBy: ["alder", "dogwood"] },
          { providers: ["birch", "cedar"], state: "placeholder", attestedBy: ["birch"] },
          { providers: ["birch", "elm"], state: "placeholder", attestedBy: ["birch"] },
          { providers: ["dogwood", "elm"], state: "placeholder", attestedBy: ["dogwood"] },
        ].map((border) => expect.objectContaining(border)),
      ),
    );
  });

  it("keeps each provider's state, placeholders and recorded rates", async () => {
    const { providers } = await statusAt("2024-06-01");
    const attested = { state: "attested", attested: "2024-05-01T15:00:00Z", placeholders: [] };
    const everyLayer = ["provisioning", "psap", "police", "fire", "ems"];
    expect(providers).toMatchObject([
      { provider: "alder", ...attested, sync: { errors: 0, rates: [{ matched: 1 }, { matched: 1 }] } },
      { provider: "birch", ...attested },
      { provider: "cedar", state: "placeholder", placeholders: ["provisioning", "psap", "police", "ems"] },
      { provider: "dogwood", ...attested },
      { provider: "elm", state: "placeholder", placeholders: everyLayer },
      { provider: "fir", state: "placeholder", placeholders: everyLayer },
    ]);
  });

  it("loses the attestations of the borders that the transfer moves, on its day", async () => {
    const { borders } = await statusAt("2099-07-01");
    const moved = { providers: ["alder", "birch"], state: "matched", attestedBy: [] };
    const unmoved = { providers: ["birch", "cedar"], attestedBy: ["birch"] };
    expect(borders).toContainEqual(expect.objectContaining(moved));
    expect(borders).toContainEqual(expect.objectContaining(unmoved));
  });

  it("takes a placeholder county's real boundary with no error", async () => {
    const folder = storedRepository("half-real");
    const { geometry } = folder.json("boundaries/cedar/fire/cedar.geojson");
    const file = new Folder().write("cedar.geojson", { type: "Feature", properties: {}, geometry });
    expect(await folder.run("import --layer provisioning --provider cedar", file)).toMatchObject({ code: 0 });
    expect(await folder.run("check --base main")).toMatchObject({ code: 0 });
  });
});
