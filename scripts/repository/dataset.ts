import { groupBy, remember } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import { ContentError } from "../formats/json.js";
import type { Shape } from "../geometry/shape.js";
import { parseInstant } from "../standards/dates.js";
import type { Field, Layer } from "../standards/profile.js";
import { ALWAYS, type Span } from "../standards/time-span.js";
import { type Properties, textOf } from "../standards/values.js";
import { list, nearest, quote } from "../words.js";
import { parseAttestation } from "./files/attestation.js";
import { type Boundary, parseBoundary } from "./files/boundary.js";
import type { Config } from "./files/config.js";
import { type Exception, parseExceptions } from "./files/exceptions.js";
import { parseImports } from "./files/imports.js";
import { BOUNDARIES, type FileKind, isProviderId, kindOfFile, providerFile, slug } from "./files/layout.js";
import { type Provider, parseProvider } from "./files/provider.js";
import { parseSyncRates } from "./files/sync-rates.js";
import type { Entry, Tree } from "./tree.js";

export interface BoundaryFile extends Boundary {
  file: string;
  /** When it is in force. */
  span: Span;
}

/** One polygon of one layer. */
export interface BoundaryRecord extends BoundaryFile {
  provider: Provider;
  layer: Layer;
  nguid?: string;
  /** The record as its file has it, if the backdrop has given this one another shape or other dates. */
  stored?: BoundaryRecord;
}

/** A file that could not be taken in. Every other file still is. */
export interface Unreadable {
  file: string;
  line: number;
  cause: string;
  /** What to do about it. Findings call this `help`; the library has promised this name. */
  cure: string;
  provider?: string;
  layer?: string;
}

/** All that a repository holds at one commit, or in a work tree. Lists are in the order of their paths. */
export interface Dataset {
  tree: Tree;
  config: Config;
  providers: ReadonlyMap<string, Provider>;
  records: readonly BoundaryRecord[];
  extent?: BoundaryFile;
  exceptions: readonly Exception[];
  testCalls: readonly { file: string; provider: string }[];
  unreadable: readonly Unreadable[];
  /** Its placeholders are fitted around its real records, and are not as any files have them. */
  isFitted?: true;
  /** The strips between two providers' real lines that fitting has given to a placeholder, or left out of the extent. */
  strips?: Shape;
}

interface Draft extends Dataset {
  providers: Map<string, Provider>;
  records: BoundaryRecord[];
  exceptions: Exception[];
  testCalls: { file: string; provider: string }[];
  unreadable: Unreadable[];
  known: ReadonlyMap<string, Boundary>;
}

/** `known` has the files that were read from another tree and are the same in this one. */
export function readDataset(tree: Tree, config: Config, known: Draft["known"] = new Map()): Dataset {
  return readEntries(tree, config, tree.list(BOUNDARIES), known);
}

export function readProviders(tree: Tree, config: Config): Dataset["providers"] {
  const entries = tree.list(BOUNDARIES).filter(({ path }) => kindOfFile(path).role === "provider");
  return readEntries(tree, config, entries, new Map()).providers;
}

function readEntries(tree: Tree, config: Config, entries: Entry[], known: Draft["known"]): Dataset {
  const draft: Draft = {
    tree,
    config,
    providers: new Map(),
    records: [],
    exceptions: [],
    testCalls: [],
    unreadable: [],
    known,
  };
  tree.prepare?.(entries.map(({ path }) => path).filter((path) => !known.has(path)));
  for (const entry of entries) {
    const role = kindOfFile(entry.path);
    try {
      take(draft, entry, role);
    } catch (error) {
      const { message, help, line } =
        error instanceof ContentError
          ? error
          : new ContentError(
              `it cannot be read: ${causeOf(error)}`,
              "Close any program that has it open, or export it again.",
            );
      const { provider, layer } = role as { provider?: string; layer?: string };
      draft.unreadable.push({ file: entry.path, line, cause: message, cure: help, provider, layer });
    }
  }
  const paths = new Set(entries.map(({ path }) => path));
  const spellings = groupBy(draft.providers.keys(), (id) => id.toLowerCase());
  const misnamed = entries.length === 0 && ["Boundaries", "BOUNDARIES"].find((name) => tree.list(name).length > 0);
  if (misnamed)
    draft.unreadable.push({
      file: misnamed,
      line: 1,
      cause: "nothing in it is checked",
      cure: `Rename it to ${BOUNDARIES}.`,
    });
  for (const id of draft.providers.keys()) {
    const problem = folderProblem(id, spellings.get(id.toLowerCase()) ?? [], paths);
    if (problem) draft.unreadable.push({ file: providerFile(id), line: 1, provider: id, ...problem });
  }
  return draft;
}

