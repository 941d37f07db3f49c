// One request to an ArcGIS server: redirects, time-outs, retries, size limits, and errors in all their forms.

import { setTimeout as sleep } from "node:timers/promises";
import { isObject } from "../../../collections.js";
import { causeOf, InputError } from "../../../errors.js";
import { LIMITS, overLimit } from "../../../limits.js";
import { grouped, quote } from "../../../words.js";
import { ContentError, parseJson } from "../../json.js";
import type { Address } from "./address.js";
import { Tokens } from "./token.js";

export const RETRIES = { attempts: 3, firstPauseMs: 1000, longestPauseMs: 120_000 };
const TIMEOUT_VARIABLE = "NG911_ARCGIS_TIMEOUT";
const DEFAULT_TIMEOUT_SECONDS = 60;
/** A reply that keeps trickling in may take this many time-outs. */
const TIMEOUTS_PER_REPLY = 10;
const MAX_REDIRECTS = 5;

export const TRY_LATER = "Try again later. If it goes on, tell whoever runs the server, or import an exported file.";
const CHECK_URL = "Open the URL in a browser. If the layer has moved, import it from its new URL.";

export type Reply = Record<string, unknown>;

/** What the replies for one layer add up to. They are held to the limits of one file. */
export interface Usage {
  bytes: number;
  values: number;
}

export class ServiceError extends InputError {
  constructor(
    message: string,
    help: string,
    readonly traits: {
      /** The same request may work in a moment. */
      transient?: boolean;
      /** The server is there, and another kind of request may work. */
      rejected?: boolean;
      retryAfterMs?: number;
    } = {},
  ) {
    super(message, help);
  }
}

export function isRejection(error: unknown): error is ServiceError {
  return error instanceof ServiceError && error.traits.rejected === true;
}

export interface ClientOptions {
  /** The address was read from import.json, and not given by the user. */
  remembered?: boolean;
  onProgress?: (step: string) => void;
}

export class Client {
  private readonly tokens: Tokens;
  private readonly timeoutSeconds = timeoutSeconds();

  constructor(
    readonly address: Address,
    readonly options: ClientOptions,
  ) {
    this.tokens = new Tokens(address, !options.remembered);
  }

  error(cause: string, help: string, traits?: ServiceError["traits"]): ServiceError {
    return new ServiceError(`${this.address.url}: ${this.tokens.hide(cause)}`, this.tokens.hide(help), traits);
  }

