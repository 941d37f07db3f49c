// Reads each record's county, state and ZIP code, and the other names of its community. Only the geocoder needs them,
// so `sync` is spared the work.

import { remember, unique } from "../../collections.js";
import { findFields } from "../../formats/gis/fields.js";
import { countyKey, type Locality, stateKey, zipKey } from "../parse/locality.js";
import { type Name, parseCommunity } from "../parse/street.js";
import type { AddressPoint } from "../read/addresses.js";
import { columnReader, fieldReader, type Row, sample } from "../read/columns.js";
import { FIELDS } from "../read/field-names.js";
import type { CivicLayer } from "../read/layer.js";
import type { RoadSide } from "../read/roads.js";

const ZIP_NAMES = ["Post_Code", "PostalCode", "ZipCode", "Zip", "Zip5", "ZipCode5", "SiteZip", "SitusZip", "PC"];
const COMMUNITY_NAMES = [
  ...FIELDS.names.MSAGComm,
  ...["Uninc_Comm", "UnincCom", "A4", "IncorporatedMunicipality", "UnincorporatedCommunity", "PostComm", "PCN"],
  ...["Township", "Twp", "Village", "Borough", "Boro", "Hamlet", "Muni", "Municipality"].flatMap((name) => [
    name,
    `${name}Name`,
  ]),
  ...["SiteCity", "SitusCity", "PropCity", "AddrCity"],
];
const SIDES = { left: ["L", "Left"], right: ["R", "Right"] };

export interface RecordLocality extends Locality {
  /** Such as its municipality, which a caller may give in place of the MSAG's community. */
  communities: Name[];
}

export interface Localities {
  localityOf(record: AddressPoint | RoadSide): RecordLocality | undefined;
  /** The headings that those other communities were read from. */
  communityColumns: string[];
}

export function localitiesIn(layer: CivicLayer): Localities {
  if (layer.kind !== "roads") {
    const { byRow, communityColumns } = localitiesByRow(layer, []);
    return { localityOf: ({ row }) => byRow[row], communityColumns };
  }
  const [left, right] = [SIDES.left, SIDES.right].map((words) => localitiesByRow(layer, words));
  return {
    localityOf: (record) => ("side" in record && record.side === "left" ? left : right).byRow[record.row],
    communityColumns: unique([...left.communityColumns, ...right.communityColumns]),
  };
}

/** `sideWords` are those that mark the columns of one side of a road. */
function localitiesByRow(layer: CivicLayer, sideWords: string[]) {
  const { path, headings, display, columns, rows } = layer;
  const side = sideWords.length > 0 ? `_${sideWords[0]}` : "";
  const named = (names: string[]): string[] => {
    const sided = names.flatMap((name) => sideWords.flatMap((word) => [name + word, word + name]));
    return unique(findFields({ path, fields: headings, display }, [...sided, ...names]));
  };
  const zips = named(ZIP_NAMES).map((heading) => columnReader(layer, heading));
  const zip = (row: Row): string => zips.map((read) => read(row)).find(Boolean) ?? "";
  const [county, state] = [columns.reader(`County${side}`), columns.reader(`State${side}`)];
  const communityIn = (heading: string) => fieldReader(layer, "MSAGComm", heading);
  const communityColumns = columns.omitted.includes(`MSAGComm${side}`)
    ? []
    : named(COMMUNITY_NAMES).filter(
        (heading) =>
          !Object.values(columns.fields).includes(heading) && sample(rows, communityIn(heading)).some(isName),
      );
  const communityReaders = communityColumns.map(communityIn);
  const known = new Map<string, RecordLocality>();
  const byRow: RecordLocality[] = [];
  for (const [i, row] of rows.entries()) {
    const communities = communityReaders.map((read) => read(row));
    byRow[layer.numberOf(i)] = remember(known, [county(row), state(row), zip(row), ...communities].join("|"), () => ({
      county: countyKey(county(row)),
      state: stateKey(state(row)),
      zip: zipKey(zip(row)),
      communities: communities.filter(isName).map(parseCommunity),
    }));
  }
  return { byRow, communityColumns };
}

/** A survey's township, such as T12N, is no place that a caller names. */
function isName(text: string): boolean {
  return /\p{L}{3}/u.test(text) && !/^(unincorporated|none|unknown|yes)$/i.test(text);
}
