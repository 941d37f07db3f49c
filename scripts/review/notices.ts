// Who is told of a change, and not asked: a provider whose placeholders give way, and one whose logins change. The
// coordinators alone may change those, so that a county whose only approver has left can be given another.

import { isDeepStrictEqual } from "node:util";
import { unique } from "../collections.js";
import type { ProviderFile } from "../repository/files/provider.js";
import type { Comparison } from "../repository/git/comparison.js";
import { list } from "../words.js";

/** Something that a provider is told of, whether or not it must agree. */
export interface Notice {
  /** The provider's folder. */
  party: string;
  name: string;
  reason: string;
  /** Whom to tell: every login and team that its provider.json names, before the change or after it. */
  logins: string[];
}

/** `others` has anything else that is to be said, by provider. */
export function noticesOf({ base, head }: Comparison, others: ReadonlyMap<string, string>): Notice[] {
  return [...base.providers.values()].flatMap(({ id, name, details: before }) => {
    const after = head.providers.get(id)?.details;
    if (!before || !after) return [];
    const reasons = loginChanges(before, after).concat(others.get(id) ?? []);
    if (reasons.length === 0) return [];
    const logins = unique([before, after].flatMap((details) => [...loginsByRole(details).values()].flat()));
    return { party: id, name, reason: reasons.join("; "), logins };
  });
}

/** Whether a provider's logins change, and nothing else in its provider.json. */
export function changesOnlyLogins({ base, head }: Comparison, id: string): boolean {
  const [before, after] = [base, head].map(({ providers }) => providers.get(id)?.details);
  if (!before || !after || loginChanges(before, after).length === 0) return false;
  const withoutLogins = (details: ProviderFile): object => ({
    ...details,
    stewards: [],
    approvers: [],
    maintainers: {},
  });
  return isDeepStrictEqual(withoutLogins(before), withoutLogins(after));
}

function loginsByRole({ stewards, approvers = [], maintainers = {} }: ProviderFile): Map<string, string[]> {
  return new Map([
    ["stewards", stewards],
    ["approvers", approvers],
    ...Object.entries(maintainers).map(([path, owners]): [string, string[]] => [`maintainers of ${path}`, owners]),
  ]);
}

function loginChanges(before: ProviderFile, after: ProviderFile): string[] {
  const [old, next] = [before, after].map(loginsByRole);
  return unique([...old.keys(), ...next.keys()]).flatMap((role) => {
    const [from, to] = [old, next].map((roles) => list(roles.get(role) ?? [], Infinity) || "nobody");
    return from === to ? [] : `its ${role} change from ${from} to ${to}`;
  });
}
