// A bounded load of LoST point queries, on loopback, against `ng911 serve` and against an empty handler.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { seeded } from "../fixtures/random.js";
import { here } from "./timing.js";

const CONNECTIONS = 16;
const ROUNDS = 5;
/** `NG911_REQUESTS` makes a trial run shorter. Under 100,000, indexes are still being built, which looks like growth. */
const REQUESTS = Number(process.env.NG911_REQUESTS ?? 200_000);

/** A query for a new place in the state each time, so that no cache of replies could help. */
function queries(seed: number, count: number) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, id) => {
    const place = `${random.between(36.62, 39.46).toFixed(6)} ${random.between(-82.98, -80.14).toFixed(6)}`;
    const body = `<?xml version="1.0" encoding="UTF-8"?>
<findService xmlns="urn:ietf:params:xml:ns:lost1" xmlns:gml="http://www.opengis.net/gml" serviceBoundary="reference">
  <location id="call-${id}" profile="geodetic-2d">
    <gml:Point srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>${place}</gml:pos></gml:Point>
  </location>
  <service>urn:service:sos</service>
</findService>`;
    const headers = `Host: localhost\r\nContent-Type: application/lost+xml\r\nContent-Length: ${body.length}`;
    return Buffer.from(`POST /lost HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
  });
}

/**
 * Each connection sends its next request when the last is answered, and every reply must hold `expected`. It uses bare
 * sockets: Node's HTTP client is slower than an empty handler, and would flatter the ratio.
 */
async function load(port: number, requests: Buffer[], expected: string) {
  const milliseconds: number[] = [];
  let next = 0;
  const connection = () =>
    new Promise<void>((resolve, reject) => {
      const socket = connect({ port, host: "127.0.0.1", noDelay: true });
      let [reply, sentAt] = ["", 0];
      const send = () => {
        [reply, sentAt] = ["", performance.now()];
        if (next < requests.length) return socket.write(requests[next++]);
        socket.end();
        resolve();
      };
      socket.on("connect", send).on("error", reject);
      socket.on("close", () => reject(new Error("The server closed a connection.")));
      socket.on("data", (chunk) => {
        reply += chunk.toString("latin1");
        const start = reply.indexOf("\r\n\r\n") + 4;
        if (start < 4 || reply.length - start < Number(/content-length: (\d+)/i.exec(reply)[1])) return;
        if (!reply.includes(expected)) return socket.destroy(new Error(`A wrong reply:\n${reply}`));
        milliseconds.push(performance.now() - sentAt);
        send();
      });
    });
  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return { rate: (1000 * requests.length) / (performance.now() - start), milliseconds };
}

function start(...args: string[]) {
  const flags = ["--expose-gc", "--import", new URL("memory.mjs", import.meta.url).href];
  const child = spawn(process.execPath, [...flags, ...args], { stdio: ["ignore", "pipe", "ignore", "ipc"] });
  return {
    stop: () => child.kill(),
    async port() {
      const { value: url } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
      if (!url) throw new Error(`${args.join(" ")} did not start.`);
      return Number(new URL(url).port);
    },
    async megabytes() {
      child.send("memory");
      const [{ heapUsed, external, rss }] = await once(child, "message");
      return { inUse: (heapUsed + external) / 2 ** 20, resident: rss / 2 ** 20 };
    },
  };
}

const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

/** The two servers take turns. Memory is measured after a round that warms them up, and again at the end. */
export async function measureServe(root: string) {
  const servers = [
    start(here("empty-server.mjs")),
    start(here("../../dist/cli.js"), "serve", "--port", "0", "--root", root),
  ];
  try {
    const ports = await Promise.all(servers.map((server) => server.port()));
    const round = async (seed: number) => {
      const requests = queries(seed, Math.ceil(REQUESTS / ROUNDS));
      return [await load(ports[0], requests, "200 OK"), await load(ports[1], requests, "<uri>")];
    };
    await round(0);
    const before = await servers[1].megabytes();
    const rounds = [];
    for (let seed = 1; seed <= ROUNDS; seed++) rounds.push(await round(seed));
    const [empty, ours] = [0, 1].map((i) => ({
      rate: percentile(
        rounds.map((each) => each[i].rate),
        0.5,
      ),
      p99: percentile(
        rounds.flatMap((each) => each[i].milliseconds),
        0.99,
      ),
    }));
    return { empty, ours, requests: REQUESTS, before, after: await servers[1].megabytes() };
  } finally {
    for (const server of servers) server.stop();
  }
}
