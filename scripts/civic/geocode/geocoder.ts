// Finds civic addresses in address points and road centerlines. The files are read and indexed once.

import { InputError } from "../../errors.js";
import { list, quote } from "../../words.js";
import { AddressIndex } from "../match/address-index.js";
import { parseCommunity, type Street, stateRouteNames } from "../parse/street.js";
import type { AddressRecord } from "../read/address-record.js";
import { type AddressPoint, addressesIn } from "../read/addresses.js";
import { noCommunityNote } from "../read/cells.js";
import type { CivicFiles } from "../read/file-kinds.js";
import { type CivicLayer, type Moment, openLayer } from "../read/layer.js";
import { type RoadSide, roadsIn } from "../read/roads.js";
import { found, type Match } from "./found.js";
import { localitiesIn } from "./localities.js";
import { contradicted, notFound, unread } from "./not-found.js";
import { type LocatedFile, Places, partsThatAre } from "./places.js";
import { type CivicAddress, type Query, queryOf } from "./query.js";
import { readingsOf } from "./readings.js";
import type { Geocode } from "./result.js";
import { likeliest } from "./subaddress.js";

export interface GeocoderOptions extends Pick<CivicFiles, "addresses" | "roads">, Moment {
  /** The state of the records that name none. */
  state?: string;
  /** Is told which layers were read, and what had to be assumed of them. */
  onNote?: (note: string) => void;
}

export interface Geocoder {
  /** Looks up parts that are already split. */
  locate(address: CivicAddress): Geocode;
  /** Looks up free text. Throws an InputError if it is not a house number and a street. */
  locateText(text: string): Geocode;
}

interface Source {
  file: LocatedFile;
  index: AddressIndex<AddressPoint | RoadSide>;
  /** For explaining a miss in one community. */
  localIndex?: AddressIndex<AddressPoint | RoadSide>;
}

export async function openGeocoder(options: GeocoderOptions): Promise<Geocoder> {
  return geocoderOf(await openGeocoderLayers(options), options);
}

export async function openGeocoderLayers(files: Pick<CivicFiles, "addresses" | "roads">): Promise<CivicLayer[]> {
  const layers: CivicLayer[] = [];
  for (const kind of ["addresses", "roads"] as const) {
    const file = files[kind];
    if (file) layers.push(await openLayer(kind, file));
  }
  if (layers.length === 0)
    throw new InputError("There is nothing to find an address in", "Give address points, roads or both.");
  return layers;
}

/** Indexes the records that are in force at `options.at`. */
export function geocoderOf(layers: CivicLayer[], options: GeocoderOptions): Geocoder {
  const files = layers.map((layer) => ({
    ...(layer.kind === "roads" ? roadsIn : addressesIn)(layer, options),
    ...localitiesIn(layer),
  }));
  for (const note of files.flatMap(notesOf)) options.onNote?.(note);
  return new IndexedGeocoder(files, options.state);
}

function notesOf(file: LocatedFile): string[] {
  const { kind, path, notes, communityColumns } = file;
  if (communityColumns.length === 0) return notes;
  const compared = `${path}: Communities were compared with ${list(communityColumns.map(quote))}. If another column has them, add --map ${kind}.MSAGComm=COLUMN.`;
  return notes.map((note) => (note === noCommunityNote(file) ? compared : note));
}

class IndexedGeocoder implements Geocoder {
  /** Points come before roads. */
  private readonly sources: Source[];
  private readonly places: Places;

  constructor(files: LocatedFile[], state?: string) {
    this.sources = files.map((file) => ({
      file,
      index: new AddressIndex(file.records, { community: false, esn: false }),
    }));
    this.places = new Places(files, state);
  }

  locate(address: CivicAddress): Geocode {
    const query = queryOf(address);
    return this.answer([query]) ?? this.miss(query);
  }

  locateText(text: string): Geocode {
    const readings = readingsOf(text, {
      hasStreet: (street) => this.formsOf(street).length > 0,
      hasPlace: (part, name) => this.places.has(part, name),
    });
    if (readings.length === 0)
      throw new InputError(
        `${quote(text)} is not a house number and a street`,
        'Write it as --address "123 N Main St, Ada".',
      );
    // Any words at all can be taken for a community that cannot be checked, so only the likeliest reading may do that.
    const sound = readings.filter(({ parts: { community }, doubtful, leftover }, i) =>
      community ? this.places.has("community", community) || (i === 0 && !doubtful) : !leftover,
    );
    const [first] = readings;
    return this.answer(sound) ?? (first.leftover ? unread(first, first.leftover) : this.miss(first));
  }

