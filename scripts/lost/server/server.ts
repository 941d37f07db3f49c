// A LoST server over a work tree, a ref or a release: starting it, and stopping it.

import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { CivicFiles } from "../../civic/read/file-kinds.js";
import { causeOf, InputError } from "../../errors.js";
import type { Dataset } from "../../repository/dataset.js";
import { findRoot } from "../../repository/open.js";
import { now, parseInstant } from "../../standards/dates.js";
import { quote } from "../../words.js";
import { LostError } from "../lost-error.js";
import { isServerName } from "../names.js";
import { type AddressPeriod, openAddressPeriods, type Periods } from "../periods.js";
import { errorsDocument } from "../reply/elements.js";
import { createResponder, type Responder } from "../responder.js";
import { describe, LiveData, type ReloadProblem, type ServedData } from "./live-data.js";
import { type DataOrigin, refSource, releaseSource, type Source, workTreeSource } from "./sources.js";
import { createTransport, HEALTH_PATH, LOST_PATH, NOTICE } from "./transport.js";

export interface ServeOptions extends Pick<CivicFiles, "addresses" | "roads"> {
  /** The repository. The default is the nearest at or above the current folder. */
  root?: string;
  /** Serve this branch, tag or commit instead of the work tree. */
  ref?: string;
  /** Serve the release in this folder instead of a repository. */
  release?: string;
  /** The default is 8911, and 0 takes a free one. */
  port?: number;
  /** The default is 127.0.0.1. */
  host?: string;
  /** The server's LoST name. The default is `ng911.localhost`. */
  name?: string;
  /** The shortest wait between looks for new data. The default is 1,000. */
  pollMilliseconds?: number;
  /** How long a client may take over a request's headers, and then its body. The default is 10,000. */
  timeoutMilliseconds?: number;
  /** Is told what is served, and of every reload. It is never told of a query. */
  onLog?: (line: string) => void;
}

/** This is the JSON at the health address. */
export interface Health {
  /** It is `stale` while newer data is refused. */
  status: "ok" | "stale";
  notice: string;
  serving: ServedData;
  /** The files in which civic locations are looked up. */
  addresses?: string;
  roads?: string;
  problem?: ReloadProblem;
}

export interface LostServer {
  /** Where to POST a LoST request. */
  url: string;
  health(): Health;
  /** Looks for new data now, and resolves once that is served or refused. */
  refresh(): Promise<void>;
  /** Stops listening, and resolves once the requests under way are answered. */
  close(): Promise<void>;
}

/** How long the requests under way have to finish when the server stops. */
const GRACE_MILLISECONDS = 3000;

/** Resolves once it answers. Throws an `InputError` if the data is broken, or if it cannot listen. */
export async function serve(options: ServeOptions = {}): Promise<LostServer> {
  const { port = 8911, host = "127.0.0.1", name = "ng911.localhost", addresses, roads } = options;
  const { pollMilliseconds = 1000, timeoutMilliseconds = 10_000, onLog: log = () => {} } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new InputError(`--port cannot be ${port}`, "Give a number up to 65535, or 0 for any free port.");
  // Node would take an empty host for every address.
  if (host.trim() === "") throw new InputError("--host is empty", "Give an address of this computer, or leave it out.");
  if (!isServerName(name))
    throw new InputError(`--name cannot be ${quote(name)}`, "Give a domain name, such as lost.example.");

  let civic: Periods<AddressPeriod> | undefined;
  async function responderFor(dataset: Dataset, origin: DataOrigin): Promise<Responder> {
    const { timeZone, state } = dataset.config;
    if (addresses || roads)
      civic ??= await openAddressPeriods({ addresses, roads, at: now(), timeZone, state, onNote: log });
    return createResponder(dataset, { source: name, addresses: civic, earliest: parseInstant(origin.at) });
  }
  const data = await LiveData.open(await sourceOf(options), responderFor, log);
  const health = (): Health => ({
    status: data.problem ? "stale" : "ok",
    notice: NOTICE,
    serving: data.current.serving,
    addresses: addresses?.path,
    roads: roads?.path,
    problem: data.problem,
  });
  const server = createTransport(
    {
      respond: (request) => data.current.responder.respond(request),
      badRequest: (message) => errorsDocument(new LostError("badRequest", message), name),
      health,
    },
    timeoutMilliseconds,
  );
  const { address, family, port: taken } = await listen(server, port, host);
  server.on("error", (error) => log(`A connection could not be accepted: ${causeOf(error)}.`));
  const origin = `http://${family === "IPv6" ? `[${address}]` : address}:${taken}`;
  log(NOTICE);
  log(`Serving ${describe(data.current.serving)}.`);
  log(`Its health is at ${origin}${HEALTH_PATH}`);
  if (!/^(127\.|::1$|::ffff:127\.)/.test(address))
    log("Other computers can reach it, and it has no encryption or password.");

  const stopping = new AbortController();
  const watching = data.watch(pollMilliseconds, stopping.signal);
  return {
    url: origin + LOST_PATH,
    health,
    refresh: () => data.refresh(),
    async close() {
      stopping.abort();
      const timer = setTimeout(() => server.closeAllConnections(), GRACE_MILLISECONDS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(timer);
      await watching;
    },
  };
}

async function sourceOf({ root, ref, release }: ServeOptions): Promise<Source> {
  if (release !== undefined && ref !== undefined)
    throw new InputError("--release cannot be used with --ref", "Give one of them.");
  if (release !== undefined) return releaseSource(release);
  const folder = root ?? findRoot(".");
  return ref === undefined ? workTreeSource(folder) : refSource(folder, ref);
}

async function listen(server: Server, port: number, host: string): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const otherPort = "Choose another with --port, or take any free one with --port 0.";
    if (code === "EADDRINUSE") throw new InputError(`port ${port} on ${host} is in use`, otherPort);
    if (code === "EACCES") throw new InputError(`port ${port} on ${host} is reserved`, otherPort);
    throw new InputError(
      `cannot listen on ${quote(host)}: ${causeOf(error)}`,
      "Give --host an address of this computer, with no port, such as 127.0.0.1.",
    );
  }
}
