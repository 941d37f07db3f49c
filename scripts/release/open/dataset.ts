// A release's folder as a `Dataset`, from its GeoJSON layers and its scheduled records. It needs no repository.

import { join } from "node:path";
import { isObject, remember } from "../../collections.js";
import { InputError } from "../../errors.js";
import { featuresIn, type PolygonFeature, readFeature } from "../../formats/gis/geojson.js";
import { ContentError, parseJson } from "../../formats/json.js";
import { bboxOf } from "../../geometry/bbox.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import { type BoundaryRecord, type Dataset, spanOf } from "../../repository/dataset.js";
import { claimantFinder, type Provider } from "../../repository/files/provider.js";
import { PLACEHOLDER } from "../../repository/placeholder.js";
import { workTree } from "../../repository/tree.js";
import { parseInstant } from "../../standards/dates.js";
import { textOf } from "../../standards/values.js";
import { inTimeSlices } from "../../time-slices.js";
import { count, quote } from "../../words.js";
import { CHECKSUMS, MANIFEST } from "../manifest.js";
import { DOWNLOAD_AGAIN, VerifiedFolder } from "./checksums.js";
import { configOf, type Manifest, parseManifest } from "./manifest.js";

export interface OpenedRelease {
  /** The released and the scheduled records. It has no extent, exceptions or stewards. */
  dataset: Dataset;
  tag: string;
  /** The instant that it was released for. */
  at: number;
  commit?: string;
  /** The provider whose part this is, unless it is the whole release. */
  provider?: string;
  /** Why it is a pre-release, if it is. */
  caution?: string;
}

interface ReleasedFeature extends PolygonFeature {
  file: string;
  layer: string;
}

/** Throws an `InputError` if a file that it needs is missing or unlisted, or if any listed file has changed. */
export async function openRelease(folder: string): Promise<OpenedRelease> {
  const files = await VerifiedFolder.open(folder);
  const manifest = parseManifest(join(folder, MANIFEST), await files.read(MANIFEST));
  const disputed = manifest.files.find(({ name, sha256 }) => files.listedSum(name) !== sha256);
  if (disputed)
    throw new InputError(`${MANIFEST} and ${CHECKSUMS} in ${folder} disagree on ${disputed.name}`, DOWNLOAD_AGAIN);

  /** The features of a file, each as `take` makes it. */
  async function read<T>(file: string, take: (feature: unknown) => T, expected?: number): Promise<T[]> {
    const bytes = await files.read(file);
    try {
      const taken: T[] = [];
      for await (const feature of inTimeSlices(featuresIn(parseJson(bytes)))) taken.push(take(feature));
      if (expected === undefined || taken.length === expected) return taken;
      throw new ContentError(`it has ${count(taken.length, "record")}, and ${MANIFEST} says ${expected}`, "");
    } catch (error) {
      if (!(error instanceof ContentError)) throw error;
      throw new InputError(`${join(folder, file)}: ${error.message}`, DOWNLOAD_AGAIN);
    }
  }

  const names = fileNames(folder, manifest);
  const features: ReleasedFeature[][] = [];
  for (const [layer, file] of names.layers)
    features.push(await read(file, (feature) => ({ ...polygonOf(feature), file, layer }), manifest.counts[layer]));
  const scheduled = (feature: unknown): ReleasedFeature => {
    const { shape, properties: all } = polygonOf(feature);
    const { layer, ...properties } = all;
    if (typeof layer === "string" && names.layers.has(layer))
      return { shape, properties, file: names.scheduled, layer };
    throw new ContentError(`${quote(layer)} is not a layer of the release`, "");
  };
  features.push(await read(names.scheduled, scheduled, manifest.scheduled));
  const providers = await read(names.coverage, providerOf);
  await files.verifyRest();

  const { tag, at, commit, provider, caution } = manifest;
  const dataset = datasetOf(folder, manifest, features.flat(), providers);
  return { dataset, tag, at: parseInstant(at) as number, commit: commit ?? undefined, provider, caution };
}

/** Every version has listed the layers' files first among the GeoJSON, in the order of `counts`. */
function fileNames(folder: string, { files, counts, state, provider, tag }: Manifest) {
  const ending = `_${provider ? `${provider}_` : ""}${tag}.geojson`;
  const listed = files.map(({ name }) => name).filter((name) => name.endsWith(ending));
  const [sos, coverage, scheduled] = ["SOS", "COVERAGE", "SCHEDULED"].map((what) => `${state}_${what}${ending}`);
  const ids = Object.keys(counts);
  if (listed[ids.length] !== sos)
    throw new InputError(`${join(folder, MANIFEST)} does not list a GeoJSON file for each layer`, DOWNLOAD_AGAIN);
  return { layers: new Map(ids.map((id, i) => [id, listed[i]])), coverage, scheduled };
}

function polygonOf(feature: unknown): PolygonFeature {
  const { properties, shape } = readFeature(feature);
  return { properties, shape: makeValid(shape).shape };
}

function providerOf(coverage: unknown): Provider {
  const properties = isObject(coverage) && isObject(coverage.properties) ? coverage.properties : {};
  const [id, name, domain] = [properties.provider, properties.name, properties.domain].map(textOf);
  if (!id || !name) throw new ContentError("a feature names no provider", "");
  return { id, name, details: domain ? { name, domain, stewards: [] } : undefined };
}

function datasetOf(folder: string, manifest: Manifest, features: ReleasedFeature[], listed: Provider[]): Dataset {
  const config = configOf(manifest, new Map(features.map(({ layer, properties }) => [layer, properties])));
  const providers = new Map(listed.map((provider) => [provider.id, provider]));
  const claimantsOf = claimantFinder(listed);
  // The layers do not name a record's provider, but its NGUID ends in the provider's domain.
  const providerFor = (nguid = ""): Provider => {
    const domain = nguid.split(/[@:]/).at(-1) || "unknown";
    const [id = domain] = claimantsOf(domain);
    return remember(providers, id, () => ({ id, name: id }));
  };
  const records = features.map(({ file, layer: id, properties, shape }): BoundaryRecord => {
    const layer = config.profile.layers.get(id) as BoundaryRecord["layer"];
    const nguid = textOf(properties[layer.idField]);
    const box = bboxOf(shape.map(([shell]) => shell));
    const provider = providerFor(nguid);
    // The manifest says only which of a provider's layers have a placeholder, so all of such a layer is marked.
    if (manifest.placeholders?.some((each) => each.provider === provider.id && each.layers.includes(id)))
      properties[PLACEHOLDER] = true;
    return { properties, shape, box, file, layer, nguid, provider, span: spanOf(properties) };
  });
  return {
    tree: workTree(folder),
    config,
    providers,
    records,
    exceptions: [],
    testCalls: [],
    unreadable: [],
    isFitted: true,
  };
}
