// Which host gets which token. The variable holds `TOKEN`, or any number of `HOST=TOKEN`.

import { InputError } from "../../../errors.js";
import { type Address, TOKEN_VARIABLE } from "./address.js";

const FOR_HOST = /^(?:https?:\/\/)?([a-z0-9.-]+(?::\d+)?|\[[0-9a-f:]+\](?::\d+)?)\/?=([^=].*)$/i;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export class Tokens {
  private readonly host: string;
  private readonly token?: string;
  private readonly secrets: string[];

  /**
   * A token that names no host goes only to an address that the user `typed`. A remembered address is whatever
   * somebody wrote in a provider's import.json.
   */
  constructor(address: Address, typed: boolean) {
    this.host = new URL(address.service).host;
    const entries = (process.env[TOKEN_VARIABLE] ?? "")
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((entry) => {
        const [, host, token = entry] = FOR_HOST.exec(entry) ?? [];
        return { host: host?.toLowerCase().replace(/:443$/, ""), token };
      });
    const entry = entries.find(({ host }) => host === this.host) ?? entries.find(({ host }) => typed && !host);
    this.token = address.token ?? entry?.token;
    if (/[^!-~]/.test(this.token ?? ""))
      throw new InputError("the token has a character that no token has", "Copy it again, with nothing around it.");
    this.secrets = [address.token ?? [], entries.map(({ token }) => token)].flat();
  }

  /** None for another host, or for a connection that others could read. */
  for({ host, hostname, protocol }: URL): string | undefined {
    return host === this.host && (protocol === "https:" || LOOPBACK.test(hostname)) ? this.token : undefined;
  }

  /** For text from a server, which may repeat what it was sent. */
  hide(text: string): string {
    return this.secrets
      .flatMap((secret) => [secret, encodeURIComponent(secret)])
      .reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }

  /** What to do when the server at `url` wants a sign-in. */
  help(url: URL): string {
    if (this.for(url))
      return `The token may have expired, or may not cover this layer. Put a new one in ${TOKEN_VARIABLE}.`;
    if (url.host !== this.host)
      return `The request was redirected to ${url.host}, and no token follows a redirect. Share the layer with everyone, or give the URL that it has moved to.`;
    if (this.token) return "A token is sent only over https. Give the URL with https://.";
    return `Share the layer with everyone, or set the environment variable ${TOKEN_VARIABLE} to ${this.host}=TOKEN.`;
  }
}
