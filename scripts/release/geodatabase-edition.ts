import { zipSync } from "fflate";
import { escapeXml, writeGeodatabase } from "../formats/geodatabase.js";
import { densified } from "../geometry/densify.js";
import { layerWord } from "../standards/profile.js";
import { type Contents, headline, type ReleasedLayer } from "./contents.js";

/**
 * In degrees: about 500 m. An edge that is straight in longitude and latitude is a curve on a projected plane.
 * Over 10 km it strays by more than a metre; over this length, by a few millimetres.
 */
const LONGEST_PROJECTED_EDGE = 0.005;

/** The profile's File Geodatabase, zipped. */
export async function geodatabaseEdition(contents: Contents, crs: string): Promise<Map<string, Uint8Array>> {
  const classes = contents.layers.map((layer) => ({
    ...layer,
    rows: layer.rows.map((row) =>
      crs === "EPSG:4326" ? row : { ...row, shape: densified(row.shape, LONGEST_PROJECTED_EDGE) },
    ),
    metadata: metadataOf(contents, layer),
  }));
  const files = await writeGeodatabase(contents.name, crs, classes);
  return new Map([[`${contents.name}_${contents.tag}.gdb.zip`, zipSync(Object.fromEntries(files))]]);
}

function metadataOf(contents: Contents, layer: ReleasedLayer): string {
  const title = `<idCitation><resTitle>${escapeXml(headline(contents))}</resTitle></idCitation>`;
  const summary = `<idPurp>${escapeXml(`The ${layerWord(layer.id)} boundaries of ${contents.title}.`)}</idPurp>`;
  const limits = contents.caution
    ? `<resConst><Consts><useLimit>${escapeXml(contents.caution)}</useLimit></Consts></resConst>`
    : "";
  return `<metadata xml:lang="en"><Esri><ArcGISFormat>1.0</ArcGISFormat></Esri><dataIdInfo>${title}${summary}${limits}</dataIdInfo></metadata>`;
}
