import { readFileSync } from "node:fs";

/** A JSON file that ships in `schemas/`. The folder is two levels up from both the source and the built code. */
export function bundled<T>(path: string): T {
  return JSON.parse(readFileSync(new URL(`../../schemas/${path}`, import.meta.url), "utf8"));
}

/** The version of the tool that is running. */
export function toolVersion(): string {
  return bundled<{ version: string }>("../package.json").version;
}
