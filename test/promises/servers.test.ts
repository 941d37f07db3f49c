// The commands that speak HTTP. Every server here listens on loopback.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished } from "vitest";
import { expectKeys } from "./json-keys.js";
import { box, CLI, Folder, jsonServer, node, storedRepository } from "./product.js";

/** A repository whose west has imported its northern fire district from an ArcGIS layer, and that district's fields. */
async function pulling() {
  const attributes = { OBJECTID: 1, STATION: "Station 2" };
  const rings = box(-78.02, 37.505, -78.01, 37.51).coordinates.map((ring) => ring.toReversed());
  const address = await jsonServer(({ pathname, searchParams }) => {
    if (searchParams.has("returnCountOnly")) return { count: 1 };
    if (searchParams.has("returnIdsOnly")) return { objectIds: [1] };
    if (pathname.endsWith("/query")) return { features: [{ attributes, geometry: { rings } }] };
    return {
      name: "Fire",
      geometryType: "esriGeometryPolygon",
      fields: [{ name: "OBJECTID", type: "esriFieldTypeOID" }],
      extent: { spatialReference: { wkid: 4326 } },
    };
  });
  const folder = storedRepository();
  const url = `${address}/arcgis/rest/services/Safety/FeatureServer/0`;
  expect(await folder.run(`import ${url} --layer fire --provider west`)).toMatchObject({ code: 0 });
  folder.commit();
  return { folder, attributes };
}

describe("pull", () => {
  it.each(["pull", "pull --provider west"])("takes what the remembered service now has, as %s", async (line) => {
    const { folder, attributes } = await pulling();
    attributes.STATION = "Renamed";
    expect(await folder.run(`${line} --dry-run`)).toMatchObject({ code: 0 });
    expect(folder.git("status", "--porcelain")).toBe("");
    expect(await folder.run(line)).toMatchObject({ code: 0 });
    expect(folder.json("boundaries/west/fire/station-2.geojson").properties.DsplayName).toBe("Renamed");
  });
});

describe("assist", () => {
  /** Runs a step on a schedule, for a repository that has no pull request. */
  async function assist(step: string, folder: Folder, temp = new Folder()) {
    return node([CLI, "assist", step], folder.root, {
      GITHUB_API_URL: await jsonServer(() => []),
      GITHUB_REPOSITORY: "sample-org/boundaries",
      GITHUB_REF_NAME: "main",
      GITHUB_TOKEN: "sample-token",
      GITHUB_EVENT_PATH: temp.write("event.json", {}),
      GITHUB_OUTPUT: temp.write("output", ""),
      RUNNER_TEMP: temp.root,
    });
  }
  const untouched = storedRepository();

  it.each([
    ["read", 0],
    ["write", 0],
    ["open", 0],
    ["conflicts", 0],
    ["no-such-step", 2],
  ])("%s gives %i when there is nothing to do", async (step, code) => {
    const temp = new Folder();
    if (step === "open") temp.write("proposal.json", []);
    expect(await assist(step, untouched, temp)).toMatchObject({ code });
  });

  it("pull tells the workflow when a service has changed", async () => {
    const { folder, attributes } = await pulling();
    const temp = new Folder();
    attributes.STATION = "Renamed";
    expect(await assist("pull", folder, temp)).toMatchObject({ code: 0 });
    expect(readFileSync(join(temp.root, "output"), "utf8")).toContain("proposed=true");
  });
});

describe("serve", () => {
  const findService = `<findService xmlns="urn:ietf:params:xml:ns:lost1" xmlns:gml="http://www.opengis.net/gml">
    <location id="1" profile="geodetic-2d">
      <gml:Point srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>37.52 -78.02</gml:pos></gml:Point>
    </location>
    <service>urn:service:sos</service>
  </findService>`;

  it.each(["serve --port 0", "serve --port 0 --ref main"])("prints its URL and answers there, as %s", async (line) => {
    const cwd = storedRepository("half-real").root;
    const server = spawn(process.execPath, [CLI, ...line.split(" ")], { cwd, stdio: ["ignore", "pipe", "ignore"] });
    const exited = once(server, "exit");
    onTestFinished(async () => {
      server.kill();
      await exited;
    });
    const { value: url } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/lost$/);

    const headers = { "content-type": "application/lost+xml" };
    const reply = await (await fetch(url, { method: "POST", headers, body: findService })).text();
    expect(reply).toContain("<findServiceResponse");
    expect(reply).toContain("Fir County");
    expect(reply).toMatch(/<(\w+:)?placeholder\b/);
    expectKeys(`health of ${line}`, await (await fetch(new URL("/health", url))).json());
  });
});
