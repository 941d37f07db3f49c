// Which paths a repository has, and what each is for.

import { withoutAccents } from "../../words.js";

export const CONFIG_FILE = "ng911.config.json";
export const CODEOWNERS_FILE = "CODEOWNERS";
/** GitHub looks here first, and reads only the first file that it finds. */
export const SHADOW_CODEOWNERS = ".github/CODEOWNERS";
/** The coordinators, where they are listed among providers. No provider may have this name. */
export const COORDINATORS = "coordinators";
export const BOUNDARIES = "boundaries";
export const EXTENT_FILE = `${BOUNDARIES}/extent.geojson`;

export function providerFile(provider: string): string {
  return `${BOUNDARIES}/${provider}/provider.json`;
}

export function importFile(provider: string): string {
  return `${BOUNDARIES}/${provider}/import.json`;
}

export function exceptionsFile(provider: string): string {
  return `${BOUNDARIES}/${provider}/exceptions.json`;
}

export function attestationFile(provider: string): string {
  return `${BOUNDARIES}/${provider}/attestation.json`;
}

export function syncRatesFile(provider: string): string {
  return `${BOUNDARIES}/${provider}/sync-rates.json`;
}

/** The provider whose folder holds a path. */
export function providerOf(path: string): string | undefined {
  const end = path.indexOf("/", BOUNDARIES.length + 1);
  return end > 0 && path.startsWith(`${BOUNDARIES}/`) ? path.slice(BOUNDARIES.length + 1, end) : undefined;
}

export function recordFile(provider: string, layer: string, name: string): string {
  return `${BOUNDARIES}/${provider}/${layer}/${name}.geojson`;
}

type OwnRole = "provider" | "exceptions" | "test-calls" | "import" | "attestation" | "sync-rates";

export type FileKind =
  | { role: "extent" | "ignored" | "stray" }
  | { role: OwnRole; provider: string }
  | { role: "upload"; provider: string }
  | { role: "record"; provider: string; layer: string };

/** What file managers leave behind. */
export function isLitter(path: string): boolean {
  return /\/(\.ds_store|thumbs\.db|desktop\.ini)$/i.test(path);
}

/** Notes for people and for Git. Like litter, they cannot hold a boundary. */
const NOTE = /\/(readme\.md|\.gitkeep)$/i;

const OWN_FILES = new Map<string, OwnRole>([
  ["provider.json", "provider"],
  ["exceptions.json", "exceptions"],
  ["test-calls.csv", "test-calls"],
  ["import.json", "import"],
  ["attestation.json", "attestation"],
  ["sync-rates.json", "sync-rates"],
]);

/** A GIS file, or a part of a shapefile. */
const UPLOAD =
  /\.(zip|kmz|kml|gpkg|(geo|topo|esri)?json|shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|qpj|fbn|fbx|ain|aih|atx|shp\.xml)$/i;
/** A slip for one of the provider's own files is no upload. */
const LIKE_OWN_FILE = /^(providers?|exceptions?|imports?|attestations?|sync-rates?)\b.*\.json$/i;

/** For a path under `boundaries/`. */
export function kindOfFile(path: string): FileKind {
  const parts = path.split("/");
  const [, provider, third, name] = parts;
  if (path === EXTENT_FILE) return { role: "extent" };
  if (NOTE.test(path) || isLitter(path)) return { role: "ignored" };
  const own = parts.length === 3 ? OWN_FILES.get(third) : undefined;
  if (own) return { role: own, provider };
  if (parts.length === 3 && UPLOAD.test(third) && !LIKE_OWN_FILE.test(third)) return { role: "upload", provider };
  if (parts.length === 4 && /\.geojson$/i.test(name)) return { role: "record", provider, layer: third };
  return { role: "stray" };
}

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

/** Whether a provider's folder name is safe on every system, in CODEOWNERS and on a command line. */
export function isProviderId(name: string): boolean {
  return (
    /^[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9_])?$/.test(name) && !WINDOWS_DEVICE.test(name) && name !== COORDINATORS
  );
}

/** A name for a file or folder: lower-case letters, digits and hyphens, short enough for Windows paths. */
export function slug(text: string, fallback: string): string {
  const words = withoutAccents(text)
    .toLowerCase()
    .replace(/['’]/g, "")
    .split(/[^a-z0-9]+/);
  const name = words.filter(Boolean).join("-").slice(0, 40).replace(/-$/, "") || fallback;
  return WINDOWS_DEVICE.test(name) || name === COORDINATORS ? `${name}-${fallback}` : name;
}

/** `name`, or else the first of `name-2`, `name-3`… that is free. */
export function freeName(name: string, taken: (name: string) => boolean): string {
  let candidate = name;
  for (let n = 2; taken(candidate); n++) candidate = `${name}-${n}`;
  return candidate;
}
