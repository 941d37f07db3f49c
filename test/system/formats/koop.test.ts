// `import URL` and `pull` against Koop, Esri's open-source feature server.

import { execSync } from "node:child_process";
import { createRequire } from "node:module";
import { expect, it, onTestFinished } from "vitest";
import { defectKinds, done, expectNoChange, state, THREE } from "../../fixtures/edits.js";
import { saveAs } from "../../fixtures/gis.js";
import { collection, Folder, feature } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";

const PAGE_SIZE = 30;

/** Serves `layers` on loopback, and keeps the parameters of each query. */
async function koop(layers) {
  const folder = new Folder();
  folder.write("package.json", { private: true });
  execSync("npm install --ignore-scripts --no-audit --no-fund --prefer-offline @koopjs/featureserver@9.3.0 express@4", {
    cwd: folder.root,
    stdio: "pipe",
  });
  const require = createRequire(folder.path("package.json"));
  const featureServer = require("@koopjs/featureserver");
  const dataOf = ({ name, features }) => ({
    ...collection(...structuredClone(features)),
    metadata: { name, idField: "OBJECTID", maxRecordCount: PAGE_SIZE },
  });
  const queries = [];
  const path = "/rest/services/safety/FeatureServer";
  const app = require("express")();
  app.get(path, (request, response) => featureServer.serverInfo(request, response, { layers: layers.map(dataOf) }));
  app.get(`${path}/:layer`, (request, response) =>
    featureServer.layerInfo(request, response, dataOf(layers[request.params.layer])),
  );
  app.get(`${path}/:layer/query`, (request, response) => {
    queries.push({ ...request.query });
    featureServer.query(request, response, dataOf(layers[request.params.layer]));
  });
  const server = app.listen(0, "127.0.0.1");
  await new Promise((resolve) => server.once("listening", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}${path}`, queries };
}

it("imports and pulls a layer of several pages from Koop", async () => {
  const districts = Array.from({ length: 100 }, (_, i) => {
    const [x, y] = [(i % 10) * 1000, Math.floor(i / 10) * 1000];
    return feature(box(x, y, x + 1000, y + 1000), { OBJECTID: i + 1, STATION: `Station ${i + 1}` });
  });
  const { url, queries } = await koop([
    { name: "Parks", features: districts.slice(0, 3) },
    { name: "Fire Districts", features: districts },
  ]);
  const folder = await state(THREE);
  const flags = ["--provider", "a", "--layer", "fire", "--map", "DsplayName=STATION"];
  const stations = () => folder.records("fire").filter(({ properties }) => /^Station/.test(properties.DsplayName));

  expect(await done(folder, "import", url, ...flags, "--replace")).toContain('"Fire Districts": 100 features');
  expect(queries.flatMap(({ resultOffset }) => resultOffset ?? [])).toEqual(["0", "30", "60", "90"]);
  expect([stations().length, await defectKinds(folder)]).toEqual([100, []]);
  await expectNoChange(folder, () => done(folder, "pull"));

  const exported = await saveAs("GPKG", { fire: collection(...districts) });
  expect(await done(folder, "import", exported.path("data.gpkg"), ...flags)).toContain("Records: 100 unchanged.");

  districts.splice(98, 2, feature(box(8000, 9000, 10_000, 10_000), districts[98].properties));
  await done(folder, "pull");
  expect([stations().length, await defectKinds(folder)]).toEqual([99, []]);

  const filtered = `${url}/1/query?where=OBJECTID<=40&outFields=*&f=geojson`;
  expect(await done(folder, "import", filtered, ...flags, "--dry-run")).toContain("40 features");
});
