// Other people's requests, and the RFC's own: each reply must mean the right thing, and be valid under jing.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { point as addressPoint } from "../../civic/files.js";
import { Folder, repository, whole } from "../../fixtures/repository.js";
import { box, EAST, parts, polygon, WEST, withHole } from "../../fixtures/shapes/drawing.js";
import { BAD_REQUESTS } from "../../lost/bad-requests.js";
import { civic, FINAL, find, point, query, SOS, service, serving } from "../../lost/queries.js";
import { data } from "../data.js";

const area = (west: number, south: number, east: number, north: number) =>
  polygon([
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ]);
const policed = (shape) => ({ ...whole(shape), police: shape });
const MANHATTAN_WEST = area(-74, 40.71, -73.991, 40.72);
const MANHATTAN_EAST = area(-73.991, 40.71, -73.98, 40.72);
const CHANGE = "2035-01-01T00:00:00Z";

/** A provider at each place that the requests ask about. */
const PROVIDERS = {
  laurel: policed(area(-76.9, 39.05, -76.8, 39.15)),
  soho: { ...policed(MANHATTAN_WEST), psap: [MANHATTAN_WEST, { geometry: MANHATTAN_EAST, Effective: CHANGE }] },
  bowery: { ...policed(MANHATTAN_EAST), psap: { geometry: MANHATTAN_EAST, Expire: CHANGE } },
  francisco: policed(area(-122.5, 37.7, -122.4, 37.8)),
  berkshire: policed(area(-73.4, 42.6, -73.3, 42.7)),
  wollongong: policed(area(150.8, -34.5, 150.9, -34.4)),
};

const POLICE = `${SOS}.police`;
const OUTSIDE_REQUESTS = {
  findService_civic_address: "laurel",
  "findService_geodetic_arc-band": "laurel",
  findService_geodetic_circle: "laurel",
  findService_geodetic_ellipse: "laurel",
  findService_geodetic_point: "bowery",
  findService_geodetic_point_asOf: "soho",
  findService_geodetic_point_incorrect_asOf: "badRequest",
  findService_geodetic_point_not_in_ecrf: "notFound",
  findService_geodetic_polygon: "laurel",
  findService_iterative_mode_polygon_not_covering_boundaries: "notFound",
  findService_polygon_covering_fully_one_and_partially_another_boundary: "bowery",
  findService_polygon_covering_fully_two_boundaries: "bowery",
  findService_recursive_mode_polygon_not_covering_boundaries: "notFound",
  "listServicesByLocation_urn-emergency-service-sos": "urn:emergency:service:sos.psap",
  "listServicesByLocation_urn-service-sos": POLICE,
  "listServices_urn-emergency-service-sos": "urn:emergency:service:sos.psap",
  "listServices_urn-service-sos": POLICE,
};
/** Figures 1, 3, 5, 7, 9, 11, 13 and 15. */
const RFC_EXAMPLES = [
  "francisco",
  "notFound",
  "notFound validation",
  "francisco",
  "notFound",
  POLICE,
  POLICE,
  "berkshire",
];

function examplesIn(rfc: string): string[] {
  const unpaged = rfc.replace(/^(Hardie, et al\.|RFC 5222 ).*$|\f/gm, "");
  const request =
    /<(findService|listServices|listServicesByLocation)\s+xmlns.*?<\/\1>|<getServiceBoundary\s+xmlns.*?\/>/gs;
  return unpaged.match(request) ?? [];
}

async function outsideReplies() {
  const folder = dirname(data("lost/lost.rng"));
  const house = addressPoint(1009, "Fairlawn Avenue", { MSAGComm: "LAUREL", State: "MD", Post_Code: "20707" });
  house.geometry.coordinates = [-76.856, 39.096];
  const ask = await serving(await repository(PROVIDERS, FINAL), { addresses: [house] });
  const meaning = ({ gist, serviceList }) => gist || serviceList;

  const names = readdirSync(folder).filter((name) => name.endsWith(".xml"));
  const replies = names.map((name) => ask(readFileSync(join(folder, name))));
  expect(Object.fromEntries(names.map((name, i) => [name.slice(0, -4), meaning(replies[i])]))).toEqual(
    OUTSIDE_REQUESTS,
  );
  const examples = examplesIn(readFileSync(data("lost/rfc5222.txt"), "utf8")).map(ask);
  expect(examples.map(meaning)).toEqual(RFC_EXAMPLES);
  expect(examples.at(-1).locationUsed.id).toBe("DEF 345");
  return [...replies, ...examples];
}

/** Every warning and error, from records with awkward values. */
async function ownReplies() {
  const folder = await repository({
    a: {
      provisioning: WEST,
      psap: {
        geometry: parts(withHole(WEST, box(100, 100, 200, 200)), box(1100, 0, 1200, 100)),
        DsplayName: "a <&>\u0007",
        ServiceURI: "sip:sos@[2001:db8::1]:5060;transport=tcp?a=b&c=d",
        ServiceNum: "nine",
        DateUpdate: null,
      },
      fire: { geometry: WEST, ServiceURI: "https://a.example/[fire]", ServiceURN: "urn:%", ServiceNum: "*911" },
    },
    b: { provisioning: EAST, psap: { geometry: EAST, Placeholder: true, ServiceURI: "sip:100%", ES_NGUID: null } },
  });
  folder.write("boundaries/a/fire/2.geojson", "{");
  const plain = await serving(folder);
  const ask = await serving(folder, { addresses: [addressPoint(3, "Avenue B", {}, [50, 50])] });
  const { key } = ask(find(point(5, 5))).mapping.serviceBoundaryReference;
  const places = [point(5, 5), point(150, 150), point(1150, 50), point(1500, 500), point(-5, 5)];
  const addresses = ["B", "Nowhere"].map((RD) => civic({ "cae:STP": "Avenue", RD, HNO: "3", "xml:a": "b", Ⰰ: "c" }));
  const extras = `<path><via source="first.example"/></path><asOf>${CHANGE}</asOf>`;
  const requests = [...places, ...addresses].flatMap((location) => [
    ...[SOS, `${SOS}.gas`, `${SOS}.fire`, "%"].map((urn) => find(location, urn, 'validateLocation="true"')),
    find(location + extras, SOS, 'serviceBoundary="value"'),
    query("listServicesByLocation", location + service(SOS) + extras),
  ]);
  return [
    ...[...requests, query("listServices", ""), query("getServiceBoundary", "", `key="${key}"`)].map(ask),
    ...Object.values(BAD_REQUESTS).flat().map(plain),
  ];
}

it("gives replies that mean the right thing and are valid by the RFC's schema", async () => {
  const replies = [...(await outsideReplies()), ...(await ownReplies())];
  const folder = new Folder();
  const files = replies.map(({ xml }, i) => folder.write(`${i}.xml`, xml));
  // One reply is spoiled, to show that jing is looking.
  const spoiled = folder.write("spoiled.xml", replies.find(({ mapping }) => mapping).xml.replace("expires=", "until="));
  const { stdout, error } = spawnSync("jing", [data("lost/lost.rng"), ...files, spoiled], { encoding: "utf8" });
  expect(error).toBeUndefined();
  expect(stdout).toContain("spoiled.xml");
  expect(stdout.split("\n").filter((line) => line && !line.includes("spoiled.xml"))).toEqual([]);
});
