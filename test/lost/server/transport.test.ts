import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, it, vi } from "vitest";
import { MAX_BODY_BYTES } from "../../../scripts/lost/server/transport.js";
import { Folder, ng911, repository } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";
import { CRAIG, findService, GILES, PROVIDERS, post, spawned, started, uriAt } from "./client.js";

const running = async (options = {}) => started({ root: (await repository(PROVIDERS)).root, ...options });
const head = (...headers: string[]) => ["POST /lost HTTP/1.1", "Host: localhost", ...headers, "\r\n"].join("\r\n");

async function socketTo(url: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await once(socket, "connect");
  return socket;
}

/** Sends some bytes and no more, and gives all that comes back until the server closes the connection. */
async function exchange(url: string, bytes: string) {
  const socket = await socketTo(url);
  socket.write(bytes);
  return text(socket);
}

it("answers on loopback, with a LoST error too under status 200, and logs no query", async () => {
  const { url, log } = await running();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/lost$/);
  const before = [...log];
  expect([await uriAt(url, 990), await uriAt(url, 1010)]).toEqual([CRAIG, GILES]);
  for (const [body, error] of [
    [findService(90_000), "<notFound"],
    ["<findService", "<badRequest"],
    ["", "<badRequest"],
  ]) {
    const response = await post(url, body);
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining(error)]);
    expect(response.headers.get("content-type")).toMatch(/^application\/lost\+xml/);
    expect(response.headers.get("cache-control")).toBe("no-cache");
  }
  expect(log).toEqual(before);
  expect(log[0]).toContain("not a certified call-routing service");
});

it("takes the usual spellings of its address and of the XML type", async () => {
  const { url } = await running();
  for (const path of ["/", "/lost/", "/lost?a=b/"]) expect(await uriAt(new URL(path, url).href, 10)).toBe(CRAIG);
  for (const type of ["Application/LoST+XML;charset=utf-8", "text/xml", "application/xml"])
    expect(await (await post(url, findService(10), type)).text()).toContain(CRAIG);
});

it("refuses a wrong method, type, encoding or path in plain text", async () => {
  const { url } = await running();
  const gzip = { "Content-Type": "application/lost+xml", "Content-Encoding": "gzip" };
  const responses = [
    await fetch(url),
    await fetch(url, { method: "PUT", body: findService(10) }),
    await post(new URL("/health", url).href, ""),
    await post(url, findService(10), "application/x-www-form-urlencoded"),
    await fetch(url, { method: "POST", body: "x", headers: gzip }),
    await post(`${url}/other`, findService(10)),
  ];
  expect(responses.map(({ status, headers }) => [status, headers.get("allow")])).toEqual([
    [405, "POST"],
    [405, "POST"],
    [405, "GET, HEAD"],
    [415, null],
    [415, null],
    [404, null],
  ]);
  for (const response of responses) expect(await response.text()).toMatch(/^[^<]+$/);
});

it("takes a body at the limit, and refuses one byte more, whether or not its length is declared", async () => {
  const { url } = await running();
  const full = findService(10).padEnd(MAX_BODY_BYTES);
  expect(await (await post(url, full)).text()).toContain(CRAIG);
  const refusal = /<badRequest[^>]*larger than 1,048,576 bytes/;
  expect(await (await post(url, `${full} `)).text()).toMatch(refusal);
  const chunks = `${MAX_BODY_BYTES.toString(16)}\r\n${full}\r\n1\r\n \r\n0\r\n\r\n`;
  expect(await exchange(url, head("Transfer-Encoding: chunked") + chunks)).toMatch(refusal);
  expect(await uriAt(url, 10)).toBe(CRAIG);
});

it("lets go of a client that stalls, at any point", async () => {
  const { url } = await running({ timeoutMilliseconds: 500 });
  const [silent, inHeaders, inBody, tooLarge] = await Promise.all(
    ["", "POST /lost HTTP/1.1\r\n", `${head("Content-Length: 99")}<find`, head("Content-Length: 99000000")].map(
      (bytes) => exchange(url, bytes),
    ),
  );
  for (const reply of [silent, inHeaders]) expect(reply).toMatch(/^(HTTP\/1.1 408|$)/);
  expect(inBody).toMatch(/^HTTP\/1.1 200.*<badRequest[^>]*did not arrive/s);
  expect(tooLarge).toMatch(/^HTTP\/1.1 200.*<badRequest[^>]*larger than/s);
});

it("lives on after a client that hangs up, or that does not speak HTTP", async () => {
  const { url } = await running();
  const socket = await socketTo(url);
  socket.write(`${head("Content-Length: 99")}<find`, () => socket.destroy());
  expect(await exchange(url, "hello\r\n\r\n")).toMatch(/^HTTP\/1.1 400/);
  expect(await uriAt(url, 10)).toBe(CRAIG);
});

it("says what is wrong with its flags, and with a port that is in use", async () => {
  const folder = await repository(PROVIDERS);
  const { port } = new URL((await started({ root: folder.root })).url);
  for (const [flags, message] of [
    [["--port", port], `port ${port} on 127.0.0.1 is in use\n  Choose another with --port`],
    [["--port", "80a"], '--port cannot be "80a"'],
    [["--port", "65536"], "--port cannot be 65536"],
    [["--host", ""], "--host is empty"],
    [["--name", "lost"], '--name cannot be "lost"'],
    [["--ref", "main", "--release", "."], "cannot be used with"],
    [["--addresses", folder.path("none.csv")], "none.csv"],
  ] as const)
    expect(await folder.run("serve", ...flags)).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  expect((await ng911("serve", "--release", new Folder().root)).err).toContain("SHA256SUMS cannot be read");
  const unserved = await repository({ craig: { provisioning: WEST } });
  expect((await unserved.run("serve")).err).toContain("has no service boundary");
});

// On Windows, a signal from another process cannot be caught.
it.skipIf(process.platform === "win32").each(["SIGINT", "SIGTERM"] as const)(
  "answers the request that is under way on %s, and exits with 0",
  async (signal) => {
    const { child, url, exited, log } = await spawned("--root", (await repository(PROVIDERS)).root);
    expect(await uriAt(url, 1010)).toBe(GILES);
    const [socket, body] = [await socketTo(url), findService(10)];
    socket.write(head(`Content-Length: ${body.length}`, "Expect: 100-continue"));
    await once(socket, "readable");
    child.kill(signal);
    await vi.waitFor(() => expect(log()).toContain(`Stopping on ${signal}`), 60_000);
    socket.write(body);
    expect(await text(socket)).toContain(CRAIG);
    expect(await exited).toEqual([0, null]);
  },
);

it("stops in spite of a client that never finishes", async () => {
  const server = await running({ timeoutMilliseconds: 3_600_000 });
  const socket = await socketTo(server.url);
  socket.write(head("Content-Length: 99", "Expect: 100-continue"));
  await once(socket, "readable");
  await server.close();
  expect(await text(socket)).toBe("HTTP/1.1 100 Continue\r\n\r\n");
});
