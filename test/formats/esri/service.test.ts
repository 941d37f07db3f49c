import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { parseAddress } from "../../../scripts/formats/esri/service/address.js";
import { listServiceLayers } from "../../../scripts/formats/esri/service/layers.js";
import { Tokens } from "../../../scripts/formats/esri/service/token.js";
import { LIMITS } from "../../../scripts/limits.js";
import { arcgis, type Call, districts, layer, override } from "../../fixtures/arcgis.js";

type Tamper = (call: Call, reply) => unknown;

const ALL = [1, 2, 3, 4, 5].map((id) => `Station ${id}`);
const failure = (code: number, message = "Error performing query operation") => ({ error: { code, message } });
const onFeatures =
  (tamper: Tamper): Tamper =>
  (call, reply) =>
    call.kind === "features" ? tamper(call, reply) : undefined;
const send = ({ response }: Call, status: number, headers = {}, body: string | Buffer = "") => {
  response.writeHead(status, headers).end(body);
  return null;
};
const first = (times: number, tamper: Tamper): Tamper => {
  let seen = 0;
  return onFeatures((call, reply) => (seen++ < times ? tamper(call, reply) : undefined));
};

async function serving(tamper?: Tamper, definition = {}) {
  const service = await arcgis(layer("Fire", districts(), definition));
  if (tamper) service.tamper = tamper;
  return service;
}

async function load(url: string, options = {}) {
  const [only] = await listServiceLayers(parseAddress(url), options);
  return only.load();
}

const propertiesOf = ({ features }) => features.map(({ properties }) => properties);
const stations = async (url: string, options = {}) =>
  propertiesOf(await load(url, options)).map(({ STATION }) => STATION);
const problem = (url: string, options = {}) =>
  load(url, options).then(
    () => "no error",
    ({ message, help }) => `${message} ${help}`,
  );

describe("paging", () => {
  it("asks for pages in the order of the object IDs, and reports progress", async () => {
    const service = await serving();
    const steps = [];
    expect(await stations(`${service.url}/0`, { onProgress: (step) => steps.push(step) })).toEqual(ALL);
    const pages = service.calls.filter(({ kind }) => kind === "features").map(({ query }) => query);
    expect(pages).toMatchObject(["0", "2", "4"].map((resultOffset) => ({ resultOffset, orderByFields: "OBJECTID" })));
    expect(steps.at(-1)).toBe("Read 5 of 5 features");
  });

  it("reads a server that cannot page by its object IDs", async () => {
    const service = await serving(undefined, { advancedQueryCapabilities: undefined });
    expect(await stations(service.url)).toEqual(ALL);
    expect(service.calls.filter(({ query }) => query.resultOffset)).toEqual([]);
  });

  it.each<[string, Tamper]>([
    ["ignores the offset", ({ query }) => (query.resultOffset ? { features: districts().slice(0, 2) } : undefined)],
    ["refuses to page", ({ query }) => (query.resultOffset ? failure(400, "Pagination is not supported.") : undefined)],
    [
      "pages in no stable order",
      ({ query }) => (query.resultOffset === "2" ? { features: districts().slice(1, 3) } : undefined),
    ],
    ["sends short pages with no flag", onFeatures((_, { features }) => ({ features: features.slice(0, 1) }))],
    ["always says that there is more", onFeatures((_, reply) => ({ ...reply, exceededTransferLimit: true }))],
    [
      "fails on all but single features",
      onFeatures((_, { features }) => (features.length > 1 ? failure(500) : undefined)),
    ],
    ["lists only its first IDs", ({ kind }) => (kind === "ids" ? { objectIds: [1, 2] } : undefined)],
    ["lists no IDs", ({ kind }) => (kind === "ids" ? failure(400) : undefined)],
    ["fails twice", first(2, (call) => send(call, 503))],
    ["cuts one reply short", first(1, (_, reply) => JSON.stringify(reply).slice(0, 99))],
    ["compresses", (call, reply) => send(call, 200, { "Content-Encoding": "gzip" }, gzipSync(JSON.stringify(reply)))],
    [
      "has moved",
      (call) =>
        call.url.pathname.startsWith("/arcgis")
          ? send(call, 301, { Location: call.url.pathname.replace("arcgis", "server") })
          : undefined,
    ],
  ])("reads all from a server that %s", async (_, tamper) => {
    expect(await stations(`${(await serving(tamper)).url}/0`)).toEqual(ALL);
  });

  it("starts over when the layer is edited during the reading", async () => {
    const service = await serving(first(1, () => void service.layers[0].features.shift()));
    expect(await stations(`${service.url}/0`)).toEqual(ALL.slice(1));
  });

  it("reads a layer with no object IDs only if one reply holds it", async () => {
    expect(await stations((await serving(undefined, { fields: [], maxRecordCount: 9 })).url)).toEqual(ALL);
    expect(await problem((await serving(undefined, { fields: [] })).url)).toMatch(/counts 5 features but sent 2/);
  });
});

