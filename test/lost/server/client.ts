// Starts servers for a test, and asks them as a LoST client would.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { type ServeOptions, serve } from "../../../scripts/lost/server/server.js";
import { PROJECT } from "../../fixtures/process.js";
import { whole } from "../../fixtures/repository.js";
import { at, EAST, WEST } from "../../fixtures/shapes/drawing.js";

export const PROVIDERS = { craig: whole(WEST), giles: whole(EAST) };
export const [CRAIG, GILES] = ["sip:sos@psap.craig.example", "sip:sos@psap.giles.example"];

/** A server in this process. Unless the test says otherwise, it looks for new data only on `refresh`. */
export async function started(options: ServeOptions) {
  const log: string[] = [];
  const server = await serve({ port: 0, pollMilliseconds: 3_600_000, onLog: (line) => log.push(line), ...options });
  onTestFinished(() => server.close());
  return { ...server, log };
}

/** The built command, in a process of its own. */
export async function spawned(...flags: string[]) {
  const child = spawn(process.execPath, [join(PROJECT, "dist", "cli.js"), "serve", "--port", "0", ...flags]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const exited = once(child, "close");
  const { value: url } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  if (!url) throw new Error(`exit ${await exited}\n${log}`);
  return { child, url: url as string, exited, log: () => log };
}

/** A query for the place that is `x` meters east, halfway up the two squares. */
export function findService(x: number, more = "", service = "urn:service:sos") {
  const [lon, lat] = at(x, 500);
  return `<findService xmlns="urn:ietf:params:xml:ns:lost1"><location id="1" profile="geodetic-2d">
    <Point xmlns="http://www.opengis.net/gml" srsName="urn:ogc:def:crs:EPSG::4326"><pos>${lat} ${lon}</pos></Point>
    </location><service>${service}</service>${more}</findService>`;
}

export const post = (url: string, body: string, type = "application/lost+xml") =>
  fetch(url, { method: "POST", body, headers: { "Content-Type": type } });

/** The URI of the answer, or the whole reply if it has none. */
export async function uriAt(url: string, ...query: Parameters<typeof findService>) {
  const reply = await (await post(url, findService(...query))).text();
  return /<uri>(.*?)<\/uri>/.exec(reply)?.[1] ?? reply;
}
