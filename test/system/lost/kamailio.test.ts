// A call through real 911 software. Kamailio takes a SIP INVITE with the caller's location, asks `ng911 serve` over
// LoST, and redirects the call to the PSAP. Everything is on loopback.

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { delimiter } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { collection, Folder, feature, repository } from "../../fixtures/repository.js";
import { at, box } from "../../fixtures/shapes/drawing.js";
import { CRAIG, GILES, PROVIDERS, spawned } from "../../lost/server/client.js";
import { must } from "../data.js";

const LOOPBACK = "127.0.0.1";

const configOf = (port: number, url: string) => `#!KAMAILIO
listen=udp:${LOOPBACK}:${port}
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
${["sl", "pv", "textops", "http_client", "lost"].map((name) => `loadmodule "${name}.so"`).join("\n")}
modparam("http_client", "httpcon", "ng911=>${url}")
modparam("http_client", "query_result", 0)
modparam("http_client", "connection_timeout", 30)
request_route {
  $var(location) = $rb;
  $var(service) = "urn:service:sos";
  $var(result) = lost_query("ng911", "$var(location)", "$var(service)", "$var(psap)", "$var(name)", "$var(error)");
  if ($var(result) == 200) {
    append_to_reply("Contact: <$var(psap)>\\r\\n");
    sl_send_reply("302", "$var(name)");
  } else {
    sl_send_reply("404", "$var(error)");
  }
}
`;

async function boundSocket() {
  const socket = createSocket("udp4").bind(0, LOOPBACK);
  await once(socket, "listening");
  return socket;
}

/** Starts Kamailio as a client of the LoST server, and gives its SIP port. */
async function kamailio(url: string) {
  const probe = await boundSocket();
  const { port } = probe.address();
  await once(probe.close(), "close");
  const folder = new Folder();
  const args = ["-f", folder.write("kamailio.cfg", configOf(port, url)), "-DD", "-E", "-Y", folder.root];
  // No proxy variable is passed on. Debian keeps the program outside a user's path.
  const env = { PATH: [process.env.PATH, "/usr/sbin"].join(delimiter) };
  const child = spawn("kamailio", args, { cwd: folder.root, env, stdio: "ignore" });
  await once(child, "spawn");
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  return port;
}

const pidfOf = (shape: string) => `<?xml version="1.0" encoding="UTF-8"?>
<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10"
  xmlns:gml="http://www.opengis.net/gml" xmlns:gs="http://www.opengis.net/pidflo/1.0" entity="pres:caller@caller.example">
  <tuple id="phone"><status><gp:geopriv><gp:location-info>${shape}</gp:location-info></gp:geopriv></status></tuple>
</presence>`;
const SRS = 'srsName="urn:ogc:def:crs:EPSG::4326"';
const pos = (x: number) => `<gml:pos>${at(x, 500).toReversed().join(" ")}</gml:pos>`;
const point = (x: number) => `<gml:Point ${SRS}>${pos(x)}</gml:Point>`;
const circle = (x: number, meters: number) =>
  `<gs:Circle ${SRS}>${pos(x)}<gs:radius uom="urn:ogc:def:uom:EPSG::9001">${meters}</gs:radius></gs:Circle>`;

/** Where the call is redirected to, or else the reply's first line. */
async function call(port: number, shape: string) {
  const [socket, id, body] = [await boundSocket(), randomUUID(), pidfOf(shape)];
  const invite = [
    "INVITE urn:service:sos SIP/2.0",
    `Via: SIP/2.0/UDP ${LOOPBACK}:${socket.address().port};branch=z9hG4bK${id}`,
    "Max-Forwards: 70",
    "From: <sip:caller@caller.example>;tag=1",
    "To: <urn:service:sos>",
    `Call-ID: ${id}`,
    "CSeq: 1 INVITE",
    "Content-Type: application/pidf+xml",
    `Content-Length: ${Buffer.byteLength(body)}`,
    "",
    body,
  ].join("\r\n");
  // SIP over UDP sends again until it is answered, which also waits for Kamailio to start.
  const send = () => socket.send(invite, port, LOOPBACK);
  const again = setInterval(send, 500);
  send();
  try {
    const reply = String((await once(socket, "message", { signal: AbortSignal.timeout(60_000) }))[0]);
    return /^SIP\/2.0 302 .*^Contact: <(.*?)>/ms.exec(reply)?.[1] ?? reply.split("\r\n")[0];
  } finally {
    clearInterval(again);
    socket.close();
  }
}

it("sends a call to the PSAP on each side of a border, and to the other one after a transfer", async () => {
  const folder = await repository(PROVIDERS);
  const server = await spawned("--root", folder.root);
  const port = await kamailio(server.url);
  expect(await call(port, point(995))).toBe(CRAIG);
  expect(await call(port, point(1005))).toBe(GILES);
  expect(await call(port, circle(1020, 100))).toBe(GILES);
  expect(await call(port, point(9000))).toBe("SIP/2.0 404 notFound");

  const annexed = new Folder().write("annexed.geojson", collection(feature(box(900, 300, 1200, 700))));
  await must(folder.run("transfer", annexed, "--to", "craig"));
  await vi.waitFor(() => expect(server.log()).toContain("Now serving"), 60_000);
  expect(await call(port, point(1005))).toBe(CRAIG);
  expect(await call(port, point(1205))).toBe(GILES);
  expect(server.log()).not.toContain(String(at(1005, 500)[1]));
});
