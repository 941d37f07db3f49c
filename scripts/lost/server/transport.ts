// LoST over HTTP (RFC 5222, section 14). A LoST error goes with status 200, and a reply with another status has no XML.
//
// The server is Node's own. It is kept up with Node, parses strictly, and has the timeouts and the graceful close that
// are needed. With one address for queries and one for health, a framework would have nothing to do.

import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { grouped } from "../../words.js";

export const LOST_PATH = "/lost";
export const HEALTH_PATH = "/health";
export const NOTICE = "This is a reference for testing, not a certified call-routing service.";

export const MAX_BODY_BYTES = 2 ** 20;
const MAX_CONNECTIONS = 1000;
/** Longer than most clients keep an idle connection, so that none is closed just as it is used. */
const KEEP_ALIVE_MILLISECONDS = 75_000;

const LOST_TYPE = "application/lost+xml";
const XML_TYPES = /^\s*(application\/(lost\+)?xml|text\/xml)\s*(;|$)/i;

export interface Handlers {
  respond(request: Uint8Array): string;
  /** The LoST error for a request that could not be received. */
  badRequest(message: string): string;
  health(): object;
}

/** A client has `timeout` milliseconds to send its headers, and as long again for its body. */
export function createTransport(handlers: Handlers, timeout: number): Server {
  const server = createServer({
    headersTimeout: timeout,
    // This is for the bodies that nobody reads. A query has a timer of its own, which ends in a LoST error.
    requestTimeout: 3 * timeout,
    connectionsCheckingInterval: Math.ceil(timeout / 10),
    keepAliveTimeout: KEEP_ALIVE_MILLISECONDS,
  });
  server.maxConnections = MAX_CONNECTIONS;
  // For a client that does not read its reply.
  server.timeout = 3 * timeout;

  const writeHead = (response: ServerResponse, status: number, type: string, body: string): ServerResponse => {
    if (!server.listening) response.setHeader("Connection", "close");
    return response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Length": Buffer.byteLength(body),
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
    });
  };
  const send = (response: ServerResponse, status: number, type: string, body: string): void => {
    writeHead(response, status, type, body).end(body);
  };

  function answerQuery(request: IncomingMessage, response: ServerResponse): void {
    const chunks: Buffer[] = [];
    let size = 0;
    // The reply is left open while the client is still sending: closing would reset the connection before it is read.
    const refuse = (message: string): void => {
      if (response.headersSent) return;
      chunks.length = 0;
      const body = handlers.badRequest(message);
      writeHead(response.setHeader("Connection", "close"), 200, LOST_TYPE, body).write(body);
    };
    const refuseSize = (): void => refuse(`The request is larger than ${grouped(MAX_BODY_BYTES)} bytes.`);
    const timer = setTimeout(() => {
      refuse(`The request did not arrive within ${timeout / 1000} seconds.`);
      response.end();
    }, timeout);
    response.on("close", () => clearTimeout(timer));
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) refuseSize();
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) refuseSize();
      if (!response.headersSent) chunks.push(chunk);
    });
    request.on("end", () => {
      clearTimeout(timer);
      if (response.headersSent) response.end();
      else send(response, 200, LOST_TYPE, handlers.respond(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    });
  }

  return server.on("request", (request, response) => {
    const { method, headers } = request;
    const path = pathOf(request.url);
    const refuse = (status: number, why: string): void => send(response, status, "text/plain", `${why}\n${NOTICE}\n`);
    if (path === HEALTH_PATH) {
      if (method === "GET" || method === "HEAD")
        return send(response, 200, "application/json", `${JSON.stringify(handlers.health(), null, 2)}\n`);
      response.setHeader("Allow", "GET, HEAD");
      return refuse(405, `Ask for ${HEALTH_PATH} with GET.`);
    }
    if (path !== LOST_PATH && path !== "")
      return refuse(404, `There is nothing here. POST a LoST request to ${LOST_PATH}, or GET ${HEALTH_PATH}.`);
    if (method !== "POST") {
      response.setHeader("Allow", "POST");
      return refuse(405, `Send a LoST request with POST. ${HEALTH_PATH} says what is served.`);
    }
    if (!XML_TYPES.test(headers["content-type"] ?? LOST_TYPE))
      return refuse(415, `Send the request with the header Content-Type: ${LOST_TYPE}`);
    if (!/^(identity)?$/i.test(headers["content-encoding"] ?? "")) return refuse(415, "Send the request uncompressed.");
    answerQuery(request, response);
  });
}

/** A request's target without its host, its query or a last slash. */
function pathOf(target = ""): string {
  return target.replace(/^https?:\/\/[^/]*|\/?(\?.*)?$/gi, "");
}
