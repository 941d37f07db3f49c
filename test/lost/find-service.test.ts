import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createRouter, openDataset } from "../../scripts/index.js";
import { boundaryPeriods, MAX_PERIODS } from "../../scripts/lost/periods.js";
import { createResponder } from "../../scripts/lost/responder.js";
import { point as addressPoint } from "../civic/files.js";
import { seeded } from "../fixtures/random.js";
import { repository, whole } from "../fixtures/repository.js";
import { at, box, polygon as drawn, EAST, outline, parts, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";
import { region } from "../fixtures/shapes/region.js";
import {
  arcBand,
  circle,
  civic,
  ellipse,
  FINAL,
  find,
  point,
  polygon,
  position,
  query,
  RESPONDER,
  SOS,
  SOURCE,
  service,
  serving,
} from "./queries.js";

const served = async (providers, settings = {}) => serving(await repository(providers, { ...FINAL, ...settings }));
const psapWith = (fields) => ({ a: { provisioning: WEST, psap: { geometry: WEST, ...fields } } });

it("maps a point to its record, and says which location it used and which servers it passed", async () => {
  const ask = await served(psapWith({ ServiceNum: "9-1-1", DsplayName: `a <b> & "c" ]]>` }));
  const other = '<location id="other" profile="prism"/>';
  expect(ask(find(`${other}${point(5, 5)}<path><via source="first.example"/></path>`))).toMatchObject({
    gist: "a",
    mapping: {
      source: SOURCE,
      sourceId: "PSAP1@a.example",
      lastUpdated: "2026-01-01T00:00:00Z",
      displayName: { "#text": `a <b> & "c" ]]>` },
      service: SOS,
      uri: "sip:sos@psap.a.example",
      serviceNumber: "911",
    },
    path: { via: [{ source: "first.example" }, { source: SOURCE }] },
    locationUsed: { id: "here" },
  });
});

it("gives the answers of route at 10,000 points", async () => {
  const dataset = await openDataset((await region(18, FINAL)).root);
  const [router, responder, random] = [createRouter(dataset), createResponder(dataset, { source: SOURCE }), seeded(18)];
  const vertices = dataset.records.map(({ shape }) => shape[0][0]);
  const answers = { lost: [], route: [] };
  for (let i = 0; i < 10_000; i++) {
    const onBorder = random.pick(vertices).subarray(2 * random.below(4));
    const [lon, lat] = i % 10 ? [random.between(-80.005, -79.955), random.between(37.395, 37.445)] : onBorder;
    const [layer, urn] = random.pick([
      ["psap", SOS],
      ["fire", `${RESPONDER}.fire`],
    ]);
    const reply = responder.respond(Buffer.from(find(position(`${lat} ${lon}`), urn)));
    answers.lost.push(/<(?:warnings|notFound)/.exec(reply)?.[0] ?? /sourceId="(.*?)"/.exec(reply)[1]);
    answers.route.push(
      router.route(lat, lon).routes.find((route) => route.layer === layer)?.properties.ES_NGUID ?? "<notFound",
    );
  }
  expect(answers.lost).toEqual(answers.route);
  expect(new Set(answers.route).size).toBe(4 + 16 + 1);
});

describe("a shape", () => {
  it("goes to the agency that has most of it, wherever its center is", async () => {
    // A strip 100 m wide runs north through b.
    const strip = box(950, 0, 1050, 1000);
    const ask = await served({ a: whole(strip), b: whole(parts(box(0, 0, 950, 1000), box(1050, 0, 2000, 1000))) });
    const shapes = {
      a: [
        circle(1000, 500, 0),
        circle(1000, 500, 100),
        ellipse(1000, 500, 400, 40, 0),
        ellipse(1000, 500, 40, 400, 90),
        arcBand(1000, 100, 100, 400, 355, 10),
        arcBand(700, 500, 260, 340, 80, 20),
        arcBand(1000, 500, 0, 100, 0, 360),
        polygon(outline(900, 0, 1060, 100)),
      ],
      b: [
        circle(1000, 500, 200),
        ellipse(1000, 500, 400, 40, 90),
        arcBand(1000, 500, 0, 400, 80, 20),
        arcBand(1000, 500, 80, 100, 0, 360),
        polygon(outline(800, 0, 1200, 100)),
        polygon(outline(930, 0, 1070, 100), outline(951, 1, 1049, 99)),
      ],
    };
    for (const [agency, list] of Object.entries(shapes))
      expect(list.map((shape) => ask(find(shape)).gist)).toEqual(list.map(() => agency));
    const inFeet = circle(1000, 500, 200).replace("9001", "9002");
    const inRadians = ellipse(1000, 500, 400, 40, Math.PI / 2).replace("9102", "9101");
    expect([inFeet, inRadians].map((shape) => ask(find(shape)).gist)).toEqual(["a", "b"]);
  });

  it("turns clockwise from north, and is answered if any of it is in the data", async () => {
    const ask = await served({ a: whole(WEST), b: whole(EAST) });
    const shapes = [
      ellipse(1000, 1000, 400, 20, 45),
      ellipse(1000, 1000, 400, 20, 135),
      arcBand(1000, 500, 0, 300, 0, 180),
      arcBand(1000, 500, 0, 300, 180, 180),
    ];
    expect(shapes.map((shape) => ask(find(shape)).gist[0])).toEqual(["a", "b", "b", "a"]);
    expect(ask(find(circle(-50, 500, 100))).gist).toBe("a defaultMappingReturned");
    expect(ask(find(circle(-150, 500, 100))).gist).toBe("notFound");
  });

  it("goes to the agency that has most of it when very little of it is in the data", async () => {
    const ask = await served({ a: whole(WEST), b: whole(box(1000, 0, 3000, 1000)) });
    expect(ask(find(circle(500, 500, 300_000))).gist).toBe("b");
  });

  it("may cross itself, be left open, or lie across 180°", async () => {
    const aleutian = (west: number, east: number) => [
      [west, 52],
      [east, 52],
      [east, 52.1],
      [west, 52.1],
      [west, 52],
    ];
    const ask = await served({ a: whole(WEST), b: whole(EAST), c: whole(drawn(aleutian(-180, -179.9))) });
    expect(ask(find(polygon(ring(900, 400, 1500, 900, 1500, 100, 900, 600)))).gist).toBe("b");
    expect(ask(find(polygon(outline(900, 0, 1500, 100).slice(0, -1)))).gist).toBe("b");
    expect(ask(find(polygon(aleutian(179.99, -179.95)))).gist).toBe("c");
    const across = circle(0, 0, 500).replace(/<gml:pos>[^<]*/, "<gml:pos>52.05 179.999");
    expect(ask(find(across)).gist).toBe("c defaultMappingReturned");
  });
});

describe("an answer that is not sure", () => {
  it("comes from the nearest record in a gap, and may not be cached", async () => {
    const ask = await served({ a: { provisioning: WEST, psap: box(0, 0, 800, 1000) }, b: whole(EAST) });
    expect(ask(find(point(850, 500))).gist).toBe("a defaultMappingReturned");
    const { gist, mapping, warnings } = ask(find(point(970, 500)));
    expect([gist, mapping.expires, mapping.serviceBoundaryReference]).toEqual([
      "b defaultMappingReturned",
      "NO-CACHE",
      undefined,
    ]);
    expect(warnings.defaultMappingReturned.message).toMatch(/^Gap\. No PSAP boundary.* (30 m|98 ft)/);
  });

  it("is given between providers, in the extent or in an enclosed hole, but not outside", async () => {
    const notched = drawn(
      ring(0, 0, 1000, 0, 1000, 400, 800, 500, 1000, 600, 1000, 1000, 0, 1000, 0, 600, 200, 500, 0, 400),
    );
    const providers = { a: whole(notched), b: whole(EAST) };
    const answers = (ask) => [990, 50, -50].map((x) => ask(find(point(x, 500))).gist);
    expect(answers(await served(providers))).toEqual(["b defaultMappingReturned", "notFound", "notFound"]);
    expect(answers(await served(providers, { extent: box(0, 0, 2000, 1000) }))).toEqual([
      "b defaultMappingReturned",
      "a defaultMappingReturned",
      "notFound",
    ]);
  });

  it("names both records in an overlap, and takes the real one before a placeholder", async () => {
    const ask = await served({ ...psapWith({ Placeholder: true }), b: whole(box(900, 0, 2000, 1000)) });
    const { gist, warnings } = ask(find(point(950, 500)));
    expect(gist).toBe("b defaultMappingReturned");
    expect(warnings.defaultMappingReturned.message).toMatch(/^Overlap.*a psap 1 and b psap 1/);
    expect(ask(find(circle(950, 500, 20))).gist).toBe("b defaultMappingReturned");
    expect(ask(find(circle(910, 500, 20))).gist).toBe("a defaultMappingReturned placeholder");
  });

  it("says that a record is a placeholder, is preliminary, or has no URI", async () => {
    const ask = await served(psapWith({ Placeholder: true, ServiceURI: null }), { preliminary: true });
    const { gist, mapping } = ask(find(point(5, 5)));
    expect([gist, mapping.uri]).toEqual(["a placeholder noServiceURI preliminary", undefined]);
    expect((await served(psapWith({ ServiceURI: "to be decided" })))(find(point(5, 5))).gist).toBe("a noServiceURI");
  });

  it("says that a file of the layer could not be read", async () => {
    const folder = await repository({ a: whole(WEST) }, FINAL);
    folder.write("boundaries/a/psap/2.geojson", "{");
    const ask = await serving(folder);
    expect([5, -5].map((x) => ask(find(point(x, 5))).gist)).toEqual(["a unreadable", "internalError"]);
  });
});

describe("services", () => {
  const providers = {
    a: {
      ...whole(WEST),
      police: { geometry: WEST, ServiceURN: "urn:nena:service:responder.sheriff" },
      fire: WEST,
      ems: WEST,
    },
    b: { ...whole(EAST), police: EAST, ems: { geometry: EAST, ServiceURI: "urn:emergency:servicenotimplemented" } },
  };

  it("finds a layer by any of its URNs, and says when a broader service stands in", async () => {
    const ask = await served(providers);
    const answer = (x: number, urn: string) => {
      const { mapping, gist } = ask(find(point(x, 5), urn));
      if (!mapping) return gist;
      expect(mapping.service !== urn).toBe(gist.endsWith("serviceSubstitution"));
      return `${mapping.displayName["#text"].split(" ")[1]}${mapping.service === urn ? "" : ` as ${mapping.service}`}`;
    };
    const cases: [number, string, string][] = [
      [5, "URN:Service:SOS", "psap"],
      [5, "urn:nena:service:sos.psap", "psap"],
      [5, "urn:emergency:service:sos", "psap"],
      [5, `${RESPONDER}.psap`, "psap"],
      [5, `${SOS}.police`, "police"],
      [5, `${SOS}.ambulance`, "ems"],
      [5, "urn:nena:service:responder.fire", "fire"],
      [5, `${RESPONDER}.police.sheriff`, "police"],
      [5, `${RESPONDER}.fire.forest`, `fire as ${RESPONDER}.fire`],
      [5, `${SOS}.gas`, `psap as ${SOS}`],
      [5, `${RESPONDER}.coast_guard`, "serviceNotImplemented"],
      [5, "urn:service:counseling", "serviceNotImplemented"],
      [5, "sos", "serviceNotImplemented"],
      [1500, "urn:nena:service:responder.sheriff", "police as urn:nena:service:responder.police"],
      [1500, `${SOS}.fire`, `psap as ${SOS}`],
      [1500, `${RESPONDER}.fire`, "serviceNotImplemented"],
      [1500, `${SOS}.ambulance`, "serviceNotImplemented"],
      [-5, `${RESPONDER}.fire`, "notFound"],
    ];
    expect(cases.map(([x, urn]) => [x, urn, answer(x, urn)])).toEqual(cases);
  });

  it("lists the services one level down, everywhere or at a location", async () => {
    const ask = await served(providers);
    const all = (urn?: string) => ask(query("listServices", urn ? service(urn) : ""));
    const there = (x: number, urn: string) => ask(query("listServicesByLocation", point(x, 5) + service(urn)));
    expect(all().serviceList).toBe(
      `${RESPONDER} urn:emergency:service:sos urn:nena:service:responder urn:nena:service:sos ${SOS}`,
    );
    expect(all(SOS).serviceList).toBe(`${SOS}.ambulance ${SOS}.fire ${SOS}.police`);
    expect(all(RESPONDER).serviceList).toBe(`${RESPONDER}.ems ${RESPONDER}.fire ${RESPONDER}.police`);
    expect([all(`${SOS}.fire`).serviceList, all(`${SOS}.gas`).gist]).toEqual(["", "serviceNotImplemented"]);
    expect(there(1500, SOS)).toMatchObject({ serviceList: `${SOS}.police`, locationUsed: { id: "here" } });
    expect([5, 1500].map((x) => there(x, `${RESPONDER}.police`).serviceList)).toEqual([
      `${RESPONDER}.police.sheriff`,
      "",
    ]);
    expect(there(-5, SOS).gist).toBe("notFound");
  });

  it("lets route take a URN for a layer", async () => {
    const folder = await repository(providers);
    const route = (urn: string) =>
      folder.run("route", "--lat", `${at(5, 5)[1]}`, "--lon", `${at(5, 5)[0]}`, "--layer", urn);
    expect((await route(SOS)).out).toMatch(/^PSAP [^\n]*\n$/);
    expect((await route(`${RESPONDER}.ems`)).out).toMatch(/^EMS [^\n]*\n$/);
    expect(await route("urn:service:counseling")).toMatchObject({ code: 2, err: expect.stringContaining(SOS) });
  });
});

describe("a boundary", () => {
  const shape = parts(withHole(WEST, box(100, 100, 200, 200)), box(3000, 0, 4000, 1000));
  const keyFrom = (ask): string => ask(find(point(5, 5))).mapping.serviceBoundaryReference.key;

  it("is the same by value and by reference, with every part and hole, latitude first", async () => {
    const ask = await served({ a: whole(shape) });
    const { serviceBoundary } = ask(find(point(5, 5), SOS, 'serviceBoundary="value"')).mapping;
    expect(ask(query("getServiceBoundary", "", `key="${keyFrom(ask)}"`)).serviceBoundary).toEqual(serviceBoundary);
    expect(serviceBoundary.Polygon).toHaveLength(2);
    expect(serviceBoundary.Polygon[0].interior.LinearRing.posList).toContain(at(100, 200).toReversed().join(" "));
  });

  it("keeps its key until its outline changes", async () => {
    const key = keyFrom(await served({ a: whole(WEST) }));
    expect(keyFrom(await served(psapWith({ ServiceURI: "sip:new@a.example" })))).toBe(key);
    const ask = await served({ a: whole(box(0, 0, 1000.1, 1000)) });
    expect(keyFrom(ask)).not.toBe(key);
    expect(ask(query("getServiceBoundary", "", `key="${key}"`)).gist).toBe("notFound");
  });
});

describe("time", () => {
  const CHANGE = "2040-07-01T04:00:00Z";
  function setClock(time: string) {
    vi.setSystemTime(time);
    onTestFinished(() => void vi.useRealTimers());
  }

  it("expires a mapping within a day and by the next change, and then answers from the new record", async () => {
    const ask = await served({
      ...psapWith({ Expire: CHANGE }),
      b: { psap: { geometry: box(0, 0, 900, 900), Effective: CHANGE } },
    });
    const answer = (asOf = "") => {
      const reply = ask(find(point(5, 5) + (asOf && `<asOf>${asOf}</asOf>`)));
      return [reply.gist, reply.mapping.expires, reply.asOf];
    };
    setClock("2040-01-01T00:00:00Z");
    expect(answer()).toEqual(["a", "2040-01-02T00:00:00Z", undefined]);
    expect(answer("2040-06-30T23:59:59-04:00")).toEqual(["a", "NO-CACHE", "2040-07-01T03:59:59Z"]);
    expect(answer("2040-07-01T00:00:00-04:00")).toEqual(["b", "NO-CACHE", CHANGE]);
    const { key } = ask(find(`${point(5, 5)}<asOf>${CHANGE}</asOf>`)).mapping.serviceBoundaryReference;
    expect(ask(query("getServiceBoundary", "", `key="${key}"`)).name).toBe("getServiceBoundaryResponse");
    setClock("2040-07-01T03:00:00Z");
    expect(answer()).toEqual(["a", CHANGE, undefined]);
    setClock(CHANGE);
    expect(answer("2040-01-01T00:00:00Z")).toEqual(["b", "2040-07-02T04:00:00Z", CHANGE]);
  });

  it("finds only the addresses that are in force, and expires a mapping by their next change", async () => {
    setClock("2040-07-01T03:00:00Z");
    const ask = await serving(await repository({ a: whole(WEST) }, FINAL), {
      addresses: [addressPoint(1, "Old St", { Expire: CHANGE }), addressPoint(1, "New St", { Effective: CHANGE })],
    });
    const replies = (asOf = "") => ["Old St", "New St"].map((RD) => ask(find(civic({ RD, HNO: "1" }) + asOf)));
    expect(replies()).toMatchObject([{ gist: "a", mapping: { expires: CHANGE } }, { gist: "notFound" }]);
    expect(replies(`<asOf>${CHANGE}</asOf>`)).toMatchObject([{ gist: "notFound" }, { gist: "a" }]);
    setClock(CHANGE);
    expect(replies()).toMatchObject([{ gist: "notFound" }, { gist: "a" }]);
  });

  it("keeps the indexes of only the periods that were used last", async () => {
    const years = Array.from({ length: MAX_PERIODS }, (_, i) => `${2040 + i}-01-01T00:00:00Z`);
    const folder = await repository({ a: { psap: years.map((Effective) => ({ geometry: WEST, Effective })) } });
    const periods = boundaryPeriods(await openDataset(folder.root));
    const present = periods.at(0);
    const later = years.map((year) => {
      expect(periods.at(1)).toBe(present);
      return periods.at(Date.parse(year));
    });
    expect(periods.at(Date.parse(years[0]))).not.toBe(later[0]);
  });
});