  /** Undefined if no reading agrees with a record. */
  private answer(queries: Query[]): Geocode | undefined {
    const matches = new Map<AddressRecord, Match>();
    for (const query of queries)
      for (const match of this.matchesOf(query)) if (!matches.has(match.record)) matches.set(match.record, match);
    return matches.size > 0 ? found([...matches.values()]) : undefined;
  }

  private matchesOf(query: Query): Match[] {
    const atNumber = this.atNumber(query);
    const agreeing = atNumber.filter(({ places }) => partsThatAre("invalid", places).length === 0);
    const points = likeliest(
      agreeing.flatMap(({ record }) => ("road" in record ? [] : [record])),
      query,
    );
    const chosen = new Set<AddressRecord>(points);
    if (chosen.size > 0 || query.guessed.length > 0) return agreeing.filter(({ record }) => chosen.has(record));
    // A road that has no ZIP code cannot overrule a point that has another.
    const disputed = atNumber.flatMap(({ record, places }) => {
      const invalid = partsThatAre("invalid", places);
      return "road" in record ? [] : invalid.includes("community") ? ["community" as const] : invalid;
    });
    return agreeing.filter(
      ({ record, places }) => "road" in record && disputed.every((part) => places[part] === "valid"),
    );
  }

  /** The records that have the house number on the street, wherever they are. */
  private atNumber(query: Query): Match[] {
    if (!query.house) return [];
    const forms = this.formsOf(query.street);
    return this.sources.flatMap(({ file, index }) =>
      forms
        .flatMap((street) => index.find(recordOf(query, street)).matches)
        .map((record) => ({ query, record, places: this.places.ofRecord(query.parts, record, file) })),
    );
  }

  /** The streets in the files that the words may mean. */
  private formsOf(street: Street): Street[] {
    const isKnown = (form?: Street): form is Street =>
      !!form && this.sources.some(({ index }) => index.hasStreet(form));
    const own = [street, street.otherReading].filter(isKnown);
    return own.length > 0 ? own : this.places.states.flatMap((state) => stateRouteNames(street, state)).filter(isKnown);
  }

  private miss(query: Query): Geocode {
    const wrongCount = ({ places }: Match): number => partsThatAre("invalid", places).length;
    const [nearest] = this.atNumber(query).sort(
      (a, b) => Number("road" in a.record) - Number("road" in b.record) || wrongCount(a) - wrongCount(b),
    );
    if (nearest) return contradicted(nearest);
    const wanted = recordOf(query, this.formsOf(query.street)[0] ?? query.street);
    const [{ source, ...diagnosis }] = this.sources
      .map((source) => ({ source, ...this.indexFor(source, wanted).diagnose(wanted, [[wanted.low, wanted.low]]) }))
      .sort((a, b) => Number(!a.candidate) - Number(!b.candidate) || a.differs.length - b.differs.length);
    const { candidate } = diagnosis;
    const places = candidate && this.places.ofRecord(query.parts, candidate, source.file);
    if ((places?.community ?? places?.postalCommunity) === "valid")
      diagnosis.differs = diagnosis.differs.filter((part) => part !== "community");
    const kind = source.file.kind === "roads" ? "roads" : "addresses";
    return notFound(query, wanted, diagnosis, kind, this.places.inFiles(query.parts));
  }

  private indexFor(source: Source, { community }: AddressRecord): Source["index"] {
    if (!source.file.has.community || !community.key) return source.index;
    source.localIndex ??= new AddressIndex(source.file.records, { community: true, esn: false });
    return source.localIndex;
  }
}

function recordOf({ house, parts }: Query, street: Street): AddressRecord {
  const number = house?.number ?? 0;
  const community = parseCommunity(parts.community ?? parts.postalCommunity ?? "");
  return { row: 0, low: number, high: number, parity: "B", prefix: house?.prefix ?? "", esn: "", street, community };
}
