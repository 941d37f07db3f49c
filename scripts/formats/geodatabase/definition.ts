// What a feature class's definition says of its values: which times are in UTC, and how ArcGIS shows each field.

import { XMLParser } from "fast-xml-parser";
import { isObject } from "../../collections.js";
import { describeCode, type FieldDisplay } from "../gis/raw-layer.js";
import type { Item } from "./catalog.js";
import type { Field } from "./table.js";

type Element = Record<string, unknown>;
type Descriptions = Map<string, string>;

const parser = new XMLParser({ removeNSPrefix: true, parseTagValue: false, htmlEntities: true, trimValues: false });

function rootOf(item: Item | undefined): Element {
  return item ? (below(parser.parse(item.definition), item.type)[0] ?? {}) : {};
}

function below(element: Element, ...path: string[]): Element[] {
  return path.reduce((parents, name) => parents.flatMap((parent) => parent[name]).filter(isObject), [element]);
}

function textOf(element: Element | undefined, name: string): string {
  return typeof element?.[name] === "string" ? element[name] : "";
}

const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The metadata that `release` writes. ArcGIS's own starts with the day on which it was made. */
const RELEASE_METADATA =
  /^<metadata>\s*<Esri>\s*<ArcGISFormat>1\.0<\/ArcGISFormat>\s*<scaleRange>.*?<\/scaleRange>\s*<\/Esri>/s;

/**
 * Whether a Date field is in UTC. IsTimeInUTC is on in nearly every feature class, but is only a setting of editor
 * tracking: any other date is stored as it was typed. A release's dates are all in UTC.
 */
export function isInUtc(item: Item | undefined): (field: string) => boolean {
  const root = rootOf(item);
  if (!item || textOf(root, "IsTimeInUTC") !== "true") return () => false;
  if (RELEASE_METADATA.test(item.documentation) && item.documentation.includes(`<resTitle>${item.name}: `))
    return () => true;
  // The fields stay named, and their times stay in UTC, while tracking is turned off.
  return (field) => ["CreatedAtFieldName", "EditedAtFieldName"].some((name) => same(textOf(root, name), field));
}

export function displayOf(
  fields: readonly Pick<Field, "name" | "alias">[],
  item: Item | undefined,
  items: Item[],
): Map<string, FieldDisplay> {
  const root = rootOf(item);
  const subtypeField = fields.find(({ name }) => same(name, textOf(root, "SubtypeFieldName")))?.name;
  const subtypes = below(root, "Subtypes", "Subtype");
  const domains = new Map(
    items.filter(({ type }) => type.startsWith("GPCodedValueDomain")).map((each) => [each.name.toLowerCase(), each]),
  );
  const domainOf = (info: Element | undefined): Descriptions | undefined => {
    const domain = domains.get(textOf(info, "DomainName").toLowerCase());
    return domain && descriptionsIn(below(rootOf(domain), "CodedValues", "CodedValue"), "Code", "Name");
  };

  const display = new Map<string, FieldDisplay>();
  for (const { name, alias: stored } of fields) {
    const info = below(root, "GPFieldInfoExs", "GPFieldInfoEx").find((each) => same(textOf(each, "Name"), name));
    const alias = [textOf(info, "AliasName"), stored].find((each) => each && each !== name);
    const usual = name === subtypeField ? descriptionsIn(subtypes, "SubtypeCode", "SubtypeName") : domainOf(info);
    // A subtype may give the field a domain of its own.
    const bySubtype = new Map<string, Descriptions | undefined>();
    for (const subtype of name === subtypeField ? [] : subtypes) {
      const own = below(subtype, "FieldInfos", "SubtypeFieldInfo").find((each) =>
        same(textOf(each, "FieldName"), name),
      );
      if (textOf(own, "DomainName")) bySubtype.set(textOf(subtype, "SubtypeCode"), domainOf(own));
    }
    const describe: FieldDisplay["describe"] = (properties) => {
      const subtype = String(properties[subtypeField ?? ""]);
      const descriptions = bySubtype.has(subtype) ? bySubtype.get(subtype) : usual;
      return describeCode(descriptions, properties[name]);
    };
    const coded = usual || [...bySubtype.values()].some(Boolean);
    if (alias || coded) display.set(name, { alias, describe: coded ? describe : undefined });
  }
  return display;
}

function descriptionsIn(elements: Element[], code: string, description: string): Descriptions {
  return new Map(elements.map((element) => [textOf(element, code), textOf(element, description)]));
}