  /** `path` is below the service. */
  async get(path: string, parameters: Record<string, string> = {}, usage = { bytes: 0, values: 0 }): Promise<Reply> {
    const url = new URL(`${this.address.service}${path}?${new URLSearchParams({ ...parameters, f: "json" })}`);
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(url, usage);
      } catch (error) {
        if (!(error instanceof ServiceError) || !error.traits.transient || attempt === RETRIES.attempts) throw error;
        const pause = Math.max(error.traits.retryAfterMs ?? 0, RETRIES.firstPauseMs * 2 ** (attempt - 1));
        if (pause > RETRIES.longestPauseMs) throw error;
        this.options.onProgress?.(`${error.message}. Trying again in ${Math.ceil(pause / 1000)} s`);
        await sleep(pause);
      }
    }
  }

  private async attempt(url: URL, usage: Usage): Promise<Reply> {
    const controller = new AbortController();
    const abortAfter = (seconds: number) => setTimeout(() => controller.abort(), seconds * 1000);
    const silence = abortAfter(this.timeoutSeconds);
    const deadline = abortAfter(this.timeoutSeconds * TIMEOUTS_PER_REPLY);
    try {
      const { response, at } = await this.follow(url, controller.signal);
      if (!response.ok) throw this.refusal(response.status, `HTTP ${response.status}`, at, response.headers);
      const body = await this.bodyOf(response, usage, () => silence.refresh());
      return this.parse(body, at, response.headers, usage);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (!controller.signal.aborted) throw this.networkError(error);
      throw this.error(
        `the server did not answer in time (${this.timeoutSeconds} s)`,
        `Try again later, or set ${TIMEOUT_VARIABLE} to more seconds.`,
        { transient: true },
      );
    } finally {
      clearTimeout(silence);
      clearTimeout(deadline);
      // This closes the connection of a reply that was not read to its end.
      controller.abort();
    }
  }

  /** `fetch` would follow redirects itself, but would take Esri's header along to any host. */
  private async follow(url: URL, signal: AbortSignal): Promise<{ response: Response; at: URL }> {
    let at = url;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const token = this.tokens.for(at);
      const headers = {
        "User-Agent": "ng911-boundaries",
        "Cache-Control": "no-cache",
        ...(token && { "X-Esri-Authorization": `Bearer ${token}` }),
      };
      const response = await fetch(at, { headers, redirect: "manual", signal });
      const location = response.headers.get("location");
      if (![301, 302, 303, 307, 308].includes(response.status) || !location) return { response, at };
      await response.body?.cancel();
      const next = new URL(this.tokens.hide(location), at);
      if (next.protocol !== "https:" && next.protocol !== at.protocol)
        throw this.error("the server redirects to an address that is not https", CHECK_URL);
      // Some redirects name only the new path.
      next.search ||= at.search;
      at = next;
    }
    throw this.error(`the server redirects more than ${MAX_REDIRECTS} times`, CHECK_URL);
  }

  /** The limit is on the bytes after gzip is undone. */
  private async bodyOf(response: Response, usage: Usage, onData: () => void): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let bytes = usage.bytes;
    for await (const chunk of response.body ?? []) {
      onData();
      bytes += chunk.length;
      if (bytes > LIMITS.textFile) throw this.tooLarge(overLimit(bytes, LIMITS.textFile));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  private parse(body: Buffer, at: URL, headers: Headers, usage: Usage): Reply {
    if (/^\uFEFF?\s*</.test(body.toString("utf8", 0, 1000))) {
      throw this.error(
        "the server sent a web page in place of data, such as a sign-in page or an outage notice",
        `Open the URL in a browser to see it. If it asks you to sign in: ${this.tokens.help(at)}`,
      );
    }
    const values = usage.values + occurrences(body, "[") + occurrences(body, "{");
    if (values > LIMITS.jsonValues)
      throw this.tooLarge(`it has more than the limit of ${grouped(LIMITS.jsonValues)} positions and objects`);
    let reply: unknown;
    try {
      reply = parseJson(body);
    } catch (error) {
      if (!(error instanceof ContentError)) throw error;
    }
    if (!isObject(reply))
      throw this.error("the server's reply is cut short, or is not ArcGIS JSON", TRY_LATER, { transient: true });
    // ArcGIS sends most of its errors with status 200.
    if (reply.error || reply.status === "error") {
      const { code, message, details, messages } = isObject(reply.error) ? reply.error : reply;
      const words = [reply.error, message, details, messages].flat().filter((each) => each && typeof each === "string");
      const status = Number(code) || 500;
      throw this.refusal(
        status,
        `error ${status}, ${quote(this.tokens.hide([...new Set(words)].join(" ")))}`,
        at,
        headers,
      );
    }
    usage.bytes += body.length;
    usage.values = values;
    return reply;
  }

  private refusal(status: number, said: string, at: URL, headers: Headers): ServiceError {
    // 498 and 499 are Esri's codes for an invalid token and a missing one.
    if ([401, 403, 498, 499].includes(status))
      return this.error(`the server wants a sign-in (${said})`, this.tokens.help(at));
    const retryAfterMs = millisecondsUntil(headers.get("retry-after"));
    if (status === 429 || status === 503)
      return this.error(`the server is busy or down (${said})`, TRY_LATER, { transient: true, retryAfterMs });
    const transient = status >= 500 || status === 408;
    return this.error(`the server answered with ${said}`, transient ? TRY_LATER : CHECK_URL, {
      transient,
      rejected: true,
      retryAfterMs,
    });
  }

  private networkError(thrown: unknown): ServiceError {
    const cause = thrown instanceof Error && thrown.cause ? thrown.cause : thrown;
    const code = isObject(cause) && typeof cause.code === "string" ? cause.code : "";
    if (/CERT|SIGNATURE/.test(code))
      return this.error(
        `the server's certificate is not trusted (${code})`,
        "Tell whoever runs the server. If your office has its own certificate authority, name its file in NODE_EXTRA_CA_CERTS.",
      );
    return this.error(
      `the connection failed (${code || causeOf(cause)})`,
      `Check the URL, and that the server can be reached from here. ${TRY_LATER}`,
      { transient: true },
    );
  }

  private tooLarge(cause: string): ServiceError {
    return this.error(`the layer is too large: ${cause}`, "Check that it is the right layer, or import a GeoPackage.");
  }
}

function timeoutSeconds(): number {
  const value = process.env[TIMEOUT_VARIABLE] || DEFAULT_TIMEOUT_SECONDS;
  if (Number(value) > 0 && Number(value) <= 3600) return Number(value);
  throw new InputError(`${TIMEOUT_VARIABLE} cannot be ${quote(value)}`, "Give a number of seconds, up to 3600.");
}

/** Retry-After is a number of seconds or a date. */
function millisecondsUntil(retryAfter: string | null): number | undefined {
  if (!retryAfter) return undefined;
  return /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now() || undefined;
}

function occurrences(bytes: Buffer, character: string): number {
  const code = character.charCodeAt(0);
  let found = 0;
  for (let i = bytes.indexOf(code); i >= 0; i = bytes.indexOf(code, i + 1)) found++;
  return found;
}
