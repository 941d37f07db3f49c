// A made-up state for the benchmark: a square of providers, each with five seamless layers.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { canonical } from "../../scripts/geometry/canonical.js";
import { toLine } from "../../scripts/geometry/shape.js";
import { canonicalText } from "../../scripts/repository/canonical-text.js";
import { codeownersText } from "../../scripts/repository/codeowners.js";
import { loadProfile } from "../../scripts/standards/profile.js";
import { lattice } from "../fixtures/lattice.js";

/** Squares of the lattice along one side of a provider. */
const SIDE = 6;
/** Districts along one side of a provider. */
const CUTS = { provisioning: 1, psap: 1, police: 2, fire: 3, ems: 3 };

export function writeState(root: string, { columns = 12, rows = 12, steps = 64, seed = 1 } = {}) {
  const outline = lattice(seed, steps, 0.04);
  const { layers } = loadProfile("virginia", () => ({}));
  const size = { files: 0, vertices: 0 };
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  const boundary = (path: string, ring: number[][], properties = {}, fields = []) => {
    write(`boundaries/${path}.geojson`, canonicalText({ properties, shape: canonical([[toLine(ring)]]) }, fields));
    size.files++;
    size.vertices += ring.length;
  };

  const providers = [];
  for (let p = 0; p < columns * rows; p++) {
    const id = `county-${p}`;
    const details = { name: `County ${p}`, domain: `${id}.example`, stewards: [`@steward-${p}`] };
    providers.push({ id, name: details.name, details });
    write(`boundaries/${id}/provider.json`, JSON.stringify(details));
    for (const [name, cuts] of Object.entries(CUTS)) {
      const layer = layers.get(name);
      const step = SIDE / cuts;
      for (let d = 0; d < cuts * cuts; d++) {
        const i = (p % columns) * SIDE + (d % cuts) * step;
        const j = Math.floor(p / columns) * SIDE + Math.floor(d / cuts) * step;
        const agency = `${name}${d}.${details.domain}`;
        const values = {
          ...{ Source: details.domain, DiscrpAgID: details.domain, DateUpdate: "2026-01-01T00:00:00Z", State: "VA" },
          ...{ Agency_ID: agency, DsplayName: `${details.name} ${name} ${d}`, ServiceURN: layer.serviceUrn },
          ...{ ServiceURI: `sip:sos@${agency}`, AVcard_URI: `https://${agency}/vcard`, FCCID_PSAP: 1000 + p },
          [layer.idField]: `${layer.indicator}${d}@${details.domain}`,
        };
        const properties = Object.fromEntries(layer.fields.map((field) => [field.name, values[field.name]]));
        boundary(`${id}/${name}/${d}`, outline(i, j, i + step, j + step), properties, layer.fields);
      }
    }
  }
  boundary("extent", outline(0, 0, columns * SIDE, rows * SIDE));
  const config = { profile: "virginia", state: "VA", timeZone: "America/New_York", coordinators: ["@coordinator"] };
  write("ng911.config.json", JSON.stringify({ ...config, preliminary: true }));
  write("CODEOWNERS", codeownersText(config.coordinators, providers));
  return size;
}
