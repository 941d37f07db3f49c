// What the edits do to real records, judged by where calls then go. West and east meet at -78.01.

import { describe, expect, it } from "vitest";
import { box, type Folder, layerFile, storedRepository } from "./product.js";

/** The provider whose fire agency gets a place in the north of the two counties, or the problem there. */
async function fireAt(folder: Folder, lon: number): Promise<string> {
  const { routes, problems } = JSON.parse(
    (await folder.run(`route --lat 37.508 --lon ${lon} --layer fire --format json`)).out,
  );
  return problems[0]?.problem ?? routes[0].provider;
}

/** West's northern fire district, with another east side. */
const station = (east: number) => box(-78.02, 37.505, east, 37.51);

/** Imports a district that reaches 9 m into the east. */
function importOverhang(folder: Folder, flags: string) {
  const file = layerFile([{ STATION: "Station 2" }, station(-78.0099)]);
  return folder.run(`import --layer fire --provider west ${flags}`, file);
}

describe("import", () => {
  it.each(["--fit self --within 50ft", "--outside trim", "--outside split"])(
    "keeps the border with %s",
    async (flags) => {
      const folder = storedRepository();
      expect(await importOverhang(folder, flags)).toMatchObject({ code: 0 });
      expect(await fireAt(folder, -78.00995)).toBe("east");
      expect(await folder.run("check")).toMatchObject({ code: 0 });
    },
  );

  it("moves the border with --fit neighbors", async () => {
    const folder = storedRepository();
    const file = layerFile([{}, box(-78.02, 37.5, -78.0099, 37.51)]);
    expect(await folder.run("import --layer provisioning --provider west --fit neighbors", file)).toMatchObject({
      code: 0,
    });
    expect(await fireAt(folder, -78.00995)).toBe("west");
  });
});

describe("a gap of 9 m", () => {
  function withGap(): Folder {
    const folder = storedRepository();
    folder.revise("west/fire/station-2", {}, { geometry: station(-78.0101) });
    return folder;
  }

  it("is closed by resolve, given its ID", async () => {
    const folder = withGap();
    const { findings } = JSON.parse((await folder.run("check --format json")).out);
    const { id } = findings.find(({ rule, layer }) => rule === "gap" && layer === "fire");
    expect(await folder.run(`resolve ${id} --to west --dry-run`)).toMatchObject({ code: 0 });
    expect(await fireAt(folder, -78.01005)).toBe("gap");
    expect(await folder.run(`resolve ${id} --to west`)).toMatchObject({ code: 0 });
    expect(await fireAt(folder, -78.01005)).toBe("west");
  });

  it.each(["resolve --between west east --split", "snap --all --within 50ft"])("is closed by %s", async (line) => {
    const folder = withGap();
    expect(await folder.run(line)).toMatchObject({ code: 0 });
    expect(await fireAt(folder, -78.01008)).toBe("west");
  });
});

it("shows in status who has attested a border", async () => {
  const folder = storedRepository();
  for (const provider of ["east", "west"])
    expect(await folder.run(`attest --provider ${provider}`)).toMatchObject({ code: 0 });
  const { borders } = JSON.parse((await folder.run("status --format json")).out);
  expect(borders).toMatchObject([{ providers: ["east", "west"], attestedBy: ["east", "west"] }]);
});
