import { describe, expect, it } from "vitest";
import { county, flagsFor, point, road } from "./files.js";

describe("route --address", () => {
  const files = {
    addresses: [
      point(1, "North Main Street"),
      ...["A", "B"].map((Unit, i) => point(3, "North Main Street", { Unit }, [100 + i, 100])),
      point(5, "Elm St", { Post_Comm: "New Castle" }),
      point(5, "Elm St", { MSAGComm: "GLEN ALLEN" }, [1500, 100]),
    ],
    roads: [road("Border Rd", [1, 99, 2, 98], { PostComm_L: "Salem" }, [1000, 100, 1000, 900])],
  };
  async function routed(text: string) {
    const folder = await county();
    const { code, out } = await folder.run(
      "route",
      "--address",
      text,
      ...flagsFor(folder, files),
      "--layer",
      "psap",
      "--format",
      "json",
    );
    return { code, ...JSON.parse(out) };
  }

  it.each([
    ["1 n main st", "west"],
    ["1 N. Main St., Ada, VA 24000", "west"],
    ["1 N Main St VA 24000", "west"],
    ["3 N Main St", "west"],
    ["3 N Main St Apt B Ada", "west"],
    ["5 Elm Street Glen Allen VA", "east"],
    ["5 Elm St New Castle VA", "west"],
    ["51 Border Rd", "west"],
    ["51 Border Rd, Salem", "west"],
    ["50 Border Rd", "east"],
  ])("routes %s to %s", async (text, provider) => {
    expect(await routed(text)).toMatchObject({ code: 0, address: { status: "found" }, routes: [{ provider }] });
  });

  it("does not call an address plainly found when its community could not be checked", async () => {
    const folder = await county();
    const flags = flagsFor(folder, { addresses: [point(1, "Oak Dr", { MSAGComm: undefined })] });
    const { out, err } = await folder.run("route", "--address", "1 Oak Dr, Roff", ...flags);
    expect(out).toMatch(/^found, but perhaps in another community: /);
    expect(err).toContain("--map addresses.MSAGComm=COLUMN");
  });

  it.each([
    ["3 N Main St Apt Z", /^No point has the unit Z.*one of 2 there/],
    ["1B N Main St", /^No point has the suffix B/],
    ["3 N Main St Apt B", /^It is the address point 3 North Main Street #B, ADA\.$/],
  ])("says how it placed %s", async (text, message) => {
    expect((await routed(text)).address.message).toMatch(message);
  });

  it("routes nowhere when an address is in two communities", async () => {
    expect(await routed("5 Elm St")).toMatchObject({
      code: 1,
      address: { status: "ambiguous", candidates: [{}, {}] },
      routes: [],
    });
  });

  it.each([
    ["1 S Main St", "street"],
    ["1 N Mian St Ada", "street"],
    ["5 Elm St NE", "street"],
    ["9 N Main St", "number"],
    ["1 N Main St, Roff", "community"],
    ["1 N Main St Roff", "community"],
  ])("says of %s that the %s is wrong", async (text, part) => {
    expect(await routed(text)).toMatchObject({
      code: 1,
      address: { status: "not-found", differs: [part] },
      routes: [],
    });
  });
});