describe("a reply that cannot be trusted", () => {
  let edits = 0;
  const without5 = ({ features }) => ({ features: features.filter(({ attributes }) => attributes.OBJECTID !== 5) });
  it.each<[string, Tamper, RegExp]>([
    ["lacks a feature", onFeatures((_, reply) => without5(reply)), /counts 5 features but sent 4/],
    ["has no features", onFeatures(() => ({ features: [] })), /counts 5 features but sent 0/],
    ["is an empty object", onFeatures(() => ({})), /counts 5 features but sent 0/],
    ["counts none", ({ kind }) => (kind === "count" ? { count: 0 } : undefined), /has no features/],
    ["counts too few", ({ kind }) => (kind === "count" ? { count: 2 } : undefined), /counts 2 features but sent 5/],
    ["has no count", ({ kind }) => (kind === "count" ? {} : undefined), /does not say how many/],
    ["lists other IDs", ({ kind }) => (kind === "ids" ? { objectIds: [1, 2, 3, 4, 9] } : undefined), /not those/],
    [
      "repeats a feature",
      onFeatures((_, { features }) => ({ features: [...features, features[0]] })),
      /more than once/,
    ],
    ["has no IDs", onFeatures(() => ({ features: [{ attributes: {} }] })), /no object ID/],
    [
      "has no shapes",
      onFeatures((_, { features }) => ({ features: features.map(({ attributes }) => ({ attributes })) })),
      /without their shapes/,
    ],
    [
      "changes its coordinate system",
      onFeatures(({ query }, reply) => ({ ...reply, spatialReference: { wkid: 2283 + Number(query.resultOffset) } })),
      /different coordinate systems/,
    ],
    [
      "keeps changing",
      ({ kind }, reply) => (kind === "layer" ? { ...reply, editingInfo: { lastEditDate: edits++ } } : undefined),
      /kept changing/,
    ],
    [
      "fails halfway with status 200",
      onFeatures(({ query }) => (query.resultOffset === "0" ? undefined : failure(500))),
      /error 500, "Error performing query operation"/,
    ],
    ["is cut short", onFeatures((_, reply) => JSON.stringify(reply).slice(0, 99)), /cut short/],
    [
      "breaks off",
      onFeatures(({ response }) => {
        response.write('{"features":[', () => response.destroy());
        return null;
      }),
      /connection failed/,
    ],
    ["is a sign-in page", () => "\n<!DOCTYPE html><title>Sign In</title>", /web page.*NG911_ARCGIS_TOKEN/],
    ["wants a token", () => failure(499, "Token Required"), /wants a sign-in.*127.0.0.1:\d+=TOKEN/],
    ["is not found", (call) => send(call, 404), /HTTP 404.*new URL/],
    ["redirects forever", (call) => send(call, 302, { Location: call.url.href }), /more than 5 times/],
    ["asks for a day's wait", (call) => send(call, 429, { "Retry-After": "86400" }), /busy or down \(HTTP 429/],
  ])("is refused if it %s", async (_, tamper, expected) => {
    const service = await serving(tamper);
    expect(await problem(`${service.url}/0`)).toMatch(expected);
    expect(service.calls.length).toBeLessThan(25);
  });

  it("waits as long as Retry-After says", async () => {
    const service = await serving(first(1, (call) => send(call, 429, { "Retry-After": "1" })));
    const start = performance.now();
    expect(await stations(service.url)).toEqual(ALL);
    expect(performance.now() - start).toBeGreaterThan(900);
  });

  it.each<[string, (call: Call) => unknown]>([
    ["never answers", () => {}],
    ["stalls in the body", ({ response }) => response.write('{"name":')],
    [
      "trickles forever",
      ({ response }) => {
        const timer = setInterval(() => response.write(" "), 2);
        response.on("close", () => clearInterval(timer));
      },
    ],
  ])("gives up on a server that %s", async (_, misbehave) => {
    const service = await serving((call) => {
      misbehave(call);
      return null;
    });
    vi.stubEnv("NG911_ARCGIS_TIMEOUT", "0.03");
    expect(await problem(service.url)).toMatch(/did not answer in time/);
  });

  it.each([{ textFile: 700 }, { jsonValues: 30 }])("holds all the pages together to the limit %o", async (limit) => {
    const service = await serving();
    override(LIMITS, limit);
    expect(await problem(service.url)).toMatch(/too large/);
    expect(service.calls.filter(({ kind }) => kind === "features").length).toBeGreaterThan(1);
  });
});

it("asks for the data's own coordinate system and curves, and reads domains and dates", async () => {
  const arc = {
    curveRings: [
      [
        [0, 0],
        {
          c: [
            [200, 0],
            [100, 100],
          ],
        },
        [0, 0],
      ],
    ],
  };
  const service = await arcgis(
    layer("Fire", [{ attributes: { objectid: 1, KIND: 1, SINCE: Date.UTC(2026, 6, 1, 4) }, geometry: arc }], {
      extent: { spatialReference: { wkid: 102100 } },
      sourceSpatialReference: { wkid: 102747, latestWkid: 2284 },
      dateFieldsTimeReference: { timeZone: "Eastern Standard Time", respectsDaylightSaving: true },
      fields: [
        { name: "OBJECTID", type: "esriFieldTypeOID" },
        { name: "KIND", domain: { type: "codedValue", codedValues: [{ code: 1, name: "Volunteer" }] } },
        { name: "SINCE", type: "esriFieldTypeDate" },
      ],
    }),
  );
  service.tamper = ({ kind }) => (kind === "ids" ? { objectIds: [1] } : undefined);
  const read = await load(service.url);
  const { query } = service.calls.find(({ kind }) => kind === "features");
  expect(query).toMatchObject({ outSR: "102747", returnTrueCurves: "true" });
  expect(read.crs).toBe("EPSG:2284");
  const [properties] = propertiesOf(read);
  expect([properties.SINCE, read.display.get("KIND").describe(properties)]).toEqual([
    "2026-07-01T04:00:00Z",
    "Volunteer",
  ]);
  expect(read.features[0]).toHaveProperty("geometry.coordinates.0.0.700");
});

describe("an address", () => {
  const ROOT = "https://gis.county.example/arcgis/rest/services/Public%20Safety/MapServer";
  it.each([
    [` ${ROOT}/ `, ROOT],
    [`${ROOT}/layers?f=pjson`, ROOT],
    [`${ROOT.replace("%20", " ")}/3/#top`, `${ROOT}/3`],
    [`${ROOT}/3/query?outFields=*&where=1%3D1&f=geojson&resultRecordCount=5`, `${ROOT}/3`],
    [`${ROOT}/3/query?WHERE=FIPS=45&Token=secret`, `${ROOT}/3/query?where=FIPS%3D45`],
    [`${ROOT.replace("//", "//user:secret@")}/3`, `${ROOT}/3`],
  ])("%s is remembered as %s", (given, url) => {
    expect(parseAddress(given).url).toBe(url);
    expect(parseAddress(url).url).toBe(url);
  });

  it.each([
    ["https://maps.county.example/home/item.html?id=0123&token=secret", /web page.*bottom right/],
    ["https://user:secret@gis.county.example/arcgis/rest/services", /not that of an ArcGIS/],
    ["https://user:secret@/FeatureServer", /not a web address/],
    ["ftp://gis.county.example/FeatureServer/0?token=secret", /not a web address/],
  ])("%s is refused", (given, expected) => {
    expect(() => parseAddress(given)).toThrow(
      expect.toSatisfy(({ message, help }) => expected.test(message + help) && !/secret/.test(message + help)),
    );
  });
});

describe("a token", () => {
  const sent = ({ calls }) => [...new Set(calls.map(({ request }) => request.headers["x-esri-authorization"]))];

  it("with no host goes to a typed address, and never to a remembered one", async () => {
    const [typed, remembered] = [await serving(), await serving()];
    vi.stubEnv("NG911_ARCGIS_TOKEN", "se.cret==");
    await load(typed.url);
    await load(remembered.url, { remembered: true });
    expect([sent(typed), sent(remembered)]).toEqual([["Bearer se.cret=="], [undefined]]);
  });

  it("does not follow a redirect to another host", async () => {
    const other = await serving();
    const service = await serving((call) =>
      send(call, 302, { Location: `http://${other.host}${call.request.url}&token=secret` }),
    );
    vi.stubEnv("NG911_ARCGIS_TOKEN", "secret");
    expect(await stations(service.url)).toEqual(ALL);
    expect([sent(service), sent(other)]).toEqual([["Bearer secret"], [undefined]]);
    expect(other.calls.map(({ url }) => url.href).join()).not.toContain("secret");
  });

  it("is not shown when the server repeats it", async () => {
    const token = "secret".repeat(40);
    const service = await serving(() => failure(498, `Invalid token ${token}`));
    vi.stubEnv("NG911_ARCGIS_TOKEN", token);
    expect(await problem(service.url)).toMatch(/Invalid token \*\*\*".*may have expired/);
  });

  it("is not shown when it cannot be sent", async () => {
    const service = await serving();
    expect(await problem(`${service.url}?token=sec%0Aret`)).toMatch(/^the token has a character(?!.*ret)/s);
  });

  it("is not for plain http", () => {
    const address = parseAddress("http://gis.county.example/FeatureServer?token=secret");
    const tokens = new Tokens(address, true);
    expect(tokens.for(new URL(address.url))).toBeUndefined();
    expect(tokens.for(new URL(address.url.replace("http", "https")))).toBe("secret");
  });
});
