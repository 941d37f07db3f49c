// County FIPS codes in `--provider-field`. A provider does not record its code, so it is found by the name and the
// outline that the atlas has for that county.

import { groupBy, remember } from "../../../collections.js";
import { findField } from "../../../formats/gis/fields.js";
import type { Source, SourceFeature } from "../../../formats/gis/source.js";
import { atlasCounties, countyName } from "../../../formats/us-atlas.js";
import { type BBox, bboxOf, expand, intersects } from "../../../geometry/bbox.js";
import type { Shape } from "../../../geometry/shape.js";
import type { Dataset } from "../../../repository/dataset.js";
import type { Provider } from "../../../repository/files/provider.js";
import { STATES } from "../../../standards/states.js";
import { keyOf, textOf } from "../../../standards/values.js";
import { newProvider, providerIdFor } from "../../defaults.js";
import type { ImportNotes } from "../notes.js";
import { providerWithOutline } from "./provider-by-outline.js";

interface County {
  /** Bare, as "Fairfax". */
  name: string;
  fips: string;
  shape: Shape;
  /** With room for the atlas's error. */
  box: BBox;
}

const CODE = /^\d{1,5}$/;
const FIPS_FIELD = /fips|geoid|(county|cnty|co)_?fp/i;
const STATE_FIELDS = ["STATEFP", "STATEFP20", "STATEFP10", "STATE_FIPS", "STFIPS"];
/** In degrees. */
const MARGIN = 0.02;

/** Gives the provider for a code, which may be a new one. Undefined if the field does not hold county codes. */
export function providerByFips(
  providers: ReadonlyMap<string, Provider>,
  dataset: Dataset,
  source: Source,
  field: string,
  notes: ImportNotes,
): ((value: string, feature: SourceFeature) => Provider | undefined) | undefined {
  const codeOf = ({ properties }: SourceFeature): string => textOf(properties[field]) ?? "";
  const coded = source.features.filter((feature) => feature.shape.length > 0 && CODE.test(codeOf(feature)));
  if (coded.length === 0) return undefined;

  const home = STATES.get(dataset.config.state)?.fips ?? "";
  const counties = atlasCounties("").map((county) => ({ ...county, box: expand(bboxOf(county.shape.flat()), MARGIN) }));
  const byLastDigits = groupBy(counties, ({ fips }) => fips.slice(2));
  const stateField = findField(source, STATE_FIELDS);
  const isNear = (county: County | undefined, { shape }: SourceFeature): boolean =>
    !!county && intersects(county.box, bboxOf(shape.flat()));
  const countyOf = (feature: SourceFeature): County | undefined => {
    const code = codeOf(feature).padStart(5, "0");
    const candidates = byLastDigits.get(code.slice(2)) ?? [];
    const inState = (state: string): County | undefined => candidates.find(({ fips }) => fips.startsWith(state));
    const state = code.startsWith("00") ? stateField && textOf(feature.properties[stateField]) : code.slice(0, 2);
    if (state) return inState(state.padStart(2, "0"));
    // Every state has a county 033, so the place says which is meant.
    return [inState(home), ...candidates].find((county) => isNear(county, feature)) ?? inState(home);
  };

  // Zone and district numbers look like codes too.
  const holdsCodes =
    FIPS_FIELD.test(field) ||
    coded.every((feature) => codeOf(feature).padStart(5, "0").startsWith(home)) ||
    coded.filter((feature) => isNear(countyOf(feature), feature)).length > coded.length / 2;
  if (!holdsCodes) return undefined;

  const local = counties.filter(({ fips }) => fips.startsWith(home));
  const chosen = new Map<County, Provider>();
  return (value, feature) => {
    if (!CODE.test(value)) return undefined;
    const county = countyOf(feature);
    if (county) return remember(chosen, county, () => providerFor(county, local, providers, dataset));
    // The code may be newer or older than the atlas.
    const provider = providerWithOutline([feature.shape], dataset);
    notes.add(
      `The atlas has no county with the FIPS code ${value}, so ${provider ? `it was taken for ${provider.name}, which has that outline` : "its provider is named by the code"}.`,
    );
    return provider;
  };
}

/** `local` are the counties of the repository's own state. */
function providerFor(
  county: County,
  local: readonly County[],
  providers: ReadonlyMap<string, Provider>,
  dataset: Dataset,
): Provider {
  const namesakes = local.filter((other) => other !== county && other.name === county.name);
  const [postal] = [...STATES].find(([, { fips }]) => county.fips.startsWith(fips)) ?? [];
  const name = countyName(county) + (namesakes.length > 0 && !local.includes(county) ? `, ${postal}` : "");
  // `init --from` takes names from the user's file, where a city may be plain "Alexandria".
  const ids = [name, ...(namesakes.length > 0 ? [] : [county.name])].map(providerIdFor);
  return (
    [...providers.values()].find((provider) => keyOf(provider.name) === keyOf(name)) ??
    providerWithOutline([county.shape], dataset) ??
    ids.flatMap((id) => providers.get(id) ?? [])[0] ??
    newProvider(name, providers)
  );
}