function take(draft: Draft, { path: file, kind }: Entry, role: FileKind): void {
  const { tree, config } = draft;
  const boundaryOf = (fields: readonly Field[]): Boundary =>
    draft.known.get(file) ?? parseBoundary(tree.read(file, true), fields);
  if (kind === "link")
    throw new ContentError("it is a link, and links are not followed", "Put the real file in its place.");
  if (kind === "other") {
    throw new ContentError(
      "it is neither a file nor a folder that can be listed",
      "Remove it, or correct its permissions.",
    );
  }
  if (role.role === "upload") {
    throw new ContentError(
      "it has not been imported, so nothing in it is checked or released",
      "In a pull request, reply /import. Otherwise bring it in with ng911 import, and delete it from this folder.",
    );
  }
  if (role.role === "stray") {
    throw new ContentError(
      "no such file belongs here, so nothing in it is checked or released",
      `A record is ${BOUNDARIES}/<provider>/<layer>/<name>.geojson. Move it there, bring it in with ng911 import, or delete it.`,
    );
  }
  if (role.role === "extent") draft.extent = { ...boundaryOf([]), file, span: ALWAYS };
  if (!("provider" in role)) return;

  const provider = remember(
    draft.providers,
    role.provider,
    () => ({ id: role.provider, name: role.provider }) as Provider,
  );
  if (role.role === "provider") {
    provider.details = parseProvider(tree.read(file));
    provider.name = provider.details.name;
    const layers = [...config.profile.layers.keys()];
    const kept = Object.keys(provider.details.maintainers ?? {}).find((path) => !layers.includes(path.split("/")[0]));
    if (kept)
      throw new ContentError(
        `maintainers names ${quote(kept)}, which is not in a layer`,
        `The layers are ${list(layers)}.`,
      );
  }
  if (role.role === "exceptions") draft.exceptions.push(...parseExceptions(tree.read(file), file, provider.id));
  if (role.role === "attestation") provider.attestation = parseAttestation(tree.read(file));
  if (role.role === "sync-rates") provider.syncRates = parseSyncRates(tree.read(file));
  if (role.role === "import") parseImports(tree.read(file), config.profile);
  if (role.role === "test-calls") draft.testCalls.push({ file, provider: provider.id });
  if (role.role === "record") {
    const layer = config.profile.layers.get(role.layer) ?? refuseLayer(role.layer, config);
    const { properties, shape, box, fault, reformatted, verbatim } = boundaryOf(layer.fields);
    const nguid = textOf(properties[layer.idField]);
    draft.records.push({
      properties,
      shape,
      box,
      fault,
      reformatted,
      verbatim,
      file,
      provider,
      layer,
      nguid,
      span: spanOf(properties),
    });
  }
}

function refuseLayer(folder: string, config: Config): never {
  const known = [...config.profile.layers.keys()];
  throw new ContentError(
    `its folder ${quote(folder)} is not a layer, so it is not checked or released`,
    `Move it to ${nearest(folder, known) ?? list(known, Infinity, "or")}, or add the layer to "extraLayers" in the config.`,
  );
}

function folderProblem(
  id: string,
  spellings: string[],
  paths: Set<string>,
): { cause: string; cure: string } | undefined {
  if (spellings[0] !== id)
    return { cause: `on Windows, ${id} and ${spellings[0]} are one folder`, cure: "Rename one of them." };
  if (!isProviderId(id)) {
    return {
      cause: `${quote(id)} cannot be a provider's folder`,
      cure: `Use letters, digits, dots and hyphens, such as ${slug(id, "provider")}.`,
    };
  }
  if (paths.has(providerFile(id))) return undefined;
  return {
    cause: "it is missing, so nobody answers for this folder",
    cure: 'Create it: { "name": "…", "domain": "…", "stewards": ["@login"] }.',
  };
}

/** Dates that make no sense are findings of their own, and the record takes part as though it had none. */
export function spanOf(properties: Properties): Span {
  const from = parseInstant(properties.Effective) ?? -Infinity;
  const until = parseInstant(properties.Expire) ?? Infinity;
  return from < until ? { from, until } : ALWAYS;
}

/** A record as people know it. */
export function recordName({ properties, provider, nguid }: BoundaryRecord): string {
  return textOf(properties.DsplayName) ?? (provider.details ? provider.name : (nguid ?? provider.name));
}

/** Records that share a name are told apart by their files. */
export function distinctNames(records: readonly BoundaryRecord[]): string[] {
  const names = records.map(recordName);
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : records[i].file));
}

/** The provider that the user named. */
export function providerNamed({ providers }: Pick<Dataset, "providers">, id: string, otherwise = ""): Provider {
  const provider =
    providers.get(id) ?? [...providers.values()].find((other) => other.id.toLowerCase() === id.toLowerCase());
  if (provider) return provider;
  const meant = nearest(id, providers.keys());
  const choices = meant ? `Did you mean ${meant}?` : `There are: ${list([...providers.keys()], 8) || "none"}.`;
  throw new InputError(`there is no provider ${quote(id)}`, `${choices} ${otherwise}`.trim());
}

/** The layer that the user named with `--layer`. */
export function layerNamed({ profile: { layers } }: Config, name: string): Layer {
  const layer = layers.get(name.toLowerCase());
  if (layer) return layer;
  throw new InputError(`there is no layer ${quote(name)}`, `The layers are ${list([...layers.keys()])}.`);
}
