// Each layer's description, as ArcGIS keeps it inside a geodatabase and as FGDC XML.

import { type SpatialReference, WGS84_REFERENCE } from "../formats/gdal/spatial-reference.js";
import { type Elements, xmlOf } from "../formats/xml.js";
import { type BBox, bboxAround } from "../geometry/bbox.js";
import type { Config } from "../repository/files/config.js";
import { type MetadataContact, metadataTextOf, withoutBlanks } from "../repository/files/metadata-text.js";
import { formatInstant } from "../standards/dates.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { STATES } from "../standards/states.js";
import type { Contents, ReleasedLayer } from "./contents.js";
import { fgdcSpatialReference } from "./fgdc-spatial-reference.js";

/** FGDC's word for a required value that nobody has given. */
const UNKNOWN = "Unknown";

interface Metadata {
  title: string;
  summary: string;
  description: string;
  credits: string;
  useLimits: string;
  /** Denominators: zoomed out, and zoomed in. */
  scaleRange: { min: number; max: number };
  extent?: BBox;
}

function metadataOf({ config, title, caution, layers }: Contents, layer: ReleasedLayer): Metadata {
  const state = STATES.get(config.state)?.name;
  const purpose =
    layer.id === PROVISIONING
      ? `Who answers for the NG9-1-1 data of each place in ${state}.`
      : `Which ${layer.id === "psap" ? "PSAP answers" : `${layerWord(layer.id)} agency responds to`} a 9-1-1 call from each place in ${state}.`;
  const texts = {
    summary: purpose,
    description: `The ${layerWord(layer.id)} boundaries of ${state}, as each provider keeps them. A place in one polygon is served by the agency that the polygon names. These are not legal limits of jurisdiction.`,
    credits: `The 9-1-1 authorities and GIS offices of ${state}.`,
    useLimits:
      "Agree on its use with the NG9-1-1 service provider before routing calls by it, and take each new release.",
    scaleRange: { min: 150_000_000, max: 5000 },
    ...metadataTextOf(config.metadata, layer.id),
  };
  // A layer with no record still covers the same part of the world.
  const rows = layer.rows.length > 0 ? layer.rows : layers.flatMap((each) => each.rows);
  return {
    ...texts,
    title: `${layer.name}: ${title}`,
    useLimits: caution ? `This is a ${caution}. ${texts.useLimits}` : texts.useLimits,
    extent: bboxAround(rows.map(({ record }) => record.box)),
  };
}

/** With no contact in the config, it is whoever sends discrepancy reports. */
function contactOf({ metadata, reporter }: Config): Partial<MetadataContact> {
  return withoutBlanks(metadata?.contact ?? { organization: reporter?.name, email: reporter?.email });
}

function esriContact({
  organization,
  person,
  address,
  city,
  state,
  postalCode,
  phone,
  email,
}: Partial<MetadataContact>): Elements | undefined {
  if (!organization) return undefined;
  return {
    rpIndName: person,
    rpOrgName: organization,
    rpCntInfo: {
      cntAddress: { delPoint: address, city, adminArea: state, postCode: postalCode, eMailAdd: email },
      cntPhone: phone && { voiceNum: phone },
    },
    // ISO 19115's code for a point of contact.
    role: { RoleCd: { "@value": "007" } },
  };
}

function fgdcContact(config: Config): Elements {
  const {
    organization = UNKNOWN,
    person,
    address,
    city = UNKNOWN,
    state = config.state,
    postalCode = UNKNOWN,
    phone = UNKNOWN,
    email,
  } = contactOf(config);
  return {
    cntinfo: {
      cntorgp: { cntorg: organization, cntper: person },
      cntaddr: { addrtype: "mailing", address, city, state, postal: postalCode },
      cntvoice: phone,
      cntemail: email,
    },
  };
}

export function esriMetadata(contents: Contents, layer: ReleasedLayer): string {
  const { title, summary, description, credits, useLimits, scaleRange, extent } = metadataOf(contents, layer);
  const bounds = extent && {
    westBL: extent[0],
    eastBL: extent[2],
    northBL: extent[3],
    southBL: extent[1],
    exTypeCode: 1,
  };
  const contact = esriContact(contactOf(contents.config));
  const [authority, code] = contents.config.profile.release.crs.split(":");
  return xmlOf({
    metadata: {
      Esri: { ArcGISFormat: "1.0", scaleRange: { minScale: scaleRange.min, maxScale: scaleRange.max } },
      dataIdInfo: {
        idCitation: { resTitle: title },
        idPurp: summary,
        idAbs: description,
        idCredit: credits,
        idPoC: contact,
        resConst: { Consts: { useLimit: useLimits } },
        dataExt: bounds && { geoEle: { GeoBndBox: bounds } },
      },
      mdContact: contact,
      refSysInfo: { RefSystem: { refSysID: { identCode: { "@code": code }, idCodeSpace: authority } } },
    },
  });
}

/** `reference` is the coordinate system of the file that this describes. */
export function fgdcMetadata(
  contents: Contents,
  layer: ReleasedLayer,
  reference: SpatialReference = WGS84_REFERENCE,
): string {
  const { title, summary, description, credits, useLimits, scaleRange, extent } = metadataOf(contents, layer);
  const day = formatInstant(contents.at).slice(0, 10).replaceAll("-", "");
  const contact = fgdcContact(contents.config);
  const idinfo = {
    citation: {
      citeinfo: { origin: credits, pubdate: day, title, edition: contents.tag, geoform: "vector digital data" },
    },
    // The standard has no element for a range of scales.
    descript: {
      abstract: description,
      purpose: summary,
      supplinf: `Scale range: 1:${scaleRange.max} (zoomed in) to 1:${scaleRange.min} (zoomed out).`,
    },
    timeperd: { timeinfo: { sngdate: { caldate: day } }, current: "publication date" },
    status: { progress: contents.caution ? "In work" : "Complete", update: "As needed" },
    spdom: extent && { bounding: { westbc: extent[0], eastbc: extent[2], northbc: extent[3], southbc: extent[1] } },
    keywords: { theme: { themekt: "None", themekey: ["NG9-1-1", layerWord(layer.id), "boundaries"] } },
    accconst: "None",
    useconst: useLimits,
    ptcontac: contact,
    datacred: credits,
  };
  const attr = layer.fields.map(({ name, alias }) => ({
    attrlabl: name,
    attrdef: alias.trim() || name,
    attrdefs: contents.config.profile.standard || contents.config.profile.title || UNKNOWN,
    attrdomv: { udom: "As the standard defines it." },
  }));
  const eainfo = { detailed: { enttyp: { enttypl: layer.name, enttypd: summary, enttypds: credits }, attr } };
  const metainfo = {
    metd: day,
    metc: contact,
    metstdn: "FGDC Content Standard for Digital Geospatial Metadata",
    metstdv: "FGDC-STD-001-1998",
  };
  const metadata = { idinfo, spdoinfo: { direct: "Vector" }, spref: fgdcSpatialReference(reference), eainfo, metainfo };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xmlOf({ metadata })}`;
}
