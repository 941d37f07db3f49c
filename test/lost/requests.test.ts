import { expect, it } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { MAX_VERTICES } from "../../scripts/lost/request/shapes.js";
import { createResponder } from "../../scripts/lost/responder.js";
import { point as addressPoint, county, road } from "../civic/files.js";
import { seeded } from "../fixtures/random.js";
import { BAD_REQUESTS, round } from "./bad-requests.js";
import {
  arcBand,
  circle,
  civic,
  FINAL,
  find,
  point,
  polygon,
  position,
  read,
  SOS,
  SOURCE,
  serving,
} from "./queries.js";

it("gives each bad request its error, whatever came before it, and answers the next", async () => {
  const ask = await serving(await county(FINAL));
  for (const [error, requests] of Object.entries(BAD_REQUESTS))
    for (const request of requests) {
      expect.soft(ask(request).gist, String(request).slice(-300)).toBe(error);
      expect(ask(`<?xml version="1.1"?>${find(point(5, 5))}`).gist).toBe("west");
    }
  expect(ask(find(civic({ HNO: "1" }))).locationProfileUnrecognized.unsupportedProfiles).toBe("civic");
});

it("takes any spelling whose meaning is plain", async () => {
  const ask = await serving(await county(FINAL));
  const good = find(point(5, 5));
  const utf16 = (text: string) => Buffer.from(`${text}<?xml version="1.0" encoding="UTF-16"?>${good}`, "utf16le");
  const requests = [
    ...["\ufeff", ""].flatMap((mark) => [utf16(mark), utf16(mark).swap16()]),
    `\ufeff\r\n<?xml version="1.0"?>${good}`,
    good.replace("xmlns=", "xmlns:l=").replace(/<(\/?)(findService|location|service)\b/g, "<$1l:$2"),
    good.replace(' profile="geodetic-2d"', "").replace(' id="here"', ""),
    good.replace(/ srsName="[^"]*"/, ""),
    good.replace("urn:ogc:def:crs:EPSG::4326", "http://www.opengis.net/def/crs/EPSG/0/4326"),
    find(point(5, 5), `\n <![CDATA[urn:service]]><!-- -->:&#115;os `),
    find(`${point(5, 5)}<x:service xmlns:x="urn:example">other</x:service>`),
    find(civic({ HNO: "1" }) + point(5, 5) + point(1500, 5)),
    find(point(5, 5), SOS, 'validateLocation="1"'),
    find(position("37.401, -79.999")),
    find(position("3.7401e1\n-79.999 612.5").replace("4326", "4979")),
    find(
      circle(500, 500, 5)
        .replaceAll("gs:", "gml:")
        .replace(/ uom="[^"]*"/, ""),
    ),
    find(arcBand(1000, 500, 0, 100, 200, 90).replaceAll("9102", "9002")),
    find(polygon(round(MAX_VERTICES))),
    find(
      polygon(round(5))
        .replace("4326", "4979")
        .replace(/-79\.\d+/g, "$& 600"),
    ),
  ];
  for (const request of requests) expect.soft(ask(request).gist, String(request).slice(-300)).toBe("west");
});

it("answers a damaged request without failing, and keeps the client's text as text", async () => {
  const ask = await serving(await county(FINAL));
  const random = seeded(5222);
  const requests = [point(5, 5), arcBand(900, 500, 10, 300, 20, 90), polygon(round(7))].map((shape) => find(shape));
  for (let i = 0; i < 300; i++) {
    const request = random.pick(requests);
    const cut = 150 + random.below(request.length - 150);
    const damaged = request.slice(0, cut) + random.pick([..."09-.e <&", ""]) + request.slice(cut + random.below(3));
    expect(ask(damaged).gist, damaged).not.toBe("internalError");
  }
  expect(ask(find(point(5, 5).replace("here", "&quot;/&gt;&lt;a&amp;"))).locationUsed).toEqual({ id: '"/><a&' });
});

it("turns a failure of its own into internalError, and refuses a name that the schema does not take", async () => {
  const dataset = await openDataset((await county()).root);
  const fail = () => {
    throw new Error("out of order");
  };
  const responder = createResponder(dataset, { source: SOURCE, addresses: { at: fail } });
  expect(read(responder.respond(Buffer.from(find(civic({ HNO: "1" }))))).gist).toBe("internalError");
  expect(() => createResponder(dataset, { source: "localhost" })).toThrow("cannot name a LoST server");
});

it("routes a civic address, and says which of its parts are valid", async () => {
  const ask = await serving(await county(FINAL), {
    addresses: [
      addressPoint(1, "North Main Street", { Post_Code: "24000" }),
      addressPoint(3, "Avenue B", {}, [1500, 100]),
      ...["A", "B"].map((Unit, i) => addressPoint(5, "Line St", { Unit }, [990 + 20 * i, 100])),
    ],
    roads: [road("Border Rd", [1, 99, 2, 98], {}, [1000, 100, 1000, 900])],
  });
  const main = { country: "US", A1: "VA", A3: "Ada", PRD: "N", RD: "Main", STS: "St", HNO: "1", PC: "24000" };
  const routed = (parts) => ask(find(civic(parts), SOS, 'serviceBoundary="value"'));
  function validated(parts) {
    const reply = ask(find(civic(parts), SOS, 'validateLocation="true"'));
    return { gist: reply.gist, ...(reply.validation ?? reply).locationValidation };
  }

  expect(routed(main)).toMatchObject({ gist: "west", locationUsed: { id: "home" } });
  expect(routed(main).xml).not.toMatch(/serviceBoundary|locationValidation/);
  const cases: [object, string][] = [
    [{ A6: "Border Road", HNO: "50" }, "east"],
    [{ RD: "Border", STS: "Rd", HNO: "51" }, "west"],
    [{ RD: "Line St", HNO: "5", UNIT: "B" }, "east"],
    [{ RD: "Line St", HNO: "5" }, "notFound"],
    [{ ...main, HNO: "7" }, "notFound"],
    [{ ...main, RD: "M".repeat(201) }, "locationInvalid"],
    [{ RD: "Main", "cae:RD": "Elm" }, "locationInvalid"],
    [{}, "locationInvalid"],
  ];
  expect(cases.map(([parts]) => [parts, routed(parts).gist])).toEqual(cases);

  expect(validated({ ...main, NAM: "Sample Store" })).toEqual({
    gist: "west",
    valid: "country A1 A3 PRD RD STS HNO PC",
    unchecked: "NAM",
  });
  expect(validated({ "cae:STP": "Avenue", RD: "B", HNO: "3" })).toEqual({ gist: "east", valid: "ext1:STP RD HNO" });
  expect(validated({ ...main, PC: "24999" })).toMatchObject({ gist: "west defaultMappingReturned", invalid: "PC" });
  expect(validated({ ...main, HNO: "7" })).toMatchObject({ gist: "west defaultMappingReturned", invalid: "HNO" });
  expect(validated({ ...main, HNO: "" })).toMatchObject({ gist: "west defaultMappingReturned", invalid: "HNO" });
  expect(validated({ A1: "VA", HNO: "1" })).toMatchObject({ gist: "notFound validation", invalid: "RD" });
  expect(validated({ ...main, RD: "Nowhere" })).toMatchObject({ gist: "notFound validation", invalid: "RD" });
  expect(validated({ ...main, A1: "MD" })).toMatchObject({ gist: "notFound validation", invalid: "A1" });
  expect(validated({ ...main, country: "DE" })).toMatchObject({ gist: "notFound validation", invalid: "country" });
});
