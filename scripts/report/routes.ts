import type { AddressAnswer } from "../civic/route-address.js";
import type { Place } from "../formats/tables/places.js";
import { isPlaceholder } from "../repository/placeholder.js";
import type { Answer, Route } from "../routing/router.js";
import { layerWord } from "../standards/profile.js";
import { textOf } from "../standards/values.js";
import { placeText } from "../words.js";
import { csvCell, csvText } from "./csv.js";
import { printable } from "./text.js";

function routeLine({ layer, provider, properties, share }: Route): string {
  const agency = textOf(properties.Agency_ID);
  const address = agency ? `(${agency})  ${textOf(properties.ServiceURI) ?? "no ServiceURI yet"}` : "";
  const part = share === undefined ? "" : `  ${Math.round(share * 100)}% of the circle`;
  const caution = isPlaceholder({ properties }) ? "  (placeholder outline)" : "";
  return `${printable(`${layerWord(layer).padEnd(7)} ${textOf(properties.DsplayName) ?? provider} ${address}${part}${caution}`.trimEnd())}\n`;
}

export function routeText({ routes, problems }: Answer): string {
  return (
    routes.map(routeLine).join("") +
    problems.map(({ problem, message }) => `${problem}: ${printable(message)}\n`).join("")
  );
}

/** For an address, as text or as a CSV table of one row. */
export function addressAnswerText(answer: AddressAnswer, format: string, layers: readonly string[]): string {
  const { text, status, message, point, candidates, parts } = answer.address;
  if (format === "csv") {
    const writer = csvWriter(layers);
    const where = point ? { lat: point[1], lon: point[0] } : { error: `${status}: ${message}` };
    return writer.start + writer.place({ row: 1, name: text, ...where }, answer, true);
  }
  const places = candidates.map((each) => `  ${each.address}${each.point ? `, at ${placeText(each.point)}` : ""}`);
  const verdict =
    status === "found" && parts.community === "unchecked" ? "found, but perhaps in another community" : status;
  const said = [`${verdict}: ${message}`, ...(status === "ambiguous" ? places : [])];
  return said.map((line) => `${printable(line)}\n`).join("") + routeText(answer);
}

/** Writes many places a piece at a time. A place that could not be read has no answer. */
export interface RoutesWriter {
  start: string;
  place(place: Place, answer: Answer | undefined, first: boolean): string;
  end: string;
}

/** The same few routes come up again and again, so each is put into words once. */
function once(write: (route: Route) => string): (route: Route) => string {
  const written = new WeakMap<Route, string>();
  return (route) => {
    const text = written.get(route);
    if (text !== undefined) return text;
    return written.set(route, write(route)).get(route) as string;
  };
}

export function routesWriter(format: string, layers: readonly string[]): RoutesWriter {
  return format === "csv" ? csvWriter(layers) : format === "json" ? jsonWriter() : textWriter();
}

const CSV_FIELDS = ["DsplayName", "Agency_ID", "ServiceURI"];

function csvWriter(layers: readonly string[]): RoutesWriter {
  const cells = once(({ properties }) => CSV_FIELDS.map((field) => `,${csvCell(properties[field])}`).join(""));
  return {
    start: csvText(
      [
        "row",
        "name",
        "lat",
        "lon",
        "problem",
        ...layers.flatMap((layer) => CSV_FIELDS.map((field) => `${layer}_${field}`)),
      ],
      [],
    ),
    place(place, answer) {
      const problem =
        "error" in place
          ? place.error
          : answer?.problems.map(({ problem, message }) => `${problem}: ${message}`).join(" ");
      let line = `${place.row},${csvCell(place.name)},${"error" in place ? "," : `${place.lat},${place.lon}`},${problem ? csvCell(problem) : ""}`;
      for (const layer of layers) {
        // In an overlap no agency is the answer, and the problem names them all.
        const routes = answer?.routes.filter((route) => route.layer === layer);
        line += routes?.length === 1 ? cells(routes[0]) : ",,,";
      }
      return `${line}\n`;
    },
    end: "",
  };
}

function jsonWriter(): RoutesWriter {
  const text = once((route) => JSON.stringify(route));
  return {
    start: '{"places":[\n',
    place(place, answer, first) {
      const head = `${first ? "" : ",\n"}${JSON.stringify(place).slice(0, -1)}`;
      return answer
        ? `${head},"routes":[${answer.routes.map(text)}],"problems":${JSON.stringify(answer.problems)}}`
        : `${head}}`;
    },
    end: "\n]}\n",
  };
}

function textWriter(): RoutesWriter {
  const line = once((route) => `  ${routeLine(route)}`);
  return {
    start: "",
    place(place, answer) {
      const head = `row ${place.row}${place.name ? ` (${printable(place.name)})` : ""}: ${"error" in place ? printable(place.error) : placeText([place.lon, place.lat])}\n`;
      const problems = answer?.problems.map((problem) => `  ${routeText({ routes: [], problems: [problem] })}`);
      return head + (answer?.routes.map(line).join("") ?? "") + (problems?.join("") ?? "");
    },
    end: "",
  };
}
