import { remember, unique } from "../../collections.js";
import { ContentError, parseJson } from "../../formats/json.js";
import { domainKey, domainsAbove } from "../../standards/service-uri.js";
import { bundledValidator } from "../../standards/validator.js";
import type { Attestation } from "./attestation.js";
import { lineOfKey } from "./line-numbers.js";
import type { SyncRates } from "./sync-rates.js";

/** `provider.json` as it is written. */
export interface ProviderFile {
  name: string;
  domain: string;
  stewards: string[];
  approvers?: string[];
  maintainers?: Record<string, string[]>;
  agencies?: string[];
}

export interface Provider {
  /** Its folder's name. */
  id: string;
  name: string;
  /** Absent when its `provider.json` is missing or broken. Its records are checked all the same. */
  details?: ProviderFile;
  attestation?: Attestation;
  syncRates?: SyncRates;
}

export const validateProvider = bundledValidator("provider.schema.json");

export function isDomain(value: unknown): boolean {
  return validateProvider({ name: "name", domain: value, stewards: [] }).length === 0;
}

export function parseProvider(bytes: Buffer): ProviderFile {
  const content = parseJson(bytes);
  const [problem] = validateProvider(content);
  if (problem) throw new ContentError(problem.message, problem.help, lineOfKey(bytes, problem.key.split(".")[0]));
  return content as ProviderFile;
}

export function isTeam(owner: string): boolean {
  return owner.includes("/");
}

/**
 * The logins that can agree for a provider: its approvers, else its stewards, else the coordinators. The workflow's
 * token cannot see who is in a team, so teams do not count.
 */
export function approversOf(details: ProviderFile | undefined, coordinators: readonly string[]): string[] {
  const logins = (owners: readonly string[] = []): string[] => owners.filter((owner) => !isTeam(owner));
  return [details?.approvers, details?.stewards, coordinators].map(logins).find((some) => some.length > 0) ?? [];
}

/** Gives the providers that claim an Agency_ID: those with the longest domain that it lies in, and those that list it. */
export function claimantFinder(providers: Iterable<Provider>): (agency: string) => string[] {
  const [byDomain, byListing] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const { id, details } of providers) {
    if (details) remember(byDomain, domainKey(details.domain), () => []).push(id);
    for (const agency of details?.agencies ?? []) remember(byListing, domainKey(agency), () => []).push(id);
  }
  return (agency) => {
    const longest = domainsAbove(agency).find((domain) => byDomain.has(domain)) ?? "";
    return unique([...(byDomain.get(longest) ?? []), ...(byListing.get(domainKey(agency)) ?? [])]);
  };
}

/** The form in which commands write the config and provider files. */
export function jsonText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
