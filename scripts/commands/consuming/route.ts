import { openDataset } from "../../area/open.js";
import { InputError } from "../../errors.js";
import { degreesFrom } from "../../formats/degrees.js";
import { type Place, readPlaces } from "../../formats/tables/places.js";
import { readInput } from "../../formats/text.js";
import { datasetAt, releaseAt } from "../../release/history.js";
import { addressAnswerText, routesWriter, routeText } from "../../report/routes.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { createRouter, type Router } from "../../routing/router.js";
import { now, parseInstant } from "../../standards/dates.js";
import { count, quote } from "../../words.js";
import { jsonLine } from "../library/formats.js";
import { deliver } from "../output.js";
import { rootFrom } from "../root.js";
import { EXIT_FINDINGS, EXIT_OK, instantFrom, lines, metersFrom, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { routeCommand } from "../usage/consuming.js";
import { civicFilesFrom } from "./civic-files.js";

type Flags = FlagsOf<typeof routeCommand>;

/** Places are written out in batches of this many, so that a million never sit in memory as text. */
const BATCH = 200;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const { lat, lon, points } = flags;
  if ((flags.address ?? flags.addresses ?? flags.roads) !== undefined) return routeCivic(flags, terminal);
  if (points === undefined ? lat === undefined || lon === undefined : (lat ?? lon) !== undefined) {
    throw new InputError(
      "route needs --lat and --lon, or --points, or --address",
      "For one place: ng911 route --lat 37.5 --lon -80.11",
    );
  }
  const radius = metersFrom("--radius", flags.radius);
  if (points !== undefined) {
    const places = await readPlaces(points, readInput(points));
    return routeAll((await routingFrom(flags, terminal)).router, places, radius, flags, terminal);
  }
  const place = { row: 1, lat: coordinate("--lat", lat, "lat"), lon: coordinate("--lon", lon, "lon") };
  const { router } = await routingFrom(flags, terminal);
  if (flags.format === "csv") return routeAll(router, [place], radius, flags, terminal);
  const answer = router.route(place.lat, place.lon, radius);
  deliver(flags.format === "json" ? jsonLine(answer) : routeText(answer), flags, terminal);
  return answer.problems.length > 0 ? EXIT_FINDINGS : EXIT_OK;
}

async function routeCivic(flags: Flags, terminal: Terminal): Promise<number> {
  const { address: text, format } = flags;
  if (
    text === undefined ||
    !(flags.addresses ?? flags.roads) ||
    (flags.lat ?? flags.lon ?? flags.points) !== undefined
  ) {
    throw new InputError(
      "--address goes with --addresses or --roads, and with no other place",
      'For example: ng911 route --address "123 Main St, Ada" --addresses points.shp',
    );
  }
  const { router, ...setting } = await routingFrom(flags, terminal);
  const onNote = (note: string): void => terminal.err(lines(note));
  const options = { ...civicFilesFrom(flags), ...setting, radius: metersFrom("--radius", flags.radius), onNote };
  const answer = await (await import("../../civic/route-address.js")).routeAddress(router, text, options);
  deliver(format === "json" ? jsonLine(answer) : addressAnswerText(answer, format, router.layers), flags, terminal);
  return answer.address.status === "found" && answer.problems.length === 0 ? EXIT_OK : EXIT_FINDINGS;
}

async function routingFrom(
  flags: Flags,
  terminal: Terminal,
): Promise<{ router: Router; at: number; timeZone: string; state?: string }> {
  const root = rootFrom(flags);
  const { dataset, at } =
    flags.ref === undefined
      ? { dataset: await openDataset(root), at: undefined }
      : await datasetAt(root, "--ref", flags.ref);
  const { timeZone, state } = dataset.config;
  const instant = (await instantFrom("--at", flags.at, timeZone)) ?? at ?? now();
  const editedSince = ({ properties }: BoundaryRecord): boolean => (parseInstant(properties.DateUpdate) ?? 0) > instant;
  if (flags.ref === undefined && flags.at !== undefined && dataset.records.some(editedSince)) {
    const ref = (await releaseAt(root, instant))?.name ?? "and a release or commit of that time";
    terminal.err(
      lines(`These are today's records, and some were edited after that. For the data as it was, add --ref ${ref}.`),
    );
  }
  return { router: createRouter(dataset, { at: instant, layer: flags.layer }), at: instant, timeZone, state };
}

function coordinate(flag: string, text: string | undefined, axis: "lat" | "lon"): number {
  const degrees = degreesFrom(text ?? "", axis);
  if (degrees !== undefined) return degrees;
  throw new InputError(
    `${flag} cannot be ${quote(text)}`,
    axis === "lat" ? "Give degrees from -90 to 90." : "Give degrees from -180 to 180.",
  );
}

function routeAll(
  router: Router,
  places: Iterable<Place>,
  radius: number | undefined,
  flags: Flags,
  terminal: Terminal,
): number {
  const writer = routesWriter(flags.format, router.layers);
  const chunks: Buffer[] = [];
  const send = (text: string): unknown =>
    flags.out === undefined ? terminal.out(text) : chunks.push(Buffer.from(text));
  const tally = { all: 0, unreadable: 0, unrouted: 0, onPlaceholder: 0 };
  let batch = writer.start;
  for (const place of places) {
    const answer = "error" in place ? undefined : router.route(place.lat, place.lon, place.radius ?? radius);
    if ("error" in place && ++tally.unreadable <= 20)
      terminal.err(lines(`${flags.points}: row ${place.row}: ${place.error}`));
    if (answer?.problems.length) tally.unrouted++;
    if (answer?.routes.some(isPlaceholder)) tally.onPlaceholder++;
    batch += writer.place(place, answer, tally.all === 0);
    if (++tally.all % BATCH > 0) continue;
    send(batch);
    batch = "";
  }
  if (tally.all === 0) throw new InputError(`${flags.points} holds no places`, "Export it again, with no filter.");
  send(batch + writer.end);
  if (flags.out !== undefined) deliver(Buffer.concat(chunks), flags, terminal);
  terminal.err(
    lines(
      `${count(tally.all, "place")}: ${tally.unrouted} not routed to one agency in every layer, ${tally.unreadable} unreadable.`,
      ...(tally.onPlaceholder > 0
        ? [`${count(tally.onPlaceholder, "place was", "places were")} routed by a placeholder outline.`]
        : []),
    ),
  );
  return tally.unreadable + tally.unrouted > 0 ? EXIT_FINDINGS : EXIT_OK;
}
